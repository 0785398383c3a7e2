// Every tuning value of the default solver, with its default and its range.
//
// Work is a count of stops and legs looked at, which stands in for time so that a search is repeatable.
// The demand of a vertex is an estimate of the share of one robot that it takes up.
import { z } from 'zod';
import {
  count,
  fraction,
  growth,
  nonNegative,
  parametersOf,
  positive,
  properFraction,
} from '../parameters.ts';

/** How much work a search gets. */
const budget = z.strictObject({
  /** The work for 100 vertices. */
  workAt100Vertices: positive(400_000_000),
  /** Work grows as the number of vertices to this power, up to 100 vertices. */
  exponentBelow100: positive(1.3),
  /** And to this power from there on. */
  exponentFrom100: positive(0.66),
  /** The share of the work that is used on a tiny instance once its number of robots is proved optimal. */
  shareOnceProved: properFraction(0.005),
  /** The states that the exact search may look at, on a tiny instance with whole-number times. */
  exactStates: positive(2_000_000),
  /** The same where times must be rounded, and less is to be gained. */
  exactStatesIfRounded: positive(300_000),
});

/** When each phase ends, as a fraction of the whole budget. */
const phases = z
  .strictObject({
    /** The search for fewer robots. */
    fewerUntil: properFraction(0.75),
    /** The search for the least stretch. The rest of the budget shortens the routes. */
    tighterUntil: properFraction(0.92),
    /** The share of the work that a phase did not need which goes to the next. */
    carriedOver: fraction(0.35),
    /** In lockstep: the first search, in which each route still has its own period. */
    lockstepFreeUntil: properFraction(0.3),
    /** In lockstep: winning the margin that giving the routes a common period will use up. */
    lockstepMarginUntil: properFraction(0.35),
    /** In lockstep: both of those, when the caller gave feasible walks to start from. */
    lockstepWarmUntil: properFraction(0.05),
    /** In lockstep: winning back the robots that the common period cost. */
    lockstepFewerUntil: properFraction(0.78),
  })
  .refine(
    (ends) =>
      Math.max(ends.fewerUntil, ends.lockstepFewerUntil) < ends.tighterUntil &&
      Math.max(ends.lockstepMarginUntil, ends.lockstepWarmUntil) < ends.lockstepFewerUntil &&
      ends.lockstepFreeUntil < ends.lockstepMarginUntil,
    'Each phase must end after the one before it',
  );

/** Searchers work side by side, and compare results after each round. */
const rounds = z.strictObject({
  /** Fixed, so that results do not depend on the cores. Under a time limit there is at least one for each core. */
  searchers: count(4),
  /** The rounds that the budget is divided into. */
  perSearch: count(32),
  /** The least work in one searcher's round. */
  leastWork: positive(2_000),
  /** The most, which bounds the wait for an abort or a time limit. */
  mostWork: positive(20_000_000),
  /** A shorter round runs on the calling thread, since it would end before a worker received it. */
  leastWorkForWorker: nonNegative(300_000),
  /** Roughly what one core does. It only sizes the rounds under a time limit. */
  workPerSecond: positive(100_000_000),
});

/** When a phase ends early or late. */
const stopping = z.strictObject({
  /** A phase has stalled after this share of the whole budget without progress. */
  stalledAfter: positive(0.25),
  /** It counts as progress when the unserved demand falls to this share of its lowest so far. */
  progressRatio: fraction(0.9),
  /** An attempt to do with one robot fewer has stalled once this share of its work has brought no progress. */
  attemptStalledAfter: fraction(0.4),
  /** It gets at least this share of the whole budget. */
  leastAttempt: nonNegative(0.12),
  /**
   * A stalled attempt is dropped if it leaves more demand per robot unserved than this, over the square root of the
   * share of the budget that it has used. So the nearer the miss, the longer it goes on.
   */
  giveUpAboveDemand: nonNegative(0.016),
  /** The extra work that a near miss can get, as a share of the phase's own. */
  extensionShare: nonNegative(3),
  /** And the most that it can be. */
  mostExtensionWork: nonNegative(600_000_000),
});

