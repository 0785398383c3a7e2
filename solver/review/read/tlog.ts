// A ground station's telemetry log, which may hold several aircraft. The simulator's own messages are not read.
import { radians, toDegrees } from '../../geometry/angle.ts';
import type { Fix, RecordedPhoto, Recording } from '../recording.ts';
import { median } from '../statistics.ts';
import { aimOfQuaternion, isAircraftAttitude } from './attitude.ts';
import { readFrames, type Frame } from './mavlink-frames.ts';
import { damageWarnings } from './tidy.ts';

const GIMBAL_FLAGS = { yawLock: 16, yawFromNose: 32, yawFromNorth: 64 };
const FEEDBACK_OF_VIDEO = 1;
/** An older angle says nothing of a photo. */
const MOST_GIMBAL_AGE_SECONDS = 2;
/** The aircraft's clock and the station's part by more than this only when the aircraft is restarted. */
const RESTART_SECONDS = 5;
/** The year 2001. An aircraft with no fix counts from 1970. */
const FIRST_UTC_SECONDS = 1e9;

type NumberedPhoto = RecordedPhoto & { number: number; aircraftPitch?: number };

/** What has been heard from one aircraft. Times are the station's stamps. */
class Aircraft {
  readonly positions: { fix: Fix; bootSeconds: number }[] = [];
  readonly feedback: NumberedPhoto[] = [];
  readonly captures: NumberedPhoto[] = [];
  /** How far the satellites' time is ahead of the station's. */
  readonly clockErrors: number[] = [];
  attitude: { heading?: number; pitch?: number } = {};
  gimbal: { stamp: number; pitch: number; heading?: number; fromNose?: number } | undefined;

  hear({ message, stamp, payload }: Frame): void {
    const float = (at: number): number => payload.getFloat32(at, true);
    const whole = (at: number): number => payload.getInt32(at, true);
    const quaternion = (at: number): number[] => [0, 4, 8, 12].map((part) => float(at + part));
    const place = (at: number) => ({ latitude: whole(at) / 1e7, longitude: whole(at + 4) / 1e7 });
    switch (message) {
      case 'systemTime': {
        const utc = Number(payload.getBigUint64(0, true)) / 1e6;
        if (utc > FIRST_UTC_SECONDS) this.clockErrors.push(utc - stamp);
        break;
      }
      case 'attitude':
        this.attitude = { pitch: toDegrees(radians(float(8))), heading: toDegrees(radians(float(12))) };
        break;
      case 'globalPosition': {
        const { latitude, longitude } = place(4);
        const bootSeconds = payload.getUint32(0, true) / 1000;
        this.positions.push({ fix: [stamp, latitude, longitude, whole(16) / 1000], bootSeconds });
        break;
      }
      case 'mountStatus':
        this.gimbal = { stamp, pitch: whole(0) / 100 };
        break;
      case 'mountOrientation':
        this.gimbal = { stamp, pitch: float(8), fromNose: float(12) || 0 };
        break;
      case 'gimbalAttitude':
        this.hearGimbal(stamp, quaternion(4), payload.getUint16(36, true));
        break;
      case 'cameraFeedback': {
        if (payload.getUint8(44) === FEEDBACK_OF_VIDEO) break;
        // Its angles are the aircraft's.
        const aircraftHeading = float(32);
        const photo = { time: stamp, ...place(8), altitude: float(16), height: float(20), aircraftHeading };
        this.feedback.push({
          ...photo,
          ...this.gimbalAim(stamp, aircraftHeading),
          number: payload.getUint16(40, true),
        });
        break;
      }
      case 'imageCaptured': {
        const hasFailed = payload.getInt8(49) === 0;
        if (hasFailed) break;
        const { heading: aircraftHeading, pitch: aircraftPitch } = this.attitude;
        const photo = { time: stamp, ...place(12), altitude: whole(20) / 1000, height: whole(24) / 1000 };
        const aim = this.gimbalAim(stamp, aircraftHeading) ?? {
          ...aimOfQuaternion(quaternion(28)),
          aircraftPitch,
        };
        this.captures.push({ ...photo, aircraftHeading, ...aim, number: whole(44) });
      }
    }
  }

