import { InputError } from '../errors.ts';
import { transformPoints, translation } from '../geometry/affine.ts';
import { subtract, type Bounds, type Vec3 } from '../geometry/vector.ts';
import { boundsOf, surfaceArea } from './measure.ts';
import type { FilePart, MeshPart } from './reader.ts';
import type { SourceFile } from './types.ts';

/** How much the boxes of two tiles overlap before they may be one thing twice. */
const LEAST_OVERLAP = { moved: 0.2, remeshed: 0.9 };

function frameOf({ declared = {} }: FilePart): string {
  const { up, units, place, heading } = declared;
  return JSON.stringify([
    up,
    units,
    place ? undefined : heading,
    place && [place.crs?.replace(/\s/g, ''), place.rotation, place.gridScale, place.inMetres],
  ]);
}

/** What moves each tile, which may have its own offset, into the frame of the first. */
export function tileShifts(parts: readonly FilePart[], files: readonly SourceFile[]): Vec3[] {
  const first = parts[0].declared?.place;
  return parts.map((part, index) => {
    const { up = 'z', place } = part.declared ?? {};
    const shift: Vec3 = place && first ? subtract(place.offset, first.offset) : [0, 0, 0];
    const isShifted = shift.some((value) => value !== 0);
    if (frameOf(part) !== frameOf(parts[0]) || (isShifted && (up !== 'z' || place?.rotation))) {
      throw new InputError(
        `${files[index].name} and ${files[0].name} declare different axes, units or coordinate systems.`,
        'Export all the tiles with the same settings, or open one at a time.',
      );
    }
    return shift;
  });
}

/** Moves tiles into one frame, and names those that have no objects. */
export function alignTiles(parts: readonly MeshPart[], files: readonly SourceFile[]): void {
  for (const [index, shift] of tileShifts(parts, files).entries()) {
    const part = parts[index];
    if (shift.some((value) => value !== 0))
      transformPoints(translation(shift), part.positions, part.positions);
    if (part.objects.length > 0) continue;
    const name = files[index].name.replace(/\.[^.]*$/, '');
    part.objects.push({ name, firstTriangle: 0, triangleCount: part.indices.length / 3 });
  }
}

/** The volume that two boxes share, as a share of that which they fill together. */
function overlapOf(a: Bounds<number[]>, b: Bounds<number[]>): number {
  const volume = (side: (axis: number) => number): number => side(0) * side(1) * side(2);
  const shared = volume((axis) =>
    Math.max(0, Math.min(a.max[axis], b.max[axis]) - Math.max(a.min[axis], b.min[axis])),
  );
  if (shared === 0) return 0;
  const [inA, inB] = [a, b].map(({ min, max }) => volume((axis) => max[axis] - min[axis]));
  return shared / (inA + inB - shared);
}

function areEqual(a: Float64Array | Uint32Array, b: Float64Array | Uint32Array): boolean {
  return a.length === b.length && a.every((value, at) => value === b[at]);
}

/** Leaves out a tile that repeats another exactly, and refuses one that repeats it in another frame. */
export function withoutCopies(parts: readonly MeshPart[], files: readonly SourceFile[]): MeshPart[] {
  if (parts.length === 1) return [...parts];
  const boxes = parts.map((part) => boundsOf(part));
  return parts.filter((part, index) => {
    for (let other = 0; other < index; other++) {
      const overlap = overlapOf(boxes[index], boxes[other]);
      if (overlap < LEAST_OVERLAP.moved) continue;
      const both = `${files[other].name} and ${files[index].name}`;
      const isAlike =
        areEqual(part.indices, parts[other].indices) &&
        Math.abs(surfaceArea(part) / surfaceArea(parts[other]) - 1) < 0.002;
      if (isAlike && areEqual(part.positions, parts[other].positions)) {
        parts[0].warnings.push(`${both} hold the same mesh, which is read once.`);
        return false;
      }
      if (isAlike) {
        throw new InputError(
          `${both} hold the same mesh twice, in places that differ.`,
          'Give only one of them: the one that is georeferenced.',
        );
      }
      if (overlap < LEAST_OVERLAP.remeshed) continue;
      part.warnings.push(
        `${both} fill the same space. If they are the same model twice, give only one of them.`,
      );
      break;
    }
    return true;
  });
}

/** Older OpenDroneMap outputs hold the mesh twice, and only the one that ends in `_geo` is in the sidecar's frame. */
export function georeferencedTwin(fileName: string): string {
  return fileName.replace(/(\.[^.]*)?$/, '_geo$1');
}
