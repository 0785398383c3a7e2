// What the photos show from where they were really taken, by the same rays as planning.
import { atan, toDegrees } from '../geometry/angle.ts';
import { halfExtent } from '../geometry/camera.ts';
import { distance } from '../geometry/vector.ts';
import type { Work } from '../parallel/work.ts';
import type { Camera } from '../plan/plan.ts';
import type { Pose } from '../settings/site.ts';
import type { Photo } from '../views/objective.ts';
import { visibilityFrom, type SampledSubject } from '../views/sampled-subject.ts';
import type { Samples } from '../views/surface.ts';
import { degreesOff } from './matching.ts';
import type { TakenPhoto } from './place-flight.ts';

export type AimedPhoto = TakenPhoto & Pose;

/** Unplanned photos that are nearer than this to each other, and look the same way, add no parallax. */
const SAME_VIEW = { inStandoffs: 0.05, degrees: 10 };
const FILM_DIAGONAL_MM = 43.27;
/** The equivalent focal length is rounded, and is defined in more than one way. */
const OTHER_LENS = 1.25;

/**
 * One photo of each view, since three from one place reconstruct no more than one does. Of a viewpoint's photos that is
 * the one nearest to it. A photo with no known aim shows nothing that can be counted on.
 */
export function distinctViews(
  photos: readonly TakenPhoto[],
  viewpoints: readonly Pose[],
  standoffM: number,
): AimedPhoto[] {
  const aimed = photos.filter(
    (photo): photo is AimedPhoto => photo.heading !== undefined && photo.pitch !== undefined,
  );
  const ofViewpoint = new Map<number, { photo: AimedPhoto; miss: number }>();
  for (const photo of aimed) {
    if (photo.viewpoint === undefined) continue;
    const planned = viewpoints[photo.viewpoint];
    const miss =
      distance(photo.position, planned.position) + (standoffM * degreesOff(photo, planned) * Math.PI) / 180;
    if (miss < (ofViewpoint.get(photo.viewpoint)?.miss ?? Infinity))
      ofViewpoint.set(photo.viewpoint, { photo, miss });
  }
  const views = [...ofViewpoint.values()].map(({ photo }) => photo);
  for (const photo of aimed.filter(({ viewpoint }) => viewpoint === undefined)) {
    const isRepeat = views.some(
      (view) =>
        distance(view.position, photo.position) < SAME_VIEW.inStandoffs * standoffM &&
        degreesOff(photo, view) < SAME_VIEW.degrees,
    );
    if (!isRepeat) views.push(photo);
  }
  return views;
}

/** How many times narrower than the plan's camera a photo's lens is; 1 where it is that lens, a wider one, or not known. */
export function zoomOf({ focalLength = 0 }: TakenPhoto, { horizontalFov, verticalFov }: Camera): number {
  const zoom =
    (2 * focalLength * Math.hypot(halfExtent(horizontalFov), halfExtent(verticalFov))) / FILM_DIAGONAL_MM;
  return zoom > OTHER_LENS ? zoom : 1;
}

/** What each photo shows of `samples`. */
export async function shownBy(
  photos: readonly AimedPhoto[],
  sampled: SampledSubject,
  samples: Samples,
  work: Work,
): Promise<Photo[]> {
  const { optics } = sampled;
  const zooms = photos.map((photo) => zoomOf(photo, optics.camera));
  const shown: Photo[] = [];
  for (const zoom of new Set(zooms)) {
    const [horizontalFov, verticalFov] = [optics.camera.horizontalFov, optics.camera.verticalFov].map(
      (degrees) => 2 * toDegrees(atan(halfExtent(degrees) / zoom)),
    );
    const lens = { ...optics, camera: { ...optics.camera, horizontalFov, verticalFov } };
    const own = [...zooms.keys()].filter((index) => zooms[index] === zoom);
    const seen = await visibilityFrom(
      { ...sampled, optics: lens },
      samples,
      own.map((index) => photos[index]),
      work,
    );
    for (const [order, index] of own.entries()) shown[index] = seen[order];
  }
  return shown;
}
