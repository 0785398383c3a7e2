// 3D Tiles 1.0 and 1.1: the finest tiles of a tileset, each where its transforms put it.
import { gunzipSync } from 'fflate';
import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { inOrder, scaling, type Matrix } from '../../geometry/affine.ts';
import { length, type Vec3 } from '../../geometry/vector.ts';
import { EARTH_CENTRED } from '../../georef/declared-place.ts';
import { excerpt } from '../../text/decode.ts';
import { parseJson } from '../../text/json.ts';
import { pathSteps } from '../confinement.ts';
import { checkCounts, checkSize, MOST_BINARY_BYTES, MOST_STREAMED_BYTES } from '../limits.ts';
import { mergeParts } from '../merge-parts.ts';
import { readWhole, type MeshPart, type ReadContext, type Reader } from '../reader.ts';
import { UPRIGHT } from '../upright-axes.ts';
import { companionAt } from './gltf-document.ts';
import { tileMeshes, type TileFrame } from './tile-content.ts';

const MOST_TILES = 50_000;
const MOST_DEPTH = 100;
/** Only Earth-centred coordinates lie this far from zero, and this near. */
const EARTH_RADIUS_M = { least: 6.35e6, most: 6.39e6 };

const contentSchema = z.object({ uri: z.string().optional(), url: z.string().optional() });
const tileSchema = z.object({
  transform: z.array(z.number()).length(16).optional(),
  refine: z.string().optional(),
  content: contentSchema.optional(),
  contents: z.array(contentSchema).optional(),
  children: z.array(z.unknown()).default([]),
  implicitTiling: z.unknown().optional(),
  extensions: z.record(z.string(), z.unknown()).default({}),
});
const tilesetSchema = z.object({
  asset: z.object({ gltfUpAxis: z.string().optional() }),
  root: z.looseObject({}),
});

/** What a tile inherits. `path` is its tileset's, from the folder of the topmost. */
interface Parent extends TileFrame {
  path: string;
  replaces: boolean;
  depth: number;
}

interface Content extends TileFrame {
  path: string;
}

function parsed<Shape>(schema: z.ZodType<Shape>, json: unknown, path: string): Shape {
  const result = schema.safeParse(json);
  if (result.success) return result.data;
  const where = excerpt(result.error.issues[0].path.join('.'));
  throw new InputError(
    `The tileset ${excerpt(path)} is damaged at ${where || 'a tile'}.`,
    'Export the tiles again.',
  );
}

