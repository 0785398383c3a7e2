// A pad for each sector, and a way from it into the sector that no other drone comes near.
import FlatQueue from 'flatqueue';
import { legSeconds, mostUnevenSeconds } from '../../aircraft/flight-time.ts';
import { boundsOfPoints, centreOf, sizeOf } from '../../geometry/bounds.ts';
import { add, clamp, distance, type Vec3 } from '../../geometry/vector.ts';
import type { PadSpot } from '../../site/pad-spot.ts';
import type { FlightArea } from '../flight-area.ts';
import type { LegTest, Reservations } from './reservations.ts';

export interface Corridor {
  /** Its `overhead` is raised where the drone must climb over its neighbours before it sets off. */
  spot: PadSpot;
  /** From `overhead` to one of the sector's viewpoints. */
  points: Vec3[];
}

/** How many times the distance between two drones' routes a drone may climb higher over its pad. */
const MOST_RAISES = 4;
const MOST_PADS_TRIED = 12;
const MOST_PADS_AT_A_SITE = 60;
/** A sector that is shut in would otherwise be tried from every turning point, by every other. */
const MOST_LEGS_TESTED = 4000;
const RING_POINTS = 16;

/** Turning points round and over all the viewpoints, by which a drone can pass other sectors. */
function bypassPoints({ network, airspace, apartM }: FlightArea): Vec3[] {
  const bounds = boundsOfPoints(network.poses.map((pose) => pose.position));
  const [x, y] = centreOf(bounds);
  const [width, depth, height] = sizeOf(bounds);
  const points: Vec3[] = [];
  for (let step = 0; step < RING_POINTS; step++) {
    const [east, north] = [Math.cos, Math.sin].map((part) => part((2 * Math.PI * step) / RING_POINTS));
    const toEdge = 1 / Math.max(Math.abs(east), Math.abs(north));
    for (const ring of [0, 1, 2]) {
      const outM = 1.1 * apartM * (ring + 1);
      const beside: Vec3 = [
        x + east * toEdge * (width / 2 + outM),
        y + north * toEdge * (depth / 2 + outM),
        0,
      ];
      points.push(...[0, 0.3, 0.6].map((share) => add(beside, [0, 0, bounds.min[2] + 1 + share * height])));
      points.push([x + (east * width) / 3, y + (north * depth) / 3, bounds.max[2] + outM]);
    }
  }
  return points.filter((point) => airspace.permits(point));
}

const turnsByArea = new WeakMap<FlightArea, Vec3[]>();

/** Every point at which a drone may turn, other than its viewpoints. */
export function turnsAbout(area: FlightArea): readonly Vec3[] {
  const turns = turnsByArea.get(area) ?? [...area.network.roadmap.turningPoints, ...bypassPoints(area)];
  turnsByArea.set(area, turns);
  return turns;
}

/** The pads that a sector may take, from the best. */
function* padChoices(area: FlightArea, centre: Vec3, sectors: number): Generator<PadSpot> {
  const { givenSites, padPlaces } = area;
  if (givenSites.length === 0) return yield* padPlaces.nearestTo([centre[0], centre[1]]);
  const away = ({ ground }: PadSpot): number => distance(ground, centre);
  const sites = givenSites.toSorted((a, b) => away(a.spots(1)[0]) - away(b.spots(1)[0]));
  // Pads stay close together, as one crew needs, and each drone takes the one that faces its sector.
  const closeCount = Math.ceil(sectors / sites.length);
  yield* sites[0].spots(closeCount).toSorted((a, b) => away(a) - away(b));
  for (const site of sites) yield* site.spots(MOST_PADS_AT_A_SITE);
}

/** The first of `choices` whose column is free. */
function* freePads(choices: Iterable<PadSpot>, isFree: LegTest): Generator<PadSpot> {
  const seen = new Set<PadSpot>();
  for (const spot of choices) {
    if (seen.has(spot) || !isFree(spot.ground, spot.overhead)) continue;
    yield spot;
    if (seen.add(spot).size === MOST_PADS_TRIED) return;
  }
}

