// One sector for each drone. The drones are routed one after another, each clear of the legs that those before it fly
// and of those that the later ones will need, so no two routes can come within the separation.
import { boundsOfPoints, centreOf, grow, within } from '../../geometry/bounds.ts';
import { add, distance, scale, type Vec3 } from '../../geometry/vector.ts';
import type { Work } from '../../parallel/work.ts';
import { isOneLeg, padRoutesFrom, roadmapOver } from '../../site/roadmap.ts';
import type { FlightArea } from '../flight-area.ts';
import type { Pad } from '../launch-site.ts';
import { routesOf, type Loop } from '../loop.ts';
import { Network } from '../network.ts';
import { reserveCorridors, turnsAbout, type Corridor } from './corridors.ts';
import { Reservations, type LegTest } from './reservations.ts';

/** The routes that one drone may fly. */
export interface SectorNetwork {
  network: Network;
  pad: Pad | undefined;
}

/** A drone's routes turn at points up to this far outside its sector. */
const TURNING_ROOM_M = 20;
const FEW_TURNS = 24;

/** Each viewpoint is offered a leg to this many of its nearest in the sector, to keep it from being shut in. */
const NEIGHBOURS = 6;

export class Layout {
  /** The stops of each sector. */
  readonly sectors: readonly (readonly number[])[];
  private readonly area: FlightArea;
  private readonly reservations: Reservations;
  private corridors: Corridor[] = [];

  private constructor(area: FlightArea, sectors: readonly (readonly number[])[]) {
    this.area = area;
    this.sectors = sectors;
    this.reservations = new Reservations(sectors.length, area.apartM);
  }

  /** Undefined if some sector gets no pad, or no way to it. A pad is put near the stops with the most `visits`. */
  static of(
    area: FlightArea,
    sectors: readonly (readonly number[])[],
    visits: Float64Array,
  ): Layout | undefined {
    const layout = new Layout(area, sectors);
    const positions = sectors.map((_, drone) => layout.positionsOf(drone));
    for (const [drone, own] of positions.entries()) {
      for (const position of own) layout.reservations.add(drone, [position]);
    }
    for (const drone of sectors.keys()) layout.reserveLinks(drone);
    if (!area.mainSite) return layout;

    const centres = sectors.map((stops, drone) => {
      const total = stops.reduce((sum, stop) => sum + visits[stop], 0);
      const weighted = stops.map((stop, index) => scale(positions[drone][index], visits[stop] / total));
      return weighted.reduce(add);
    });
    const corridors = reserveCorridors(area, positions, centres, layout.reservations);
    if (!corridors) return undefined;
    layout.corridors = corridors;
    return layout;
  }

  /** Undefined where the other drones' routes cut one of the sector's viewpoints off. */
  async networkOf(drone: number, work: Work): Promise<SectorNetwork | undefined> {
    const corridor = this.corridors.at(drone);
    const own = [...this.positionsOf(drone), ...(corridor?.points.slice(1, -1) ?? [])];
    const ownBounds = boundsOfPoints([...own, ...(corridor?.points ?? [])]);
    const bounds = grow(ownBounds, TURNING_ROOM_M);
    const isFree = this.reservations.testFor(drone, bounds);
    const centre = centreOf(ownBounds);
    const turns = turnsAbout(this.area)
      .filter((point) => within({ min: point, max: point }, bounds, 0) && isFree(point, point))
      .sort((a, b) => distance(a, centre) - distance(b, centre));
    // A small sector seldom needs more than the nearest, and the work grows with the cube of their number.
    const fewCount = FEW_TURNS + own.length;
    const network = await this.networkOver(drone, [...own, ...turns.slice(0, fewCount)], isFree, work);
    return (
      network ??
      (turns.length > fewCount ? this.networkOver(drone, [...own, ...turns], isFree, work) : undefined)
    );
  }