function resolve(from: string, uri: string): string {
  const bare = uri.replace(/[?#].*$/, '');
  return pathSteps(bare) ? (pathSteps(`./${from}/../${bare}`)?.join('/') ?? bare) : bare;
}

/** Servers keep tiles gzipped under their plain names, and downloads stay so. */
async function bytesAt(path: string, context: ReadContext): Promise<Uint8Array> {
  const file = await companionAt(path, context);
  if (!file) {
    throw new InputError(
      `The tileset names ${excerpt(path)}, which is missing or outside its folder.`,
      'Give the whole folder of the 3D Tiles. Nothing is fetched from a network.',
    );
  }
  const bytes = await readWhole(file, MOST_BINARY_BYTES);
  if (bytes.length < 18 || bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const sizeBytes = new DataView(bytes.buffer).getUint32(bytes.length - 4, true);
  checkSize(file.name, sizeBytes, MOST_BINARY_BYTES);
  try {
    return gunzipSync(bytes, { out: new Uint8Array(sizeBytes) });
  } catch {
    throw new InputError(`${file.name} is damaged.`, 'Copy it again.');
  }
}

/** Walks a tileset and those nested in it, for the content that shows the model at its finest. */
class Walk {
  readonly contents: Content[] = [];
  private tiles = 0;
  private readonly context: ReadContext;

  constructor(context: ReadContext) {
    this.context = context;
  }

  async tileset(json: unknown, parent: Parent): Promise<void> {
    const { asset, root } = parsed(tilesetSchema, json, parent.path);
    const up = (['x', 'y', 'z'] as const).find((axis) => axis === asset.gltfUpAxis?.toLowerCase());
    await this.tile(root, { ...parent, toUpright: up ? UPRIGHT[up] : parent.toUpright });
  }

  private async tile(json: unknown, parent: Parent): Promise<void> {
    await this.context.pause();
    if (++this.tiles > MOST_TILES || parent.depth > MOST_DEPTH) {
      const cause = `The tileset has more than the limit of ${MOST_TILES} tiles or ${MOST_DEPTH} levels, or includes itself.`;
      throw new InputError(cause, 'Export only the site.');
    }
    const { transform, refine, content, contents, children, implicitTiling, extensions } = parsed(
      tileSchema,
      json,
      parent.path,
    );
    if (
      implicitTiling ||
      '3DTILES_implicit_tiling' in extensions ||
      '3DTILES_multiple_contents' in extensions
    ) {
      throw new InputError(
        `The tileset ${excerpt(parent.path)} does not list its tiles (implicit tiling), which is not read.`,
        'Export it with explicit tiles, or as OBJ.',
      );
    }
    const rowMajor: Matrix | undefined = transform?.map((_, at) => transform[4 * (at % 4) + (at >> 2)]);
    const own: Parent = {
      ...parent,
      toTileset: rowMajor ? inOrder(rowMajor, parent.toTileset) : parent.toTileset,
      replaces: refine === undefined ? parent.replaces : refine.toUpperCase() !== 'ADD',
      depth: parent.depth + 1,
    };
    const before = this.contents.length;
    for (const child of children) await this.tile(child, own);
    if (own.replaces && this.contents.length > before) return;

    for (const { uri, url } of contents ?? (content ? [content] : [])) {
      const path = resolve(parent.path, uri ?? url ?? '');
      if (!/\.json$/i.test(path)) this.contents.push({ ...own, path });
      else await this.tileset(parseJson(await bytesAt(path, this.context), excerpt(path)), { ...own, path });
    }
  }
}

function joined(name: string, parts: readonly MeshPart[]): MeshPart {
  const whole = mergeParts(name, parts);
  const radiusM = length([...whole.positions.subarray(0, 3)] as Vec3);
  const isOnEarth = radiusM > EARTH_RADIUS_M.least && radiusM < EARTH_RADIUS_M.most;
  const place = isOnEarth ? { crs: EARTH_CENTRED, offset: [0, 0, 0] as Vec3, source: name } : undefined;
  return { ...whole, declared: { up: 'z', units: 'm', place } };
}

const UNMOVED: TileFrame = { toUpright: UPRIGHT.y, toTileset: scaling(1) };

export async function readTileset(json: unknown, name: string, context: ReadContext): Promise<MeshPart> {
  const walk = new Walk(context);
  await walk.tileset(json, { ...UNMOVED, path: name, replaces: true, depth: 0 });
  const parts: MeshPart[] = [];
  const total = { bytes: 0, vertices: 0, triangles: 0 };
  for (const [index, content] of walk.contents.entries()) {
    await context.report(index / walk.contents.length);
    const bytes = await bytesAt(content.path, context);
    checkSize(name, (total.bytes += bytes.length), MOST_STREAMED_BYTES);
    const beside: ReadContext = {
      ...context,
      companion: (path) => context.companion(resolve(content.path, path)),
    };
    for (const part of await tileMeshes(excerpt(content.path), bytes, content, beside)) {
      checkCounts(
        name,
        (total.vertices += part.positions.length / 3),
        (total.triangles += part.indices.length / 3),
      );
      const tile = {
        name: content.path.replace(/\.[^./]*$/, ''),
        firstTriangle: 0,
        triangleCount: part.indices.length / 3,
      };
      if (tile.triangleCount > 0)
        parts.push({ ...part, objects: part.objects.length > 0 ? part.objects : [tile] });
    }
  }
  const whole = joined(name, parts);
  // Among dropped files and in a project, only these signs tell a tileset from any other JSON file.
  const isKnown = /^tileset/i.test(name) || walk.contents.some(({ path }) => /\.b3dm$/i.test(path));
  return isKnown
    ? whole
    : {
        ...whole,
        warnings: [
          ...whole.warnings,
          `Rename ${name} to tileset.json before you save it in a project, which would open its tiles unplaced.`,
        ],
      };
}

export const readLoneTile: Reader = async (file, context) => {
  const whole = joined(
    file.name,
    await tileMeshes(file.name, await readWhole(file, MOST_BINARY_BYTES), UNMOVED, context),
  );
  const warning = `${file.name} is one tile of 3D Tiles, read without its tileset, which may move it and hold finer ones. Give the tileset.json.`;
  return { ...whole, warnings: [...whole.warnings, warning] };
};
