// Recordings to flights in the plan's frame. No model is needed for this.
import { InputError } from '../errors.ts';
import type { Georeference } from '../georef/georeference.ts';
import type { Plan } from '../plan/plan.ts';
import { excerpt } from '../text/decode.ts';
import { onSite } from './local-recording.ts';
import { matchRadiusM } from './matching.ts';
import { placeFlight, type PlacedFlight } from './place-flight.ts';
import type { Flown, SkippedFile } from './recording.ts';
import { joinSameFlights } from './same-flight.ts';
import { splitFlights } from './split-flights.ts';

export interface Flights {
  /** In order of time. */
  flights: PlacedFlight[];
  skipped: SkippedFile[];
  notes: string[];
  warnings: string[];
}

const SKIPPED_NAMED = 12;
const USUAL_STANDOFF_M = 12;

export function originOf({ georeference }: Plan): Georeference {
  if (georeference) return georeference;
  throw new InputError(
    'The plan has no georeference, so photos and logs cannot be placed on it.',
    'Review the plan from which the missions were exported.',
  );
}

/** One line for each of the first few. */
export function skippedLines(skipped: readonly SkippedFile[]): string[] {
  const lines = skipped.slice(0, SKIPPED_NAMED).map(({ name, reason }) => `${excerpt(name, 300)}: ${reason}`);
  return skipped.length > SKIPPED_NAMED
    ? [...lines, `and ${skipped.length - SKIPPED_NAMED} more files`]
    : lines;
}

export function startOf({ track, photos }: PlacedFlight): number {
  return track.at(0)?.t ?? photos.at(0)?.time ?? 0;
}

export function flightsOf(
  plan: Plan,
  flown: Flown,
  standoffM = plan.shooting?.standoff ?? USUAL_STANDOFF_M,
): Flights {
  const origin = originOf(plan);
  const parts = flown.recordings.map((recording) => onSite(recording, plan, origin));
  const skipped = [...parts.flatMap((part) => part.skipped), ...flown.skipped];
  const { joined, notes, warnings } = joinSameFlights(parts.flatMap(({ local }) => local ?? []));
  const radiusM = matchRadiusM(standoffM);

  const flights = joined.flatMap((recording) => {
    const own = splitFlights(recording);
    if (own.length === 0)
      skipped.push({
        name: recording.name,
        reason: 'It holds no photo, and the aircraft never left the ground.',
      });
    // An ellipsoid's heights are up to 100 m from the sea's, so the origin's altitude is no guide to them.
    const stated = recording.source === 'mrk' ? undefined : (origin.altitude ?? undefined);
    const placed = own.map((flight) => placeFlight(flight, plan, radiusM, stated));
    // A flight that follows no plan takes its zero from the same camera's other flights.
    const fitted = placed.find(
      ({ fittedZeroAltitude }) => fittedZeroAltitude !== undefined,
    )?.fittedZeroAltitude;
    return placed.map((flight, index) =>
      fitted === undefined || flight.sortie ? flight : placeFlight(own[index], plan, radiusM, fitted),
    );
  });
  if (flights.length === 0) {
    throw new InputError(
      ['None of the files holds a flight or a photo of this site.', ...skippedLines(skipped)].join('\n'),
      "Give this plan's geotagged photos, or the log of its flight.",
    );
  }
  return {
    flights: flights.sort((a, b) => startOf(a) - startOf(b)),
    skipped,
    notes,
    warnings: [...parts.flatMap((part) => part.warnings), ...warnings],
  };
}
