import { modulo } from '../../geometry/vector.ts';
import type { Loop } from '../loop.ts';
import type { NearPassFinder } from './near-passes.ts';

/** Depth counts for this much beside the fact of a conflict, so that a search can edge out of one. */
const SECONDS_PER_CONFLICT = 20;

/** The visit that is under way at a time, which may lie in any period. */
function visitAt({ arrivals, period }: Loop, time: number): number {
  const wrapped = arrivals[0] + modulo(time - arrivals[0], period);
  let low = 0;
  let high = arrivals.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (arrivals[middle] <= wrapped) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** All loops have one period, and pass each shared place at least the margin apart. */
export class TimingRule {
  private readonly nearPasses: NearPassFinder;
  private readonly marginSeconds: number;

  constructor(nearPasses: NearPassFinder, marginSeconds: number) {
    this.nearPasses = nearPasses;
    this.marginSeconds = marginSeconds;
  }

  /** Zero when a visit of one loop is safe from all of another; otherwise at least 1, and more the worse it is. */
  conflict(loop: Loop, visit: number, other: Loop): number {
    const { period, visits, arrivals } = other;
    const from = loop.arrivals[visit] - this.marginSeconds;
    const window = loop.arrivals[visit + 1] + this.marginSeconds - from;
    let conflicts = 0;
    let theirs = visitAt(other, from);
    let elapsed = -modulo(from - arrivals[theirs] + 1e-6, period);
    for (let step = 0; step < visits.length && elapsed <= window; step++) {
      let depth = 0;
      this.forEachClash(loop, visit, other, theirs, (delay, halfWidth) => {
        depth = Math.max(depth, halfWidth - Math.abs(modulo(delay + period / 2, period) - period / 2));
      });
      if (depth > 0) conflicts += 1 + depth / SECONDS_PER_CONFLICT;
      elapsed += arrivals[theirs + 1] - arrivals[theirs];
      theirs = (theirs + 1) % visits.length;
    }
    return conflicts;
  }

  /** The delay, in whole seconds, that gives a team the fewest conflicts with the others. */
  bestDelay(team: readonly Loop[], others: readonly Loop[]): number {
    const { period } = team[0];
    const clashes = new Float64Array(Math.ceil(period));
    for (const loop of team) {
      for (const other of others) {
        for (let visit = 0; visit < loop.visits.length; visit++) {
          for (let theirs = 0; theirs < other.visits.length; theirs++) {
            let earliest = Infinity;
            let latest = -Infinity;
            this.forEachClash(loop, visit, other, theirs, (delay, halfWidth) => {
              earliest = Math.min(earliest, delay - halfWidth);
              latest = Math.max(latest, delay + halfWidth);
            });
            if (earliest > latest) continue;
            const first = Math.floor(modulo(earliest, period));
            for (let second = 0; second <= latest - earliest + 1; second++)
              clashes[(first + second) % clashes.length]++;
          }
        }
      }
    }
    return clashes.reduce((best, count, delay) => (count < clashes[best] ? delay : best), 0);
  }

  /** Gives each range of delays of `loop` under which two visits would conflict, by its middle and half its width. */
  private forEachClash(
    loop: Loop,
    visit: number,
    other: Loop,
    theirs: number,
    onClash: (delay: number, halfWidth: number) => void,
  ): void {
    const myVisit = loop.visits[visit];
    const theirVisit = other.visits[theirs];
    const myStay = myVisit.work + myVisit.wait;
    const theirStay = theirVisit.work + theirVisit.wait;
    const lead = other.arrivals[theirs] + theirStay - (loop.arrivals[visit] + myStay);
    for (const nearPass of this.nearPasses.between(myVisit.route, theirVisit.route)) {
      const least = Math.max(nearPass.other.start, -theirStay) - nearPass.one.end;
      const most = nearPass.other.end - Math.max(nearPass.one.start, -myStay);
      onClash(lead + (least + most) / 2, (most - least) / 2 + this.marginSeconds);
    }
  }
}