/** The step is the share by which all limits shrink for the next attempt at a lower stretch. */
const tightening = z.strictObject({
  /** The step at the start, and the largest with which a round begins. */
  firstStep: properFraction(0.04),
  /** The smallest step, and the smallest fall in stretch that counts as progress. */
  leastStep: properFraction(0.002),
  /** The factor on the step after a round that found a better solution. */
  growthAfterSuccess: growth(1.2),
  /** And after one that did not. */
  decayAfterFailure: properFraction(0.7),
  /** Within a round, a success that took less than this share of its work was easy. */
  easyShare: fraction(0.125),
  /** The factor on the step after an easy success. */
  growthIfEasy: growth(1.5),
  /** The largest step that easy successes can lead to. */
  mostStep: properFraction(0.1),
});

/** How searchers that have stalled start again. */
const restart = z.strictObject({
  /** The rounds without progress after which a searcher restarts. The most promising one gets twice as many. */
  patience: count(2),
  /** Up to this fraction of a phase, a quarter of the searchers follow the best one, and then half. */
  exploreUntil: fraction(0.3),
  /** From this fraction on, all do. */
  convergeFrom: fraction(0.8),
  /** The most routes that a partial restart replaces. */
  mostRoutesReplaced: count(3),
  /** The chance that it moves a robot from one route to another instead. */
  chanceToMoveRobot: fraction(0.25),
  /** The constructions that a restart chooses from. */
  constructions: count(4),
  /** No searcher restarts from nothing if a construction costs this many rounds, since it could not catch up. */
  mostRoundsPerConstruction: positive(4),
});

/** The greedy construction of first solutions. */
const construction = z.strictObject({
  /** Up to this many vertices, several constructions run on the calling thread, and beyond it only the first. */
  mostVerticesOnCaller: nonNegative(200),
  /** How many do. */
  triesOnCaller: count(6),
  /** The chance that a construction puts several robots on each route. */
  chanceOfSharedRoutes: fraction(0.3),
  /** The same with a depot, where it pays more often: one robot flies while another changes its battery. */
  chanceOfSharedRoutesWithDepot: fraction(0.55),
  /** With a fixed fleet, the chance that all routes are opened at once, far apart. */
  chanceToSpread: fraction(0.4),
  /** A route is unrolled once the vertices left can wait at least this many times its capacity. */
  leastUnrollRatio: positive(1.7),
  /** Each construction adds a random amount up to this to that ratio. */
  unrollRatioRange: nonNegative(0.6),
  /** The ratio of the very first construction: the one that most often needs the fewest robots. */
  firstUnrollRatio: positive(2.3),
  /** A single tour gets another long search for each of these ratios by which it nearly saves a robot. */
  tourRetryRatios: z.array(z.number().min(1)).default([1.06, 1.015, 1.01]),
  /** The Lin-Kernighan kicks of such a search, for each vertex. */
  tourRetryKicksPerVertex: count(12),
  /** And the kicks that it gets besides. */
  tourRetryBaseKicks: count(2000),
});

/** What is worked out about each vertex before the search. */
const neighbourhood = z.strictObject({
  /** The length of each vertex's list of nearest vertices. */
  size: count(32),
  /** Demand is estimated from the nearest vertices whose limit is at most this many times the vertex's own. */
  peerLimitRatio: positive(2),
});

