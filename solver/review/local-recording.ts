// A recording on the plan's map. Heights stay as the source gives them until the flight's pad is known.
import { length, lerp, subtract, type Vec2, type Vec3 } from '../geometry/vector.ts';
import type { Georeference } from '../georef/georeference.ts';
import { earthCentred, toEastNorth, type LatLon } from '../georef/tangent-plane.ts';
import type { Plan } from '../plan/plan.ts';
import { counted } from '../text/counted.ts';
import type { RecordedPhoto, Recording, SkippedFile } from './recording.ts';
import { indexAtTime, leastBy, spreadOut } from './statistics.ts';

export type LocalPhoto = RecordedPhoto & { place: Vec2 };

export interface TimedPosition {
  t: number;
  position: Vec3;
}

export interface LocalRecording extends Omit<Recording, 'track' | 'photos'> {
  /** Its z is above the take-off. */
  track: TimedPosition[];
  photos: LocalPhoto[];
}

/** What is further than this beyond the plan's routes belongs to another site. */
const SITE_MARGIN_M = 300;

/** Where a track does not tell, as when the radio was out for longer than this. */
const MOST_INTERPOLATED_SECONDS = 5;

/** Undefined where the track has no fixes on both sides of the time. */
export function positionAtTime(track: readonly TimedPosition[], time: number): Vec3 | undefined {
  const index = indexAtTime(track, ({ t }) => t, time);
  const [from, to] = [track[index], track[index + 1]];
  if (!from || !to || to.t - from.t > MOST_INTERPOLATED_SECONDS) return undefined;
  return lerp(from.position, to.position, (time - from.t) / (to.t - from.t));
}

function siteRadiusOf({ drones, viewpoints }: Plan): number {
  const points = [...viewpoints, ...drones.flatMap(({ track }) => track)];
  return SITE_MARGIN_M + points.reduce((most, { position: [x, y] }) => Math.max(most, Math.hypot(x, y)), 0);
}

/** Through the Earth, since on the plan's own plane the far side of the world lies near. */
function metresFrom(origin: LatLon, place: LatLon): number {
  return length(subtract(earthCentred(place, 0), earthCentred(origin, 0)));
}

function otherSite(origin: LatLon, place: LatLon): string {
  const metres = metresFrom(origin, place);
  const away = metres < 2000 ? `${Math.round(metres)} m` : `${Math.round(metres / 1000)} km`;
  return `It is of another site, ${away} from this one.`;
}

/** The part of a recording that is of the plan's site, if any is, and what was left out. */
export function onSite(
  recording: Recording,
  plan: Plan,
  origin: Georeference,
): { local?: LocalRecording; skipped: SkippedFile[]; warnings: string[] } {
  const { name, source } = recording;
  const radiusM = siteRadiusOf(plan);
  const isNear = (place: LatLon): boolean => metresFrom(origin, place) <= radiusM;
  const fixes = recording.track.map(([t, latitude, longitude, height]) => ({
    t,
    latitude,
    longitude,
    height,
  }));
  const far = recording.photos.filter((photo) => !isNear(photo));
  const photos = recording.photos
    .filter(isNear)
    .map((photo) => ({ ...photo, place: toEastNorth(origin, photo) }));
  const track = fixes
    .filter(isNear)
    .map((fix): TimedPosition => ({ t: fix.t, position: [...toEastNorth(origin, fix), fix.height] }));
  const local = photos.length + track.length > 0 ? { ...recording, track, photos } : undefined;

  if (source === 'jpeg')
    return {
      local,
      skipped: far.map((photo) => ({ name: photo.name ?? name, reason: otherSite(origin, photo) })),
      warnings: [],
    };
  if (local) {
    const warning = `${name} has ${counted(far.length, 'photo')} of another site, which the review leaves out.`;
    return { local, skipped: [], warnings: [...recording.warnings, ...(far.length > 0 ? [warning] : [])] };
  }
  const nearest = leastBy<LatLon>([...spreadOut(fixes, 100), ...far], (place) => metresFrom(origin, place));
  return { skipped: nearest ? [{ name, reason: otherSite(origin, nearest) }] : [], warnings: [] };
}
