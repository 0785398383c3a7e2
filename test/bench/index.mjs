// npm run bench -- [--quick] [names]. Each benchmark prints Markdown tables; docs/benchmarks.md has the methods.
import { benchmarks as app } from './app.mjs';
import { benchmarks as objReading } from './obj-reading.mjs';
import { benchmarks as planning } from './planning.mjs';
import { benchmarks as rays } from './rays.mjs';
import { benchmarks as routing } from './routing/index.mjs';
import { benchmarks as views } from './views/index.mjs';

const BENCHMARKS = { ...planning, ...rays, ...objReading, ...routing, ...views, ...app };

/** With `--quick` and no names: short runs, which show that the benchmarks still work. */
const QUICK = ['taj-mahal', 'rays', 'coverage', 'pinwheel', 'oplib'];

const words = process.argv.slice(2);
const quick = words.includes('--quick');
const names = words.filter((word) => word !== '--quick');
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}
for (const name of names.length > 0 ? names : quick ? QUICK : Object.keys(BENCHMARKS))
  await BENCHMARKS[name]({ quick });