  private hearGimbal(stamp: number, quaternion: number[], flags: number): void {
    const aim = aimOfQuaternion(quaternion);
    if (!aim) return;
    const { yawLock, yawFromNose, yawFromNorth } = GIMBAL_FLAGS;
    const isFromNorth = flags & yawFromNorth || (flags & yawLock && !(flags & yawFromNose));
    this.gimbal = isFromNorth ? { stamp, ...aim } : { stamp, pitch: aim.pitch, fromNose: aim.heading };
  }

  private gimbalAim(
    stamp: number,
    aircraftHeading = NaN,
  ): Pick<RecordedPhoto, 'heading' | 'pitch'> | undefined {
    const { gimbal } = this;
    if (!gimbal || stamp - gimbal.stamp > MOST_GIMBAL_AGE_SECONDS) return undefined;
    return { pitch: gimbal.pitch, heading: gimbal.heading ?? aircraftHeading + (gimbal.fromNose ?? 0) };
  }
}

/** The radio delays each message differently, so the aircraft's own clock spaces the fixes. */
function trackOf({ positions }: Aircraft): Fix[] {
  const lagOf = ({ fix, bootSeconds }: Aircraft['positions'][number]): number => fix[0] - bootSeconds;
  const boots: Aircraft['positions'][] = [];
  for (const [index, position] of positions.entries()) {
    if (index === 0 || Math.abs(lagOf(position) - lagOf(positions[index - 1])) > RESTART_SECONDS)
      boots.push([]);
    boots[boots.length - 1].push(position);
  }
  return boots.flatMap((boot) => {
    const lag = median(boot.map(lagOf));
    const drifts = Math.abs(lagOf(boot[0]) - lagOf(boot[boot.length - 1])) > RESTART_SECONDS;
    return boot.map(({ fix, bootSeconds }): Fix =>
      drifts ? fix : [bootSeconds + lag, fix[1], fix[2], fix[3]],
    );
  });
}

/** An aircraft may announce a photo in both ways, and each of them twice. */
function photosOf({ feedback, captures }: Aircraft): { photos: NumberedPhoto[]; lost: number } {
  const once = (photos: NumberedPhoto[]): NumberedPhoto[] =>
    [
      ...new Map(
        photos.toReversed().map((photo) => [`${photo.number} ${photo.latitude} ${photo.longitude}`, photo]),
      ).values(),
    ].reverse();
  const [fed, captured] = [once(feedback), once(captures)];
  const hasNoGimbal = captured.every((photo) => 'aircraftPitch' in photo) && isAircraftAttitude(captured);
  const aimed = hasNoGimbal
    ? captured.map((photo) => ({
        ...photo,
        aircraftHeading: photo.heading,
        heading: undefined,
        pitch: undefined,
      }))
    : captured;
  const photos = fed.length >= captured.length ? fed : aimed;
  const lost = photos
    .slice(1)
    .reduce((sum, { number }, index) => sum + Math.max(0, number - photos[index].number - 1), 0);
  return { photos, lost };
}

export function readTelemetryLog(fileName: string, bytes: Uint8Array): Recording[] {
  const fleet = new Map<number, Aircraft>();
  const { skippedBytes } = readFrames(bytes, (frame) => {
    const aircraft = fleet.get(frame.system) ?? new Aircraft();
    fleet.set(frame.system, aircraft);
    aircraft.hear(frame);
  });

  const flown = [...fleet].filter(
    ([, { positions, feedback, captures }]) => positions.length + feedback.length + captures.length > 0,
  );
  return flown.map(([system, aircraft]): Recording => {
    const name = flown.length > 1 ? `${fileName}, aircraft ${system}` : fileName;
    const clockError = median(aircraft.clockErrors) || 0;
    const { photos, lost } = photosOf(aircraft);
    const lostWarning = `${name} skips ${lost} of the photos' numbers, as when the radio drops out. Give the card's photos or the aircraft's own log too.`;
    return {
      name,
      source: 'tlog',
      clock: 'utc',
      track: trackOf(aircraft).map(([time, ...place]) => [time + clockError, ...place]),
      photos: photos.map((photo) => ({ ...photo, time: (photo.time ?? NaN) + clockError })),
      warnings: [...damageWarnings(fileName, skippedBytes), ...(lost > 0 ? [lostWarning] : [])],
    };
  });
}
