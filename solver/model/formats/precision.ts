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

/** Programs that print too few digits print six, seven or eight. */
const FEW_DIGITS = { least: 6, most: 8 };
const NOTICEABLE_STEP = 0.1;
const VERTICES_LOOKED_AT = 2000;
/** A model that was typed has round numbers too, but few. */
const MANY_VALUES = 8;

function significantDigits(value: number): number {
  return value.toExponential().replace(/^-|\.|e.*$/g, '').length;
}

/** The step of the largest coordinates, if they were printed with too few digits or passed through single precision. */
function roundingStep(axes: readonly number[][]): number {
  const [largest, second] = axes.toSorted((a, b) => Math.abs(b[0]) - Math.abs(a[0]));
  const reach = Math.abs(largest[0]);
  const isVaried = new Set(largest).size >= MANY_VALUES;
  const hasFractions = axes.flat().some((value) => !Number.isInteger(value));
  const digitsOf = (values: number[]): number => Math.max(...values.map(significantDigits));
  const digits = digitsOf(largest);
  const isShort = digits >= FEW_DIGITS.least && digits <= FEW_DIGITS.most && digitsOf(second) === digits;
  if (isShort && (isVaried || hasFractions)) return 10 ** (Math.floor(Math.log10(reach)) + 1 - digits);

  const step = 2 ** (Math.floor(Math.log2(reach)) - FLOAT32_FRACTION_BITS);
  const isOnSteps = (values: number[]): boolean =>
    values.every((value) => Math.abs(value - step * Math.round(value / step)) < 0.006);
  return isVaried && isOnSteps(largest) && !isOnSteps(second) ? step : 0;
}

/** For map coordinates that lost their last digits before they were written. */
export function roundingWarnings(
  fileName: string,
  { positions, warnings }: { positions: Float64Array; warnings: readonly string[] },
): string[] {
  const stride = 3 * Math.ceil(positions.length / 3 / VERTICES_LOOKED_AT);
  const axes = [0, 1, 2].map((axis) =>
    Array.from({ length: Math.ceil(positions.length / stride) }, (_, at) => positions[at * stride + axis]),
  );
  const isFar = (values: number[]): boolean =>
    Math.min(...values.map(Math.abs)) > 0.9 * Math.max(...values.map(Math.abs));
  const isOnMap = axes.filter((values) => isFar(values) && Math.abs(values[0]) > 1e4).length >= 2;
  const step =
    isOnMap && !warnings.some((warning) => warning.includes('single precision')) ? roundingStep(axes) : 0;
  if (step < 0.99 * NOTICEABLE_STEP) return [];
  return [
    `The map coordinates of ${fileName} seem to be rounded to steps of ${Number(step.toPrecision(3))} units, so its walls may be that far out. Export it with more digits, or with an offset.`,
  ];
}
