import { polygonDistance } from '../geometry/polygon.ts';
import { horizontalDistance, type Vec2, type Vec3 } from '../geometry/vector.ts';
import { footprintDistance } from '../geometry/volume.ts';
import type { Airspace } from './airspace.ts';
import { cellAt, cellsNear } from './grid.ts';
import { isGroundShownAt } from './ground.ts';
import { GIVEN_HEIGHT_TOLERANCE_M } from './pad-heights.ts';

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
  givenZ?: number;
  /** The lowest that a pad may be, and its height where the model shows no ground. Local zero by default. */
  lowestZ?: number;
}

/** Within the clearance of a pad, nothing may stand higher than this. */
const TALLEST_NEAR_PAD_M = 0.7;
const PAD_RADIUS_M = 0.75;
const PAD_UNEVENNESS_M = 0.4;

/** Pads keep this far outside the subject's outline where they can: crews cannot count on reaching courtyards. */
const OUTSIDE_OUTLINE_M = 3;

/** A site on ground that the model shows is worth this much more flying than one whose height is assumed. */
const KNOWN_GROUND_BONUS_M = 25;

function surfaceAt(
  { airspace, givenZ, lowestZ = 0 }: PadRules,
  x: number,
  y: number,
): { z: number; isOnModel: boolean } | undefined {
  const { heightMap, ground } = airspace;
  const tops = cellsNear(heightMap.grid, x, y, PAD_RADIUS_M).map((cell) => heightMap.top[cell]);
  const highest = Math.max(...tops);
  // An assumed height errs low: a drone that starts higher than planned only flies higher.
  if (highest === -Infinity) return { z: givenZ ?? lowestZ, isOnModel: false };

  const z = toMillimetres(heightMap.top[cellAt(heightMap.grid, x, y)]);
  const isGround = isGroundShownAt(ground, x, y);
  const isWanted = givenZ === undefined ? isGround : Math.abs(z - givenZ) <= GIVEN_HEIGHT_TOLERANCE_M;
  const isEven = highest - Math.min(...tops) <= PAD_UNEVENNESS_M;
  return isWanted && isEven && z >= lowestZ ? { z, isOnModel: true } : undefined;
}

/** The pad at a place, if the place is even, open to the sky and clear of everything. */
function padAt(rules: PadRules, [x, y]: Vec2): PadSpot | undefined {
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

/** The lattice is about this fine, and fits a whole number of times into the spacing of pads. */
const LATTICE_STEP_M = 3.2;
const LATTICE_STEPS_EACH_WAY = 150;

function toMillimetres(metres: number): number {
  return Math.round(1000 * metres) / 1000 + 0;
}

/** A lattice over the mapped ground, nearest to `centre` first. */
function placesAround({ airspace, spacingM }: PadRules, centre: Vec2, radiusM: number): Vec2[] {
  const step = Math.max(
    spacingM / Math.ceil(spacingM / LATTICE_STEP_M),
    Math.ceil(radiusM / LATTICE_STEPS_EACH_WAY),
  );
  const steps = Math.floor(radiusM / step);
  const places: { place: Vec2; away: number }[] = [];
  for (let east = -steps; east <= steps; east++) {
    for (let north = -steps; north <= steps; north++) {
      const place: Vec2 = [toMillimetres(centre[0] + east * step), toMillimetres(centre[1] + north * step)];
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
    if (taken.some((other) => horizontalDistance(other, place) < rules.spacingM - 2e-3)) continue;
    const pad = padAt(rules, place);
    if (!pad) continue;
    taken.push(place);
    yield pad;
  }
}

interface Place {
  place: Vec2;
  /** How much further a drone would rather fly than start here, in metres. */
  penaltyM: number;
  /** Null once it is known that no pad fits. */
  pad?: PadSpot | null;
}

/** The places for pads over the whole airspace. `outline` is the subject's, from above. */
export class PadPlaces {
  private readonly rules: PadRules;
  private readonly outline: readonly Vec2[];
  private places: Place[] | undefined;

  constructor(rules: PadRules, outline: readonly Vec2[]) {
    this.rules = rules;
    this.outline = outline;
  }

  /** The pads that fit, from the best for a drone that works round `centre` to the worst. They may overlap. */
  *nearestTo(centre: Vec2): Generator<PadSpot> {
    this.places ??= this.lattice();
    const ranked = this.places.map((at) => ({
      at,
      costM: horizontalDistance(at.place, centre) + at.penaltyM,
    }));
    for (const { at } of ranked.sort((a, b) => a.costM - b.costM)) {
      if (at.pad === undefined) at.pad = padAt(this.rules, at.place) ?? null;
      if (at.pad) yield at.pad;
    }
  }

  private lattice(): Place[] {
    const { rules, outline } = this;
    const { grid, top } = rules.airspace.heightMap;
    const [width, depth] = [grid.columns * grid.cellM, grid.rows * grid.cellM];
    const middle: Vec2 = [Math.round(grid.west + width / 2) + 0, Math.round(grid.south + depth / 2) + 0];
    const radiusM = Math.hypot(width, depth) / 2;
    return placesAround(rules, middle, radiusM).map((place) => {
      const isInside = outline.length > 2 && polygonDistance(outline, ...place) < OUTSIDE_OUTLINE_M;
      const isAssumed = top[cellAt(grid, ...place)] === -Infinity;
      return { place, penaltyM: (isAssumed ? KNOWN_GROUND_BONUS_M : 0) + (isInside ? radiusM : 0) };
    });
  }
}
