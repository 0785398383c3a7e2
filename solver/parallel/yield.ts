/** Lets timers and messages through, so that an abort can arrive during a long computation. */
export function yieldToEventLoop(): Promise<void> {
  // A timer would idle for a millisecond in Node, and for four in a browser.
  const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => void };
  return new Promise((resolve) => (setImmediate ?? setTimeout)(resolve));
}
