import { distance } from '../../geometry/vector.ts';
import { pacer } from '../../parallel/pacer.ts';
import type { Work } from '../../parallel/work.ts';
import { seededRandom } from '../../random.ts';
import { prepareProblem } from '../../routing/graph.ts';
import { StepRunner } from '../../routing/step-runner.ts';
import { improvedTourInSteps, treeTour } from '../../routing/tour/short-tour.ts';
import type { Pose } from '../../settings/site.ts';
import type { Airspace } from '../../site/airspace.ts';
import { photoToPhotoSeconds, type PathFlying } from './legs.ts';

/** Legs to this many of a pose's nearest are tested. A longer leg is taken to be blocked. */
const NEIGHBOURS_TESTED = 24;

const KICKS_PER_POSE = 3;

/** About how much longer a way round the model takes. */
const DETOUR = { factor: 1.4, seconds: 6 };

export function detourSeconds(directSeconds: number): number {
  return DETOUR.factor * directSeconds + DETOUR.seconds;
}

/** The poses in the order of a quick closed tour. */
export async function inTourOrder<Stop extends Pose>(
  poses: readonly Stop[],
  airspace: Airspace,
  flying: PathFlying,
  seed: number,
  work: Work,
): Promise<Stop[]> {
  const size = poses.length;
  if (size < 4) return [...poses];
  const pace = pacer(work);
  const travel = new Float64Array(size * size);
  for (const [from, pose] of poses.entries()) {
    const away = poses.map((other) => distance(pose.position, other.position));
    const nearM = Float64Array.from(away).sort()[Math.min(NEIGHBOURS_TESTED, size - 1)];
    for (const [to, other] of poses.entries()) {
      if (to === from) continue;
      const seconds = photoToPhotoSeconds(pose, other, flying);
      const isClear = away[to] <= nearM && airspace.isClear(pose.position, other.position);
      travel[from * size + to] = isClear ? seconds : detourSeconds(seconds);
    }
    await pace();
  }
  const { graph } = prepareProblem({ size, travel, latency: new Float64Array(size).fill(1), metric: true });
  await pace();
  const effort = { kicks: KICKS_PER_POSE * size, runner: new StepRunner({ signal: work.signal }), until: 1 };
  const tour = await improvedTourInSteps(
    graph,
    treeTour(graph, [...poses.keys()]),
    seededRandom(seed, 5),
    effort,
  );
  work.signal?.throwIfAborted();
  return tour.map((index) => poses[index]);
}
