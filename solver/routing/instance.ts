import { InputError } from '../errors.ts';
import { sharedArray } from '../parallel/shared-memory.ts';
import type { Depot, RoutingProblem } from './types.ts';
import { checkProblem, checkSize } from './validate.ts';

const EXAMPLE = '{ "travel": [[0, 1], [1, 0]], "latency": [2, 4] }';

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function shown(value: unknown): string {
  return value === undefined ? 'missing' : JSON.stringify(value).slice(0, 40);
}

function listAt(name: string, value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw new InputError(`"${name}" is ${shown(value)}, not a list.`, `Write an instance such as ${EXAMPLE}.`);
}

function numberAt(name: string, value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new InputError(
    `"${name}" is ${shown(value)}, not a number.`,
    'Give a finite number, without quotes.',
  );
}

function numbersAt(name: string, value: unknown): number[] {
  return listAt(name, value).map((entry, index) =>
    typeof entry === 'number' && Number.isFinite(entry) ? entry : numberAt(`${name}[${index}]`, entry),
  );
}

function rowsAt(name: string, value: unknown, size: number): unknown[] {
  const rows = listAt(name, value);
  if (rows.length === size) return rows;
  throw new InputError(
    `"${name}" has ${rows.length} rows and "latency" has ${size} limits.`,
    'Give one row and one limit for each vertex.',
  );
}

function travelFromMatrix(value: unknown, size: number): Float64Array {
  const rows = rowsAt('travel', value, size);
  const travel = sharedArray(Float64Array, size * size);
  for (const [from, row] of rows.entries()) {
    const times = numbersAt(`travel[${from}]`, row);
    if (times.length !== size) {
      throw new InputError(
        `"travel[${from}]" has ${times.length} entries, not ${size}.`,
        'Make the matrix square.',
      );
    }
    if (times[from] !== 0) {
      throw new InputError(
        `The travel time from vertex ${from} to itself is ${times[from]}.`,
        'Put zeros on the diagonal, and add any time spent at a vertex to the legs into it.',
      );
    }
    travel.set(times, from * size);
  }
  return travel;
}

function travelFromPoints(value: unknown, size: number): Float64Array {
  const points = rowsAt('points', value, size).map((point, index) => numbersAt(`points[${index}]`, point));
  const odd = points.findIndex(({ length }) => length !== points[0].length || length < 2 || length > 3);
  if (odd >= 0) {
    throw new InputError(
      `"points[${odd}]" has ${points[odd].length} coordinates.`,
      'Give every point two coordinates, or every point three.',
    );
  }
  const [x, y, z] = [0, 1, 2].map((axis) => Float64Array.from(points, (point) => point[axis] ?? 0));
  const travel = sharedArray(Float64Array, size * size);
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < size; b++) {
      travel[a * size + b] = Math.sqrt((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2 + (z[a] - z[b]) ** 2);
    }
  }
  return travel;
}

/** Other tools use the key `depot` for a bare vertex number, which like any unknown key is ignored. */
function depotAt(value: unknown): Depot | undefined {
  if (!isRecord(value)) return undefined;
  return {
    vertex: numberAt('depot.vertex', value.vertex),
    endurance: numberAt('depot.endurance', value.endurance),
    turnaround: numberAt('depot.turnaround', value.turnaround ?? 0),
  };
}

/** Reads the parsed JSON of an instance file: `latency`, with `travel` or `points`, and perhaps a `depot`. */
export function problemOfInstance(instance: unknown): RoutingProblem {
  if (!isRecord(instance) || (instance.travel ?? instance.points ?? undefined) === undefined) {
    throw new InputError('The instance has neither "travel" nor "points".', `Write one such as ${EXAMPLE}.`);
  }
  const latency = Float64Array.from(numbersAt('latency', instance.latency));
  const size = latency.length;
  checkSize(size);
  const metric = (instance.travel ?? undefined) === undefined;
  const travel = metric ? travelFromPoints(instance.points, size) : travelFromMatrix(instance.travel, size);
  const problem = {
    size,
    travel,
    latency,
    metric,
    depot: depotAt(instance.depot),
    instantVisits: instance.instantVisits === true,
  };
  checkProblem(problem);
  return problem;
}
