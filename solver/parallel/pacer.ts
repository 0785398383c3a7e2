import type { Work } from './work.ts';
import { yieldToEventLoop } from './yield.ts';

const MS_PER_YIELD = 50;

/** To be awaited often in a long loop, with the share of it that is done. */
export type Pacer = (fraction?: number) => Promise<void> | undefined;

/** Now and then reports progress, and lets an abort through. The clock decides only when, and changes no result. */
export function pacer({ signal }: Work, report?: (fraction: number) => void): Pacer {
  let yieldedAt = performance.now();
  const pause = async (fraction?: number): Promise<void> => {
    if (fraction !== undefined) report?.(fraction);
    await yieldToEventLoop();
    signal?.throwIfAborted();
    yieldedAt = performance.now();
  };
  return (fraction) => (performance.now() - yieldedAt < MS_PER_YIELD ? undefined : pause(fraction));
}
