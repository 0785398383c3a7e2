// A log or a card may hold several flights. Each has its own pad, and its own errors of height and heading.
import { distance } from '../geometry/vector.ts';
import type { LocalPhoto, LocalRecording, TimedPosition } from './local-recording.ts';
import { leastBy } from './statistics.ts';

/** An aircraft that keeps within this for so long, near the height of its take-off, is on the ground. */
const AT_REST = { metres: 1, seconds: 8, heightM: 2 };
/** Nearer than this to where it stood, it has not left or has arrived. */
const OFF_GROUND_M = 0.25;
/** A landing and a change of battery take longer, and no leg between two photos does. */
const BETWEEN_FLIGHTS_SECONDS = 120;

/** A log that ends lower than this may have landed: the height drifts during a flight. */
export const LANDED_HEIGHT_M = 3;

function flownPart(track: readonly TimedPosition[]): TimedPosition[] {
  const [first, last] = [track[0], track[track.length - 1]];
  if (track.every(({ position }) => distance(position, first.position) < 2 * AT_REST.metres)) return [];
  const hasLeft = ({ position }: TimedPosition, ground: TimedPosition): boolean =>
    Math.abs(ground.position[2]) > LANDED_HEIGHT_M ||
    Math.abs(position[2] - ground.position[2]) > OFF_GROUND_M ||
    distance(position, ground.position) > 2 * AT_REST.metres;
  const start = track.findIndex((point) => hasLeft(point, first));
  const end = track.findLastIndex((point) => hasLeft(point, last));
  return track.slice(Math.max(0, start - 1), end + 2);
}

function flownTracks(track: readonly TimedPosition[]): TimedPosition[][] {
  const parts: TimedPosition[][] = [[]];
  let rest = track.at(0);
  for (const point of track) {
    const part = parts[parts.length - 1];
    const isLow = Math.abs(point.position[2]) < AT_REST.heightM;
    if (!rest || !isLow || distance(point.position, rest.position) > AT_REST.metres) rest = point;
    const hasRested = point.t - rest.t >= AT_REST.seconds;
    if (hasRested || point.t - (part.at(-1)?.t ?? point.t) > BETWEEN_FLIGHTS_SECONDS) {
      parts.push([point]);
      rest = point;
    } else part.push(point);
  }
  return parts
    .filter((part) => part.length > 1)
    .map(flownPart)
    .filter((part) => part.length > 1);
}

function burstsOf(photos: readonly LocalPhoto[]): LocalPhoto[][] {
  const bursts: LocalPhoto[][] = [];
  for (const [index, photo] of photos.entries()) {
    if (index === 0 || (photo.time ?? 0) - (photos[index - 1].time ?? 0) > BETWEEN_FLIGHTS_SECONDS)
      bursts.push([]);
    bursts[bursts.length - 1].push(photo);
  }
  return bursts;
}

export function splitFlights(recording: LocalRecording): LocalRecording[] {
  const flights = flownTracks(recording.track).map((track): LocalRecording => ({
    ...recording,
    track,
    photos: [],
  }));
  if (flights.length === 0)
    return burstsOf(recording.photos).map((photos) => ({ ...recording, track: [], photos }));
  for (const photo of recording.photos) {
    const time = photo.time ?? 0;
    leastBy(flights, ({ track }) =>
      Math.max(track[0].t - time, time - track[track.length - 1].t),
    )?.photos.push(photo);
  }
  return flights;
}
