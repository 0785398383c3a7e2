// What a cloud shows over each cell: bare ground, or the top of something that stands on it.
import { eachNeighbour, greatestNear, meanNear, type Cells } from './cells.ts';
import { POINT_CLASS, type Scan } from './point-cloud.ts';

/** Grass, kerbs and noise up to this height are ground. The ground's surface is lifted to hold them. */
const GROUND_DEPTH_M = 0.3;
/** In a wide cell the ground itself is further from a plane. */
const GROUND_DEPTH_PER_CELL = 0.2;
const LIFT_REACH_M = 1.5;
/** Gaps up to twice this wide are between points, not outside the cloud. */
const CLOSING_REACH_M = 2;
/** A roof is still the building under a chimney or an aerial that is classed otherwise. */
const ROOF_CLUTTER_M = 2;
/** Covers rounding to single precision. */
const ROUNDING_M = 0.002;

export const KIND = { outside: 0, ground: 1, other: 2, vegetation: 3, building: 4 } as const;

export interface Columns {
  cells: Cells;
  /** One of `KIND` for each cell. */
  kinds: Uint8Array;
  /** The highest point of each cell in which something stands; otherwise -Infinity. */
  tops: Float32Array;
  /** The surface of the ground at the corners of the cells. No point of a cell of bare ground is above it. */
  ground: Float32Array;
  /** The area, within the cloud, that lies far from any point. */
  unseenM2: number;
}

/** The height over a point of a surface through the corners, whichever way its cell is cut into triangles. */
export function surfaceUnder(
  { west, south, cellM, columns }: Cells,
  corners: Float32Array,
  x: number,
  y: number,
): number {
  const [column, row] = [(x - west) / cellM, (y - south) / cellM];
  const [east, north] = [column % 1, row % 1];
  const first = Math.floor(row) * (columns + 1) + Math.floor(column);
  const [southWest, southEast] = [corners[first], corners[first + 1]];
  const [northWest, northEast] = [corners[first + columns + 1], corners[first + columns + 2]];
  const twist = southWest + northEast - southEast - northWest;
  const plane = southWest + east * (southEast - southWest) + north * (northWest - southWest);
  return plane + Math.min(twist * Math.min(east, north), twist * Math.max(0, east + north - 1));
}

/** The four corners of a cell, anticlockwise from the south-west. */
export function cornersOfCell({ columns }: Cells, cell: number): number[] {
  const first = cell + Math.floor(cell / columns);
  return [first, first + 1, first + columns + 2, first + columns + 1];
}

/** Raises the ground, smoothly, until it holds the points of every cell of bare ground. */
function lifted(cells: Cells, ground: Float32Array, kinds: Uint8Array, rises: Float32Array): Float32Array {
  const needed = new Float32Array(ground.length);
  for (let cell = 0; cell < kinds.length; cell++) {
    if (kinds[cell] !== KIND.ground) continue;
    for (const corner of cornersOfCell(cells, cell))
      needed[corner] = Math.max(needed[corner], rises[cell] + ROUNDING_M);
  }
  const reach = Math.round(LIFT_REACH_M / cells.cellM);
  // Every value in a corner's mean has that corner within its own reach, so the mean is never too low.
  const lift = meanNear(greatestNear(needed, cells.columns + 1, reach), cells.columns + 1, reach);
  return ground.map((height, corner) => height + lift[corner]);
}

/** Spreads from `cells`, which it extends, to the neighbours that `takes` accepts. */
export function spread(grid: Cells, cells: number[], takes: (next: number, from: number) => boolean): void {
  for (const cell of cells) eachNeighbour(grid, cell, (next) => void (takes(next, cell) && cells.push(next)));
}

