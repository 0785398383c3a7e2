// The ground under a cloud: from the points that are classed so, or else from its lowest points.
import type { Bounds } from '../../geometry/vector.ts';
import { cellOfPoint, cellsOver, greatestNear, type Cells } from './cells.ts';
import { fillGaps, valueBetween } from './fill-gaps.ts';
import { POINT_CLASS, type Scan } from './point-cloud.ts';

const LEAST_CELL_M = 1;
/** Of the cells with points. With fewer than this classed as ground, the classes are not believed. */
const LEAST_CLASSED_SHARE = 0.02;

/** A low point with fewer than two others near its height round it is a stray echo. */
const PIT = { depthM: 1.5, reachCells: 2, company: 2, leastNeighbours: 6 };

/** What sinks by more than this as the window widens is not ground (Pingel, Clarke and McBride 2013). */
const OPENING = { stepM: 0.5, slope: 0.12, growth: 1.25, widestReachM: 50 };

/** The lowest point of each cell: its height, or NaN, and how far it lies from the centre, in cells. */
interface Lowest {
  heights: Float32Array;
  east: Float32Array;
  north: Float32Array;
}

async function lowestPoints(
  scan: Scan,
  cells: Cells,
  counts: (pointClass: number) => boolean,
): Promise<Lowest> {
  const { west, south, cellM, columns, rows } = cells;
  const [heights, east, north] = [NaN, 0, 0].map((value) => new Float32Array(columns * rows).fill(value));
  await scan((points, classes) => {
    for (let point = 0, at = 0; point < classes.length; point++, at += 3) {
      const cell = cellOfPoint(cells, points[at], points[at + 1]);
      if (heights[cell] <= points[at + 2] || !counts(classes[point])) continue;
      heights[cell] = points[at + 2];
      east[cell] = (((points[at] - west) / cellM) % 1) - 0.5;
      north[cell] = (((points[at + 1] - south) / cellM) % 1) - 0.5;
    }
  });
  return { heights, east, north };
}

function withoutPits(heights: Float32Array, { columns, cellM }: Cells): Float32Array {
  const depthM = PIT.depthM * cellM;
  return heights.map((height, cell) => {
    if (Number.isNaN(height)) return NaN;
    let neighbours = 0;
    let company = 0;
    for (let north = -PIT.reachCells; north <= PIT.reachCells; north++) {
      for (let east = -PIT.reachCells; east <= PIT.reachCells; east++) {
        const other = north === 0 && east === 0 ? NaN : heights[cell + north * columns + east];
        if (other < height + depthM) company++;
        if (!Number.isNaN(other)) neighbours++;
      }
    }
    return company < PIT.company && neighbours >= PIT.leastNeighbours ? NaN : height;
  });
}

/** Shaves off what is narrower than a window, which leaves a slope as it is. */
function opened(heights: Float32Array, columns: number, reach: number): Float32Array {
  const sunk = greatestNear(
    heights.map((height) => (Number.isNaN(height) ? -Infinity : -height)),
    columns,
    reach,
  );
  const raised = greatestNear(
    sunk.map((depth, cell) => (Number.isNaN(heights[cell]) ? -Infinity : -depth)),
    columns,
    reach,
  );
  return raised.map((height, cell) => (Number.isNaN(heights[cell]) ? NaN : height));
}

async function withoutObjects(
  heights: Float32Array,
  { columns, cellM }: Cells,
  pause: () => Promise<void>,
): Promise<Float32Array> {
  const bare = heights.slice();
  let before = heights;
  for (
    let reach = 1;
    reach * cellM <= OPENING.widestReachM;
    reach = Math.max(reach + 1, Math.floor(reach * OPENING.growth))
  ) {
    await pause();
    const after = opened(heights, columns, reach);
    const mostM = OPENING.stepM + OPENING.slope * reach * cellM;
    for (let cell = 0; cell < bare.length; cell++) if (before[cell] - after[cell] > mostM) bare[cell] = NaN;
    before = after;
  }
  return bare;
}

/** A cell's lowest point lies downhill of its centre, so it is carried there along the slope. */
function atCentres({ heights, east, north }: Lowest, columns: number): Float32Array {
  const rough = fillGaps(heights, columns);
  const rise = (cell: number, step: number): number => (rough[cell + step] - rough[cell - step]) / 2;
  return heights.map(
    (height, cell) => height - east[cell] * rise(cell, 1) - north[cell] * rise(cell, columns),
  );
}

function knownCells({ heights }: Lowest): number {
  return heights.reduce((sum, height) => sum + Number(!Number.isNaN(height)), 0);
}

export interface CloudGround {
  /** At the corners of the cells, row by row. */
  heights: Float32Array;
  source: 'classes' | 'lowest points' | 'none';
}

export async function groundOf(
  scan: Scan,
  bounds: Bounds,
  fine: Cells,
  pause: () => Promise<void>,
): Promise<CloudGround> {
  const cells = cellsOver(bounds, Math.max(fine.cellM, LEAST_CELL_M));
  const { west, south, cellM, columns } = cells;
  const classed = await lowestPoints(scan, cells, (pointClass) => pointClass === POINT_CLASS.ground);
  const low = await lowestPoints(scan, cells, (pointClass) => pointClass !== POINT_CLASS.building);
  const isClassed = knownCells(classed) > LEAST_CLASSED_SHARE * knownCells(low);
  const lowest = isClassed ? classed : low;
  lowest.heights = withoutPits(lowest.heights, cells);
  if (!isClassed) lowest.heights = await withoutObjects(lowest.heights, cells, pause);

  const heights = new Float32Array((fine.columns + 1) * (fine.rows + 1));
  if (knownCells(lowest) === 0) return { heights: heights.fill(bounds.min[2]), source: 'none' };
  const surface = fillGaps(atCentres(lowest, columns), columns);
  for (let corner = 0; corner < heights.length; corner++) {
    const x = fine.west + (corner % (fine.columns + 1)) * fine.cellM;
    const y = fine.south + Math.floor(corner / (fine.columns + 1)) * fine.cellM;
    heights[corner] = valueBetween(surface, columns, (x - west) / cellM - 0.5, (y - south) / cellM - 0.5);
  }
  return { heights, source: isClassed ? 'classes' : 'lowest points' };
}
