import type { Work } from '../parallel/work.ts';
import type { ReadContext } from './reader.ts';

/** A worker sees a request to cancel only when it returns to its event loop. */
const PAUSE_EVERY_MS = 100;

/** The means of one step of reading, whose progress is shown from `from` to `to`. */
export function readingWork(
  { signal, onProgress }: Work,
  detail: string,
  [from, to] = [0, 1],
): Pick<ReadContext, 'pause' | 'report'> {
  let lastPause = performance.now();
  let furthest = 0;
  const pause = async (): Promise<void> => {
    if (signal && performance.now() - lastPause > PAUSE_EVERY_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    signal?.throwIfAborted();
  };
  return {
    pause,
    report(fraction) {
      furthest = Math.min(1, Math.max(furthest, fraction));
      onProgress?.({ stage: 'model', fraction: from + furthest * (to - from), detail });
      return pause();
    },
  };
}
