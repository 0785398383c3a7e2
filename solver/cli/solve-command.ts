import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { InputError } from '../errors.ts';
import { fileError } from '../node/files.ts';
import { threadPool } from '../node/thread-pool.ts';
import { problemOfInstance } from '../routing/instance.ts';
import { periodOf } from '../routing/latency.ts';
import { solveRouting } from '../routing/solve.ts';
import type { RoutingOptions, RoutingProblem, RoutingSolution } from '../routing/types.ts';
import { algorithmNamed } from '../routing/validate.ts';
import { ALGORITHMS } from '../settings/choices.ts';
import { parseDuration } from '../settings/duration.ts';
import { parseJson } from '../text/json.ts';

const MOST_STOPS_SHOWN = 24;
const LARGEST_SEED = 2 ** 32 - 1;
/** What shells expect of a program that Ctrl-C ended. */
const INTERRUPTED = 130;

interface SolveFlags {
  algorithm: string;
  seed: string;
  timeLimit?: string;
  robots?: string;
  json?: boolean;
}

function wholeNumber(flag: string, text: string, least: number): number {
  const value = /^\d+$/.test(text.trim()) ? Number(text) : NaN;
  if (value >= least && value <= LARGEST_SEED) return value;
  throw new InputError(`${flag} is "${text}".`, `Give a whole number of ${least} or more.`);
}

function optionsOf(flags: SolveFlags): RoutingOptions {
  const algorithm = algorithmNamed(flags.algorithm);
  const timeLimitSeconds = flags.timeLimit === undefined ? undefined : parseDuration(flags.timeLimit);
  if (flags.timeLimit !== undefined && timeLimitSeconds === undefined) {
    throw new InputError(`--time-limit is "${flags.timeLimit}".`, 'Give a duration such as 90s or 8min.');
  }
  const robots = flags.robots === undefined ? undefined : wholeNumber('--robots', flags.robots, 1);
  return { algorithm, seed: wholeNumber('--seed', flags.seed, 0), timeLimitSeconds, robots };
}

async function readProblem(path: string): Promise<RoutingProblem> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw fileError('read', path, error);
  });
  const instance = parseJson(bytes, path);
  try {
    return problemOfInstance(instance);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`, error.remedy) : error;
  }
}

function rounded(value: number): number {
  return Number(value.toPrecision(4));
}

function headline({ robots, lowerBound, stretch }: RoutingSolution): string[] {
  const fleet = robots === 1 ? '1 robot' : `${robots} robots`;
  if (stretch > 1) {
    return [
      `${fleet}; meeting every limit takes at least ${lowerBound}.`,
      `Limits are missed: the stalest vertex waits ${rounded(stretch)} times its limit.`,
    ];
  }
  return [
    robots === lowerBound ? `${fleet}, and no fewer can do it.` : `${fleet}; at least ${lowerBound}.`,
    `Every limit is met: the stalest vertex waits ${rounded(stretch)} times its limit.`,
  ];
}

function summary(problem: RoutingProblem, solution: RoutingSolution): string {
  const walks = solution.walks.map((walk, index) => {
    const { stops, offset } = walk;
    if (stops.length === 1) return `Robot ${index + 1}: stays at ${stops[0]}`;
    const timing = `period ${rounded(periodOf(problem, walk))}${offset > 0 ? `, offset ${rounded(offset)}` : ''}`;
    const rest = stops.length > MOST_STOPS_SHOWN ? ` ... (${stops.length} stops; --json lists all)` : '';
    return `Robot ${index + 1} (${timing}): ${stops.slice(0, MOST_STOPS_SHOWN).join(' ')}${rest}`;
  });
  return [...headline(solution), '', ...walks].join('\n');
}

async function solve(path: string, flags: SolveFlags): Promise<void> {
  const options = optionsOf(flags);
  const problem = await readProblem(path);
  const interrupt = new AbortController();
  const onInterrupt = (): void => interrupt.abort();
  // Only `best` has anything to show before it ends. A second Ctrl-C finds no listener, and ends the program.
  if (options.algorithm === 'best') process.once('SIGINT', onInterrupt);
  try {
    const solution = await solveRouting(problem, {
      ...options,
      pool: threadPool(),
      signal: interrupt.signal,
    });
    console.log(flags.json ? JSON.stringify(solution) : summary(problem, solution));
  } finally {
    process.off('SIGINT', onInterrupt);
  }
  if (interrupt.signal.aborted) {
    console.error('Interrupted: this is the best found so far.');
    process.exitCode = INTERRUPTED;
  }
}

export function addSolveCommand(program: Command): void {
  program
    .command('solve')
    .description('find the fewest robots whose repeating walks meet every latency limit of a graph')
    .argument('<instance>', 'a JSON file with "latency", and "travel" or "points"')
    .option('--algorithm <name>', ALGORITHMS.join(', '), 'best')
    .option('--seed <number>', 'the same seed gives the same answer', '1')
    .option('--time-limit <duration>', 'let "best" search for this long instead of on a fixed budget')
    .option('--robots <number>', 'fix the fleet, and keep the vertices as fresh as it can')
    .option('--json', 'print the solution as JSON')
    .action(solve);
}
