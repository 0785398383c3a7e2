// What every reader's result goes through: values that cannot be true are dropped, and the rest are put in order.
import type { Fix, RecordedPhoto, Recording } from '../recording.ts';
import { median } from '../statistics.ts';

/** A file that cannot be used. The message is a sentence about "it". */
export class Unreadable extends Error {}

/** Fast enough to time a leg, and few enough to keep in a project. */
const LEAST_FIX_SECONDS = 0.15;
const MOST_HEIGHT_M = 20_000;
/** The year 2100. */
const MOST_SECONDS = 4.1e9;
const METRES_PER_DEGREE = 111_200;
/** A fix that is this far from the middle of its neighbours, and further than any drone flies in the time, is damaged. */
const SPIKE = { leastM: 5, speed: 50, neighbours: 2, seconds: 3600 };

/** DJI's code for a fixed solution, in a photo and in an .MRK. */
export const RTK_FIXED = 50;

const GPS_EPOCH_SECONDS = 315_964_800;
const WEEK_SECONDS = 604_800;
/** Since 2017. */
const LEAP_SECONDS = 18;

export function utcOfGps(week: number, secondsOfWeek: number): number {
  return GPS_EPOCH_SECONDS + WEEK_SECONDS * week + secondsOfWeek - LEAP_SECONDS;
}

/** Receivers write 0, 0 until they have a fix. */
export function isPlace(latitude: number, longitude: number): boolean {
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 && Math.hypot(latitude, longitude) > 1e-5;
}

function toDecimals(value: number, decimals: number): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals + 0;
}

function within(value: number | undefined, most: number): number | undefined {
  return value !== undefined && Math.abs(value) <= most ? toDecimals(value, 3) : undefined;
}

function tidyPhoto(photo: RecordedPhoto): RecordedPhoto {
  const tidied: RecordedPhoto = {
    name: photo.name,
    time: within(photo.time, MOST_SECONDS),
    latitude: photo.latitude,
    longitude: photo.longitude,
    height: within(photo.height, MOST_HEIGHT_M),
    altitude: within(photo.altitude, MOST_HEIGHT_M),
    rtkAltitude: within(photo.rtkAltitude, MOST_HEIGHT_M),
    heading: within(photo.heading, 720),
    pitch: within(photo.pitch, 180),
    missionPitch: within(photo.missionPitch, 180),
    aircraftHeading: within(photo.aircraftHeading, 720),
    focalLength: Math.abs(within(photo.focalLength, 10_000) ?? 0) || undefined,
  };
  return Object.fromEntries(
    Object.entries(tidied).filter(([, value]) => value !== undefined),
  ) as RecordedPhoto;
}

/** Most logs have no checksums, and one changed bit would be a near miss with a wall. */
function isSpike(fix: Fix, index: number, track: readonly Fix[]): boolean {
  const around = track.slice(Math.max(0, index - SPIKE.neighbours), index + SPIKE.neighbours + 1);
  const [seconds, north, east, up] = fix.map((value, part) =>
    Math.abs(value - median(around.map((other) => other[part]))),
  );
  const awayM = Math.hypot(north * METRES_PER_DEGREE, east * METRES_PER_DEGREE, up);
  const stepSeconds = median(around.slice(1).map((other, step) => Math.abs(other[0] - around[step][0]))) || 0;
  return seconds > SPIKE.seconds || awayM > SPIKE.leastM + SPIKE.speed * stepSeconds;
}

function tidyTrack(track: readonly Fix[]): Fix[] {
  const sound = track
    .filter(
      ([time, latitude, longitude, height]) =>
        Math.abs(time) <= MOST_SECONDS && isPlace(latitude, longitude) && Math.abs(height) <= MOST_HEIGHT_M,
    )
    .filter((fix, index, all) => !isSpike(fix, index, all))
    .sort((a, b) => a[0] - b[0]);
  const kept: Fix[] = [];
  for (const [index, [time, latitude, longitude, height]] of sound.entries()) {
    const leastSeconds = index === sound.length - 1 ? LEAST_FIX_SECONDS / 10 : LEAST_FIX_SECONDS;
    if (time - (kept.at(-1)?.[0] ?? -Infinity) < leastSeconds) continue;
    kept.push([
      toDecimals(time, 3),
      toDecimals(latitude, 8),
      toDecimals(longitude, 8),
      toDecimals(height, 3),
    ]);
  }
  return kept;
}

export function tidy(recording: Recording): Recording {
  const photos = recording.photos
    .filter(({ latitude, longitude }) => isPlace(latitude, longitude))
    .map(tidyPhoto);
  const unplaced = recording.photos.length - photos.length;
  return {
    ...recording,
    track: tidyTrack(recording.track),
    photos: photos.sort((a, b) => (a.time ?? 0) - (b.time ?? 0)),
    warnings: [
      ...recording.warnings,
      ...(unplaced > 0 ? [`${recording.name} has no position for ${unplaced} of its photos.`] : []),
    ],
  };
}

/** Sound logs often stop in the middle of a record, so bytes at the very end are no sign of damage. */
export function damageWarnings(name: string, skippedBytes: number): string[] {
  return skippedBytes > 0
    ? [`${name} is damaged: ${skippedBytes} bytes were passed over, and the rest was read.`]
    : [];
}
