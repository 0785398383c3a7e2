import { randomIndex, seededRandom, type Random } from '../../random.ts';
import { ROUNDING } from '../graph.ts';
import { robotsOf } from '../walks.ts';
import { Annealer } from './annealer.ts';
import { completed, drawStyle } from './construct.ts';
import { Fleet, type Draft } from './fleet.ts';
import { withOneFewer, withoutIdle, withoutSome, withRobots } from './regroup.ts';

import type { Terrain } from './terrain.ts';
import { T } from './tuning.ts';

/** How many constructions a rebuild chooses from. */
const REBUILDS = 4;
const LONGEST_STRIDE = 0.1;
const SCALE_PRECISION = 1e-4;
/** Parked robots meet limits of any scale, and a scale of zero cannot be divided by. */
export const LEAST_SCALE = 1e-6;

/** What a searcher is after: one robot fewer, tighter limits for the same robots, or shorter loops. */
export type Goal = 'fewer' | 'tighter' | 'shorter';

/** A draft that serves every vertex. Its scale is the least at which it does. */
export interface Found {
  draft: Draft;
  robots: number;
  /** The largest share of a limit or of the endurance that it uses. */
  stretch: number;
  /** The room that its loops use, the fullest counting most. */
  load: number;
}

/** A search in progress, which serves some of the vertices. */
export interface Attempt {
  draft: Draft;
  /** What it costs to leave out each vertex. */
  worth: Float64Array;
}

export interface RoundInput {
  terrain: Terrain;
  goal: Goal;
  /** The solution to beat. */
  incumbent: Found;
  /** How to begin: go on with an attempt, or from the incumbent as it is, partly rebuilt or wholly rebuilt. */
  start: Attempt | 'incumbent' | 'partly' | 'afresh';
  /** For `fewer` the count to stop at, and otherwise the fleet that may be used. */
  robots: number;
  /** The share by which `tighter` shrinks the limits at a time. */
  stride: number;
  /** From 0 to 1 over the phase. */
  progress: number;
  work: number;
  seed: number;
  stream: number;
}

export interface RoundOutput {
  /** The best that beat the incumbent. */
  found?: Found;
  attempt: Attempt;
  /** The least share of a robot that the attempt left unserved in this round. */
  shortfall: number;
}

/** Brings a fleet to the least scale at which its loops, as they are, meet their limits. */
function tighten(fleet: Fleet): void {
  const fits = (scale: number): boolean => {
    fleet.rescale(scale);
    return fleet.loops.every((loop) => fleet.isSound(loop));
  };
  let high = fleet.scale;
  const fullest = fleet.loops.reduce((most, loop) => Math.max(most, loop.stretch), SCALE_PRECISION);
  // That is the answer, unless the endurance or the common period is what binds.
  if (fullest < 1 && fits(high * fullest * ROUNDING)) high = fleet.scale;
  let low = fits(high * (1 - SCALE_PRECISION)) ? 0 : high;
  while (high - low > high * SCALE_PRECISION && high > LEAST_SCALE) {
    const middle = (low + high) / 2;
    if (fits(middle)) high = middle;
    else low = middle;
  }
  fleet.rescale(high);
}

export function foundIn(fleet: Fleet): Found {
  tighten(fleet);
  const { scale, loops } = fleet;
  const draft = withoutIdle(fleet.terrain, fleet.draft());
  const load = loops.reduce(
    (sum, { crew, stretch }) => sum + crew * (scale * stretch + (scale * stretch) ** 4),
    0,
  );
  return { draft, robots: robotsOf(draft.patrols), stretch: scale, load };
}

/** The robots and the scale at which to look for something better than `found`. */
function aimBeyond(input: RoundInput, found: Found, stride: number): { robots: number; scale: number } {
  if (input.goal === 'fewer') return { robots: found.robots - 1, scale: 1 };
  return { robots: input.robots, scale: found.stretch * (input.goal === 'tighter' ? 1 - stride : 1) };
}

/** A draft brought to an aim, with `rebuild` of its loops replaced. */
function aimedFleet(
  input: RoundInput,
  from: Draft,
  aim: { robots: number; scale: number },
  rebuild: number,
  random: Random,
): Fleet {
  const { terrain, goal } = input;
  const { robots, scale } = aim;
  let draft = { ...from, scale, frame: goal === 'fewer' ? from.frame : (from.frame * scale) / from.scale };
  while (robotsOf(draft.patrols) > robots) draft = withOneFewer(terrain, draft, random);
  if (goal === 'shorter') return new Fleet(terrain, draft);
  // The tries share a style, or those that merely start well would always win.
  const style = drawStyle(terrain, random);
  const kept = withoutSome(draft, rebuild, random);
  let best = { draft, shortfall: Infinity };
  let work = 0;
  for (let tries = rebuild > 0 ? REBUILDS : 1; tries > 0 && work < input.work / 4; tries--) {
    const frame = draft.frame * (rebuild > 0 ? 0.9 + 0.2 * random() : 1);
    const fleet = completed(terrain, { ...kept, frame }, random, robots, style);
    const shortfall = fleet.unserved().reduce((sum, vertex) => sum + terrain.burden[vertex], 0);
    work += fleet.work;
    if (shortfall < best.shortfall) best = { draft: fleet.draft(), shortfall };
  }
  const fleet = new Fleet(terrain, withRobots(terrain, best.draft, robots));
  fleet.work += work;
  return fleet;
}

function firstFleet(input: RoundInput, random: Random): Fleet {
  const { start, incumbent } = input;
  const aim = aimBeyond(input, incumbent, input.stride);
  if (typeof start === 'object') return aimedFleet(input, start.draft, aim, 0, random);
  const rebuild = { incumbent: 0, partly: 1 + randomIndex(random, 3), afresh: Infinity }[start];
  return aimedFleet(input, incumbent.draft, aim, rebuild, random);
}

/** One searcher's turn. The result depends on the input alone. */
export function searchRound(input: RoundInput): RoundOutput {
  const { terrain, goal, start } = input;
  const random = seededRandom(input.seed, input.stream);
  let fleet = firstFleet(input, random);
  const worth = terrain.burden.map((burden, vertex) => {
    const base = (T.prize * burden) / fleet.scale;
    return typeof start === 'object' ? base + T.decay * Math.max(0, start.worth[vertex] - base) : base;
  });
  let found: Found | undefined;
  let { work: left, stride } = input;
  for (;;) {
    const annealer = new Annealer(fleet, worth, random);
    annealer.polishing = goal === 'shorter';
    if (annealer.polishing) annealer.temperature *= 1 - input.progress;
    const { draft, shortfall } = annealer.run(left);
    const attempt = { draft, worth };
    if (annealer.unserved.length > 0) return { found, attempt, shortfall };
    found = foundIn(fleet);
    if (fleet.work < input.work / 8) stride = Math.min(LONGEST_STRIDE, 1.5 * stride);
    left -= fleet.work;
    const settled =
      goal === 'shorter' || (goal === 'fewer' ? found.robots <= input.robots : found.stretch <= LEAST_SCALE);
    if (settled || left <= 0) return { found, attempt, shortfall };
    fleet = aimedFleet(input, found.draft, aimBeyond(input, found, stride), 0, random);
  }
}

export interface BuildInput {
  terrain: Terrain;
  /** What to build on. */
  draft: Draft;
  seed: number;
  stream: number;
}

/** A first solution, with as many robots as it takes. */
export function buildFleet({ terrain, draft, seed, stream }: BuildInput): Found {
  return foundIn(completed(terrain, draft, seededRandom(seed, stream)));
}
