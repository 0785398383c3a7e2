// Our ray caster beside three-mesh-bvh's: the same rays and the same question, each on one thread.
import { BufferAttribute, BufferGeometry, DoubleSide, Ray, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { gimbalReach, LEAST_COSINE } from '../../dist/solver/aircraft/optics.js';
import { RayCaster } from '../../dist/solver/model/ray-caster.js';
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
const WARM_UP_RAYS = 5000;
const SAME_DISTANCE_M = 0.001;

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

function ourQueries(bvh) {
  const caster = new RayCaster(bvh);
  return {
    nearest: ({ ray: { origin: from, direction: along }, reach }) =>
      caster.firstHit(from.x, from.y, from.z, along.x, along.y, along.z, reach),
    any: ({ ray: { origin: from, direction: along }, reach }) =>
      caster.blocked(from.x, from.y, from.z, along.x, along.y, along.z, reach),
  };
}

function peerQueries({ positions, indices }) {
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
    nearest: ({ ray, reach }) => tree.raycastFirst(ray, DoubleSide, 0, reach)?.distance ?? Infinity,
    any(query) {
      current = query;
      return tree.shapecast(stopAtAnyHit);
    },
  };
}

/** The answers, and the rays a second of the median pass. */
function timed(query, rays, passes) {
  rays.slice(0, WARM_UP_RAYS).forEach(query);
  const runs = Array.from({ length: passes }, () => {
    const started = performance.now();
    const answers = rays.map(query);
    return { answers, rate: (1000 * rays.length) / (performance.now() - started) };
  });
  return runs.sort((a, b) => a.rate - b.rate)[passes >> 1];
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

  const casters = [ourQueries(sampled.bvh), peerQueries((await stages.placed(run)).mesh)];
  const rows = QUESTIONS.map(({ title, query, agree }) => {
    const [ours, peer] = casters.map((caster) => timed(caster[query], cast, passes));
    const different = ours.answers.filter((answer, ray) => !agree(answer, peer.answers[ray])).length;
    if (different > 0) process.exitCode = 1;
    return [title, ours.rate.toFixed(0), peer.rate.toFixed(0), (ours.rate / peer.rate).toFixed(1), different];
  });
  printTable(
    `Rays a second on one thread, over ${cast.length} rays at the Taj Mahal`,
    ['Query', 'Skyrounds', 'three-mesh-bvh', 'Ratio', 'Different answers'],
    rows,
  );
}

export const benchmarks = { rays };
