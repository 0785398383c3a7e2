// Checks the built `solve` command against the independent checker in ../shared/tools.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { latencies, walkFaults } from '../../../shared/tools/check-walks.mjs';
import { families } from '../../../shared/tools/instances.mjs';

const CLI = fileURLToPath(new URL('../../dist/solver/cli/main.js', import.meta.url));
const ALGORITHMS = ['best', 'approximation', 'greedy', 'orienteering', 'latency-walks'];
const folder = mkdtempSync(join(tmpdir(), 'skyrounds-'));
const file = join(folder, 'instance.json');
const tally = { passed: 0, failed: 0 };

function record(name, faults) {
  tally[faults.length > 0 ? 'failed' : 'passed']++;
  console.log(faults.length > 0 ? `FAIL ${name}: ${faults[0]}` : `ok   ${name}`);
}

const unless = (holds, fault) => (holds ? [] : [fault]);

function run(content, ...flags) {
  writeFileSync(file, content);
  return spawnSync(process.execPath, [CLI, 'solve', file, '--json', ...flags], { encoding: 'utf8' });
}

function checkSolved(name, instance, flags, faultsOf = (solution) => walkFaults(instance, solution)) {
  const { status, stdout, stderr } = run(JSON.stringify(instance), ...flags);
  record(name, status === 0 ? faultsOf(JSON.parse(stdout)) : [`exit ${status}: ${stderr}`]);
}

function checkRefused(name, content, flags, cause, expected = 2) {
  const { status, stdout, stderr } = run(content, ...flags);
  const plain = status === expected && stdout === '' && stderr.includes(cause) && !/\n\s+at /.test(stderr);
  record(`refuses ${name}`, unless(plain, `exit ${status}: ${stderr}`));
}

async function checkInterrupted(instance) {
  writeFileSync(file, JSON.stringify(instance));
  const child = spawn(process.execPath, [CLI, 'solve', file, '--json', '--time-limit', '10min']);
  const output = text(child.stdout);
  const closed = once(child, 'close');
  await sleep(4000);
  child.kill('SIGINT');
  await closed;
  const printed = await output;
  record(
    'Ctrl-C prints the best so far',
    printed ? walkFaults(instance, JSON.parse(printed)) : ['no output'],
  );
}

for (const [family, generate] of Object.entries(families)) {
  for (const algorithm of ALGORITHMS)
    checkSolved(`${algorithm} on ${family}`, generate(45, 11), ['--algorithm', algorithm]);
}

const sharing = JSON.parse(
  readFileSync(new URL('../../../shared/data/routing/shared-vertices.json', import.meta.url)),
);
for (const algorithm of ['exact', 'best']) {
  checkSolved(`${algorithm} shares vertices`, sharing, ['--algorithm', algorithm], (solution) => [
    ...walkFaults(sharing, solution),
    ...unless(solution.robots === 3 && solution.lowerBound === 3, `${solution.robots} robots`),
  ]);
}

const scene = families.scene(30, 12);
for (const algorithm of ['best', 'latency-walks']) {
  checkSolved(
    `${algorithm} with two robots`,
    scene,
    ['--algorithm', algorithm, '--robots', '2'],
    ({ walks, stretch }) => {
      const actual = Math.max(
        ...latencies(scene, walks).map((latency, vertex) => latency / scene.latency[vertex]),
      );
      return unless(
        walks.length === 2 && Math.abs(actual - stretch) < 1e-9,
        `stretch ${actual}, reported ${stretch}`,
      );
    },
  );
}

const plain = JSON.stringify(scene);
const utf16 = Buffer.from(`\ufeff${plain}`, 'utf16le');
record('UTF-16 gives the same output', unless(run(utf16).stdout === run(plain).stdout, 'it differs'));

checkRefused('a truncated file', plain.slice(0, 50), [], 'instance.json');
checkRefused('a ragged matrix', '{"travel": [[0, 1], [1]], "latency": [2, 2]}', [], 'travel[1]');
checkRefused('a latency of zero', '{"travel": [[0, 1], [1, 0]], "latency": [2, 0]}', [], 'vertex 1');
checkRefused('an unknown algorithm', plain, ['--algorithm', 'fastest'], 'fastest');
checkRefused('no robots', plain, ['--robots', '0'], '--robots');
checkRefused('exact on 30 vertices', plain, ['--algorithm', 'exact'], '30 vertices');
checkRefused(
  'a short battery',
  JSON.stringify({ ...scene, depot: { vertex: 0, endurance: 1 } }),
  [],
  'endurance',
  3,
);
await checkInterrupted(families.scene(80, 13));

rmSync(folder, { recursive: true });
console.log(`${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = tally.failed > 0 ? 1 : 0;
