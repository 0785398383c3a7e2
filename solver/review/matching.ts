// Which viewpoint each photo was taken for.
import { turnDegrees } from '../aircraft/flight-time.ts';
import { cameraAxes } from '../geometry/camera.ts';
import { clamp, distance, dot, type Vec3 } from '../geometry/vector.ts';
import { leastBy } from './statistics.ts';

/** A photo, with as much of its aim as its source knows. */
export interface Shot {
  position: Vec3;
  heading?: number;
  pitch?: number;
}

/** A viewpoint, in the same heights as the shots. */
export interface Target extends Required<Shot> {
  viewpoint: number;
  /** The local z from which `position` counts. */
  baseZ: number;
}

/** A photo that is turned further than this shows something else. Photos on the move are up to 12° off. */
export const MOST_TURN_DEGREES = 25;

/** How far a photo may be from its viewpoint, and still show the same. */
export function matchRadiusM(standoffM: number): number {
  return clamp(standoffM / 5, 1.5, 5);
}

/** Between the directions of view; 0 where the shot has none. */
export function degreesOff({ heading, pitch }: Shot, target: Required<Shot>): number {
  if (heading === undefined) return 0;
  if (pitch === undefined) {
    // Looking down, any heading shows the same ground.
    return Math.abs(turnDegrees(heading, target.heading) * Math.cos((target.pitch * Math.PI) / 180));
  }
  const cosine = dot(cameraAxes(heading, pitch).forward, cameraAxes(target.heading, target.pitch).forward);
  return (Math.acos(clamp(cosine, -1, 1)) * 180) / Math.PI;
}

/** From 0 for the very pose to 2; Infinity for another. */
function misfit(shot: Shot, target: Target, radiusM: number): number {
  const away = distance(shot.position, target.position) / radiusM;
  if (!(away <= 1)) return Infinity;
  const turned = degreesOff(shot, target) / MOST_TURN_DEGREES;
  return turned <= 1 ? away + turned : Infinity;
}

/** A second photo in a row goes to a viewpoint that has none, if it fits that one no worse than by this. */
const NEARLY_AS_WELL = 0.3;

/** The target of each shot, if it has one. The shots are in the order in which they were taken. */
export function matchShots(
  shots: readonly Shot[],
  targets: readonly Target[],
  radiusM: number,
): (Target | undefined)[] {
  const matches = shots.map((shot) => leastBy(targets, (target) => misfit(shot, target, radiusM)));
  const taken = new Set(matches.map((match) => match?.viewpoint));
  for (const [index, match] of matches.entries()) {
    if (!match || matches[index + 1] !== match) continue;
    const moves = [index, index + 1].flatMap((shot) =>
      targets
        .filter(({ viewpoint }) => !taken.has(viewpoint))
        .map((target) => ({
          shot,
          target,
          loss: misfit(shots[shot], target, radiusM) - misfit(shots[shot], match, radiusM),
        })),
    );
    const move = leastBy(moves, ({ loss }) => (loss <= NEARLY_AS_WELL ? loss : Infinity));
    if (!move) continue;
    matches[move.shot] = move.target;
    taken.add(move.target.viewpoint);
  }
  return matches;
}
