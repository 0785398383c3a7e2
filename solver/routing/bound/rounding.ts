/** Keeps rounding from lifting a bound that is exactly whole. */
export const SAFETY = 1 - 1e-7;

/** The fleet that a mean number of busy robots calls for. */
export function wholeRobots(mean: number): number {
  return Math.ceil(mean * SAFETY);
}
