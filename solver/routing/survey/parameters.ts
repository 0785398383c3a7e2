// The tuning of the survey solver, with defaults and ranges.
import { z } from 'zod';
import { count, fraction, growth, nonNegative, positive } from '../parameters.ts';

export const surveySchema = z.strictObject({
  /** The steps of ruin and recreate for each vertex. */
  stepsPerVertex: positive(120),
  /** The steps that any problem gets besides. */
  baseSteps: positive(4000),
  /** The Lin-Kernighan kicks for each vertex, each time that a tour is shortened. */
  kicksPerVertex: nonNegative(1),
  /** How many places on the giant tour are tried as the start of its first sortie. */
  splitStarts: count(12),
  /** If this factor on the endurance would save a sortie, the search also starts from those overlong sorties. */
  enduranceRelaxation: growth(1.04),
  /** A vertex is inserted beside one of this many nearest vertices, or next to the depot. */
  neighbours: count(12),
  /** The most sorties whose first and last legs are tried too. */
  sortieEndsTried: count(6),
  /** The most strings that a step removes. */
  mostStrings: count(3),
  /** The most vertices in a string. */
  longestString: count(8),
  /** The chance of overlooking a place, so that a step does not just undo its ruin. */
  chanceToBlink: fraction(0.03),
  /** With several robots, the chance that a step moves whole sorties between them. */
  chanceToReassign: fraction(0.04),
  /** The first temperature, in mean times from a vertex to its nearest. */
  firstTemperature: positive(0.25),
  /** The last, in the same unit. */
  lastTemperature: positive(0.01),
  /** The first cost of each second over the endurance. It rises while some sortie is over, and falls otherwise. */
  overrunWeight: positive(4),
  /** The factor by which it does so at each step. */
  overrunWeightGrowth: growth(1.003),
  /** With several robots, the search aims this share below the best finishing time, and less as it cools. */
  finishAim: fraction(0.02),
  /** The first cost of each second that a robot finishes later than that. */
  firstLatenessWeight: positive(1),
  /** The last. */
  lastLatenessWeight: positive(30),
  /** With several robots, the share of the steps kept for lowering the effort at the finishing time found. */
  effortShare: fraction(0.15),
});

export type SurveyParameters = z.output<typeof surveySchema>;
export type SurveyParameterChanges = z.input<typeof surveySchema>;
