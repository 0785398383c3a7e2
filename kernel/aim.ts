// The gain of the entries in a picture: on binned directions for many angles at once, or through the exact frustum.
import { COLUMNS, ROWS } from './bins';
import { isInFrustum } from './frustum';
import { add, all, sub, sumOf } from './lanes';
import { entryBins, entryGains, entrySamples, sampleOf } from './samples';

/** Running sums go round each row twice, so that a picture that spans north needs no special case. */
const SUM_COLUMNS: i32 = 2 * COLUMNS + 1;

/** The directions of four entries, in three rows. */
const PACK: usize = 48;

let directions: usize = 0;
let count: u32 = 0;

export function binGains(entries: u32, totals: usize): void {
  memory.fill(totals, 0, 4 * ROWS * COLUMNS);
  for (let entry: u32 = 0; entry < entries; entry++) {
    const total = totals + 4 * <usize>load<u16>(entryBins + 2 * entry);
    store<f32>(total, load<f32>(total) + load<f32>(entryGains + 4 * entry));
  }
}

export function sumBins(totals: usize, sums: usize): void {
  for (let row = 0; row < ROWS; row++, totals += 4 * COLUMNS, sums += 4 * SUM_COLUMNS) {
    let sum: f32 = 0;
    for (let column = 0; column < COLUMNS; column++) {
      sum += load<f32>(totals + 4 * column);
      store<f32>(sums + 4 * column, sum, 4);
    }
    for (let column = 0; column < COLUMNS; column += 4)
      v128.store(sums + 4 * column, add(all(sum), v128.load(sums + 4 * column, 4)), 4 + 4 * COLUMNS);
  }
}

/** Writes a picture's gain at every second column. `runs` are the starts and ends of its bins in the running sums. */
export function scoreTurns(sums: usize, runs: usize, runCount: u32, scores: usize): void {
  for (let turn = 0; turn < COLUMNS; turn += 8, sums += 32, scores += 16) {
    let first = all(0);
    let second = all(0);
    for (let run = runs; run < runs + 8 * runCount; run += 8) {
      const start = sums + 4 * load<u32>(run);
      const end = sums + 4 * load<u32>(run, 4);
      first = add(first, sub(v128.load(end), v128.load(start)));
      second = add(second, sub(v128.load(end, 16), v128.load(start, 16)));
    }
    v128.store(scores, v128.shuffle<f32>(first, second, 0, 2, 4, 6));
  }
}

/** Writes the direction from a place to each entry, at `at`. The functions below then work on those. */
export function directionsFrom(entries: u32, x: f32, y: f32, z: f32, at: usize): void {
  directions = at;
  count = entries;
  // No frustum holds the lanes past the last entry.
  v128.store(at + (count >> 2) * PACK, all(NaN));
  for (let entry: u32 = 0; entry < count; entry++) {
    const sample = sampleOf(entry);
    const lane = at + (entry >> 2) * PACK + 4 * (entry & 3);
    store<f32>(lane, load<f32>(sample) - x);
    store<f32>(lane, load<f32>(sample, 4) - y, 16);
    store<f32>(lane, load<f32>(sample, 8) - z, 32);
  }
}

function isShown(pack: usize): v128 {
  return inline.always(isInFrustum(v128.load(pack), v128.load(pack, 16), v128.load(pack, 32)));
}

export function gainInFrustum(): f32 {
  let gain = all(0);
  for (let entry: u32 = 0, pack = directions; entry < count; entry += 4, pack += PACK)
    gain = add(gain, v128.and(inline.always(isShown(pack)), v128.load(entryGains + 4 * entry)));
  return sumOf(gain);
}

/** One axis of the sum of the directions that are in the frustum. */
export function middleOfFrustum(axis: usize): f32 {
  let sum = all(0);
  for (let entry: u32 = 0, pack = directions; entry < count; entry += 4, pack += PACK)
    sum = add(sum, v128.and(inline.always(isShown(pack)), v128.load(pack + 16 * axis)));
  return sumOf(sum);
}

/** Lists the samples that are in the frustum, and returns their number. */
export function listInFrustum(list: usize): u32 {
  let found: u32 = 0;
  for (let entry: u32 = 0, pack = directions; entry < count; entry += 4, pack += PACK) {
    for (let lanes = i32x4.bitmask(inline.always(isShown(pack))); lanes !== 0; lanes &= lanes - 1)
      store<u32>(list + 4 * found++, load<u32>(entrySamples + 4 * (entry + ctz(lanes))));
  }
  return found;
}
