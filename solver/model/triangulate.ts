import earcut, { deviation } from 'earcut';

/** Beyond this many corners, ear clipping can take minutes on a tangled outline. */
const MOST_CLIPPED_CORNERS = 20_000;

/** The corners as x, y pairs, seen along the axis nearest to the normal, with the outline anticlockwise. */
function flatten(positions: Float64Array, corners: ArrayLike<number>, outlineLength: number): number[] {
  const first = 3 * corners[0];
  const relative = (corner: number, axis: number): number =>
    positions[3 * corners[corner] + (axis % 3)] - positions[first + (axis % 3)];

  let facing = 0;
  let largestArea = 0;
  for (let axis = 0; axis < 3; axis++) {
    let area = 0;
    for (let corner = 2; corner < outlineLength; corner++) {
      area += relative(corner - 1, axis + 1) * relative(corner, axis + 2);
      area -= relative(corner - 1, axis + 2) * relative(corner, axis + 1);
    }
    if (Math.abs(area) <= Math.abs(largestArea)) continue;
    facing = axis;
    largestArea = area;
  }
  const flat: number[] = [];
  for (let corner = 0; corner < corners.length; corner++) {
    flat.push(relative(corner, facing + 1), relative(corner, facing + 2) * Math.sign(largestArea));
  }
  return flat;
}

/** Whether a fan from the first corner has no triangle that is turned over. */
function fanFits(flat: readonly number[]): boolean {
  for (let at = 4; at < flat.length; at += 2) {
    if (flat[at - 2] * flat[at + 1] - flat[at - 1] * flat[at] < 0) return false;
  }
  return true;
}

/**
 * Triangles of a polygon, as places in `corners`; undefined where a fan from its first corner will do.
 * A tangled outline gets the fan too, which may cover too much but leaves no gap for a drone to be sent through.
 */
export function clipEars(
  positions: Float64Array,
  corners: ArrayLike<number>,
  holeStarts: number[] = [],
): number[] | undefined {
  if (corners.length > MOST_CLIPPED_CORNERS) return undefined;
  const flat = flatten(positions, corners, holeStarts[0] ?? corners.length);
  if (holeStarts.length === 0 && fanFits(flat)) return undefined;
  const triangles = earcut(flat, holeStarts);
  return deviation(flat, holeStarts, 2, triangles) < 1e-3 ? triangles : undefined;
}
