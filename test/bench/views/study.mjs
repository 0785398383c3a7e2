import { threadPool } from '../../../dist/solver/node/thread-pool.js';
import { Run } from '../../../dist/solver/pipeline/run.js';
import { Stages } from '../../../dist/solver/pipeline/stages.js';
import { seededRandom } from '../../../dist/solver/random.js';
import { openBuilding } from '../buildings.mjs';
import { Judge } from './judge.mjs';

/** A building with its judge, and its views under any further settings. */
export async function study(building, pointCount, given = {}) {
  const stages = new Stages(await openBuilding(building));
  const runWith = (settings) =>
    new Run({ ...building.settings, ...given, ...settings }, { pool: threadPool() });
  const run = runWith({});
  const sampled = await stages.sampled(run);
  const { mesh } = await stages.placed(run);
  const indexed = await stages.indexed(mesh, run);
  const judge = new Judge(mesh, indexed.index, sampled, pointCount);
  return {
    sampled,
    indexed,
    judge,
    settings: run.settings,
    viewsWith: (settings) => stages.views(runWith(settings)),
  };
}

/** Every pose is moved by `metres` and turned by `degrees`, each in a random direction, and some are lost. */
export function withErrors(poses, { metres, degrees, lostShare }) {
  const random = seededRandom(13);
  const lost = poses.map((_, index) => ({ index, key: random() })).sort((a, b) => a.key - b.key);
  const isLost = new Set(lost.slice(0, Math.round(lostShare * poses.length)).map(({ index }) => index));
  return poses
    .filter((_, index) => !isLost.has(index))
    .map(({ position, heading, pitch }) => {
      const [up, around, turn] = [2 * random() - 1, 2 * Math.PI * random(), 2 * Math.PI * random()];
      const level = Math.sqrt(1 - up ** 2);
      const offset = [level * Math.cos(around), level * Math.sin(around), up];
      return {
        position: position.map((value, axis) => value + metres * offset[axis]),
        heading: heading + degrees * Math.cos(turn),
        pitch: pitch + degrees * Math.sin(turn),
      };
    });
}
