// Our ray caster beside three-mesh-bvh's: the same rays and the same question, each on one thread.
import { BufferAttribute, BufferGeometry, DoubleSide, Ray, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { gimbalReach, LEAST_COSINE } from '../../dist/solver/aircraft/optics.js';
import { RAY_WORDS, RayCaster } from '../../dist/solver/model/ray-caster.js';
import { threadPool } from '../../dist/solver/node/thread-pool.js';
import { Run } from '../../dist/solver/pipeline/run.js';
import { Stages } from '../../dist/solver/pipeline/stages.js';
import { seededRandom } from '../../dist/solver/random.js';
import { candidateGrid } from '../../dist/solver/views/positions.js';
import { openBuilding, TAJ_MAHAL } from './buildings.mjs';
import { printTable } from './report.mjs';

/** The share of the candidates whose rays are cast, and how often. */
const FULL = { share: 0.15, passes: 5 };
const QUICK = { share: 0.03, passes: 1 };
const SAME_DISTANCE_M = 0.001;

/** The kernel works in 32 bits, so a ray that grazes an edge or a face may go the other way. */
const MOST_DIFFERENT_SHARE = 1e-4;

/** The rays that view selection casts for one candidate, in its order. */
function raysTo(position, { visible, optics }) {
  const reaches = gimbalReach(optics.camera);
  return Array.from({ length: visible.count }, (_, sample) => sample).flatMap((sample) => {
    const origin = new Vector3().fromArray(visible.positions, 3 * sample);
    const direction = new Vector3(...position).sub(origin);
    const reach = direction.length();
    const cosine = direction.normalize().dot(new Vector3().fromArray(visible.normals, 3 * sample));
    return reach <= optics.rangeM && cosine > LEAST_COSINE && reaches(-direction.z)
      ? { ray: new Ray(origin, direction), reach }
      : [];
  });
}

/** Each query answers all the rays. */
function ourQueries(bvh, rays) {
  const caster = new RayCaster(bvh);
  const batch = Float32Array.from(rays.flatMap(({ ray, reach }) => [...ray.origin, ...ray.direction, reach]));
  const isBlocked = (at) =>
    caster.blocked(
      batch[at],
      batch[at + 1],
      batch[at + 2],
      batch[at + 3],
      batch[at + 4],
      batch[at + 5],
      batch[at + 6],
    );
  return {
    nearest: () => caster.firstHits(batch).reaches,
    any: () => rays.map((_, ray) => isBlocked(RAY_WORDS * ray)),
  };
}

function peerQueries({ positions, indices }, rays) {
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3));
  const tree = new MeshBVH(geometry.setIndex(new BufferAttribute(indices.slice(), 1)));
  const point = new Vector3();
  let current;
  const isInReach = (hit) => hit !== null && hit.distanceToSquared(current.ray.origin) <= current.reach ** 2;
  // The library has no any-hit call. Its general traversal is one, since it stops at the first triangle that passes.
  const stopAtAnyHit = {
    intersectsBounds: (box) =>
      box.containsPoint(current.ray.origin) || isInReach(current.ray.intersectBox(box, point)),
    intersectsTriangle: ({ a, b, c }) => isInReach(current.ray.intersectTriangle(a, b, c, false, point)),
  };
  return {
    nearest: () =>
      rays.map(({ ray, reach }) => tree.raycastFirst(ray, DoubleSide, 0, reach)?.distance ?? Infinity),
    any: () =>
      rays.map((query) => {
        current = query;
        return Number(tree.shapecast(stopAtAnyHit));
      }),
  };
}

/** The answers of a pass that warms up, and the rays a second of processor time in the median of the others. */
function timed(query, passes) {
  const answers = query();
  const rates = Array.from({ length: passes }, () => {
    const started = process.cpuUsage();
    query();
    const { user, system } = process.cpuUsage(started);
    return (1e6 * answers.length) / (user + system);
  });
  return { answers, rate: rates.sort((a, b) => a - b)[passes >> 1] };
}

const QUESTIONS = [
  {
    title: 'Nearest hit, against `raycastFirst`',
    query: 'nearest',
    agree: (ours, theirs) => ours === theirs || Math.abs(ours - theirs) < SAME_DISTANCE_M,
  },
  { title: 'Any hit, against `shapecast`', query: 'any', agree: (ours, theirs) => ours === theirs },
];

async function rays({ quick }) {
  const { share, passes } = quick ? QUICK : FULL;
  const stages = new Stages(await openBuilding(TAJ_MAHAL));
  const run = new Run({ ...TAJ_MAHAL.settings, viewpoints: 109 }, { pool: threadPool() });
  const sampled = await stages.sampled(run);
  const random = seededRandom(5);
  const cast = candidateGrid(sampled, run.settings, 0)
    .positions.filter(() => random() < share)
    .flatMap((position) => raysTo(position, sampled));

  const casters = [ourQueries(sampled.bvh, cast), peerQueries((await stages.placed(run)).mesh, cast)];
  const rows = QUESTIONS.map(({ title, query, agree }) => {
    const [ours, peer] = casters.map((caster) => timed(caster[query], passes));
    const different = ours.answers.filter((answer, ray) => !agree(answer, peer.answers[ray])).length;
    if (different > Math.ceil(MOST_DIFFERENT_SHARE * cast.length)) process.exitCode = 1;
    return [title, ours.rate.toFixed(0), peer.rate.toFixed(0), (ours.rate / peer.rate).toFixed(1), different];
  });
  printTable(
    `Rays a second on one thread, over ${cast.length} rays at the Taj Mahal`,
    ['Query', 'Skyrounds', 'three-mesh-bvh', 'Ratio', 'Different answers'],
    rows,
  );
}

export const benchmarks = { rays };
