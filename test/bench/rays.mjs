import { BufferAttribute, BufferGeometry, DoubleSide, Ray, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { gimbalReach, LEAST_COSINE } from '../../dist/solver/aircraft/optics.js';
import { threadPool } from '../../dist/solver/node/thread-pool.js';
import { Run } from '../../dist/solver/pipeline/run.js';
import { Stages } from '../../dist/solver/pipeline/stages.js';
import { seededRandom } from '../../dist/solver/random.js';
import { candidateGrid } from '../../dist/solver/views/positions.js';
import { visibilityFrom } from '../../dist/solver/views/sampled-subject.js';
import { openBuilding, TAJ_MAHAL } from './buildings.mjs';
import { printTable, printTargets, sum } from './report.mjs';

/** The peer casts the rays of this share of the camera positions. */
const SAMPLED_SHARE = 0.15;

/** The rays that view scoring casts for one camera position. */
function raysOf({ position }, { visible, optics }) {
  const reaches = gimbalReach(optics.camera);
  return Array.from({ length: visible.count }, (_, sample) => sample).flatMap((sample) => {
    const origin = new Vector3().fromArray(visible.positions, 3 * sample);
    const direction = new Vector3(...position).sub(origin);
    const reach = direction.length();
    const cosine = direction.normalize().dot(new Vector3().fromArray(visible.normals, 3 * sample));
    return reach <= optics.rangeM && cosine > LEAST_COSINE && reaches(-direction.z)
      ? { sample, ray: new Ray(origin, direction), reach }
      : [];
  });
}

async function rays() {
  const stages = new Stages(await openBuilding(TAJ_MAHAL));
  const run = new Run({ ...TAJ_MAHAL.settings, viewpoints: 109 }, { pool: threadPool() });
  const sampled = await stages.sampled(run);
  const eyes = candidateGrid(sampled, run.settings, 0).positions.map((position) => ({ position }));
  let started = performance.now();
  const sights = await visibilityFrom(sampled, sampled.visible, eyes, run.work);
  const ours = (1000 * sum(sights.map((sight) => sight.raysCast))) / (performance.now() - started);

  const { positions, indices } = (await stages.placed(run)).mesh;
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3));
  const tree = new MeshBVH(geometry.setIndex(new BufferAttribute(indices.slice(), 1)));
  const random = seededRandom(5);
  const checked = sights
    .filter(() => random() < SAMPLED_SHARE)
    .flatMap((sight) => {
      const seen = new Set(sight.samples);
      return raysOf(sight, sampled).map((ray) => ({ ...ray, isSeen: seen.has(ray.sample) }));
    });
  started = performance.now();
  const different = checked.filter(
    ({ ray, reach, isSeen }) => isSeen === Boolean(tree.raycastFirst(ray, DoubleSide, 0, reach)),
  ).length;
  const peer = (1000 * checked.length) / (performance.now() - started);

  const rows = [
    [`Skyrounds, ${run.work.pool.size} threads`, ours.toFixed(0)],
    ["three-mesh-bvh's `raycastFirst`, one thread", peer.toFixed(0)],
  ];
  printTable('Visibility on the Taj Mahal', ['Ray caster', 'Rays a second'], rows);
  printTargets('Visibility', [
    ['Speed', '4 times', `${(ours / peer).toFixed(1)} times`, ours / peer >= 4],
    ['Different answers', 'none', `${different} of ${checked.length}`, different === 0],
  ]);
  if (different > 0) process.exitCode = 1;
}

export const benchmarks = { rays };
