// The ground as triangles, for the scene to shade or to drape a map on.
import { BufferGeometry, Float32BufferAttribute } from 'three';
import type { Bounds } from '../../../solver/geometry/vector.ts';
import { cellCentre } from '../../../solver/site/grid.ts';
import { groundHeightsNear, heightRange, isGroundShownAt, type Ground } from '../../../solver/site/ground.ts';
import { smoothHeightAt } from '../../state/ground.ts';
import { radiusOf } from './viewport.ts';

const MOST_LINES = 120;
/** Past its grid the ground goes on as at the edge, out to these distances. */
const RIM_M = [30, 300, 3000, 30_000];
/** Over ground that the model shows itself, so that no bump of it comes through. */
const COVER_M = 0.1;

/** Below the model, so that it never flickers through a ground plane of the model's own. */
export const levelGroundZ = (bounds: Bounds): number => Math.min(0, bounds.min[2]) - radiusOf(bounds) / 400;

/** The lines are closest in the middle, where the model is. Returns each with the distance to its neighbours. */
function linesAcross(first: number, count: number, cellM: number): { at: number; gapM: number }[] {
  const lines = Math.min(count, MOST_LINES);
  const share = lines / count;
  const inner = Array.from({ length: lines }, (_, line) => {
    const out = lines > 1 ? (2 * line) / (lines - 1) - 1 : 0;
    const bent = share * out + (1 - share) * out ** 3;
    return {
      at: first + (cellM * (count - 1) * (bent + 1)) / 2,
      gapM: cellM * (1 + (3 * (1 - share) * out ** 2) / share),
    };
  });
  const rim = (from: number, way: number) => RIM_M.map((awayM) => ({ at: from + way * awayM, gapM: 0 }));
  return [...rim(first, -1).toReversed(), ...inner, ...rim(inner[lines - 1].at, 1)];
}

/** Its texture coordinates are metres east and north. Unless it `coversModel`, it is left out where the model shows ground. */
export function groundSurface(
  ground: Ground | undefined,
  bounds: Bounds,
  coversModel: boolean,
): BufferGeometry {
  const isFlat = !ground || (ground.isLevel && !coversModel);
  const [west, south] = isFlat ? [0, 0] : cellCentre(ground.grid, 0);
  const { columns, rows, cellM } = isFlat ? { columns: 1, rows: 1, cellM: 1 } : ground.grid;
  const [across, up] = [linesAcross(west, columns, cellM), linesAcross(south, rows, cellM)];
  const corners = up.flatMap(({ at: y, gapM: northGapM }) =>
    across.map(({ at: x, gapM }) => {
      if (isFlat) return { x, y, z: levelGroundZ(bounds), isShown: false };
      const isShown = isGroundShownAt(ground, x, y);
      const top = (): number =>
        heightRange(groundHeightsNear(ground, x, y, Math.max(gapM, northGapM) / 2)).highest;
      const z = isShown && coversModel ? top() + COVER_M : smoothHeightAt(ground, x, y) - COVER_M;
      return { x, y, z, isShown };
    }),
  );
  const indices: number[] = [];
  for (let row = 0; row < up.length - 1; row++) {
    for (let column = 0; column < across.length - 1; column++) {
      const first = row * across.length + column;
      const [a, b, c, d] = [first, first + 1, first + across.length + 1, first + across.length];
      if (coversModel || ![a, b, c, d].every((corner) => corners[corner].isShown))
        indices.push(a, b, c, a, c, d);
    }
  }
  const geometry = new BufferGeometry()
    .setAttribute(
      'position',
      new Float32BufferAttribute(
        corners.flatMap(({ x, y, z }) => [x, y, z]),
        3,
      ),
    )
    .setAttribute(
      'uv',
      new Float32BufferAttribute(
        corners.flatMap(({ x, y }) => [x, y]),
        2,
      ),
    )
    .setIndex(indices);
  geometry.computeVertexNormals();
  return geometry;
}
