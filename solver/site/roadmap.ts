import { legSeconds, type Dynamics } from '../aircraft/flight-time.ts';
import { boundsOfPoints, grow, sizeOf } from '../geometry/bounds.ts';
import type { Bounds, Vec3 } from '../geometry/vector.ts';
import { pacer, type Pacer } from '../parallel/pacer.ts';
import type { Work } from '../parallel/work.ts';
import type { Airspace } from './airspace.ts';

/** The quickest clear routes between all pairs of points. Every turn costs a stop, so routes have few. */
export interface Roadmap {
  /** The places that were asked for, then turning points. */
  nodes: Vec3[];
  turningPoints: Vec3[];
  /** From node `a` to node `b`, at `a * nodes.length + b`; Infinity where there is no way. */
  seconds: Float64Array;
  /** The node after `a` on that route. */
  next: Uint16Array;
}

const MOST_TURNING_POINTS = 160;
const MOST_SAMPLED_PLACES = 120;
const FIRST_LATTICE_POINTS = 4000;
const SURROUNDINGS_M = 15;

/** Lattice points that are permitted and next to one that is not, and the lowest point of each column. */
function boundaryPoints(airspace: Airspace, { min, max }: Bounds, spacing: number): Vec3[] {
  const points: Vec3[] = [];
  const { maxAltitude } = airspace.sky;
  for (let x = min[0]; x <= max[0]; x += spacing) {
    for (let y = min[1]; y <= max[1]; y += spacing) {
      const lowest = airspace.lowestAt(x, y);
      const around = [-spacing, spacing].flatMap((step): Vec3[] => [
        [x + step, y, 0],
        [x, y + step, 0],
      ]);
      const start = airspace.underOverhangs ? Math.max(min[2], airspace.floorAt(x, y) + 0.5) : lowest + 0.5;
      for (let z = start; z <= Math.min(maxAltitude, Math.max(max[2], start)); z += spacing) {
        const isBeside = around.some(([east, north]) => !airspace.permits([east, north, z]));
        const isOnTop = z > min[2] + spacing && !airspace.permits([x, y, z - spacing]);
        if ((isBeside || isOnTop) && airspace.permits([x, y, z])) points.push([x, y, z]);
      }
    }
  }
  return points;
}

async function turningPoints(airspace: Airspace, places: readonly Vec3[], pace: Pacer): Promise<Vec3[]> {
  const area = grow(boundsOfPoints(places), SURROUNDINGS_M);
  const [width, depth, height] = sizeOf(area);
  for (let spacing = Math.cbrt((width * depth * height) / FIRST_LATTICE_POINTS); ; spacing *= 1.2) {
    const points = boundaryPoints(airspace, area, spacing);
    if (points.length <= MOST_TURNING_POINTS) return points;
    await pace();
  }
}

/** The nodes that can be reached from `start` by straight legs. */
async function reachable(
  airspace: Airspace,
  nodes: readonly Vec3[],
  start: number,
  pace: Pacer,
): Promise<Set<number>> {
  const found = new Set([start]);
  const unfound = new Set(nodes.keys());
  unfound.delete(start);
  for (const node of found) {
    for (const other of unfound) {
      if (!airspace.isClear(nodes[node], nodes[other])) continue;
      unfound.delete(other);
      found.add(other);
    }
    await pace();
  }
  return found;
}

/** For each place in a shaft from which no other node is in sight, the point straight above it. */
async function waysOut(
  airspace: Airspace,
  nodes: readonly Vec3[],
  placeCount: number,
  pace: Pacer,
): Promise<Vec3[]> {
  const highest = nodes.reduce((best, node, index) => (node[2] > nodes[best][2] ? index : best), 0);
  const connected = await reachable(airspace, nodes, highest, pace);
  if (connected.size === nodes.length) return [];

  const { lowest, maxAltitude } = airspace.sky;
  const aboveAll = lowest.reduce((top, z) => (z <= maxAltitude && z > top ? z : top), nodes[highest][2]);
  const cutOff = nodes.slice(0, placeCount).filter((_, index) => !connected.has(index));
  return [nodes[highest], ...cutOff.slice(0, MOST_TURNING_POINTS)]
    .map(([x, y]): Vec3 => [x, y, Math.min(aboveAll, airspace.ceilingAt(x, y))])
    .filter((point) => airspace.permits(point));
}

/**
 * The nodes at which routes may turn. Trying every one costs the cube of their number, so a large roadmap takes its
 * turning points, an even sample of its places, and whichever others a breadth-first search needs to reach them all.
 */
function turnsOf({ nodes, turningPoints: given, seconds }: Roadmap): number[] {
  const size = nodes.length;
  const placeCount = size - given.length;
  const stride = Math.ceil(placeCount / MOST_SAMPLED_PLACES);
  const isPreferred = (node: number): boolean => node >= placeCount || node % stride === 0;
  const turns = new Set([...nodes.keys()].filter(isPreferred));
  const unfound = new Set(nodes.keys());
  for (const start of [...turns, ...nodes.keys()]) {
    if (!unfound.delete(start)) continue;
    const queues: number[][] = [[start], []];
    for (let node: number | undefined; (node = queues[0].pop() ?? queues[1].shift()) !== undefined;) {
      for (const other of unfound) {
        if (seconds[node * size + other] === Infinity) continue;
        unfound.delete(other);
        turns.add(node);
        queues[isPreferred(other) ? 0 : 1].push(other);
      }
    }
  }
  return [...turns];
}

