/** Lets timers and messages through, so that an abort can arrive during a long computation. */
export function yieldToEventLoop(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}
