// One flight may come as the card's photos, its .MRK, the aircraft's log and the station's. Each photo must count once.
import { clockTime } from '../export/wording.ts';
import { distance, horizontalDistance } from '../geometry/vector.ts';
import { counted } from '../text/counted.ts';
import { positionAtTime, type LocalPhoto, type LocalRecording } from './local-recording.ts';
import type { Recording } from './recording.ts';
import { indexAtTime, leastBy, median, spreadOut } from './statistics.ts';

/** Sources with the most exact tracks and clocks come first, and the others are joined to them. */
const PRECEDENCE: Recording['source'][] = ['bin', 'ulg', 'airdata', 'litchi', 'tlog', 'mrk', 'jpeg'];

/** Two records of one photo agree to within these. Many cameras give whole seconds. */
const SAME = { metres: 2.5, seconds: 1.5 };
/** Two clocks that both claim UTC may still differ by the leap seconds. */
const MOST_UTC_ERROR_SECONDS = 20;
const ZONE_STEP_SECONDS = 900;
/** A match counts this much less where the clocks differ by this from a whole zone. */
const OFF_ZONE = { doubt: 0.15, seconds: 45 };
const LEAST_SHARE_IN_COMMON = 0.7;
const MOST_PHOTOS_TRIED = 40;

const timeOf = ({ time }: LocalPhoto): number => time ?? 0;

function apartM(one: LocalPhoto, other: LocalPhoto): number {
  return Math.hypot(
    horizontalDistance(one.place, other.place),
    (one.height ?? NaN) - (other.height ?? NaN) || 0,
  );
}

/** The host's record of a photo whose clock is `shift` behind the host's. */
function twinOf(photo: LocalPhoto, shift: number, { photos }: LocalRecording): LocalPhoto | undefined {
  const time = timeOf(photo) + shift;
  const index = indexAtTime(photos, timeOf, time);
  const near = photos.slice(Math.max(0, index - 2), index + 4);
  return leastBy(near, (other) => {
    const [seconds, metres] = [Math.abs(timeOf(other) - time), apartM(photo, other)];
    return seconds <= SAME.seconds && metres <= SAME.metres ? seconds + metres : Infinity;
  });
}

/** How far a photo is from where the host was at its time; undefined outside the host's time. */
function missM(photo: LocalPhoto, shift: number, host: LocalRecording): number | undefined {
  const time = timeOf(photo) + shift;
  const twin = twinOf(photo, shift, host);
  if (twin) return apartM(photo, twin);
  const position = positionAtTime(host.track, time);
  if (position && host.photos.length === 0)
    return distance(position, [...photo.place, photo.height ?? position[2]]);
  const [first, last] = [host.photos.at(0), host.photos.at(-1)];
  return position || (first && last && time >= timeOf(first) && time <= timeOf(last)) ? Infinity : undefined;
}

/** What to add to the guest's times for the host's, if they are of one flight. It is found from the photos' places. */
function clockShift(guest: LocalRecording, host: LocalRecording): number | undefined {
  const timed = guest.photos.filter(({ time }) => time !== undefined);
  const tried = spreadOut(timed, 10 * MOST_PHOTOS_TRIED);
  const marks =
    host.photos.length > 0
      ? host.photos
      : host.track.map(({ t, position: [x, y] }) => ({ time: t, place: [x, y] }) as LocalPhoto);
  const isOneClock = guest.clock === host.clock;
  const shifts = spreadOut(timed, MOST_PHOTOS_TRIED)
    .flatMap((photo) =>
      marks.filter((mark) => apartM(photo, mark) <= SAME.metres).map((mark) => timeOf(mark) - timeOf(photo)),
    )
    .filter((shift) => !isOneClock || Math.abs(shift) <= MOST_UTC_ERROR_SECONDS);
  const fewest = isOneClock ? 1 : Math.min(3, timed.length);

  const costOf = (shift: number): number => {
    const misses = tried.flatMap((photo) => missM(photo, shift, host) ?? []);
    const hits = misses.filter((metres) => metres <= SAME.metres);
    // Two flights of one sortie also agree in their first few photos, or where one ends as the other begins.
    const expected = Math.min(tried.length, ((host.photos.length || Infinity) * tried.length) / timed.length);
    const least = Math.max(
      fewest,
      LEAST_SHARE_IN_COMMON * misses.length,
      host.photos.length > 0 ? expected / 3 : 0,
    );
    if (hits.length < least) return Infinity;
    // A sortie that is flown again fits nearly as well, but only the right one is a whole zone away.
    const offZone = Math.abs(shift / ZONE_STEP_SECONDS - Math.round(shift / ZONE_STEP_SECONDS));
    const doubt = OFF_ZONE.doubt * Math.min(1, (offZone * ZONE_STEP_SECONDS) / OFF_ZONE.seconds);
    return (doubt - 1) * hits.reduce((sum, metres) => sum + 1 - metres / SAME.metres, 0);
  };
  const best = leastBy(
    spreadOut([...new Set(shifts.map((shift) => Math.round(2 * shift) / 2))], 4000),
    costOf,
  );
  if (best === undefined) return undefined;
  const exact = tried.flatMap((photo) => {
    const twin = twinOf(photo, best, host);
    return twin ? timeOf(twin) - timeOf(photo) : [];
  });
  return exact.length > 0 ? median(exact) : best;
}

