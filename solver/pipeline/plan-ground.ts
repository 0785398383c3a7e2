// The ground that a plan keeps, and what the operator should know of it.
import { boundsOfPoints } from '../geometry/bounds.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { Drone, Plan, PlanGround } from '../plan/plan.ts';
import { cellCentre, nearestCell } from '../site/grid.ts';
import { GUESSED, isGroundGuessedAt, type Ground } from '../site/ground.ts';
import { counted } from '../text/counted.ts';

const SIDES = ['north', 'east', 'south', 'west'];

function flownPoints(drones: readonly Drone[]): Vec3[] {
  return drones.flatMap(({ track, approach = [], retreat = [] }) => [
    ...track.map(({ position }) => position),
    ...approach,
    ...retreat,
  ]);
}

function runsOf(flags: readonly boolean[]): number[] {
  const runs: number[] = [];
  for (const [index, isSet] of flags.entries()) {
    if (isSet && flags[index - 1]) runs[runs.length - 1]++;
    else if (isSet) runs.push(index, 1);
  }
  return runs;
}

/** The cells under the routes; undefined where the ground is level. */
export function planGround(
  { grid, height, knowledge, isLevel, terrain }: Ground,
  drones: readonly Drone[],
  { floor, ceiling }: { floor: number; ceiling: number },
): PlanGround | undefined {
  if (isLevel) return undefined;
  const { min, max } = boundsOfPoints(flownPoints(drones));
  const [first, last] = [nearestCell(grid, min[0], min[1]), nearestCell(grid, max[0], max[1])];
  const columns = ((last - first) % grid.columns) + 1;
  const cells: number[] = [];
  for (let start = first; start <= last; start += grid.columns) {
    for (let cell = start; cell < start + columns; cell++) cells.push(cell);
  }
  const [west, south] = cellCentre(grid, first).map((metres) => metres - grid.cellM / 2);
  const toCentimetres = (metres: number): number => Math.round(100 * metres) / 100 + 0;
  return {
    west,
    south,
    cellSize: grid.cellM,
    columns,
    heights: cells.map((cell) => toCentimetres(height[cell])),
    guessed: runsOf(cells.map((cell) => knowledge[cell] === GUESSED)),
    floor,
    ceiling,
    ...(terrain && { terrain: { name: terrain.name, shift: toCentimetres(terrain.shiftM) } }),
  };
}

/** Level ground needs no warning of its own: the pads have theirs. */
export function groundWarnings({ drones, viewpoints }: Plan, ground: Ground): string[] {
  const isGuessed = ([x, y]: Vec3): boolean => isGroundGuessedAt(ground, x, y);
  const guessed = ground.isLevel ? [] : flownPoints(drones).filter(isGuessed);
  if (guessed.length === 0) return ground.warnings;

  const sideOf = ([x, y]: Vec3): string => SIDES[(Math.round(Math.atan2(x, y) / (Math.PI / 2)) + 4) % 4];
  const sides = SIDES.filter((side) => guessed.some((point) => sideOf(point) === side));
  const count = viewpoints.filter(({ position }) => isGuessed(position)).length;
  const source = ground.terrain ? ground.terrain.name : 'the model';
  const remedy = ground.terrain
    ? 'Check it on site.'
    : 'Check it on site, or give the terrain (--terrain FILE).';
  return [
    ...ground.warnings,
    `The ground is not known where routes pass beyond what ${source} shows, to the ${new Intl.ListFormat('en-GB').format(sides)}` +
      `${count > 0 ? `, with ${counted(count, 'viewpoint')}` : ''}. It is guessed to be as high as the nearest known edge, and a hill may rise further. ${remedy}`,
  ];
}
