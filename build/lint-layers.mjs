// The lint rule that keeps imports running one way. The layers are stated here and nowhere else.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** From the top down. A folder imports only from itself and from rows below its own, type imports included. */
const ENGINE_LAYERS = [
  ['index.ts', 'cli'],
  ['node'],
  ['pipeline', 'project'],
  ['review'],
  ['export'],
  ['mission', 'verify'],
  ['views', 'map'],
  ['site'],
  ['model', 'routing'],
  ['plan'],
  ['aircraft'],
  ['georef', 'settings'],
  ['geometry', 'text', 'parallel', 'kernel', 'failure.ts'],
  ['errors.ts', 'random.ts'],
];

/** Each folder in `features` is a part of its own, so no feature imports another. */
const APP_LAYERS = [['main.tsx'], ['shell'], ['features'], ['ui'], ['state'], ['engine'], ['host']];

/** The verifier must not be able to repeat a planner's mistake, so it sees the plan file alone. */
const VERIFIER_MAY_IMPORT = ['plan/plan.ts', 'plan/seal.ts', 'geometry/volume.ts'];

/** @param {string[][]} layers @param {string[]} from @param {string[]} to */
function layerFault(layers, from, to) {
  if (from[1] === to[1]) {
    const isOtherFeature = from[1] === 'features' && from[2] !== to[2];
    return isOtherFeature ? 'One feature may not import another.' : undefined;
  }
  const [fromRow, toRow] = [from, to].map((path) => layers.findIndex((row) => row.includes(path[1])));
  if (fromRow < 0 || toRow < 0)
    return `Give ${fromRow < 0 ? from[1] : to[1]} a row in build/lint-layers.mjs.`;
  return toRow > fromRow
    ? undefined
    : `${from[1]} may not import ${to[1]}, which is not in a layer below it.`;
}

/**
 * Why one file may not import another; undefined if it may.
 * @param {string} importer path from the project's root, with forward slashes
 * @param {string} imported likewise, or the name of one of Node's modules
 * @param {boolean} [isTypeOnly]
 */
export function importFault(importer, imported, isTypeOnly = false) {
  const [from, to] = [importer.split('/'), imported.split('/')];
  if (imported.startsWith('node:')) {
    const mayUseNode = from[0] === 'solver' ? ['cli', 'node'].includes(from[1]) : from[0] !== 'renderer';
    return mayUseNode ? undefined : 'This code also runs in a browser, so it may not use Node.';
  }
  if (to[0] === 'assets' || (from[0] === 'renderer' && imported === 'package.json')) return undefined;
  if (from[0] === 'solver') {
    if (to[0] !== 'solver') return 'The engine imports nothing of the app or the shell.';
    if (from[1] === 'verify' && to[1] !== 'verify' && !VERIFIER_MAY_IMPORT.includes(to.slice(1).join('/'))) {
      return 'The verifier may not import a planning stage.';
    }
    return layerFault(ENGINE_LAYERS, from, to);
  }
  if (from[0] === 'renderer') {
    if (to[0] === 'renderer') return layerFault(APP_LAYERS, from, to);
    const isPortable = to[0] === 'solver' && !['cli', 'node', 'index.ts'].includes(to[1]);
    return isPortable ? undefined : 'The app imports only the parts of the engine that need no Node.';
  }
  const isOfThePage = from[0] === 'electron' && to[0] === 'renderer' && !(to[1] === 'host' && isTypeOnly);
  return isOfThePage ? "The desktop shell imports the host's types, and nothing else of the app." : undefined;
}

/** @param {string} path */
function fromRoot(path) {
  return relative(ROOT, path).split(sep).join('/');
}

/** @param {{ filename: string, report(problem: { node: object, message: string }): void }} context */
function create(context) {
  /** @param {{ source?: { value?: unknown } | null, importKind?: string }} node */
  function check(node) {
    const name = node.source?.value;
    if (typeof name !== 'string' || !/^(\.|node:)/.test(name)) return;
    const imported = name.startsWith('.') ? fromRoot(resolve(dirname(context.filename), name)) : name;
    const message = importFault(fromRoot(context.filename), imported, node.importKind === 'type');
    if (message) context.report({ node, message });
  }
  return {
    ImportDeclaration: check,
    ImportExpression: check,
    ExportAllDeclaration: check,
    ExportNamedDeclaration: check,
    TSImportType: check,
  };
}

export default { meta: { name: 'skyrounds' }, rules: { layers: { create } } };
