import { Vector3, type Matrix4 } from 'three';
import type { Degrees } from '../geometry/angle.ts';
import { aimAlong, cameraAxes } from '../geometry/camera.ts';
import { matrix4Of } from '../geometry/frames.ts';
import type { Vec2, Vec3 } from '../geometry/vector.ts';
import type { Volume } from '../geometry/volume.ts';
import type { Settings } from '../settings/settings.ts';
import type { Pose } from '../settings/site.ts';

/** Allows for the last digits, which differ between machines. */
export function isSameFrame(a: readonly number[] | undefined, b: readonly number[] | undefined): boolean {
  if (!a || !b) return false;
  return a.every((entry, index) => Math.abs(entry - b[index]) <= 1e-11 * Math.max(1, Math.abs(entry)));
}

/** Takes points from one placement of a model to another. */
export function frameChange(from: readonly number[], to: readonly number[]): Matrix4 {
  return matrix4Of(to).multiply(matrix4Of(from).invert());
}

/**
 * The settings with every mark on the site carried from one placement of the model to another, so that each stays
 * with the part of the building that it was drawn on. Volumes stay upright, and marks on the ground stay on it.
 */
export function moveMarks(settings: Settings, from: readonly number[], to: readonly number[]): Settings {
  const change = frameChange(from, to);
  const factor = change.getMaxScaleOnAxis();
  const point = (given: Vec3): Vec3 => new Vector3(...given).applyMatrix4(change).toArray();
  const onGround = ([x, y]: Vec2): Vec2 => point([x, y, 0]).slice(0, 2) as Vec2;
  const launchSite = (given: Vec2 | Vec3): Vec2 | Vec3 =>
    given.length === 2 ? onGround(given) : point(given);
  const turn = (heading: Degrees): Degrees => {
    const direction = new Vector3(...cameraAxes(heading, 0).forward).transformDirection(change);
    return aimAlong(direction.toArray()).heading;
  };
  const pose = (given: Pose): Pose => ({
    ...given,
    position: point(given.position),
    heading: turn(given.heading),
  });
  const volume = (given: Volume): Volume => {
    const base = point(given.base);
    if (given.shape === 'cylinder') {
      return { ...given, base, radius: given.radius * factor, height: given.height * factor };
    }
    return {
      ...given,
      base,
      size: given.size.map((side) => side * factor) as Vec3,
      heading: turn(given.heading),
    };
  };

  const { subjectBox, launch, launchSites, keepOuts, geofence, zones, viewpointEdits } = settings;
  const moved = { ...settings };
  if (subjectBox) moved.subjectBox = volume(subjectBox);
  if (settings.subjectFaces) moved.subjectFaces = settings.subjectFaces.map(point);
  if (launch) moved.launch = launchSite(launch);
  if (launchSites) moved.launchSites = launchSites.map(launchSite);
  if (keepOuts) moved.keepOuts = keepOuts.map(volume);
  if (geofence) moved.geofence = geofence.map(onGround);
  if (zones) moved.zones = zones.map((zone) => ({ ...zone, volume: volume(zone.volume) }));
  if (viewpointEdits) {
    moved.viewpointEdits = viewpointEdits.map((edit) => ({
      ...edit,
      replaces: edit.replaces && point(edit.replaces),
      pose: edit.pose && pose(edit.pose),
    }));
  }
  return moved;
}