/** 1 for the cells that the grid's border reaches without passing between points. Also counts the wide holes. */
function outsideOf(cells: Cells, kinds: Uint8Array): { outside: Float32Array; unseenCells: number } {
  const { columns, rows, cellM } = cells;
  const reach = Math.max(2, Math.round(CLOSING_REACH_M / cellM));
  const near = greatestNear(Float32Array.from(kinds), columns, reach);
  const far = new Float32Array(kinds.length);
  const border: number[] = [];
  for (let cell = 0; cell < kinds.length; cell++) {
    const [column, row] = [cell % columns, Math.floor(cell / columns)];
    if (near[cell] === 0 && (column === 0 || row === 0 || column === columns - 1 || row === rows - 1)) {
      far[cell] = 1;
      border.push(cell);
    }
  }
  spread(cells, border, (next) => near[next] === 0 && far[next] === 0 && (far[next] = 1) === 1);
  const outside = greatestNear(far, columns, reach);
  // The margin is narrower than the reach, so what lies beyond the points' own box is outside too.
  const filled = (cell: number): boolean => kinds[cell] !== KIND.outside;
  const box = { west: columns, east: 0, south: rows, north: 0 };
  for (let cell = 0; cell < kinds.length; cell++) {
    if (!filled(cell)) continue;
    const [column, row] = [cell % columns, Math.floor(cell / columns)];
    box.west = Math.min(box.west, column);
    box.east = Math.max(box.east, column);
    box.south = Math.min(box.south, row);
    box.north = Math.max(box.north, row);
  }
  let unseenCells = 0;
  for (let cell = 0; cell < kinds.length; cell++) {
    const [column, row] = [cell % columns, Math.floor(cell / columns)];
    if (column < box.west || column > box.east || row < box.south || row > box.north) outside[cell] = 1;
    if (near[cell] === 0 && far[cell] === 0) unseenCells++;
  }
  return { outside, unseenCells };
}

/** A gap within the cloud is like the nearest cell that has points, so a dark or glass roof is not a courtyard. */
function fillHoles(cells: Cells, kinds: Uint8Array, tops: Float32Array): number {
  const { outside, unseenCells } = outsideOf(cells, kinds);
  const known = [...kinds.keys()].filter((cell) => kinds[cell] !== KIND.outside);
  // What stands goes first, and so wins a cell that is as near to bare ground.
  const sources = [
    ...known.filter((cell) => kinds[cell] > KIND.ground),
    ...known.filter((cell) => kinds[cell] === KIND.ground),
  ];
  spread(cells, sources, (next, from) => {
    if (kinds[next] !== KIND.outside || outside[next] > 0) return false;
    kinds[next] = kinds[from];
    tops[next] = tops[from];
    return true;
  });
  return unseenCells * cells.cellM ** 2;
}

export async function columnsOf(scan: Scan, cells: Cells, bareGround: Float32Array): Promise<Columns> {
  const { west, south, cellM, columns, rows } = cells;
  const [tops, roofs, rises] = [0, 1, 2].map(() => new Float32Array(columns * rows).fill(-Infinity));
  const topClasses = new Uint8Array(tops.length);
  await scan((points, classes) => {
    for (let point = 0, at = 0; point < classes.length; point++, at += 3) {
      const [x, y, z] = [points[at], points[at + 1], points[at + 2]];
      const cell = Math.floor((y - south) / cellM) * columns + Math.floor((x - west) / cellM);
      rises[cell] = Math.max(rises[cell], z - surfaceUnder(cells, bareGround, x, y));
      if (classes[point] === POINT_CLASS.building) roofs[cell] = Math.max(roofs[cell], z);
      if (z <= tops[cell]) continue;
      tops[cell] = z;
      topClasses[cell] = classes[point];
    }
  });

  const depthM = Math.max(GROUND_DEPTH_M, GROUND_DEPTH_PER_CELL * cellM);
  const kinds = topClasses.map((topClass, cell) => {
    if (tops[cell] === -Infinity) return KIND.outside;
    if (rises[cell] <= depthM) return KIND.ground;
    if (roofs[cell] > tops[cell] - ROOF_CLUTTER_M) return KIND.building;
    return topClass >= POINT_CLASS.lowPlants && topClass <= POINT_CLASS.highPlants
      ? KIND.vegetation
      : KIND.other;
  });
  const ground = lifted(cells, bareGround, kinds, rises);
  const standing = tops.map((top, cell) => (kinds[cell] > KIND.ground ? top + ROUNDING_M : -Infinity));
  const unseenM2 = fillHoles(cells, kinds, standing);
  return { cells, kinds, tops: standing, ground, unseenM2 };
}