  /** Starts a search on each sector's network as soon as that is made, so that they run side by side. */
  async withEachNetwork<Result>(
    work: Work,
    search: (sector: SectorNetwork | undefined, drone: number) => Promise<Result>,
  ): Promise<Result[]> {
    const searches: Promise<Result>[] = [];
    for (const drone of this.sectors.keys()) {
      const started = search(await this.networkOf(drone, work), drone);
      // A failure is thrown below, and must not count as unhandled until then.
      started.catch(() => undefined);
      searches.push(started);
    }
    return Promise.all(searches);
  }

  /** Whether a loop is still clear of what the other drones have reserved. */
  permits(drone: number, loop: Loop): boolean {
    const routes = [...routesOf(loop)];
    const isFree = this.reservations.testFor(drone, boundsOfPoints(routes.flat()));
    return routes.every((points) => points.slice(1).every((to, index) => isFree(points[index], to)));
  }

  /** `points` begin with the sector's viewpoints. */
  private async networkOver(
    drone: number,
    points: readonly Vec3[],
    isFree: LegTest,
    work: Work,
  ): Promise<SectorNetwork | undefined> {
    const { airspace, network: whole } = this.area;
    const stops = this.sectors[drone];
    const corridor = this.corridors.at(drone);
    const nodes = [...new Set(points)];

    // What the whole roadmap has found out about the model need not be tested again.
    const known = new Map(whole.roadmap.nodes.map((position, node) => [position, node]));
    const isClear = (from: Vec3, to: Vec3): boolean => {
      const [one, other] = [known.get(from), known.get(to)];
      const isKnown = one !== undefined && other !== undefined;
      return (isKnown ? isOneLeg(whole.roadmap, one, other) : airspace.isClear(from, to)) && isFree(from, to);
    };
    const roadmap = await roadmapOver(nodes, stops.length, isClear, whole.dynamics, { signal: work.signal });
    const network = new Network(whole, roadmap, new Map(stops.map((stop, node) => [stop, node])));
    const pad = corridor && {
      ...corridor.spot,
      routes: padRoutesFrom(corridor.spot.overhead, roadmap, isClear, whole.dynamics),
    };
    const isCutOff =
      roadmap.seconds.subarray(0, stops.length).includes(Infinity) ||
      pad?.routes.secondsOut.includes(Infinity);
    return isCutOff ? undefined : { network, pad };
  }

  /** From now on a drone keeps only the legs that its loop flies. */
  settle(drone: number, loop: Loop): void {
    this.reservations.release(drone);
    for (const points of routesOf(loop)) this.reservations.add(drone, points);
  }

  private positionsOf(drone: number): Vec3[] {
    return this.sectors[drone].map((stop) => this.area.network.poses[stop].position);
  }

  /** Reserves a tree of short legs among a sector's viewpoints, by Kruskal's algorithm. */
  private reserveLinks(drone: number): void {
    const { network } = this.area;
    const nodes = this.sectors[drone].map((stop) => network.nodeOf(stop));
    const positions = this.positionsOf(drone);
    const isFree = this.reservations.testFor(drone, boundsOfPoints(positions));
    const links = positions.flatMap((position, from) =>
      positions
        .map((other, to) => ({ from, to, lengthM: distance(position, other) }))
        .filter(({ to }) => to !== from && isOneLeg(network.roadmap, nodes[from], nodes[to]))
        .sort((a, b) => a.lengthM - b.lengthM)
        .slice(0, NEIGHBOURS),
    );
    const parent = [...positions.keys()];
    const rootOf = (index: number): number =>
      parent[index] === index ? index : (parent[index] = rootOf(parent[index]));
    for (const { from, to } of links.sort((a, b) => a.lengthM - b.lengthM)) {
      if (rootOf(from) === rootOf(to) || !isFree(positions[from], positions[to])) continue;
      parent[rootOf(from)] = rootOf(to);
      this.reservations.add(drone, [positions[from], positions[to]]);
    }
  }
}
