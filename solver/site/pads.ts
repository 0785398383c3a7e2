import { polygonDistance } from '../geometry/polygon.ts';
import { horizontalDistance, type Vec2, type Vec3 } from '../geometry/vector.ts';
import { footprintDistance } from '../geometry/volume.ts';
import type { Airspace } from './airspace.ts';
import { cellAt, cellsNear } from './grid.ts';
import { isGroundShownAt } from './ground.ts';

/** A drone's own place on the ground. It climbs straight up to `overhead` before it sets off. */
export interface PadSpot {
  ground: Vec3;
  overhead: Vec3;
  /** False where the model has no surface there, so that the height is assumed. */
  isOnModel: boolean;
}

export interface PadRules {
  airspace: Airspace;
  /** The distance to keep from other pads and from viewpoints. */
  spacingM: number;
  viewpoints: readonly Vec3[];
  /** The height of the launch site, if the operator gave it. It may then be a roof. */
  givenZ: number | undefined;
}

/** Within the clearance of a pad, nothing may stand higher than this. */
const TALLEST_NEAR_PAD_M = 0.7;
const PAD_RADIUS_M = 0.75;
const PAD_UNEVENNESS_M = 0.4;
const GIVEN_HEIGHT_TOLERANCE_M = 1.5;

/** Pads keep this far outside the subject's outline where they can: crews cannot count on reaching courtyards. */
const OUTSIDE_OUTLINE_M = 3;

/** A site on ground that the model shows is worth this much more flying than one whose height is assumed. */
const KNOWN_GROUND_BONUS_M = 25;

function surfaceAt(
  { airspace, givenZ }: PadRules,
  x: number,
  y: number,
): { z: number; isOnModel: boolean } | undefined {
  const { heightMap, ground, lowestPadZ } = airspace;
  const tops = cellsNear(heightMap.grid, x, y, PAD_RADIUS_M).map((cell) => heightMap.top[cell]);
  const highest = Math.max(...tops);
  // An assumed height errs low: a drone that starts higher than planned only flies higher.
  if (highest === -Infinity) return { z: givenZ ?? lowestPadZ, isOnModel: false };

  const z = Math.round(heightMap.top[cellAt(heightMap.grid, x, y)] * 1000) / 1000 + 0;
  const isGround = isGroundShownAt(ground, x, y);
  const isWanted = givenZ === undefined ? isGround : Math.abs(z - givenZ) <= GIVEN_HEIGHT_TOLERANCE_M;
  const isEven = highest - Math.min(...tops) <= PAD_UNEVENNESS_M;
  return isWanted && isEven && z >= lowestPadZ ? { z, isOnModel: true } : undefined;
}

/** The pad at a place, if the place is even, open to the sky and clear of everything. */
export function padAt(rules: PadRules, [x, y]: Vec2): PadSpot | undefined {
  const { airspace, spacingM, viewpoints } = rules;
  const { heightMap, limits } = airspace;
  const lowest = airspace.lowestAt(x, y);
  if (lowest > limits.maxAltitude) return undefined;
  if (limits.keepOuts.some((volume) => footprintDistance(volume, x, y) < limits.clearance)) return undefined;
  const surface = surfaceAt(rules, x, y);
  if (!surface) return undefined;
  const tallest = surface.z + TALLEST_NEAR_PAD_M;
  if (
    cellsNear(heightMap.grid, x, y, limits.clearance).some((cell) => heightMap.highestCorner[cell] > tallest)
  )
    return undefined;

  // High enough to pass over a neighbour that is on its pad.
  const wantedZ = Math.min(limits.maxAltitude, surface.z + Math.max(spacingM, limits.floor));
  const overhead: Vec3 = [x, y, Math.ceil(Math.max(lowest, wantedZ) * 1000) / 1000];
  const isInTheWay = (viewpoint: Vec3): boolean =>
    viewpoint[2] < overhead[2] + spacingM && horizontalDistance(viewpoint, overhead) < spacingM;
  if (!airspace.permits(overhead) || viewpoints.some(isInTheWay)) return undefined;
  return { ground: [x, y, surface.z], overhead, isOnModel: surface.isOnModel };
}

const LATTICE_STEPS_EACH_WAY = 150;

/** A lattice over the mapped ground, nearest to `centre` first. */
function placesAround({ airspace, spacingM }: PadRules, centre: Vec2, radiusM: number): Vec2[] {
  const step = Math.max(Math.min(spacingM / 2, 3), Math.ceil(radiusM / LATTICE_STEPS_EACH_WAY));
  const steps = Math.floor(radiusM / step);
  const places: { place: Vec2; away: number }[] = [];
  for (let east = -steps; east <= steps; east++) {
    for (let north = -steps; north <= steps; north++) {
      const place: Vec2 = [centre[0] + east * step, centre[1] + north * step];
      const away = Math.hypot(east, north) * step;
      if (away <= radiusM && airspace.lowestAt(...place) < Infinity) places.push({ place, away });
    }
  }
  return places.sort((a, b) => a.away - b.away).map(({ place }) => place);
}

/** Pads round a site, nearest first, each clear of those before it. */
export function* padsAround(rules: PadRules, site: Vec2, radiusM: number): Generator<PadSpot> {
  const taken: Vec2[] = [];
  for (const place of placesAround(rules, site, radiusM)) {
    if (taken.some((other) => horizontalDistance(other, place) < rules.spacingM - 1e-6)) continue;
    const pad = padAt(rules, place);
    if (!pad) continue;
    taken.push(place);
    yield pad;
  }
}

/** Places where a pad fits, from the best launch site to the worst. */
export function* launchSites(rules: PadRules, centre: Vec2, outline: readonly Vec2[]): Generator<PadSpot> {
  const { grid, top } = rules.airspace.heightMap;
  const radiusM = (Math.hypot(grid.columns, grid.rows) * grid.cellM) / 2;
  const ranked = placesAround(rules, centre, radiusM).map((place) => {
    const isInside = outline.length > 2 && polygonDistance(outline, ...place) < OUTSIDE_OUTLINE_M;
    const isAssumed = top[cellAt(grid, ...place)] === -Infinity;
    const cost =
      horizontalDistance(place, centre) + (isAssumed ? KNOWN_GROUND_BONUS_M : 0) + (isInside ? radiusM : 0);
    return { place, cost };
  });
  for (const { place } of ranked.sort((a, b) => a.cost - b.cost)) {
    const pad = padAt(rules, place);
    if (pad) yield pad;
  }
}
