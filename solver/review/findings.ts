// What a review found that the operator should act on, and what it had to assume, in words.
import { length, type Vec3 } from '../geometry/vector.ts';
import type { Plan } from '../plan/plan.ts';
import { counted } from '../text/counted.ts';
import type { Approach } from './approaches.ts';
import type { Latencies } from './latency.ts';
import { ON_PAD_M, type PlacedFlight, type TakenPhoto } from './place-flight.ts';
import { zoomOf } from './real-coverage.ts';

/** An aircraft holds its own estimate of a waypoint better than this. */
export const NOTICED_OFFSET_M = 1;
const NOTICED_DATUM_M = 2;
/** The log is of the aircraft's estimate, which wavers by this much. */
const WAVER_M = 0.1;

/** Such as `3.0 m east and 1.2 m low`. */
export function offsetText(offset: Vec3): string {
  const sides = [
    ['east', 'west'],
    ['north', 'south'],
    ['high', 'low'],
  ];
  const parts = offset.flatMap((metres, axis) =>
    Math.abs(metres) < 0.25 ? [] : `${Math.abs(metres).toFixed(1)} m ${sides[axis][metres > 0 ? 0 : 1]}`,
  );
  return parts.length > 0 ? new Intl.ListFormat('en-GB').format(parts) : 'none';
}

function* flightWarnings(flight: PlacedFlight, label: string, plan: Plan): Generator<string> {
  const { offset, padMissM = 0, fittedZeroAltitude, sortie } = flight;
  if (offset && length(offset) > NOTICED_OFFSET_M) {
    yield `${label} has a steady offset from the plan, of ${offsetText(offset)}. That means a wrong pad or georeference: check both before flying again.`;
  }
  if (padMissM > ON_PAD_M && sortie) {
    yield `${label} took off ${padMissM.toFixed(0)} m from its pad. If the ground there is higher or lower, so was the whole flight.`;
  }
  const datumM = (fittedZeroAltitude ?? NaN) - (plan.georeference?.altitude ?? NaN);
  if (flight.source !== 'mrk' && Math.abs(datumM) > NOTICED_DATUM_M) {
    yield `${label} has altitudes with a steady offset of ${offsetText([0, 0, datumM])}. That is taken to be another datum, but a wrong pad would look the same.`;
  }
  if (flight.endsAloft)
    yield `${label} ends in the air: its log was cut off, as by a loss of power or of the radio. What it holds was read.`;
  if (flight.unplaced > 0) {
    yield `${label} has ${counted(flight.unplaced, 'photo')} whose height cannot be tied to the model. They are left out: give the flight's log too.`;
  }
  if (flight.photos.length === 0 && flight.unplaced === 0)
    yield `${label} records no photo. If the camera is not wired to the autopilot, give the card's photos.`;
  const seconds = sortie?.photoToPhoto;
  if (seconds && seconds.flownSeconds > seconds.plannedSeconds + 2) {
    const percent = Math.ceil(100 * (seconds.flownSeconds / seconds.plannedSeconds - 1));
    yield `${label} took ${percent}% longer than the plan allows, reserve included. Fit the aircraft's timing to a log, and plan again.`;
  }
}

interface Found {
  flights: readonly PlacedFlight[];
  nearestToModel: Approach | null;
  nearestBetweenDrones: Approach | null;
  latency: Latencies | null;
}

export function* reviewWarnings(
  plan: Plan,
  { flights, nearestToModel, nearestBetweenDrones, latency }: Found,
): Generator<string> {
  const { clearance, separation } = plan.limits;
  if (nearestToModel && nearestToModel.metres < clearance - WAVER_M) {
    yield `Flight ${nearestToModel.flights[0] + 1} came within ${nearestToModel.metres.toFixed(1)} m of the model, where the clearance is ${clearance} m.`;
  }
  if (nearestBetweenDrones && nearestBetweenDrones.metres < (separation ?? 0) - WAVER_M) {
    const which = nearestBetweenDrones.flights.map((flight) => flight + 1).join(' and ');
    yield `Flights ${which} came within ${nearestBetweenDrones.metres.toFixed(1)} m of each other, where the separation is ${separation} m.`;
  }
  for (const [index, flight] of flights.entries()) yield* flightWarnings(flight, `Flight ${index + 1}`, plan);
  if (latency?.hasSeveralClocks) {
    yield 'Some flights are on a clock with no zone, so latencies between them and the others are not measured. Give the logs of all, or the photos of all.';
  }
}

export function* reviewNotes(plan: Plan, flights: readonly PlacedFlight[]): Generator<string> {
  const photos = flights.flatMap((flight) => flight.photos);
  const some = (isOne: (photo: TakenPhoto) => boolean | undefined): string | undefined => {
    const count = photos.filter(isOne).length;
    return count > 0 ? counted(count, 'photo') : undefined;
  };
  const planned = some(({ isAimPlanned }) => isAimPlanned);
  if (planned)
    yield `No gimbal angle is recorded for ${planned}, so the plan's is taken. A gimbal that did not move would not show.`;
  const unaimed = some(({ pitch }) => pitch === undefined);
  if (unaimed) yield `Coverage leaves out ${unaimed} with no gimbal angle and no viewpoint to take one from.`;
  const zoomed = some((photo) => zoomOf(photo, plan.camera) > 1);
  if (zoomed)
    yield `A longer lens than the plan's took ${zoomed}, so less of the surface is counted for each.`;
  for (const [index, { gimbalOffset, fittedZeroAltitude }] of flights.entries()) {
    if (gimbalOffset !== 0)
      yield `Flight ${index + 1}: the gimbal's yaw reads ${Math.abs(gimbalOffset).toFixed(0)}° too far ${gimbalOffset > 0 ? 'right' : 'left'} throughout, and is corrected.`;
    if (fittedZeroAltitude !== undefined)
      yield `Flight ${index + 1} has no heights above the take-off, so its altitudes are fitted to the viewpoints: the model's ground is at ${fittedZeroAltitude.toFixed(1)} m in their datum.`;
  }
}
