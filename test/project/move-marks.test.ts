import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cameraAxes } from '../../solver/geometry/camera.ts';
import { toFile, toLocal } from '../../solver/geometry/frames.ts';
import { add, distance, scale, type Vec3 } from '../../solver/geometry/vector.ts';
import { volumeContains } from '../../solver/geometry/volume.ts';
import { moveMarks } from '../../solver/project/move-marks.ts';
import type { Settings } from '../../solver/settings/settings.ts';

/** Of a model in map coordinates, turned and scaled. */
function placement(radians: number, factor: number): number[] {
  const [c, s] = [factor * Math.cos(radians), factor * Math.sin(radians)];
  const [x, y] = [500_000, 5_761_038];
  return [c, -s, 0, s * y - c * x, s, c, 0, -s * x - c * y, 0, 0, factor, 0, 0, 0, 0, 1];
}

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const placements = fc
  .tuple(between(-3, 3), between(0.3, 3))
  .map(([radians, factor]) => placement(radians, factor));
const points = fc.tuple(between(-9.1, 9.1), between(-9.1, 9.1), between(0.1, 9.1));

const MARKS = {
  clearance: 7,
  launch: [20, 5],
  launchSites: [
    [-30, 2],
    [4, 25, 3],
  ],
  geofence: [
    [-40, -40],
    [40, -40],
    [0, 40],
  ],
  keepOuts: [{ shape: 'cylinder', name: 'Crane', base: [1, 2, 0], radius: 5.13, height: 6.17 }],
  zones: [
    { volume: { shape: 'box', name: '', base: [2, 1, 1.03], size: [14, 4, 6], heading: 30 }, latency: 300 },
  ],
  viewpointEdits: [
    { replaces: [5, 6, 7], pose: { position: [5, 6, 8], heading: 80, pitch: -20 }, latency: 600 },
  ],
} satisfies Settings;

it('keeps each mark with the part of the model that it was drawn on', () => {
  const property = fc.property(placements, placements, points, (from, to, point) => {
    const carry = (given: Vec3): Vec3 => toLocal(to, toFile(from, given));
    const moved = moveMarks(MARKS, from, to) as typeof MARKS;
    expect(volumeContains(moved.keepOuts[0], carry(point))).toBe(volumeContains(MARKS.keepOuts[0], point));
    expect(volumeContains(moved.zones[0].volume, carry(point))).toBe(
      volumeContains(MARKS.zones[0].volume, point),
    );
    expect(distance([...moved.launch, 0], carry([20, 5, 0]))).toBeLessThan(1e-6);
    expect(distance([...moved.launchSites[0], 0] as Vec3, carry([-30, 2, 0]))).toBeLessThan(1e-6);
    expect(distance(moved.launchSites[1] as Vec3, carry([4, 25, 3]))).toBeLessThan(1e-6);
    expect(distance([...moved.geofence[2], 0], carry([0, 40, 0]))).toBeLessThan(1e-6);
    expect(distance(moved.viewpointEdits[0].replaces, carry([5, 6, 7]))).toBeLessThan(1e-6);

    const [before, after] = [MARKS, moved].map(({ viewpointEdits }) => viewpointEdits[0].pose);
    const target = carry(add(before.position, cameraAxes(before.heading, before.pitch).forward));
    const aimedAt = add(
      after.position,
      scale(cameraAxes(after.heading, after.pitch).forward, distance(after.position, target)),
    );
    expect(distance(aimedAt, target)).toBeLessThan(1e-6);
    expect(moved.clearance).toBe(7);
  });
  fc.assert(property, { seed: 1 });
});
