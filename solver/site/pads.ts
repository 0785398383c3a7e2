// Where pads are laid out: round a launch site, or anywhere on the ground.
import { polygonDistance } from '../geometry/polygon.ts';
import { horizontalDistance, type Vec2 } from '../geometry/vector.ts';
import { groundSlopeAt, isGroundGuessedAt } from './ground.ts';
import { padAt, toMillimetres, type PadRules, type PadSpot } from './pad-spot.ts';

/** Pads keep this far outside the subject's outline where they can: crews cannot count on reaching courtyards. */
const OUTSIDE_OUTLINE_M = 3;

/** How much further a drone would rather fly than start on ground whose height is guessed, level or not. */
const GUESSED_GROUND_PENALTY_M = { level: 25, uneven: 150 };

/** And than start on a slope, for each unit of rise over run. */
const SLOPE_PENALTY_M = 60;

/** The lattice is about this fine, and fits a whole number of times into the spacing of pads. */
const LATTICE_STEP_M = 3.2;
const LATTICE_STEPS_EACH_WAY = 150;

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
    if (typeof pad === 'string') continue;
    taken.push(place);
    yield pad;
  }
}

interface Place {
  place: Vec2;
  /** How much further a drone would rather fly than start here, in metres. */
  penaltyM: number;
  /** Once it has been tried: the pad, or why none fits. */
  pad?: PadSpot | string;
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
      at.pad ??= padAt(this.rules, at.place);
      if (typeof at.pad !== 'string') yield at.pad;
    }
  }

  private lattice(): Place[] {
    const { rules, outline } = this;
    const { ground, heightMap } = rules.airspace;
    const { grid } = heightMap;
    const [width, depth] = [grid.columns * grid.cellM, grid.rows * grid.cellM];
    const middle: Vec2 = [Math.round(grid.west + width / 2) + 0, Math.round(grid.south + depth / 2) + 0];
    const radiusM = Math.hypot(width, depth) / 2;
    return placesAround(rules, middle, radiusM).map((place) => {
      const isInside = outline.length > 2 && polygonDistance(outline, ...place) < OUTSIDE_OUTLINE_M;
      const guessM = isGroundGuessedAt(ground, ...place)
        ? GUESSED_GROUND_PENALTY_M[ground.isLevel ? 'level' : 'uneven']
        : 0;
      const slopeM = ground.isLevel ? 0 : SLOPE_PENALTY_M * groundSlopeAt(ground, ...place);
      return { place, penaltyM: guessM + slopeM + (isInside ? radiusM : 0) };
    });
  }
}