/** The A* search, which tests a leg only when it would be used. */
function corridorFrom(
  spot: PadSpot,
  { targets, turns }: { targets: readonly Vec3[]; turns: readonly Vec3[] },
  { airspace, network: { dynamics }, apartM }: FlightArea,
  isFree: LegTest,
): Corridor | undefined {
  const starts = Array.from({ length: MOST_RAISES + 1 }, (_, raises) =>
    add(spot.overhead, [0, 0, 1.01 * apartM * raises]),
  ).filter((point) => airspace.permits(point) && isFree(spot.ground, point));
  const nodes = [...targets, ...turns, ...starts];
  const firstStart = nodes.length - starts.length;
  const previous = new Map<number, number | undefined>();
  const reach = boundsOfPoints(targets);
  const fastest = Math.hypot(dynamics.speed, Math.max(dynamics.climbRate, dynamics.descentRate));
  const leastLeft = nodes.map((point, node) => {
    const nearest = point.map((value, axis) => clamp(value, reach.min[axis], reach.max[axis])) as Vec3;
    return node < targets.length ? 0 : distance(point, nearest) / fastest + mostUnevenSeconds(dynamics) / 2;
  });
  let tested = 0;
  const queue = new FlatQueue<{ node: number; from?: number; seconds: number }>();
  for (const [index, start] of starts.entries()) {
    const seconds = legSeconds(start, spot.ground, dynamics, 'landing');
    queue.push({ node: firstStart + index, seconds }, seconds);
  }

  for (let step = queue.pop(); step; step = queue.pop()) {
    const { node, from, seconds } = step;
    if (previous.has(node)) continue;
    if (++tested > MOST_LEGS_TESTED) break;
    if (
      from !== undefined &&
      !(isFree(nodes[from], nodes[node]) && airspace.isClear(nodes[from], nodes[node]))
    )
      continue;
    previous.set(node, from);
    if (node < targets.length) {
      const points: Vec3[] = [];
      for (let at: number | undefined = node; at !== undefined; at = previous.get(at))
        points.unshift(nodes[at]);
      return { spot: { ...spot, overhead: points[0] }, points };
    }
    for (let next = 0; next < firstStart; next++) {
      if (previous.has(next)) continue;
      const later = seconds + legSeconds(nodes[node], nodes[next], dynamics);
      queue.push({ node: next, from: node, seconds: later }, later + leastLeft[next]);
    }
  }
  return undefined;
}

/**
 * Finds and reserves a corridor for each sector, or gives undefined. `sectors` hold the positions of their viewpoints,
 * and `centres` the places that their pads should be near.
 */
export function reserveCorridors(
  area: FlightArea,
  sectors: readonly (readonly Vec3[])[],
  centres: readonly Vec3[],
  reservations: Reservations,
): Corridor[] | undefined {
  const choicesFor = (drone: number): Generator<PadSpot> =>
    freePads(padChoices(area, centres[drone], sectors.length), reservations.testFor(drone));
  // Every drone gets a pad before any gets a corridor, which might pass low over it.
  const firstChoices: PadSpot[] = [];
  for (const drone of sectors.keys()) {
    const [spot] = choicesFor(drone);
    if (!spot) return undefined;
    reservations.add(drone, [spot.ground, spot.overhead]);
    firstChoices.push(spot);
  }

  const turns = turnsAbout(area);
  const corridors: Corridor[] = [];
  for (const [drone, targets] of sectors.entries()) {
    const isFree = reservations.testFor(drone);
    const nodes = { targets, turns: turns.filter((point) => isFree(point, point)) };
    let corridor = corridorFrom(firstChoices[drone], nodes, area, isFree);
    for (const spot of corridor ? [] : choicesFor(drone)) {
      corridor = corridorFrom(spot, nodes, area, isFree);
      if (corridor) break;
    }
    if (!corridor) return undefined;
    reservations.add(drone, [corridor.spot.ground, ...corridor.points]);
    corridors.push(corridor);
  }
  return corridors;
}
