import { randomIndex, seededRandom, type Random } from '../../random.ts';
import { approximation } from '../paper/approximation.ts';
import { robotsOf } from '../walks.ts';
import { Annealer } from './annealer.ts';
import { completed, drawStyle } from './construct.ts';
import { draftOf, Fleet, type Draft } from './fleet.ts';
import { foundIn, LEAST_SCALE, type Found, type Goal } from './found.ts';
import { framings, inFrame } from './lockstep.ts';
import { withOneFewer, withOneMoved, withoutSome, withRobots } from './regroup.ts';
import type { Terrain } from './terrain.ts';

/** The worth of a vertex starts at this many times its burden. It keeps a share of any more from round to round. */
const FIRST_WORTH = 2;
const WORTH_KEPT = 0.8;
/** The most by which the common period changes at a time. */
const FRAME_DRIFT = 0.05;
const CHANCE_TO_MOVE_ROBOT = 0.25;
/** How many constructions a rebuild chooses from. */
const REBUILDS = 4;
const LONGEST_STRIDE = 0.1;

/** A search in progress, which serves some of the vertices. */
export interface Attempt {
  draft: Draft;
  /** What it costs to leave out each vertex. */
  worth?: Float64Array;
}

/** Where a round begins: with an attempt, or from the incumbent as it is, partly rebuilt or wholly rebuilt. */
export type Start = Attempt | 'incumbent' | 'partly' | 'afresh';

export interface RoundInput {
  terrain: Terrain;
  goal: Goal;
  /** The solution to beat. */
  incumbent: Found;
  start: Start;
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
  /** The work done, which a construction can take past what was asked. */
  work: number;
}

interface Aim {
  robots: number;
  scale: number;
}

/** The robots and the scale at which to look for something better than `found`. */
function aimBeyond(input: RoundInput, found: Found, stride: number): Aim {
  if (input.goal === 'fewer') return { robots: found.robots - 1, scale: 1 };
  return { robots: input.robots, scale: found.stretch * (input.goal === 'tighter' ? 1 - stride : 1) };
}

/** A draft with some of its loops replaced by the best of a few constructions. */
function rebuilt(input: RoundInput, draft: Draft, robots: number, count: number, random: Random): Fleet {
  const { terrain } = input;
  // The tries share a style, or those that merely start well would always win.
  const style = drawStyle(terrain, random);
  const moves = count < Infinity && random() < CHANCE_TO_MOVE_ROBOT;
  const kept = {
    ...(moves ? withOneMoved(terrain, draft, random) : withoutSome(draft, count, random)),
    frame: 0,
  };
  let best = completed(terrain, kept, random, robots, style);
  let { work } = best;
  for (let tries = 1; tries < REBUILDS && work < input.work / 4; tries++) {
    const fleet = completed(terrain, kept, random, robots, style);
    work += fleet.work;
    if (fleet.shortfall() < best.shortfall()) best = fleet;
  }
  if (draft.frame > 0) {
    // Loops take better shapes when they are built free and brought into step afterwards.
    const free = best.draft();
    const framed =
      kept.patrols.length > 0 ? inFrame(terrain, free, draft.frame) : framings(terrain, free, 1)[0];
    best = completed(terrain, framed, random, robots, style);
  }
  best.work += work;
  return best;
}

/** A draft brought to an aim, with `rebuild` of its loops replaced. */
function aimedFleet(input: RoundInput, from: Draft, aim: Aim, rebuild: number, random: Random): Fleet {
  const { terrain, goal } = input;
  const { robots, scale } = aim;
  if (goal === 'shorter') return new Fleet(terrain, from);
  const isNewAim = scale !== from.scale || robots !== robotsOf(from.patrols);
  const drift = isNewAim || rebuild > 0 ? 1 + FRAME_DRIFT * (2 * random() - 1) * random() : 1;
  let draft = { ...from, scale, frame: from.frame * drift * (goal === 'fewer' ? 1 : scale / from.scale) };
  while (robotsOf(draft.patrols) > robots) draft = withOneFewer(terrain, draft, random);
  const started =
    rebuild > 0 ? rebuilt(input, draft, robots, rebuild, random) : completed(terrain, draft, random, robots);
  if (started.robots === robots) return started;
  const fleet = new Fleet(terrain, withRobots(terrain, started.draft(), robots));
  fleet.work += started.work;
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
  const earlier = typeof start === 'object' ? start.worth : undefined;
  const worth = terrain.burden.map((burden, vertex) => {
    const base = (FIRST_WORTH * burden) / fleet.scale;
    return earlier ? base + WORTH_KEPT * Math.max(0, earlier[vertex] - base) : base;
  });
  let found: Found | undefined;
  let { work: left, stride } = input;
  for (;;) {
    const annealer = new Annealer(fleet, worth, random);
    annealer.polishing = goal === 'shorter';
    if (annealer.polishing) annealer.temperature *= 1 - input.progress;
    const { draft, shortfall } = annealer.run(left);
    const attempt = { draft, worth };
    if (annealer.unserved.length > 0)
      return { found, attempt, shortfall, work: input.work - left + fleet.work };
    found = foundIn(fleet);
    if (fleet.work < input.work / 8) stride = Math.min(LONGEST_STRIDE, 1.5 * stride);
    left -= fleet.work;
    const settled =
      goal === 'shorter' || (goal === 'fewer' ? found.robots <= input.robots : found.stretch <= LEAST_SCALE);
    if (settled || left <= 0) return { found, attempt, shortfall, work: input.work - left };
    fleet = aimedFleet(input, found.draft, aimBeyond(input, found, stride), 0, random);
  }
}

export interface BuildInput {
  terrain: Terrain;
  /** What to build on. Without one it is the answer of Algorithm 1, so that the search never does worse. */
  draft?: Draft;
  seed: number;
  stream: number;
}

/** A first solution with as many robots as it takes, and the work that it took. */
export function buildFleet({ terrain, draft, seed, stream }: BuildInput): { found: Found; work: number } {
  const random = seededRandom(seed, stream);
  const base = draft ?? draftOf(approximation(terrain.graph, seededRandom(seed)));
  const fleet = completed(terrain, base, random);
  return { found: foundIn(fleet), work: fleet.work };
}
