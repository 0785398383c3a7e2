import type { MovingCapture } from '../../aircraft/flight-time.ts';
import type { Georeference } from '../../georef/georeference.ts';
import type { Plan } from '../../plan/plan.ts';
import type { SortiePath } from './sorties.ts';

export type PlacedPlan = Plan & { georeference: Georeference };

/** One flight in a target's own terms. */
export interface FormattedSortie {
  /** How it is too big for the target, such as "has 130 waypoints, and 99 fit". */
  excess?: string;
  /** The furthest that it puts the aircraft behind its times in still air, in seconds. */
  mostLate: number;
  /** Something that the pilot should know about this file. */
  caution?: string;
  encode(): Uint8Array | string;
}

/** A setting of the autopilot, in its own name and unit. */
export interface Parameter {
  name: string;
  value: number;
  type: 'int8' | 'int16' | 'int32' | 'float';
  /** What rests on it. */
  purpose: string;
}

/** An autopilot or app that flies missions. */
export interface Target {
  extension: string;
  /** The least and greatest gimbal pitch that it takes, in degrees. */
  pitchRange(plan: {
    aircraft?: string;
    camera: Pick<Plan['camera'], 'minPitch' | 'maxPitch'>;
  }): [number, number];
  /** In metres a second. */
  mostSpeed: number;
  mostLaps(flight: SortiePath): number;
  format(flight: SortiePath, plan: PlacedPlan): FormattedSortie;
  /** How to load the files, and what to set before flying them. */
  instructions(plan: Plan): string[];
  cautions?(plan: Plan): string[];
  /** Throws if it cannot take photos on the move in that way. */
  checkMoving?(moving: MovingCapture, label: string): void;
  /** Whether it turns evenly from one waypoint to the next, and so is still turning at each photo. */
  turnsEvenly?: boolean;
  /** For an autopilot whose timing and safety rest on parameters that no mission can set. */
  parameters?: {
    of(plan: Plan, drone: number): Parameter[];
    extension: string;
    encode(parameters: readonly Parameter[]): string;
  };
}

export function excessOf(count: number, most: number, what: string): string | undefined {
  return count > most ? `has ${Math.ceil(count)} ${what}, and ${most} fit` : undefined;
}