/** Takes the routes from one node by way of another, where those are quicker. */
function relaxThrough({ nodes, seconds, next }: Roadmap, from: number, via: number): void {
  const size = nodes.length;
  const row = from * size;
  const onward = via * size;
  const toVia = seconds[row + via];
  const first = next[row + via];
  if (toVia === Infinity) return;
  for (let to = 0; to < size; to++) {
    const total = toVia + seconds[onward + to];
    if (total >= seconds[row + to]) continue;
    seconds[row + to] = total;
    next[row + to] = first;
  }
}

/**
 * Floyd and Warshall's algorithm finds the routes from the turns. A route from any other node starts with a straight
 * leg to a turn, so only the turns in its sight need be tried.
 */
async function joinThroughTurns(roadmap: Roadmap, pace: Pacer): Promise<void> {
  const { nodes, next } = roadmap;
  const turns = turnsOf(roadmap);
  for (const [round, via] of turns.entries()) {
    for (const from of turns) relaxThrough(roadmap, from, via);
    await pace(0.6 + (0.2 * round) / turns.length);
  }
  const isTurn = new Set(turns);
  for (let from = 0; from < nodes.length; from++) {
    if (isTurn.has(from)) continue;
    const row = from * nodes.length;
    for (const via of turns) if (next[row + via] === via) relaxThrough(roadmap, from, via);
    await pace(0.8 + (0.2 * from) / nodes.length);
  }
}

export async function buildRoadmap(
  airspace: Airspace,
  places: readonly Vec3[],
  dynamics: Dynamics,
  work: Work,
): Promise<Roadmap> {
  const pace = pacer(work);
  const nodes = [...places, ...(await turningPoints(airspace, places, pace))];
  nodes.push(...(await waysOut(airspace, nodes, places.length, pace)));
  return roadmapOver(nodes, places.length, (from, to) => airspace.isClear(from, to), dynamics, work);
}

/** The roadmap of the legs that `isClear` allows. The first `placeCount` of `nodes` are its places. */
export async function roadmapOver(
  nodes: Vec3[],
  placeCount: number,
  isClear: (from: Vec3, to: Vec3) => boolean,
  dynamics: Dynamics,
  work: Work,
): Promise<Roadmap> {
  const size = nodes.length;
  const roadmap = {
    nodes,
    turningPoints: nodes.slice(placeCount),
    seconds: new Float64Array(size ** 2).fill(Infinity),
    next: new Uint16Array(size ** 2),
  };
  const pace = pacer(work, (fraction) => work.onProgress?.({ stage: 'routes', fraction }));

  const join = (from: number, to: number): void => {
    roadmap.seconds[from * size + to] = legSeconds(nodes[from], nodes[to], dynamics);
    roadmap.next[from * size + to] = to;
  };
  for (let a = 0; a < size; a++) {
    join(a, a);
    for (let b = 0; b < a; b++) {
      if (!isClear(nodes[a], nodes[b])) continue;
      join(a, b);
      join(b, a);
    }
    await pace(0.6 * (a / size) ** 2);
  }
  await joinThroughTurns(roadmap, pace);
  return roadmap;
}

/** Whether the quickest route between two nodes is one straight leg, in either direction. */
export function isOneLeg({ nodes, seconds, next }: Roadmap, one: number, other: number): boolean {
  const [there, back] = [one * nodes.length + other, other * nodes.length + one];
  return seconds[there] < Infinity && (next[there] === other || next[back] === one);
}

/** The points of the quickest route, both ends included. There must be one. */
export function routeBetween({ nodes, next }: Roadmap, from: number, to: number): Vec3[] {
  const route = [nodes[from]];
  for (let node = from; node !== to; route.push(nodes[node])) node = next[node * nodes.length + to];
  return route;
}

/** The quickest ways between a point off the roadmap and each of its places. */
export interface PadRoutes {
  secondsOut: Float64Array;
  secondsBack: Float64Array;
  routeOut(place: number): Vec3[];
  routeBack(place: number): Vec3[];
}

export function padRoutesFrom(
  point: Vec3,
  roadmap: Roadmap,
  isClear: (from: Vec3, to: Vec3) => boolean,
  dynamics: Dynamics,
): PadRoutes {
  const { nodes, seconds } = roadmap;
  const placeCount = nodes.length - roadmap.turningPoints.length;
  const secondsOut = new Float64Array(placeCount).fill(Infinity);
  const secondsBack = secondsOut.slice();
  const firstNode = new Uint16Array(placeCount);
  const lastNode = new Uint16Array(placeCount);
  for (const [node, position] of nodes.entries()) {
    if (!isClear(point, position)) continue;
    const there = legSeconds(point, position, dynamics);
    const back = legSeconds(position, point, dynamics);
    for (let place = 0; place < placeCount; place++) {
      if (there + seconds[node * nodes.length + place] < secondsOut[place]) {
        secondsOut[place] = there + seconds[node * nodes.length + place];
        firstNode[place] = node;
      }
      if (seconds[place * nodes.length + node] + back < secondsBack[place]) {
        secondsBack[place] = seconds[place * nodes.length + node] + back;
        lastNode[place] = node;
      }
    }
  }
  return {
    secondsOut,
    secondsBack,
    routeOut: (place) => [point, ...routeBetween(roadmap, firstNode[place], place)],
    routeBack: (place) => [...routeBetween(roadmap, place, lastNode[place]), point],
  };
}
