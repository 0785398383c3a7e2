import { InputError } from '../errors.ts';
import { transformPoints, translation } from '../geometry/affine.ts';
import { subtract } from '../geometry/vector.ts';
import type { ModelPart } from './reader.ts';
import type { SourceFile } from './types.ts';

function frameOf({ declared = {} }: ModelPart): string {
  const { up, units, place } = declared;
  return JSON.stringify([
    up,
    units,
    place && [place.crs?.replace(/\s/g, ''), place.rotation, place.inMetres],
  ]);
}

/** Moves tiles that each have their own offset into the frame of the first, and names those that have no objects. */
export function alignTiles(parts: readonly ModelPart[], files: readonly SourceFile[]): void {
  const first = parts[0].declared?.place;
  for (const [index, part] of parts.entries()) {
    const { up = 'z', place } = part.declared ?? {};
    const shift = place && first ? subtract(place.offset, first.offset) : undefined;
    const isShifted = shift?.some((value) => value !== 0);
    if (frameOf(part) !== frameOf(parts[0]) || (isShifted && (up !== 'z' || place?.rotation))) {
      throw new InputError(
        `${files[index].name} and ${files[0].name} declare different axes, units or coordinate systems.`,
        'Export all the tiles with the same settings, or open one at a time.',
      );
    }
    if (shift && isShifted) transformPoints(translation(shift), part.positions, part.positions);
    if (part.objects.length > 0) continue;
    const name = files[index].name.replace(/\.[^.]*$/, '');
    part.objects.push({ name, firstTriangle: 0, triangleCount: part.indices.length / 3 });
  }
}
