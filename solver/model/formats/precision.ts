/** Rounding under this is lost in any clearance. */
const NOTICEABLE_M = 0.01;
const FLOAT32_FRACTION_BITS = 23;

/** For coordinates that the file itself stores as float32. What they have lost cannot be brought back. */
export function float32Warnings(fileName: string, positions: ArrayLike<number>): string[] {
  let largest = 0;
  let least = Infinity;
  for (let at = 0; at < positions.length; at += 3) {
    const reach = Math.max(Math.abs(positions[at]), Math.abs(positions[at + 1]), Math.abs(positions[at + 2]));
    largest = Math.max(largest, reach);
    least = Math.min(least, reach);
  }
  const step = 2 ** (Math.floor(Math.log2(largest)) - FLOAT32_FRACTION_BITS);
  // Large numbers alone may only be millimetres. Map coordinates are large and alike.
  if (step < NOTICEABLE_M || least < 0.9 * largest) return [];
  return [
    `${fileName} stores map coordinates in single precision, in steps of ${step} units. Export it with an offset, or as OBJ.`,
  ];
}
