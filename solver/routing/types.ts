/** Where robots recharge. Every walk must then stop there. */
export interface Depot {
  /** A vertex of the problem. Its own latency limit is ignored, and any number of robots may be there at once. */
  vertex: number;
  /** The longest time from leaving the depot to arriving there again. */
  endurance: number;
  /** The least hold at each visit to the depot. */
  turnaround: number;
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
}

/** One robot's route, repeated for ever. Its last stop leads back to its first. */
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
