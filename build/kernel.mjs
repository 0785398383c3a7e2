// Compiles the AssemblyScript in kernel/ into solver/kernel/binaries.ts, unless that is up to date. As text in a module,
// the WebAssembly loads in the same way in Node, in a worker and in a bundle, and needs no request.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SELF = fileURLToPath(import.meta.url);
const SOURCES = fileURLToPath(new URL('../kernel', import.meta.url));
const OUTPUT = fileURLToPath(new URL('../solver/kernel/binaries.ts', import.meta.url));

const FLAGS = ['-O3', '--runtime', 'stub', '--noAssert', '--enable', 'simd'];
const SHARED_MEMORY = ['--enable', 'threads', '--importMemory', '--sharedMemory', '--noExportMemory'];
const MODULES = {
  rays: [...SHARED_MEMORY, '--initialMemory', '1', '--maximumMemory', '65536'],
  scoring: ['--initialMemory', '1'],
};

/** The first line of the output, which names the sources that it was compiled from. */
function heading() {
  const hash = createHash('sha256');
  const sources = readdirSync(SOURCES).filter((name) => name.endsWith('.ts'));
  for (const path of [SELF, ...sources.sort().map((name) => join(SOURCES, name))])
    hash.update(readFileSync(path, 'utf8').replaceAll('\r', ''));
  return `// Compiled from kernel/ by build/kernel.mjs. Sources: ${hash.digest('hex').slice(0, 16)}`;
}

/** @param {string} name @param {string[]} flags */
async function compile(name, flags) {
  const { main } = await import('assemblyscript/asc');
  let binary = '';
  const { error, stderr } = await main(
    [`${name}.ts`, '--baseDir', SOURCES, '-o', 'out.wasm', ...FLAGS, ...flags],
    {
      writeFile: (_name, bytes) => void (binary = Buffer.from(bytes).toString('base64')),
    },
  );
  if (error) throw new Error(`kernel/${name}.ts does not compile.\n${stderr.toString()}`);
  return `export const ${name.toUpperCase()}: string = '${binary}';`;
}

export async function buildKernel() {
  const lines = [heading()];
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, 'utf8').startsWith(lines[0])) return;
  for (const [name, flags] of Object.entries(MODULES)) lines.push(await compile(name, flags));
  writeFileSync(OUTPUT, `${lines.join('\n')}\n`);
}

if (process.argv[1] === SELF) await buildKernel();
