// The one shift that brings most of a flight's photos onto viewpoints. Each pair of a photo and a viewpoint that look
// the same way votes for its own shift, so it is found even where it is larger than the viewpoints' spacing.
import { length, subtract, type Vec3 } from '../geometry/vector.ts';
import { degreesOff, type Shot, type Target } from './matching.ts';
import { leastBy, median, medianVector, spreadOut } from './statistics.ts';

/** A wrong pad or origin is rarely further off. */
const MOST_OFFSET_M = 60;
const MOST_SHOTS = 48;
const SHIFTS_TRIED = 12;
const REFINEMENTS = 3;
/** A gimbal's reading may be this far off before it is corrected. */
const MOST_TURN_DEGREES = 45;

/** Viewpoints lie on a grid, so any shift fits a few. Another than none needs this many, and this much better a fit. */
const CONVINCING = { viewpoints: 4, share: 0.5, gain: 1.3 };

interface Pair {
  shift: Vec3;
  viewpoint: number;
}

interface Fit {
  offset: Vec3;
  /** 1 for each viewpoint that is met exactly, and less for a near miss. */
  score: number;
  /** How far the photos usually lie from their viewpoints, once it is taken off. */
  scatterM: number;
  shots: number;
  viewpoints: number;
}

function fitFrom(start: Vec3, pairsByShot: readonly Pair[][], radiusM: number): Fit {
  let offset = start;
  let nearest: Pair[] = [];
  const away = ({ shift }: Pair): number => length(subtract(shift, offset));
  for (let round = 0; round < REFINEMENTS; round++) {
    nearest = pairsByShot.flatMap(
      (pairs) => leastBy(pairs, (pair) => (away(pair) <= radiusM ? away(pair) : Infinity)) ?? [],
    );
    if (nearest.length > 0) offset = medianVector(nearest.map(({ shift }) => shift));
  }
  const scores = new Map(nearest.map((pair) => [pair.viewpoint, Math.max(0, 1 - away(pair) / radiusM)]));
  return {
    offset,
    score: [...scores.values()].reduce((sum, score) => sum + score, 0),
    scatterM: median(nearest.map(away)),
    shots: nearest.length,
    viewpoints: scores.size,
  };
}

/** The shifts that most pairs agree on. */
function likelyShifts(pairs: readonly Pair[], cellM: number): Vec3[] {
  const cells = new Map<string, Vec3[]>();
  // With a second lattice half a cell along, votes that fall on the edge of one cell are together in another.
  for (const stagger of [0, 0.5]) {
    for (const { shift } of pairs) {
      const key = [stagger, ...shift.map((metres) => Math.floor(metres / cellM + stagger))].join();
      cells
        .set(key, cells.get(key) ?? [])
        .get(key)
        ?.push(shift);
    }
  }
  return [...cells.values()]
    .sort((a, b) => b.length - a.length)
    .slice(0, SHIFTS_TRIED)
    .map(medianVector);
}

/**
 * Flown less planned; undefined where the photos follow no viewpoints. With `isHeightFree`, the shots' heights count
 * from a zero that is not known, and may be off by any amount.
 */
export function steadyOffset(
  all: readonly Shot[],
  targets: readonly Target[],
  radiusM: number,
  isHeightFree: boolean,
): Vec3 | undefined {
  const shots = spreadOut(all, MOST_SHOTS);
  const pairsByShot = shots.map((shot) =>
    targets.flatMap((target): Pair[] => {
      const shift = subtract(shot.position, target.position);
      const isInReach = Math.hypot(shift[0], shift[1], isHeightFree ? 0 : shift[2]) <= MOST_OFFSET_M;
      return isInReach && degreesOff(shot, target) <= MOST_TURN_DEGREES
        ? [{ shift, viewpoint: target.viewpoint }]
        : [];
    }),
  );
  const pairs = pairsByShot.flat();
  const bestFrom = (starts: readonly Vec3[]): Fit | undefined =>
    leastBy(
      starts.map((start) => fitFrom(start, pairsByShot, radiusM)),
      ({ score, offset }) => 1e-4 * length(offset) - score,
    );

  let usual = fitFrom([0, 0, 0], pairsByShot, radiusM);
  if (isHeightFree) {
    const overhead = pairs.filter(({ shift: [east, north] }) => Math.hypot(east, north) <= radiusM);
    const raised = bestFrom(likelyShifts(overhead, radiusM).map(([, , up]): Vec3 => [0, 0, up]));
    const isEnough =
      raised && raised.shots >= Math.min(CONVINCING.viewpoints, CONVINCING.share * shots.length);
    if (isEnough && raised.score > CONVINCING.gain * usual.score) usual = raised;
  }
  const other = bestFrom(likelyShifts(pairs, radiusM));
  const isConvincing =
    other &&
    other.viewpoints >= CONVINCING.viewpoints &&
    other.shots >= CONVINCING.share * shots.length &&
    other.score > CONVINCING.gain * usual.score &&
    other.score >= CONVINCING.share * other.viewpoints;
  if (isConvincing) return other.offset;
  // The offset of a few photos, or one that hardly exceeds their scatter, is only their own error.
  const isMany = usual.viewpoints >= CONVINCING.viewpoints;
  const [east, north, up] = usual.offset;
  if (isMany && Math.hypot(east, north, isHeightFree ? 0 : up) > CONVINCING.gain * usual.scatterM)
    return usual.offset;
  const isHeightFound = isHeightFree && usual.shots >= CONVINCING.share * shots.length;
  return isMany || isHeightFound ? [0, 0, isHeightFree ? up : 0] : undefined;
}
