// Which of the plan's sorties a flight was, from the order of its photos.
import type { Plan, TrackPoint } from '../plan/plan.ts';
import { sortiesOf } from '../plan/track.ts';
import { indexAtTime, leastBy } from './statistics.ts';

export interface FlownSortie {
  drone: number;
  sortie: number;
  /** The sortie's photos, and how many of them were taken in their turn. */
  plannedPhotos: number;
  takenPhotos: number;
  /** From take-off to landing, with the reserve. Undefined on a track that never lands. */
  plannedSeconds?: number;
  /** From the first of those photos to the last, which compares a sortie that was cut short too. */
  photoToPhoto?: { flownSeconds: number; plannedSeconds: number };
}

interface MatchedPhoto {
  viewpoint: number;
  time?: number;
}

interface Chain {
  photo: MatchedPhoto;
  planned: number;
  before?: Chain;
}

/** The longest run of photos that are in the planned order, as pairs from the last back to the first. */
function inPlannedOrder(photos: readonly MatchedPhoto[], planned: readonly TrackPoint[]): Chain[] {
  const turnsOf = new Map<number | undefined, number[]>();
  for (const [index, { photo }] of planned.entries())
    turnsOf.set(photo, [index, ...(turnsOf.get(photo) ?? [])]);
  // For each length, the chain that ends soonest in the plan.
  const ends: Chain[] = [];
  for (const photo of photos) {
    for (const index of turnsOf.get(photo.viewpoint) ?? []) {
      const shorter = indexAtTime(ends, (end) => end.planned, index - 1);
      if (ends[shorter + 1]?.planned !== index)
        ends[shorter + 1] = { photo, planned: index, before: ends[shorter] };
    }
  }
  const chain: Chain[] = [];
  for (let link = ends.at(-1); link; link = link.before) chain.push(link);
  return chain;
}

function compare(
  photos: readonly MatchedPhoto[],
  points: readonly TrackPoint[],
): Omit<FlownSortie, 'drone' | 'sortie'> {
  const planned = points.filter(({ photo }) => photo !== undefined);
  const chain = inPlannedOrder(photos, planned);
  const counts = { plannedPhotos: planned.length, takenPhotos: chain.length };
  if (chain.length < 2) return counts;
  const [first, last] = [chain[chain.length - 1], chain[0]];
  const flownSeconds = (last.photo.time ?? NaN) - (first.photo.time ?? NaN);
  const plannedSeconds = planned[last.planned].t - planned[first.planned].t;
  return flownSeconds > 0 ? { ...counts, photoToPhoto: { flownSeconds, plannedSeconds } } : counts;
}

/** Undefined for a flight with no planned photo. Drones may fly the same sortie, and it is then `likelyDrone`'s. */
export function flownSortie(
  { drones }: Plan,
  photos: readonly MatchedPhoto[],
  likelyDrone?: number,
): FlownSortie | undefined {
  const candidates = drones.flatMap((own, drone): FlownSortie[] => {
    const sorties = sortiesOf(own);
    if (sorties.length > 0) {
      return sorties.map((points, sortie) => ({
        drone,
        sortie,
        ...compare(photos, points),
        plannedSeconds: points[points.length - 1].t - points[0].t,
      }));
    }
    const perLap = own.track.filter(({ photo }) => photo !== undefined).length || 1;
    const laps = Array.from({ length: Math.ceil(photos.length / perLap) }, (_, lap) =>
      own.track.map((point) => ({ ...point, t: point.t + lap * own.period })),
    );
    return [{ drone, sortie: 0, ...compare(photos, laps.flat()) }];
  });
  return leastBy(candidates, ({ drone, takenPhotos, plannedPhotos }) => {
    const tieBreak = (drone === likelyDrone ? 0 : 0.5) + 1e-6 * plannedPhotos;
    return takenPhotos > 0 ? tieBreak - takenPhotos : Infinity;
  });
}