/** Two aircraft cannot be in one place all the time. */
function sharesTrack(guest: LocalRecording, host: LocalRecording): boolean {
  if (guest.clock !== host.clock) return false;
  const apart = spreadOut(guest.track, 200).flatMap(({ t, position }) => {
    const other = positionAtTime(host.track, t);
    return other ? distance(position, other) : [];
  });
  return median(apart) <= SAME.metres;
}

function shifted(recording: LocalRecording, shift: number, clock: Recording['clock']): LocalRecording {
  return {
    ...recording,
    clock,
    track: recording.track.map(({ t, position }) => ({ t: t + shift, position })),
    photos: recording.photos.map((photo) =>
      photo.time === undefined ? photo : { ...photo, time: photo.time + shift },
    ),
  };
}

/** Adds what the guest knows to the host, and returns the rest of the guest. Both are on the host's clock. */
function absorb(host: LocalRecording, guest: LocalRecording, warnings: string[]): LocalRecording {
  const times = [...host.track.map(({ t }) => t), ...host.photos.map(timeOf)].sort((a, b) => a - b);
  const isDuring = (time: number): boolean =>
    time >= times[0] - SAME.seconds && time <= times[times.length - 1] + SAME.seconds;
  const twins = new Set<LocalPhoto>();
  const joined = guest.photos
    .filter((photo) => isDuring(timeOf(photo)))
    .map((photo) => {
      const twin = twinOf(photo, 0, host);
      if (!twin) return photo;
      twins.add(twin);
      // A photo knows its own angles best, and a log its time.
      return guest.source === 'jpeg' ? { ...twin, ...photo, time: twin.time } : { ...photo, ...twin };
    });

  const alone = host.photos.filter((photo) => !twins.has(photo));
  const unshot = alone.filter(({ name }) => name === undefined);
  // A few photos are a sample of the card. Most of them are the card itself, and what it lacks was never taken.
  const isWholeCard = guest.source === 'jpeg' && twins.size > unshot.length;
  if (isWholeCard && unshot.length > 0)
    warnings.push(
      `${host.name} records ${counted(unshot.length, 'photo')} that the card lacks. They are counted as not taken.`,
    );
  const kept = isWholeCard ? alone.filter(({ name }) => name !== undefined) : alone;
  const once = new Map(joined.map((photo) => [`${photo.name} ${photo.time}`, photo]));
  host.photos = [...kept, ...once.values()].sort((a, b) => timeOf(a) - timeOf(b));

  const rest = {
    ...guest,
    track: guest.track.filter(({ t }) => !isDuring(t)),
    photos: guest.photos.filter((photo) => !isDuring(timeOf(photo))),
  };
  if (host.track.length === 0 || guest.track.length === 0) return rest;
  // The station's log goes on where the aircraft's was cut off.
  host.track = [...host.track, ...rest.track].sort((a, b) => a.t - b.t);
  host.photos = [...host.photos, ...rest.photos].sort((a, b) => timeOf(a) - timeOf(b));
  return { ...guest, track: [], photos: [] };
}

export function joinSameFlights(recordings: readonly LocalRecording[]): {
  joined: LocalRecording[];
  notes: string[];
  warnings: string[];
} {
  const joined: LocalRecording[] = [];
  const notes: string[] = [];
  const warnings: string[] = [];
  for (const recording of recordings.toSorted(
    (a, b) => PRECEDENCE.indexOf(a.source) - PRECEDENCE.indexOf(b.source),
  )) {
    let guest = { ...recording };
    for (const host of joined) {
      const shift = clockShift(guest, host) ?? (sharesTrack(guest, host) ? 0 : undefined);
      if (shift === undefined) continue;
      const clock = `, by a clock that is ${clockTime(Math.abs(shift))} ${shift > 0 ? 'behind' : 'ahead'}`;
      const isOff = Math.abs(shift) > MOST_UTC_ERROR_SECONDS && ![guest.clock, host.clock].includes('boot');
      notes.push(
        `${guest.name} records the same flight as ${host.name}${isOff ? clock : ''}. Each photo counts once.`,
      );
      guest = absorb(host, shifted(guest, shift, host.clock), warnings);
    }
    if (guest.photos.length + guest.track.length > 0) joined.push(guest);
  }
  return { joined, notes, warnings };
}
