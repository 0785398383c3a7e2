import type { Plan, TrackPoint } from './plan.ts';
import { spanOf, type Span, type Timetable } from './timetable.ts';
import { sortiesOf } from './track.ts';

/** What a crew asks first, over the span of the timetable. */
export interface CrewFigures {
  span: Span;
  drones: number;
  flights: number;
  airSeconds: number;
  /** Undefined where the plan has no battery limit. */
  batteries: number | undefined;
  photos: number;
  /** From the first take-off to the last landing. */
  finishSeconds: number;
}

function photosOn(points: readonly TrackPoint[]): number {
  return points.filter(({ photo }) => photo !== undefined).length;
}

export function crewFigures(plan: Plan, { launches, batteries }: Timetable): CrewFigures {
  const span = spanOf(plan);
  const figures = { flights: 0, airSeconds: 0, photos: 0, finishSeconds: 0 };
  for (const [index, drone] of plan.drones.entries()) {
    const photosBySortie = sortiesOf(drone).map(photosOn);
    if (photosBySortie.length === 0) {
      figures.flights++;
      figures.airSeconds += span.seconds;
      figures.photos += Math.round((photosOn(drone.track) * span.seconds) / drone.period);
      figures.finishSeconds = Math.max(figures.finishSeconds, span.seconds);
      continue;
    }
    for (const { sortie, takeOff, landing } of launches.filter((launch) => launch.drone === index)) {
      figures.flights++;
      figures.airSeconds += landing - takeOff;
      figures.photos += photosBySortie[sortie];
      figures.finishSeconds = Math.max(figures.finishSeconds, landing);
    }
  }
  const hasBatteries = plan.limits.endurance !== null;
  return { span, drones: plan.drones.length, batteries: hasBatteries ? batteries : undefined, ...figures };
}

/** Whole minutes, and never none. */
export function minutesOf(seconds: number): number {
  return Math.max(1, Math.round(seconds / 60));
}
