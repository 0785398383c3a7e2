import type { Work } from '../work.ts';
import { inlinePool, type Pool } from './pool.ts';

/**
 * Runs `count` items in batches on every lane of the pool, and returns each batch's result in order.
 * Few batches are under way at once, so that an abort takes effect soon.
 */
export async function inBatches<Result>(
  count: number,
  batchSize: number,
  { pool = inlinePool, signal }: Work,
  run: (pool: Pool, first: number, end: number) => Promise<Result>,
  onDone?: (fraction: number) => void,
): Promise<Result[]> {
  const results: Result[] = [];
  const batches = Math.ceil(count / batchSize);
  let started = 0;
  let finished = 0;
  const drain = async (): Promise<void> => {
    while (started < batches) {
      signal?.throwIfAborted();
      const batch = started++;
      results[batch] = await run(pool, batch * batchSize, Math.min(count, (batch + 1) * batchSize));
      onDone?.(++finished / batches);
    }
  };
  await Promise.all(Array.from({ length: pool.size }, drain));
  return results;
}
