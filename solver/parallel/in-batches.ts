import type { Work } from './work.ts';

/**
 * Runs `count` items in batches on every worker of the pool, and returns each batch's result in order.
 * Few batches are under way at once, so that an abort takes effect soon.
 */
export async function inBatches<Result>(
  count: number,
  batchSize: number,
  { pool, signal }: Work,
  run: (first: number, end: number) => Promise<Result>,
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
      results[batch] = await run(batch * batchSize, Math.min(count, (batch + 1) * batchSize));
      onDone?.(++finished / batches);
    }
  };
  await Promise.all(Array.from({ length: pool?.size ?? 1 }, drain));
  return results;
}
