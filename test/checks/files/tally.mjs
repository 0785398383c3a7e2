import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const counts = { passed: 0, failed: 0 };

/** Runs one check, which fails by throwing. What it returns is printed as its measurement. */
export async function check(name, run) {
  try {
    const measured = await run();
    counts.passed++;
    console.log(`ok    ${name}${measured ? `: ${measured}` : ''}`);
  } catch (error) {
    counts.failed++;
    console.log(`FAIL  ${name}: ${error.message}`);
  }
}

export function finish() {
  console.log(`${counts.passed} passed, ${counts.failed} failed`);
  process.exitCode = counts.failed > 0 ? 1 : 0;
}

/** A TypeScript module of the tests, by its path from `test/`. */
export async function testModule(path) {
  const file = fileURLToPath(new URL(`../../${path}`, import.meta.url));
  return (await runnerImport(file)).module;
}
