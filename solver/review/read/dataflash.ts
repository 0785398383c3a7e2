// An ArduPilot .BIN log. The simulator's own records, SIM and SIM2, are not read: no real aircraft writes them.
import type { Fix, RecordedPhoto, Recording } from '../recording.ts';
import { indexAtTime, median } from '../statistics.ts';
import { dataflashRecords, type DataflashRecord } from './dataflash-records.ts';
import { missionPitches } from './mission-pitch.ts';
import { damageWarnings, utcOfGps } from './tidy.ts';

const FIX_3D = 3;
/** The mount is logged with each photo, a moment before or after it, and otherwise ten times a second. */
const MOUNT_SECONDS = { before: 1, after: 0.005 };

function secondsOf({ TimeUS = NaN }: DataflashRecord): number {
  return TimeUS / 1e6;
}

/** A gimbal that reports nothing has NaN for its angles, and those that it was asked for are then the best known. */
function firstKnown(...values: (number | undefined)[]): number | undefined {
  return values.find((value) => Number.isFinite(value));
}

function photoOf(
  record: DataflashRecord,
  mounts: readonly DataflashRecord[],
  bootTime: number,
): RecordedPhoto {
  const { Lat = NaN, Lng = NaN, RelAlt, Alt, Yaw, Y } = record;
  const seconds = secondsOf(record);
  const aircraftHeading = Yaw ?? Y;
  const latest = mounts[indexAtTime(mounts, secondsOf, seconds + MOUNT_SECONDS.after)];
  const mount = latest && seconds - secondsOf(latest) <= MOUNT_SECONDS.before ? latest : {};
  const pitch = firstKnown(mount.Pitch, mount.DPitch, mount.DesPitch);
  const heading = firstKnown(mount.YawE, (aircraftHeading ?? NaN) + (mount.YawB ?? NaN));
  return {
    time: bootTime + seconds,
    latitude: Lat,
    longitude: Lng,
    height: RelAlt,
    altitude: Alt,
    aircraftHeading,
    ...(pitch !== undefined && { heading, pitch }),
  };
}

export function readDataflash(name: string, bytes: Uint8Array): Recording {
  const { records, skippedBytes } = dataflashRecords(bytes, ['GPS', 'POS', 'CAM', 'TRIG', 'MNT', 'CMD']);
  /** Those of the first instance alone, since a second camera shoots with the first. */
  const all = (type: string): DataflashRecord[] => {
    const found = records.get(type) ?? [];
    const first = found.reduce((least, { I = 0 }) => Math.min(least, I), Infinity);
    return found.filter(({ I = 0 }) => I === first);
  };

  const fixes = all('GPS').filter(({ Status = 0, GWk = 0 }) => Status >= FIX_3D && GWk > 0);
  const bootTime = median(
    fixes.map((fix) => utcOfGps(fix.GWk ?? NaN, (fix.GMS ?? NaN) / 1000) - secondsOf(fix)),
  );
  const start = bootTime || 0;
  const positions = all('POS').length > 0 ? all('POS') : fixes;
  const track = positions.map((record): Fix => {
    const { Lat = NaN, Lng = NaN, Alt = NaN, RelHomeAlt, RelAlt } = record;
    return [start + secondsOf(record), Lat, Lng, RelHomeAlt ?? RelAlt ?? Alt - (positions[0].Alt ?? NaN)];
  });

  // With a wire from the shutter, TRIG is the command and CAM the exposure. Without one there is only CAM.
  const [exposures, triggers, mounts] = [all('CAM'), all('TRIG'), all('MNT')];
  const warnings = damageWarnings(name, skippedBytes);
  if (triggers.length > exposures.length) {
    warnings.push(
      `${name} has ${triggers.length} commands to the camera, which confirmed ${exposures.length}. Only those count: check the card.`,
    );
  }
  const missionPitchAt = missionPitches(all('CMD'));
  const photos = exposures.map((record) => ({
    ...photoOf(record, mounts, start),
    missionPitch: missionPitchAt(record),
  }));
  return { name, source: 'bin', clock: Number.isNaN(bootTime) ? 'boot' : 'utc', track, photos, warnings };
}