/** The choice of a move, and whether its result is accepted. */
const annealing = z.strictObject({
  /** In demands of the median vertex. */
  temperature: nonNegative(0.1),
  /** The penalty for leaving a vertex unserved starts at this many times its demand. */
  firstPenalty: positive(2),
  /** It rises by this share of the vertex's demand and of the median demand, whenever the vertex does not fit. */
  penaltyGrowth: nonNegative(0.08),
  /** The share of that rise that carries over to the next round. */
  penaltyKept: fraction(0.8),
  /** The chance that a step is centred on an unserved vertex, while there is one. */
  chanceOfUnservedCentre: fraction(0.5),
  /** The chance that such a step forces the vertex into a route and ejects others. Else it removes strings. */
  chanceToForce: fraction(0.3),
  /** The chance that a step centred on a served vertex is a 2-opt move. */
  chanceToReverse: fraction(0.15),
  /** The chance that it reshapes the whole route. The remaining steps remove strings. */
  chanceToReshape: fraction(0.03),
  /** How many unserved vertices one step tries to insert. */
  mostOffered: count(6),
  /** A route's cost is its stretch with this weight, and its length with the rest. */
  weightOfStretch: fraction(0.3),
  /** The cost, in robots, of a route getting e times as many stops, which slows every later step. */
  costOfGrowth: nonNegative(0.02),
  /** With more vertices unserved than this, progress is steady, and the best state is not saved at each step. */
  mostUnservedToRecord: nonNegative(50),
  /** In the last phase a route's length is weighted by its stretch to this power, so the tightest gains most. */
  stretchExponent: nonNegative(6),
  /** Added to that weight, so that routes with a wide margin are shortened too. */
  leastRouteWeight: nonNegative(0.2),
});

/** String removal. */
const ruin = z.strictObject({
  /** The stops that a step removes, roughly, on average. */
  meanStopsRemoved: positive(4.5),
  /** The most strings that they come from. */
  mostStrings: count(3),
  /** The chance that a stop within a string is left in place. */
  chanceToSkipStop: fraction(0.1),
  /** The chance that vertices lose all their stops, and not only those in the strings. */
  chanceToRemoveAllStops: fraction(0.4),
});

/** Putting a vertex into a route. */
const insertion = z.strictObject({
  /** The chance of overlooking one leg of a route, so that a step does not just undo its ruin. */
  chanceToBlink: fraction(0.15),
  /** The chance that a vertex's visits may be its whole limit apart. */
  chanceOfNoHeadroom: fraction(0.5),
  /** Otherwise a random share of the limit, up to this, is kept free for later insertions. */
  mostHeadroom: properFraction(0.25),
  /** The weight of the rise in a route's stretch, when the new vertex would be its tightest. */
  weightOfTightening: nonNegative(0.3),
  /** With more routes than this, a vertex is offered only to those that serve its neighbours. */
  mostRoutesScanned: count(10),
});

/** Changes to a route as a whole. */
const reshape = z.strictObject({
  /** Limits how long a route grows. A longer one wastes fewer visits, but every change to it costs more. */
  mostStopsPerVertex: positive(6),
  /** A route is unrolled only if this share of its vertices can then be visited less often. */
  leastShareThinned: fraction(0.1),
  /** The most legs tried for a new depot visit. */
  depotLegsTried: count(24),
});

/** The choice of a period that all routes have in common. */
const lockstep = z.strictObject({
  /** It is at most this many times the longest limit, unless a route is longer still. */
  mostPeriodOverLimit: positive(2),
  /** The most laps of a route in it, since a walk lists every lap. */
  mostLaps: count(200),
  /** How many periods are compared. */
  periodsScanned: count(300),
  /** A period twice as long must waste this much less of a robot to be preferred. */
  costOfDoubling: nonNegative(0.012),
  /** The largest share by which it changes from one attempt to the next. */
  mostDrift: properFraction(0.05),
});

const schema = z.strictObject({
  budget: budget.prefault({}),
  phases: phases.prefault({}),
  rounds: rounds.prefault({}),
  stopping: stopping.prefault({}),
  tightening: tightening.prefault({}),
  restart: restart.prefault({}),
  construction: construction.prefault({}),
  neighbourhood: neighbourhood.prefault({}),
  annealing: annealing.prefault({}),
  ruin: ruin.prefault({}),
  insertion: insertion.prefault({}),
  reshape: reshape.prefault({}),
  lockstep: lockstep.prefault({}),
});

export type SearchParameters = z.output<typeof schema>;
export type SearchParameterChanges = z.input<typeof schema>;

/** The defaults, with any changes checked and applied. */
export function searchParameters(changes: SearchParameterChanges = {}): SearchParameters {
  return parametersOf(schema, changes);
}
