// npm run bench -- [--quick] [names]. Each benchmark prints Markdown tables; docs/benchmarks.md has the methods.
import { benchmarks as airTime } from './air-time.mjs';
import { benchmarks as app } from './app.mjs';
import { benchmarks as cloudReading } from './cloud-reading.mjs';
import { benchmarks as crew } from './crew.mjs';
import { benchmarks as objReading } from './obj-reading.mjs';
import { benchmarks as planning } from './planning.mjs';
import { benchmarks as rays } from './rays.mjs';
import { benchmarks as routing } from './routing/index.mjs';
import { hasShared } from './shared.mjs';
import { benchmarks as views } from './views/index.mjs';

const BENCHMARKS = {
  ...planning,
  ...crew,
  ...airTime,
  ...rays,
  ...objReading,
  ...cloudReading,
  ...routing,
  ...views,
  ...app,
};

/** With `--quick` and no names: short runs, which show that the benchmarks still work. */
const QUICK = ['taj-mahal', 'rays', 'coverage', 'pinwheel', 'oplib'];

/** What each needs of ../shared. The others make their own data. */
const NEEDS = {
  'data/site': ['clouds'],
  'data/buildings': [
    'taj-mahal',
    'replan',
    'scaling',
    'effort',
    'separation',
    'rays',
    'coverage',
    'colmap',
    'colmap-moving',
    'moving',
    'orbits',
    'moving-watch',
  ],
  'data/fc-planner': ['marina-bay'],
  'data/routing': ['pinwheel', 'tsplib', 'oplib'],
  'tools/instances.mjs': ['families', 'planted', 'bound', 'scene', 'large'],
};

const words = process.argv.slice(2);
const quick = words.includes('--quick');
const names = words.filter((word) => word !== '--quick');
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}
for (const name of names.length > 0 ? names : quick ? QUICK : Object.keys(BENCHMARKS)) {
  const needed = Object.keys(NEEDS).find((path) => NEEDS[path].includes(name));
  if (!needed || hasShared(needed, `"${name}"`)) await BENCHMARKS[name]({ quick });
  // One that was asked for by name must not seem to have passed.
  else if (names.length > 0) process.exitCode = 1;
}
