import { randomIndex, seededRandom, type Random } from '../../random.ts';
import { robotsOf } from '../walks.ts';
import { Annealer } from './annealer.ts';
import { completed } from './construct.ts';
import { Fleet, type Draft } from './fleet.ts';
import { rebuilt, withOneFewer, withoutIdle, withRobots } from './regroup.ts';
import { repairAll } from './repair.ts';
import type { Terrain } from './terrain.ts';
import { T } from './tuning.ts';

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

/** The least scale at which a fleet's loops, as they are, meet their limits. */
function leastScale(fleet: Fleet): number {
  const draft = fleet.draft();
  const fits = (scale: number): boolean => {
    const probe = new Fleet(fleet.terrain, { ...draft, scale });
    const sound = probe.loops.every((loop) => loop.excess === 0 && probe.keepsStep(loop));
    fleet.work += probe.work;
    return sound;
  };
  let [low, high] = [0, fleet.scale];
  for (let cut = 1 / 512; cut < 1 && low === 0; cut *= 4) {
    if (fits(high * (1 - cut))) high *= 1 - cut;
    else low = high * (1 - cut);
  }
  while (high - low > fleet.scale / 2000) {
    const middle = (low + high) / 2;
    if (fits(middle)) high = middle;
    else low = middle;
  }
  return high;
}

export function foundIn(fleet: Fleet): Found {
  const stretch = leastScale(fleet);
  const draft = withoutIdle(fleet.terrain, { ...fleet.draft(), scale: stretch });
  const { loops } = new Fleet(fleet.terrain, { ...draft, scale: 1, frame: 0 });
  const load = loops.reduce((sum, loop) => sum + loop.crew * (loop.stretch + loop.stretch ** 4), 0);
  return { draft, robots: robotsOf(draft.patrols), stretch, load };
}

/** The fleet from which to look for something better than `found`. */
function nextTarget(input: RoundInput, found: Found, rebuild: number, random: Random): Fleet {
  const { terrain, goal } = input;
  const robots = goal === 'fewer' ? found.robots - 1 : input.robots;
  const factor = goal === 'tighter' ? 1 - input.stride : 1;
  const scale = goal === 'fewer' ? 1 : found.stretch * factor;
  let draft = { ...found.draft, scale, frame: found.draft.frame * factor };
  if (goal === 'fewer') draft = withOneFewer(terrain, draft, random);
  if (goal === 'shorter') return new Fleet(terrain, draft);
  const tries = rebuild > 0 ? 3 : 1;
  let best: { fleet: Fleet; shortfall: number } | undefined;
  let work = 0;
  for (let attempt = 0; attempt < tries && work < input.work / 4; attempt++) {
    const frame = draft.frame * (rebuild > 0 ? 0.9 + 0.2 * random() : 1);
    const fleet = rebuilt(terrain, { ...draft, frame }, robots, rebuild, random);
    const shortfall = fleet.unserved().reduce((sum, vertex) => sum + terrain.burden[vertex], 0);
    work += fleet.work;
    if (!best || shortfall < best.shortfall) best = { fleet, shortfall };
  }
  const fleet = new Fleet(terrain, withRobots(terrain, best?.fleet.draft() ?? draft, robots));
  fleet.work += work;
  return fleet;
}

function firstFleet(input: RoundInput, random: Random): Fleet {
  const { terrain, start, incumbent } = input;
  if (typeof start === 'object') {
    const fleet = new Fleet(terrain, start.draft);
    repairAll(fleet, terrain.burden, random);
    return fleet;
  }
  const rebuild = { incumbent: 0, partly: 1 + randomIndex(random, 3), afresh: Infinity }[start];
  return nextTarget(input, incumbent, rebuild, random);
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
  let left = input.work;
  for (;;) {
    const annealer = new Annealer(fleet, worth, random);
    annealer.polishing = goal === 'shorter';
    if (annealer.polishing) annealer.temperature *= 1 - input.progress;
    let shortfall = annealer.shortfall;
    while (fleet.work < left && (annealer.polishing || annealer.unserved.length > 0)) {
      annealer.step();
      if (annealer.unserved.length < 50) shortfall = Math.min(shortfall, annealer.shortfall);
    }
    const attempt = { draft: fleet.draft(), worth };
    if (annealer.unserved.length > 0)
      return { found, attempt, shortfall: Math.min(shortfall, annealer.shortfall) };
    found = foundIn(fleet);
    left -= fleet.work;
    if (goal === 'shorter' || (goal === 'fewer' && found.robots <= input.robots))
      return { found, attempt, shortfall };
    fleet = nextTarget(input, found, 0, random);
    if (left <= 0) return { found, attempt: { draft: fleet.draft(), worth }, shortfall: Infinity };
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
