// One piece of work in a process of its own, so that its time and peak memory are its alone.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const SELF = fileURLToPath(import.meta.url);

async function planner(path, settings, finish) {
  const [{ openBuilding }, { threadPool }, { Run }, { Planner }] = await Promise.all([
    import('./buildings.mjs'),
    import('../../dist/solver/node/thread-pool.js'),
    import('../../dist/solver/pipeline/run.js'),
    import('../../dist/solver/pipeline/planner.js'),
  ]);
  return async () => {
    const started = performance.now();
    const model = await openBuilding({ path });
    const reading = (performance.now() - started) / 1000;
    const result = await finish(new Planner(model), new Run(settings, { pool: threadPool() }));
    return { ...result, timings: { reading, ...result.timings }, triangles: model.indices.length / 3 };
  };
}

/** Each loads its code, and returns the work to be timed. */
const JOBS = {
  async peer(path) {
    const [{ OBJLoader }, { MeshBVH }] = await Promise.all([
      import('three/addons/loaders/OBJLoader.js'),
      import('three-mesh-bvh'),
    ]);
    return () => ({
      trees: new OBJLoader()
        .parse(readFileSync(path, 'utf8'))
        .children.map((mesh) => new MeshBVH(mesh.geometry)).length,
    });
  },

  async read(path, settings) {
    const [{ openBuilding }, { shapeModel }] = await Promise.all([
      import('./buildings.mjs'),
      import('../../dist/solver/model/shape.js'),
    ]);
    return async () => ({
      triangles: (await shapeModel(await openBuilding({ path }), settings)).indices.length / 3,
    });
  },

  plan: (path, settings) =>
    planner(path, settings, async (engine, run) => {
      const { plan, timings } = await engine.plan(settings, run.work);
      return {
        timings,
        viewpoints: plan.viewpoints.length,
        drones: plan.drones.length,
        coveredShare: plan.coverage.coveredShare,
        fleet: plan.fleet,
      };
    }),

  /** The first checked plans that the app shows: from the file, and then after each change. */
  replan: (path, { changes, ...settings }) =>
    planner(path, settings, async (engine, run) => {
      const firstSeconds = [];
      for (const change of [{}, ...changes]) {
        const started = performance.now();
        Object.assign(settings, change);
        if (!(await engine.firstPlan(settings, run.work))) await engine.plan(settings, run.work);
        firstSeconds.push((performance.now() - started) / 1000);
      }
      return { firstSeconds };
    }),
};

/** The run whose time is the median of `repeats`. */
export function measuredRun(job, path, settings = {}, repeats = 1) {
  const runs = Array.from({ length: repeats }, () =>
    JSON.parse(execFileSync(process.execPath, [SELF, job, path, JSON.stringify(settings)])),
  );
  return runs.sort((a, b) => a.seconds - b.seconds)[repeats >> 1];
}

if (process.argv[1] === SELF) {
  const [job, path, settings] = process.argv.slice(2);
  const work = await JOBS[job](path, JSON.parse(settings));
  const started = performance.now();
  const startedCpu = process.cpuUsage();
  let tickedAt = started;
  let deafSeconds = 0;
  const tick = () => {
    deafSeconds = Math.max(deafSeconds, (performance.now() - tickedAt) / 1000);
    tickedAt = performance.now();
  };
  setInterval(tick, 10).unref();
  const result = await work();
  tick();
  const { user, system } = process.cpuUsage(startedCpu);
  const seconds = (performance.now() - started) / 1000;
  const megabytes = (1024 * process.resourceUsage().maxRSS) / 1e6;
  console.log(
    JSON.stringify({ ...result, seconds, cpuSeconds: (user + system) / 1e6, deafSeconds, megabytes }),
  );
}
