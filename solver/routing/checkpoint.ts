import { yieldToEventLoop } from '../parallel/yield.ts';

const YIELD_INTERVAL_MILLISECONDS = 50;

/** Reports progress from a long computation on the calling thread, and throws if it has been aborted. */
export type Checkpoint = (fraction: number) => Promise<void>;

/** The clock decides only when to yield, never what is computed. */
export function createCheckpoint(signal?: AbortSignal, onProgress?: (fraction: number) => void): Checkpoint {
  let lastYield = performance.now();
  return async (fraction) => {
    if (performance.now() - lastYield > YIELD_INTERVAL_MILLISECONDS) {
      onProgress?.(fraction);
      await yieldToEventLoop();
      lastYield = performance.now();
    }
    signal?.throwIfAborted();
  };
}

/** The result of some work on other threads, or undefined as soon as the signal is aborted. */
export function unlessAborted<Result>(
  signal: AbortSignal | undefined,
  start: () => Promise<Result>,
): Promise<Result | undefined> {
  if (signal?.aborted) return Promise.resolve(undefined);
  return new Promise((resolve, reject) => {
    const giveUp = (): void => resolve(undefined);
    signal?.addEventListener('abort', giveUp, { once: true });
    start()
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener('abort', giveUp));
  });
}
