import type { Pool } from '../parallel/pool.ts';
import type { Algorithm } from '../settings/choices.ts';
import type { SearchParameterChanges } from './search/parameters.ts';

/** Where robots recharge. Every walk must then stop there. */
export interface Depot {
  /** A vertex of the problem. Its own latency limit is ignored, and any number of robots may be there at once. */
  vertex: number;
  /** The longest time from leaving the depot to arriving there again. */
  endurance: number;
  /** The least hold at each visit to the depot. */
  turnaround: number;
  /**
   * Sorties launch on time, but a robot may then be early by this share of the time since its launch, from 0 (the
   * default) to under 1. That lengthens a gap that ends in another sortie. `latencies` and `leastEffort` allow for
   * it; `solveRouting` does not.
   */
  earlyShare?: number;
}

export interface RoutingProblem {
  size: number;
  /** The time from vertex `a` to vertex `b` is `travel[a * size + b]`. It need not be symmetric. */
  travel: Float64Array;
  /** The longest allowed time from a departure from each vertex to the next arrival. */
  latency: Float64Array;
  depot?: Depot;
  /**
   * Counts latency from arrival to arrival, as for photos: a hold then refreshes nothing. A robot that stays
   * with one vertex is a walk of one stop, whose hold is its period.
   */
  instantVisits?: boolean;
  /**
   * Promises that no detour is quicker than the direct leg. It saves the check, and past the size at which
   * the check is made it gives a tighter lower bound.
   */
  metric?: boolean;
}

export type DepotProblem = RoutingProblem & { depot: Depot };

/** One robot's sequence of stops, repeated for ever. Its last stop leads back to its first. */
export interface Walk {
  stops: number[];
  /** The time spent at each stop. At the depot it includes the turnaround. */
  holds: number[];
  /** How far into its period the robot is at time 0. */
  offset: number;
}

export interface RoutingSolution {
  robots: number;
  /** No fewer robots can meet every limit. */
  lowerBound: number;
  /** The largest latency divided by its limit: at most 1 when every limit is met. */
  stretch: number;
  walks: Walk[];
}

/** A closed sequence of stops, with robots spaced evenly in time along it. */
export interface Cycle {
  stops: number[];
  /** How many robots fly it. */
  robotCount: number;
}

export interface RoutingOptions {
  algorithm: Algorithm;
  seed: number;
  /** A fixed fleet. The goal is then the least stretch; the endurance stays a hard limit. */
  robots?: number;
  /** `best` searches for this long instead of for a fixed amount of work, so its results vary. */
  timeLimitSeconds?: number;
  /** Multiplies the work that `best` and `exact` may do. */
  effort?: number;
  /** Makes `best` give every walk the same period. */
  lockstep?: boolean;
  /** Walks for `best` to start from. They may break limits or leave vertices out. */
  start?: Walk[];
  /** With a fixed fleet, `best` then proves no lower bound, and gives 1. */
  skipsBound?: boolean;
  /** Changes to the tuning of `best`. */
  parameters?: SearchParameterChanges;
  pool?: Pool;
  /** An aborted `best` resolves with its best so far. The others reject with the signal's reason. */
  signal?: AbortSignal;
  onImprovement?(solution: RoutingSolution): void;
  onProgress?(fraction: number): void;
}
