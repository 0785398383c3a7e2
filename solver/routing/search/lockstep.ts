import { greatestCommonDivisor } from '../divisor.ts';
import { byUrgency, cycleTime } from '../graph.ts';
import type { PaddedPatrol } from '../walks.ts';
import { Fleet, type Draft } from './fleet.ts';
import type { Loop } from './loop.ts';
import type { Terrain } from './terrain.ts';

/** The common period aims to stay within this many times the longest limit. */
const LONGEST_FRAME = 2;
/** A walk lists every lap of the common period. */
const MOST_LAPS = 200;
const FRAMES_SCANNED = 300;
/** A period twice as long must waste this much less of a robot to be preferred. */
const COST_OF_DOUBLING = 0.012;

/** The laps of a common period that suit a free loop best, and the share of a robot that it then loses. */
function fit({ period, capacity, crew }: Loop, frame: number): { laps: number; loss: number } {
  const laps = Math.max(1, Math.ceil(frame / capacity - 1e-9));
  // With these laps there may be too little time for its stops, and with one fewer its limits are overrun.
  const hurried = Math.max(0, 1 - frame / laps / period);
  const overrun = laps > 1 ? frame / (laps - 1) / capacity - 1 : Infinity;
  return overrun < hurried ? { laps: laps - 1, loss: crew * overrun } : { laps, loss: crew * hurried };
}

/** The draft with a common period, each loop flown as many times as comes nearest to filling it. */
export function inFrame(terrain: Terrain, draft: Draft, frame: number): Draft {
  const { loops } = new Fleet(terrain, { ...draft, frame: 0 });
  const patrols = draft.patrols.map((patrol, index) => ({ ...patrol, laps: fit(loops[index], frame).laps }));
  return { ...draft, patrols, frame };
}

/** The common periods that fit the loops better than those a little longer or shorter, the best first. */
function promisingFrames(terrain: Terrain, draft: Draft): number[] {
  const { graph, longestSolo } = terrain;
  const { loops } = new Fleet(terrain, { ...draft, frame: 0 });
  const slowest = graph.limit[byUrgency(graph).at(-1) ?? 0] * draft.scale;
  const longestPeriod = loops.reduce((most, loop) => Math.max(most, loop.period), 0);
  const listable = loops.reduce((least, loop) => Math.min(least, MOST_LAPS * loop.capacity), Infinity);
  const longest = Math.max(longestSolo, Math.min(listable, Math.max(LONGEST_FRAME * slowest, longestPeriod)));
  const shortest = Math.min(longest, Math.max(longestSolo, 0.7 * longestPeriod) || longest / 4);
  const even = Array.from(
    { length: FRAMES_SCANNED + 1 },
    (_, step) => shortest * (longest / shortest) ** (step / FRAMES_SCANNED),
  );
  // A full loop fits at its own period and nowhere near it.
  const own = loops
    .flatMap(({ period }) => [period, 2 * period, 3 * period])
    .filter((frame) => frame >= shortest && frame <= longest);
  const scanned = [...new Set([...even, ...own])]
    .sort((a, b) => a - b)
    .map((frame) => ({
      frame,
      cost: loops.reduce((sum, loop) => sum + fit(loop, frame).loss, COST_OF_DOUBLING * Math.log2(frame)),
    }));
  const costAt = (index: number): number => scanned[index]?.cost ?? Infinity;
  return scanned
    .filter(({ cost }, index) => cost <= costAt(index - 1) && cost <= costAt(index + 1))
    .sort((a, b) => a.cost - b.cost)
    .map(({ frame }) => frame);
}

/** Up to `count` ways to bring free loops into step, the most promising first. They may overrun limits. */
export function framings(terrain: Terrain, draft: Draft, count: number): Draft[] {
  return promisingFrames(terrain, draft)
    .slice(0, count)
    .map((frame) => inFrame(terrain, draft, frame));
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
