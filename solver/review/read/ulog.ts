// A PX4 .ulg log. The simulator's ground truth topics are not read.
import type { Fix, RecordedPhoto, Recording } from '../recording.ts';
import { indexAtTime, median } from '../statistics.ts';
import { aimOfQuaternion, isAircraftAttitude, type Aim } from './attitude.ts';
import { damageWarnings } from './tidy.ts';
import { ulogTopics, type Sample } from './ulog-topics.ts';

const TOPICS = [
  'vehicle_global_position',
  'vehicle_attitude',
  'vehicle_gps_position',
  'sensor_gps',
  'home_position',
  'camera_capture',
  'camera_trigger',
] as const;

/** A result of -1 means only that the camera has no way to answer. */
const CAPTURE_FAILED = 0;

function secondsOf({ timestamp }: Sample): number {
  return Number(timestamp) / 1e6;
}

function aimOf(sample: Sample | undefined): Aim | undefined {
  return Array.isArray(sample?.q) ? aimOfQuaternion(sample.q.map(Number)) : undefined;
}

export function readUlog(name: string, bytes: Uint8Array): Recording {
  const { topics, skippedBytes } = ulogTopics(bytes, TOPICS);
  const all = (topic: (typeof TOPICS)[number]): Sample[] => topics.get(topic) ?? [];
  const latest = (topic: (typeof TOPICS)[number], sample: Sample): Sample | undefined =>
    all(topic)[Math.max(0, indexAtTime(all(topic), secondsOf, secondsOf(sample)))];

  const timed = [...all('vehicle_gps_position'), ...all('sensor_gps')].filter(
    (fix) => Number(fix.time_utc_usec) > 0,
  );
  const bootTime = median(timed.map((fix) => Number(fix.time_utc_usec) / 1e6 - secondsOf(fix)));
  const positions = all('vehicle_global_position');
  // The estimate's altitude is metres from the receiver's own, so the home point's is the one to take off.
  const placeOf = (place: Sample, at: Sample) => ({
    time: (bootTime || 0) + secondsOf(at),
    latitude: Number(place.lat),
    longitude: Number(place.lon),
    altitude: Number(place.alt),
    height: Number(place.alt) - Number((latest('home_position', at) ?? positions.at(0))?.alt),
  });

  const captures = all('camera_capture');
  const shots =
    captures.length > 0 ? captures.filter(({ result }) => result !== CAPTURE_FAILED) : all('camera_trigger');
  const aimed = shots.map((shot) => {
    const aircraft = aimOf(latest('vehicle_attitude', shot));
    const place = 'lat' in shot ? shot : (latest('vehicle_global_position', shot) ?? {});
    return {
      ...placeOf(place, shot),
      ...aimOf(shot),
      aircraftHeading: aircraft?.heading,
      aircraftPitch: aircraft?.pitch,
    };
  });
  const photos: RecordedPhoto[] = isAircraftAttitude(aimed)
    ? aimed.map((photo) => ({
        ...photo,
        aircraftHeading: photo.heading,
        heading: undefined,
        pitch: undefined,
      }))
    : aimed;

  const track = positions.map((position): Fix => {
    const { time, latitude, longitude, height } = placeOf(position, position);
    return [time, latitude, longitude, height];
  });
  const failed = captures.length > 0 ? captures.length - shots.length : 0;
  const warnings = [
    ...damageWarnings(name, skippedBytes),
    ...(failed > 0 ? [`${name} says that the camera failed to take ${failed} of its photos.`] : []),
  ];
  return { name, source: 'ulg', clock: Number.isNaN(bootTime) ? 'boot' : 'utc', track, photos, warnings };
}
