// Opens glTF and GLB with glTF Transform, handing it every resource so that it never fetches one.
import { GLB_BUFFER, Logger, WebIO, type Document, type GLTF, type JSONDocument } from '@gltf-transform/core';
import { ALL_EXTENSIONS } from '@gltf-transform/extensions';
import { InputError } from '../../errors.ts';
import { excerpt } from '../../text/decode.ts';
import { parseJson } from '../../text/json.ts';
import { checkCounts, checkSize, MOST_BINARY_BYTES, MOST_DOCUMENT_BYTES } from '../limits.ts';
import { cutShort, readWhole, type ReadContext } from '../reader.ts';
import type { SourceFile } from '../types.ts';
import { IN_BROWSER } from './wasm.ts';

const GLB_MAGIC = 0x46546c67;
const GLB_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;

type Bytes = Uint8Array<ArrayBuffer>;

/** The JSON, and the binary chunk if there is one. */
function splitGlb(bytes: Bytes, fileName: string): Bytes[] {
  const view = new DataView(bytes.buffer);
  if (bytes.length < GLB_HEADER_BYTES || view.getUint32(0, true) !== GLB_MAGIC) return [bytes];
  if (view.getUint32(4, true) !== 2)
    throw new InputError(`${fileName} is not glTF 2.`, 'Export it as glTF 2.');
  const length = view.getUint32(8, true);
  if (length > bytes.length) throw cutShort(fileName, `it has ${bytes.length} of its ${length} bytes`);
  const chunks: Bytes[] = [];
  for (let at = GLB_HEADER_BYTES; at + CHUNK_HEADER_BYTES <= length && chunks.length < 2;) {
    const start = at + CHUNK_HEADER_BYTES;
    at = start + view.getUint32(at, true);
    chunks.push(bytes.subarray(start, at));
  }
  return chunks.length > 0 ? chunks : [bytes];
}

/** A file by its address, which should have its spaces and accents escaped but may not. */
export async function companionAt(uri: string, context: ReadContext): Promise<SourceFile | undefined> {
  const decoded = uri.replace(
    /(%[\da-f]{2})+/gi,
    (escaped) => new URLSearchParams(`a=${escaped}`).get('a') ?? '',
  );
  return (await context.companion(decoded)) ?? (await context.companion(uri));
}

async function readResource(uri: string, context: ReadContext): Promise<Bytes | undefined> {
  const file = await companionAt(uri, context);
  return file && readWhole(file, MOST_BINARY_BYTES);
}

async function resourcesOf(
  json: GLTF.IGLTF,
  own: Bytes | undefined,
  name: string,
  context: ReadContext,
): Promise<JSONDocument['resources']> {
  const resources: JSONDocument['resources'] = Object.create(null) as JSONDocument['resources'];
  if (own) resources[GLB_BUFFER] = own;
  for (const [index, { uri, byteLength }] of (json.buffers ?? []).entries()) {
    if (uri?.startsWith('data:') || (uri === undefined && index > 0)) continue;
    const bytes = uri === undefined ? own : await readResource(uri, context);
    if (!bytes) {
      const cause = `${name} keeps its geometry in ${excerpt(uri ?? 'a chunk')}, which is missing or outside its folder.`;
      throw new InputError(cause, 'Put that file beside it, and open or drop the two together.');
    }
    if (bytes.length < byteLength)
      throw cutShort(excerpt(uri ?? name), `it has ${bytes.length} of its ${byteLength} bytes`);
    if (uri !== undefined) resources[uri] = bytes;
  }
  for (const { uri } of json.images ?? []) {
    if (uri === undefined || uri.startsWith('data:')) continue;
    resources[uri] ??= (context.appearance && (await readResource(uri, context))) || new Uint8Array(0);
  }
  return resources;
}

async function decodersFor({ extensionsUsed = [] }: GLTF.IGLTF): Promise<Record<string, unknown>> {
  const decoders: Record<string, unknown> = {};
  if (extensionsUsed.includes('KHR_draco_mesh_compression')) {
    const { default: draco } = await import('draco3dgltf');
    const locateFile = (): string => new URL('draco3dgltf/draco_decoder_gltf.wasm', import.meta.url).href;
    decoders['draco3d.decoder'] = await draco.createDecoderModule(IN_BROWSER ? { locateFile } : {});
  }
  if (extensionsUsed.some((name) => name.endsWith('_meshopt_compression'))) {
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    decoders['meshopt.decoder'] = MeshoptDecoder;
  }
  return decoders;
}

export async function openGltf(
  file: SourceFile,
  context: ReadContext,
): Promise<{ document: Document; json: GLTF.IGLTF }> {
  const [text, own] = splitGlb(await readWhole(file, MOST_BINARY_BYTES), file.name);
  checkSize(file.name, text.length, MOST_DOCUMENT_BYTES);
  const json = parseJson(text, file.name) as GLTF.IGLTF | null;
  if (!json?.asset?.version) throw new InputError(`${file.name} is not glTF.`, 'Export the model again.');
  for (const { count } of json.accessors ?? []) checkCounts(file.name, 0, count / 3);

  // OpenDroneMap marks its offset as required, and the caller applies it.
  const extensionsRequired = json.extensionsRequired?.filter((name) => name !== 'CESIUM_RTC');
  const resources = await resourcesOf(json, own, file.name, context);
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions(ALL_EXTENSIONS);
  io.registerDependencies(await decodersFor(json));
  return { document: await io.readJSON({ json: { ...json, extensionsRequired }, resources }), json };
}
