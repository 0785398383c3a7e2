// The tuning of the search for the least effort, with defaults and ranges.
import { z } from 'zod';
import { count, fraction, nonNegative, positive } from '../parameters.ts';

/** What a crew prefers, each as the share of effort that it is worth. */
const preferences = z.strictObject({
  /** Launches at the same times each flying day, where no limit is under a day. */
  wholeDays: nonNegative(0.1),
  /** Such a calendar that repeats on the same days of the week. */
  wholeWeeks: nonNegative(0.01),
  /** Launches a whole number of minutes apart. */
  wholeMinutes: nonNegative(0.01),
  /** One sortie fewer in the period. */
  perSortie: nonNegative(0.0004),
  /** The most sorties that make a short timetable. */
  shortTimetable: count(32),
  /** A short timetable. One twice as long counts twice. */
  perLongTimetable: nonNegative(0.03),
  /** Fewer visits, by as many as the limits need. */
  perNeededVisits: nonNegative(0.02),
});

/** The search with launches at fixed times. */
const periodic = z.strictObject({
  /** Its work, in legs looked at, for each vertex. */
  workPerVertex: positive(120_000),
  /** The most launch intervals in a period. */
  mostIntervals: count(60),
  /** How many patterns of launches are filled by greedy insertion, the best by estimate first. */
  patternsBuilt: count(20),
  /** The work after which no more are filled, for each vertex. */
  buildWorkPerVertex: positive(80_000),
  /** How many of those get a short search. The best of them gets the rest of the work. */
  patternsSearched: count(4),
  /** The share of the work for those short searches. */
  trialShare: fraction(0.4),
  /** The most vertices that a step removes and inserts again. */
  mostRemoved: count(8),
  /** The chance of overlooking a place, so that a step does not just undo its ruin. */
  chanceToBlink: fraction(0.03),
  /** A sortie of the greatest length costs this share more for each second, which evens out the sorties. */
  balance: nonNegative(0.05),
  /** Each further sortie of an interval costs this share more for each second, which helps to empty the last. */
  laterSlotCost: nonNegative(0.15),
  /** The first temperature, in mean times from a vertex to its nearest. */
  firstTemperature: positive(0.3),
  /** The last, in the same unit. */
  lastTemperature: positive(0.02),
});

/** The search in which the hold at the depot is free, and a sortie may visit a vertex more than once. */
const freeHold = z.strictObject({
  /** Its work, in stops and legs looked at, for each vertex. */
  workPerVertex: positive(200_000),
  /** The work that any problem gets besides. */
  baseWork: nonNegative(20_000_000),
  /** It is skipped if sorties at fixed times take less than this share of the shortest limit. */
  leastSortieShare: nonNegative(0.03),
  /** The share of the work for a short search from each start. The best of them gets the rest. */
  trialShare: fraction(0.5),
  /** The chance that a step lengthens the hold, and inserts anew the vertices that are then late. */
  chanceToLengthen: fraction(0.25),
  /** The mean change of the hold in a step, in mean legs. */
  holdChange: positive(1.5),
  /** The chance that a step is a 2-opt move. */
  chanceToReverse: fraction(0.1),
  /** The chance that it reshapes the whole walk. The remaining steps remove strings. */
  chanceToReshape: fraction(0.05),
  /** A step that leaves more vertices than this to be inserted is given up. */
  mostPending: count(20),
  /** The first temperature, as a share of the effort of a mean leg. */
  firstTemperature: positive(0.3),
  /** The last, in the same unit. */
  lastTemperature: positive(0.02),
});

export const effortSchema = z.strictObject({
  preferences: preferences.prefault({}),
  periodic: periodic.prefault({}),
  freeHold: freeHold.prefault({}),
  /** A repeated survey is tried if the limits need at least this share of its visits. */
  leastNeededShareForSurvey: fraction(0.7),
});

export type EffortParameters = z.output<typeof effortSchema>;
export type EffortParameterChanges = z.input<typeof effortSchema>;
