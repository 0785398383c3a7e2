import type { Georeference } from '../../georef/georeference.ts';
import type { Plan } from '../../plan/plan.ts';
import type { SortiePath } from './sorties.ts';

export type PlacedPlan = Plan & { georeference: Georeference };

/** One flight in a target's own terms. */
export interface FormattedSortie {
  /** How it is too big for the target, such as "has 130 waypoints, and 99 fit". */
  excess?: string;
  /** The furthest that it puts the aircraft behind the plan, and ahead of it, in seconds. */
  mostLate: number;
  mostEarly: number;
  /** Something that the pilot should know about this file. */
  caution?: string;
  encode(): Uint8Array | string;
}

/** An autopilot or app that flies missions. */
export interface Target {
  extension: string;
  /** The least and greatest gimbal pitch that it takes, in degrees. */
  pitchRange(plan: Plan): [number, number];
  /** In metres a second. */
  mostSpeed: number;
  mostLaps(flight: SortiePath): number;
  format(flight: SortiePath, plan: PlacedPlan): FormattedSortie;
  /** How to load the files, and what to set before flying them. */
  instructions(plan: Plan): string[];
  cautions?(plan: Plan): string[];
}

export function excessOf(count: number, most: number, what: string): string | undefined {
  return count > most ? `has ${Math.ceil(count)} ${what}, and ${most} fit` : undefined;
}
