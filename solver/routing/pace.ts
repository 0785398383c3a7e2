import { yieldToEventLoop } from '../parallel/yield.ts';

const BREATH_MILLISECONDS = 50;

/** Reports progress from a long computation on the calling thread, and throws if it has been aborted. */
export type Pace = (fraction: number) => Promise<void>;

/** The clock decides only when to yield, never what is computed. */
export function pacer(signal?: AbortSignal, onProgress?: (fraction: number) => void): Pace {
  let lastBreath = performance.now();
  return async (fraction) => {
    if (performance.now() - lastBreath > BREATH_MILLISECONDS) {
      onProgress?.(fraction);
      await yieldToEventLoop();
      lastBreath = performance.now();
    }
    signal?.throwIfAborted();
  };
}
