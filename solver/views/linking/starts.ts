// A real reconstruction may start anywhere, and a link can hold one way only. So several starts are simulated.
import { distance, type Vec3 } from '../../geometry/vector.ts';
import type { Photo } from '../objective.ts';
import type { Selection } from '../selection.ts';
import { partsOf } from './parts.ts';
import type { Reconstruction } from './reconstruction.ts';

/** Places that lie far apart: that of the first photo, then each time the one farthest from those taken. */
export function startingPlaces(photos: Iterable<Photo>, count: number): Vec3[] {
  const positions = [...photos].map(({ position }) => position);
  const places = positions.slice(0, 1);
  const away = (position: Vec3): number => Math.min(...places.map((place) => distance(place, position)));
  while (places.length < Math.min(count, positions.length))
    places.push(positions.reduce((far, position) => (away(position) > away(far) ? position : far)));
  return places;
}

/**
 * Grows a reconstruction of `photos` anew from near `place`. It is quickest if they are tried in an order in which they
 * can register: that of `turnOf`, or else outwards.
 */
export function growFrom(
  place: Vec3,
  photos: Iterable<Photo>,
  model: Reconstruction,
  turnOf?: (photo: Photo) => number,
): Reconstruction {
  const sortedBy = (key: (photo: Photo) => number): Photo[] =>
    Array.from(photos, (photo) => ({ photo, key: key(photo) }))
      .sort((a, b) => a.key - b.key)
      .map(({ photo }) => photo);
  const outwards = sortedBy(({ position }) => distance(position, place));
  model.clear();
  model.start(outwards);
  model.grow(turnOf ? sortedBy(turnOf) : outwards);
  return model;
}

/** How many viewpoints are left out of a model that starts near `place`. */
export function unlinkedCount({ viewpoints, reconstruction }: Selection, place: Vec3): number {
  return viewpoints.size - growFrom(place, viewpoints, reconstruction).registered.size;
}

/** The order in which the photos have registered. A new photo takes the turn of the nearest, which it likely replaces. */
export function turnsIn({ registered }: Reconstruction): (photo: Photo) => number {
  const order = [...registered];
  const turns = new Map(order.map((photo, turn) => [photo, turn]));
  return (photo) => {
    if (!turns.has(photo)) {
      const away = order.map(({ position }) => distance(position, photo.position));
      turns.set(photo, away.indexOf(Math.min(...away)));
    }
    return turns.get(photo) ?? 0;
  };
}

/** Returns a test for later: whether some start then leaves more photos unregistered than it does now. */
export function watchLinks(selection: Selection): () => boolean {
  const { viewpoints, reconstruction, parameters } = selection;
  const places = partsOf(selection).flatMap((part) => startingPlaces(part, parameters.linking.starts));
  const tests = places.map((place) => {
    const left = unlinkedCount(selection, place);
    const turnOf = turnsIn(reconstruction);
    return () => viewpoints.size - growFrom(place, viewpoints, reconstruction, turnOf).registered.size > left;
  });
  return () => tests.some((isWorse) => isWorse());
}
