import { type Random } from '../../random.ts';
import { greatestCommonDivisor } from '../divisor.ts';
import { byUrgency, cycleTime } from '../graph.ts';
import type { PaddedPatrol } from '../walks.ts';
import { Fleet, type Draft } from './fleet.ts';
import { repairAll } from './repair.ts';
import type { Terrain } from './terrain.ts';

/** The common period aims to stay within this many times the longest limit. */
const LONGEST_FRAME = 2;
/** A walk lists every lap of the common period. */
const MOST_LAPS = 200;
const MOST_LAPS_TRIED = 6;

/** A period twice as long must leave out this much less of a robot to be preferred. */
const COST_OF_DOUBLING = 0.03;

/** The draft with a common period, each loop flown as many times as comes nearest to filling it. */
export function inFrame(terrain: Terrain, draft: Draft, frame: number): Draft {
  const { loops } = new Fleet(terrain, { ...draft, frame: 0 });
  const patrols = draft.patrols.map((patrol, index) => {
    const { capacity, period } = loops[index];
    const fewest = Math.max(1, Math.ceil(frame / capacity - 1e-9));
    // One lap fewer overruns the limits, where `fewest` may leave too little time for the stops.
    const overrun = fewest > 1 ? frame / (fewest - 1) / capacity : Infinity;
    return { ...patrol, laps: (period * fewest) / frame > overrun ** 2 ? fewest - 1 : fewest };
  });
  return { ...draft, patrols, frame };
}

/** Ways to bring free loops into step, those that displace the least first. Each may leave vertices unserved. */
export function framings(terrain: Terrain, draft: Draft, tries: number, random: Random): Draft[] {
  const { graph, burden, longestSolo } = terrain;
  const { loops } = new Fleet(terrain, { ...draft, frame: 0 });
  const slowest = graph.limit[byUrgency(graph).at(-1) ?? 0] * draft.scale;
  const longestPeriod = loops.reduce((most, loop) => Math.max(most, loop.period), 0);
  const listable = loops.reduce((least, loop) => Math.min(least, MOST_LAPS * loop.capacity), Infinity);
  const longest = Math.min(listable, Math.max(LONGEST_FRAME * slowest, longestPeriod));
  const frames = loops
    .flatMap(({ period, capacity }) => [period, capacity])
    .flatMap((lap) => Array.from({ length: MOST_LAPS_TRIED }, (_, laps) => lap * (laps + 1)))
    .filter((frame) => frame > 0 && frame >= Math.max(longestSolo, longestPeriod / 2) && frame <= longest);
  const tried = [...new Set([...frames, Math.min(longest, longestPeriod || slowest)])]
    .map((frame) => ({ frame, draw: random() }))
    .sort((a, b) => a.draw - b.draw)
    .slice(0, tries);
  return tried
    .map(({ frame }) => {
      const fleet = new Fleet(terrain, inFrame(terrain, draft, frame));
      repairAll(fleet, burden, random);
      return { draft: fleet.draft(), cost: fleet.shortfall() + COST_OF_DOUBLING * Math.log2(frame) };
    })
    .sort((a, b) => a.cost - b.cost)
    .map((framing) => framing.draft);
}

/** The waits that fill a loop's lap and leave its limits the widest margin. */
function evenWaits(terrain: Terrain, draft: Draft, index: number): number[] | undefined {
  const fleet = new Fleet(terrain, { ...draft, patrols: [draft.patrols[index]] });
  const [loop] = fleet.loops;
  const waitsAt = (scale: number): number[] | undefined => {
    fleet.rescale(scale);
    const waits = Array<number>(loop.count).fill(0);
    return fleet.isSound(loop, waits) ? waits : undefined;
  };
  let waits = waitsAt(draft.scale);
  let [low, high] = [0, draft.scale];
  for (let halving = 0; halving < 10; halving++) {
    const middle = (low + high) / 2;
    const tighter = waitsAt(middle);
    if (tighter) [waits, high] = [tighter, middle];
    else low = middle;
  }
  return waits;
}

/** The patrols of a draft, padded if it is in lockstep to the shortest common period that holds them all. */
export function paddedPatrols(terrain: Terrain, draft: Draft): PaddedPatrol[] {
  const { graph } = terrain;
  if (draft.frame === 0) return draft.patrols.map(({ stops, crew }) => ({ stops, crew }));
  const periods = draft.patrols.map(({ stops }) => cycleTime(graph, stops));
  const frame = Math.max(...draft.patrols.map(({ laps }, index) => laps * periods[index])) || draft.frame / 2;
  const divisor = draft.patrols.reduce((common, { laps }) => greatestCommonDivisor(common, laps), 0);
  return draft.patrols.map(({ stops, crew, laps }, index) => {
    const waits = evenWaits(terrain, { ...draft, frame }, index) ?? evenWaits(terrain, draft, index);
    if (!waits) throw new Error('A loop that was in step can no longer be padded.');
    // Waits found for a longer period shrink to fit, which shortens every gap.
    const idle = Math.max(0, frame / laps - periods[index]);
    const found = waits.reduce((sum, wait) => sum + wait, 0);
    const fitted = waits.map((wait) => (found > 0 ? (wait * idle) / found : 0));
    return { stops, crew, laps: laps / divisor, waits: fitted };
  });
}
