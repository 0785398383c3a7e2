// STL, text and binary. three.js's loader holds text in one string and rounds it to float32, which moves map
// coordinates by decimetres.
import { InputError } from '../../errors.ts';
import { decodeText } from '../../text/decode.ts';
import { lineBlocks } from '../../text/line-blocks.ts';
import { Scanner } from '../../text/scanner.ts';
import { checkCounts, MOST_BINARY_BYTES } from '../limits.ts';
import { MeshBuilder, Runs } from '../mesh-builder.ts';
import { cutShort, readHead, readWhole, type MeshPart, type ReadContext, type Reader } from '../reader.ts';
import type { SourceFile } from '../types.ts';
import { float32Warnings } from './precision.ts';
import { Welder } from './welder.ts';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;
const NORMAL_BYTES = 12;
const FACETS_BETWEEN_PAUSES = 100_000;

async function readBinary(file: SourceFile, facets: number, { pause }: ReadContext): Promise<MeshPart> {
  checkCounts(file.name, 0, facets);
  const view = new DataView((await readWhole(file, MOST_BINARY_BYTES)).buffer);
  if (view.byteLength !== file.sizeBytes) throw cutShort(file.name, 'it changed while it was read');
  const mesh = new MeshBuilder();
  const welder = new Welder(mesh);
  const corners = new Uint32Array(3);
  for (let facet = 0; facet < facets; facet++) {
    if (facet % FACETS_BETWEEN_PAUSES === 0) await pause();
    for (let corner = 0; corner < 3; corner++) {
      const at = HEADER_BYTES + facet * FACET_BYTES + NORMAL_BYTES + 12 * corner;
      const x = view.getFloat32(at, true);
      const y = view.getFloat32(at + 4, true);
      const z = view.getFloat32(at + 8, true);
      if (!Number.isFinite(x + y + z)) {
        const cause = `${file.name}, facet ${facet + 1}, has a value that is not a finite number.`;
        throw new InputError(cause, 'Export the model again.');
      }
      corners[corner] = welder.vertexAt(x, y, z);
    }
    mesh.addFace(corners);
  }
  const { positions, indices } = mesh.finish();
  return { positions, indices, objects: [], warnings: float32Warnings(file.name, positions) };
}

async function readText(file: SourceFile): Promise<MeshPart> {
  const scanner = new Scanner(file.name);
  const mesh = new MeshBuilder();
  const welder = new Welder(mesh);
  const solids = new Runs<string>();
  const corners: number[] = [];
  let isOpen = true;
  const statement = (keyword: string): void => {
    if (keyword === 'vertex') {
      corners.push(welder.vertexAt(scanner.coordinate(), scanner.coordinate(), scanner.coordinate()));
      if (scanner.nextField()) throw scanner.fault('has more than three numbers');
    } else if (keyword === 'endloop') {
      if (corners.length < 3) throw scanner.fault('ends a facet with fewer than three corners');
      mesh.addFace(corners.splice(0));
    } else if (corners.length > 0 || !/^(solid|endsolid|facet|endfacet|outer|color)$/.test(keyword)) {
      throw scanner.fault('is not what STL has there');
    } else if (keyword === 'solid') {
      solids.begin(scanner.restOfLine(), mesh.triangleCount);
    }
    isOpen = keyword !== 'endsolid';
  };
  for await (const { bytes, unterminated } of lineBlocks(file.chunks(), file.name)) {
    for (scanner.start(bytes, unterminated); scanner.at < bytes.length; scanner.nextLine()) {
      if (scanner.nextField()) statement(scanner.keyword());
    }
    checkCounts(file.name, mesh.vertexCount, mesh.triangleCount);
  }
  if (isOpen) throw cutShort(file.name, 'it has no "endsolid" line');
  scanner.checkDecimalMarks();
  return { ...mesh.finish(), objects: solids.named(mesh.triangleCount), warnings: [] };
}

/** Many binary files begin with "solid" too, so the length decides. */
export const readStl: Reader = async (file, context) => {
  const head = await readHead(file, 1024);
  const facets = head.length >= HEADER_BYTES ? new DataView(head.buffer).getUint32(80, true) : Infinity;
  const spareBytes = file.sizeBytes - HEADER_BYTES - facets * FACET_BYTES;
  if (spareBytes >= 0 && spareBytes < FACET_BYTES) return readBinary(file, facets, context);
  const text = decodeText(head);
  if (/^\s*solid/i.test(text) && !text.includes('\0')) return readText(file);
  throw new InputError(
    `${file.name} is cut short, or is not STL: it is not text, and its length does not fit its count of facets.`,
    'Copy or export it again.',
  );
};
