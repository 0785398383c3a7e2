import { NO_DEPOT, ROUNDING, type Graph } from '../graph.ts';
import type { Patrol } from '../types.ts';
import { Gauge } from './gauge.ts';
import { Loop } from './loop.ts';
import { pad } from './padding.ts';
import type { Terrain } from './terrain.ts';

export interface DraftPatrol extends Patrol {
  laps: number;
}

/** A fleet as plain data. It need not serve every vertex. */
export interface Draft {
  patrols: DraftPatrol[];
  /** The factor on every latency limit. Below 1 it shortens the endurance too. */
  scale: number;
  /** The common period of all walks, or 0 if each has its own. */
  frame: number;
}

export function draftOf(patrols: readonly Patrol[]): Draft {
  return { patrols: patrols.map((patrol) => ({ ...patrol, laps: 1 })), scale: 1, frame: 0 };
}

export const UNSERVED = -1;

/** Loops under change, of which each serves its own vertices. A change can be taken back. */
export class Fleet {
  readonly terrain: Terrain;
  readonly graph: Graph;
  readonly loops: Loop[] = [];
  /** The loop of each vertex, or `UNSERVED`. */
  readonly loopOf: Int32Array;
  /** The limits at the present scale. */
  readonly limit: Float64Array;
  /** The loops changed since the last `commit`. */
  readonly touched: number[] = [];
  /** Each touched loop as it was. */
  readonly before: Loop[] = [];
  scale = 1;
  readonly frame: number;
  /** Stops and legs looked at. It stands in for time, so that a search is repeatable. */
  work = 0;

  /** As `limit`, but infinite for a vertex that has lost stops and is waiting to be mended. */
  private readonly enforced: Float64Array;
  private readonly gauge: Gauge;

  constructor(terrain: Terrain, { patrols, scale, frame }: Draft) {
    const { graph } = terrain;
    this.terrain = terrain;
    this.graph = graph;
    this.frame = frame > 0 ? Math.max(frame, terrain.longestSolo * ROUNDING) : 0;
    this.limit = new Float64Array(graph.size);
    this.enforced = new Float64Array(graph.size);
    this.gauge = new Gauge(this.enforced, graph.depot);
    this.rescale(scale);
    this.loopOf = new Int32Array(graph.size).fill(UNSERVED);
    for (const patrol of patrols) this.add(patrol);
  }

  get robots(): number {
    return this.loops.reduce((sum, loop) => sum + loop.crew, 0);
  }

  add({ stops, crew, laps }: DraftPatrol): number {
    const loop = new Loop();
    loop.crew = crew;
    loop.laps = laps;
    loop.assign(this.graph, stops);
    this.measure(loop);
    const index = this.loops.push(loop) - 1;
    this.before.push(new Loop());
    this.claim(loop, index);
    return index;
  }

  /** Changes the limits, which may leave loops over them. */
  rescale(scale: number): void {
    const { graph, limit } = this;
    for (let vertex = 0; vertex < graph.size; vertex++)
      limit[vertex] = graph.limit[vertex] * scale * ROUNDING;
    if (graph.depot !== NO_DEPOT) {
      const sortie = (graph.limit[graph.depot] - graph.turnaround) * Math.min(1, scale) + graph.turnaround;
      limit[graph.depot] = Math.max(sortie, this.terrain.longestSolo) * ROUNDING;
    }
    this.scale = scale;
    this.enforced.set(limit);
    this.work += graph.size;
    for (const loop of this.loops) this.measure(loop);
  }

  /** Whether a loop meets its limits, and can keep step if it has to. */
  isSound(loop: Loop, waits?: number[]): boolean {
    return loop.excess === 0 && this.keepsStep(loop, waits);
  }

  draft(): Draft {
    const patrols = this.loops.map((loop) => ({ stops: loop.list(), crew: loop.crew, laps: loop.laps }));
    return { patrols, scale: this.scale, frame: this.frame };
  }

  unserved(): number[] {
    const vertices: number[] = [];
    for (let vertex = 0; vertex < this.graph.size; vertex++) {
      if (this.loopOf[vertex] === UNSERVED && vertex !== this.graph.depot) vertices.push(vertex);
    }
    return vertices;
  }

  /** The share of a robot that the unserved vertices would take up. */
  shortfall(unserved = this.unserved()): number {
    let sum = 0;
    for (const vertex of unserved) sum += this.terrain.burden[vertex];
    return sum;
  }

  /** Whether a loop serves no vertex. */
  isIdle(loop: Loop): boolean {
    return loop.count <= (this.graph.depot === NO_DEPOT ? 0 : 1);
  }

  /** The time that one lap is padded to, or 0 if periods are free. */
  lapOf(loop: Loop): number {
    return this.frame / loop.laps;
  }

  measure(loop: Loop): void {
    this.gauge.measure(loop, this.lapOf(loop));
    this.work += (loop.recurs ? 4 : 2) * loop.count + 20;
  }

  /** Whether a loop that meets its limits still does when it waits to keep step. */
  private keepsStep(loop: Loop, waits?: number[]): boolean {
    if (this.frame === 0 || (!loop.recurs && !waits)) return true;
    this.measure(loop);
    this.work += 4 * loop.count;
    return pad(loop, this.gauge, this.graph.depot, this.lapOf(loop), waits);
  }

  /** Call before changing a loop. */
  edit(index: number): Loop {
    const loop = this.loops[index];
    if (!this.touched.includes(index)) {
      this.touched.push(index);
      this.before[index].copy(loop);
      this.work += loop.count;
    }
    return loop;
  }

  commit(): void {
    this.touched.length = 0;
  }

  rollBack(): void {
    for (const index of this.touched) this.claim(this.loops[index], UNSERVED);
    for (const index of this.touched) {
      const restored = this.before[index];
      this.before[index] = this.loops[index];
      this.loops[index] = restored;
      this.claim(restored, index);
    }
    this.commit();
  }

  /** Lets a vertex's gaps overrun until `enforce`. */
  excuse(vertex: number): void {
    this.enforced[vertex] = Infinity;
  }

  enforce(vertex: number): void {
    this.enforced[vertex] = this.limit[vertex];
  }

  isExcused(vertex: number): boolean {
    return this.enforced[vertex] === Infinity;
  }

  /** Takes out every stop at a vertex. */
  remove(vertex: number): void {
    const loop = this.edit(this.loopOf[vertex]);
    for (let index = 0; index < loop.count; index++) if (loop.stops[index] === vertex) loop.strike(index);
    loop.compact(this.graph);
    this.loopOf[vertex] = UNSERVED;
    this.work += loop.count;
    this.measure(loop);
  }

  private claim({ count, stops }: Loop, index: number): void {
    for (let stop = 0; stop < count; stop++) this.loopOf[stops[stop]] = index;
    if (this.graph.depot !== NO_DEPOT) this.loopOf[this.graph.depot] = UNSERVED;
  }
}
