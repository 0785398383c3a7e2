// The routing benchmarks. Build first, then: node test/bench/routing/index.mjs [--quick] [names]
import { pathToFileURL } from 'node:url';
import { compareOnFamilies, proveFleets, recoverPlanted } from './families.mjs';
import { growth } from './growth.mjs';
import { large } from './large.mjs';
import { oplib, pinwheel, tsplib } from './libraries.mjs';
import { lockstepCost } from './lockstep.mjs';
import { patrols } from './patrols.mjs';
import { matchOnScene } from './scene.mjs';
import { smallAgainstZ3 } from './small.mjs';

export const benchmarks = {
  families: compareOnFamilies,
  planted: recoverPlanted,
  bound: proveFleets,
  patrols,
  scene: matchOnScene,
  small: smallAgainstZ3,
  pinwheel,
  tsplib,
  oplib,
  large,
  growth,
  lockstep: lockstepCost,
};

if (import.meta.url === pathToFileURL(process.argv[1] ?? '').href) {
  const words = process.argv.slice(2);
  const names = words.filter((word) => word !== '--quick');
  const unknown = names.find((name) => !Object.hasOwn(benchmarks, name));
  if (unknown) {
    console.error(`There is no benchmark "${unknown}". Choose from ${Object.keys(benchmarks).join(', ')}.`);
    process.exit(2);
  }
  for (const name of names.length > 0 ? names : Object.keys(benchmarks)) {
    await benchmarks[name]({ quick: words.includes('--quick') });
  }
}
