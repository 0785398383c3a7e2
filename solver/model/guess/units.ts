// Which unit makes the model the size of a building.
import type { Vec3 } from '../../geometry/vector.ts';
import { LENGTH_UNITS, type LengthUnit } from '../../settings/choices.ts';
import { columnsAlong, type Sample } from './samples.ts';

export const METRES_PER_UNIT: Record<LengthUnit, number> = {
  m: 1,
  cm: 0.01,
  mm: 0.001,
  ft: 0.3048,
  in: 0.0254,
};

/** Roughly how often files are in each unit. */
const PRIOR: Record<LengthUnit, number> = { m: 0.7, cm: 0.1, mm: 0.15, ft: 0.02, in: 0.015 };

/** Log-normal sizes: the median in metres, and the spread of its logarithm. */
const HEIGHT = { median: 12, spread: 1 };
const WIDTH = { median: 45, spread: 1.3 };
const STOREY = { median: 3, spread: 0.2 };
/** Stacked floors may be terraces or the decks of a tower, so their evidence is capped. */
const MOST_STOREY_PENALTY = 5;
const COLUMN_CELLS = 12;

function misfit(metres: number, { median, spread }: typeof HEIGHT): number {
  return (Math.log(metres / median) / spread) ** 2 / 2;
}

/** The usual gap between floors that lie over each other, as a share of the height, where there are such. */
function storeyShare(samples: readonly Sample[], axis: number): number | undefined {
  const level = samples.filter(({ normal }) => Math.abs(normal[axis]) > 0.995);
  const columns = columnsAlong(level, axis, COLUMN_CELLS);
  const storeys = columns.flatMap((column) => {
    const heights = column.map(({ at }) => at[axis]).sort((a, b) => a - b);
    const gaps = heights.slice(1).map((height, index) => height - heights[index]);
    const widest = Math.max(0, ...gaps);
    return gaps.filter((gap) => gap > 0.75 * widest).length >= 2 && widest > 0.02 ? widest : [];
  });
  if (storeys.length < Math.max(8, 0.3 * columns.length)) return undefined;
  return storeys.sort((a, b) => a - b)[storeys.length >> 1];
}

/** `size` is of the upright model, in the file's units. */
export function guessUnits(samples: readonly Sample[], axis: number, size: Vec3): LengthUnit {
  const width = Math.max(size[0], size[1]);
  // A wide ground plane or a flat site says little through its height alone.
  const height = Math.max(size[2], width / 50);
  const storey = storeyShare(samples, axis);
  const cost = (unit: LengthUnit): number => {
    const metres = METRES_PER_UNIT[unit];
    const floors =
      storey === undefined ? 0 : Math.min(MOST_STOREY_PENALTY, misfit(storey * size[2] * metres, STOREY));
    return misfit(height * metres, HEIGHT) + misfit(width * metres, WIDTH) + floors - Math.log(PRIOR[unit]);
  };
  return LENGTH_UNITS.reduce((best, unit) => (cost(unit) < cost(best) ? unit : best));
}

/** A sentence about a size that no building has, if this is one. */
export function sizeWarning([east, north, heightM]: Vec3): string | undefined {
  const widthM = Math.max(east, north);
  const isTower = heightM <= 830 && widthM < heightM;
  if (heightM >= 2 && widthM >= 2 && widthM <= 5000 && (heightM <= 250 || isTower)) return undefined;
  const shown = (metres: number): number => Number(metres.toPrecision(3));
  return (
    `The model is ${shown(heightM)} m high and ${shown(widthM)} m wide, which is no likely size for ` +
    `a building. Check the up axis and the units, or give the real height.`
  );
}
