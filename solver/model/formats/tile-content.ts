// What one tile of 3D Tiles holds: glTF, or glTF wrapped as b3dm, or several of those as cmpt.
import { InputError } from '../../errors.ts';
import { inOrder, transformPoints, translation, type Matrix } from '../../geometry/affine.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { parseJson } from '../../text/json.ts';
import { sourceFile } from '../memory-source.ts';
import { cutShort, type MeshPart, type ReadContext } from '../reader.ts';
import { readGltf } from './gltf.ts';

const HEADER_BYTES = { b3dm: 28, cmpt: 16 };
const UNREAD: Partial<Record<string, string>> = { pnts: 'points', i3dm: 'instances' };
const MOST_NESTING = 10;

export interface TileFrame {
  /** From the glTF's axes to z up. */
  toUpright: Matrix;
  /** From the tile's own frame to the tileset's. */
  toTileset: Matrix;
}

function magicAt(bytes: Uint8Array, at = 0): string {
  return String.fromCharCode(...bytes.subarray(at, at + 4));
}

/** The glTF inside a b3dm, and the centre that its positions are measured from. */
function openB3dm(name: string, bytes: Uint8Array, view: DataView): { glb: Uint8Array; centre: Vec3 } {
  const [jsonBytes, ...otherTables] = [12, 16, 20, 24].map((at) => view.getUint32(at, true));
  const glbAt = otherTables.reduce((sum, length) => sum + length, HEADER_BYTES.b3dm + jsonBytes);
  if (magicAt(bytes, glbAt) !== 'glTF') {
    throw new InputError(
      `${name} is damaged, or is from before version 1.0 of 3D Tiles.`,
      'Export the tiles again.',
    );
  }
  const json = bytes.subarray(HEADER_BYTES.b3dm, HEADER_BYTES.b3dm + jsonBytes).filter((byte) => byte !== 0);
  const table = json.some((byte) => byte > 0x20) ? parseJson(json, name) : undefined;
  const given = (table as { RTC_CENTER?: number[] | { byteOffset?: number } } | undefined)?.RTC_CENTER ?? [
    0, 0, 0,
  ];
  const inBody = (axis: number, byteOffset = NaN): number =>
    byteOffset >= 0 && byteOffset + 12 <= otherTables[0]
      ? view.getFloat32(HEADER_BYTES.b3dm + jsonBytes + byteOffset + 4 * axis, true)
      : NaN;
  const centre = [0, 1, 2].map((axis) =>
    Array.isArray(given) ? Number(given[axis]) : inBody(axis, given.byteOffset),
  ) as Vec3;
  return { glb: bytes.subarray(glbAt), centre };
}

async function placedGltf(
  name: string,
  glb: Uint8Array,
  centre: Vec3,
  frame: TileFrame,
  context: ReadContext,
): Promise<MeshPart> {
  const part = await readGltf(sourceFile(name, glb), context);
  // A glTF with a centre of its own comes with z up already.
  const own =
    part.declared?.up === 'y' ? frame.toUpright : translation(part.declared?.place?.offset ?? [0, 0, 0]);
  transformPoints(inOrder(own, translation(centre), frame.toTileset), part.positions, part.positions);
  return { ...part, declared: undefined };
}

/** The meshes of a tile, in the frame of its tileset. */
export async function tileMeshes(
  name: string,
  bytes: Uint8Array,
  frame: TileFrame,
  context: ReadContext,
  depth = 0,
): Promise<MeshPart[]> {
  const magic = magicAt(bytes);
  if (Object.hasOwn(UNREAD, magic)) {
    throw new InputError(
      `${name} holds ${UNREAD[magic]} (${magic}), a kind of 3D Tiles that is not read. Drones would not avoid them.`,
      'Export the tiles as b3dm or GLB, or the points as LAS.',
    );
  }
  if (magic !== 'b3dm' && magic !== 'cmpt') return [await placedGltf(name, bytes, [0, 0, 0], frame, context)];

  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < HEADER_BYTES[magic] || view.getUint32(8, true) > bytes.length) {
    throw cutShort(name, 'it has less data than its header promises');
  }
  if (magic === 'b3dm') {
    const { glb, centre } = openB3dm(name, bytes, view);
    return [await placedGltf(name, glb, centre, frame, context)];
  }
  const parts: MeshPart[] = [];
  for (let left = view.getUint32(12, true), at = HEADER_BYTES.cmpt; left > 0; left--) {
    const length = at + 12 <= bytes.length ? view.getUint32(at + 8, true) : 0;
    if (length === 0 || depth > MOST_NESTING)
      throw new InputError(`${name} is damaged.`, 'Export the tiles again.');
    parts.push(...(await tileMeshes(name, bytes.subarray(at, at + length), frame, context, depth + 1)));
    at += length;
  }
  return parts;
}
