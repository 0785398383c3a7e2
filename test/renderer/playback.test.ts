import { expect, it } from 'vitest';
import { ageCorners, droneRowShapes } from '../../renderer/features/playback/timeline-shapes.ts';
import { poseAt, staleWithout } from '../../renderer/state/flight.ts';
import type { Drone, Plan } from '../../solver/plan/plan.ts';

/** Takes off at 0, shoots at 20 and 40, lands at 60, and waits on its pad until 100. */
function drone(offset: number, photos: [number, number]): Drone {
  const track: Drone['track'] = [
    { t: 0, position: [0, 0, 0], pad: true },
    { t: 20, position: [0, 0, 10], photo: photos[0] },
    { t: 40, position: [0, 0, 20], photo: photos[1] },
    { t: 60, position: [0, 0, 0], pad: true },
    { t: 100, position: [0, 0, 0], pad: true },
  ];
  return { period: 100, offset, track };
}

const viewpoint = (heading: number, latency: number) => ({
  position: [0, 0, 0],
  heading,
  pitch: 0,
  score: 1,
  latency,
});
const plan = {
  limits: { acceleration: 2 },
  viewpoints: [viewpoint(350, 50), viewpoint(10, 100), viewpoint(0, 100)],
  drones: [drone(0, [0, 1]), drone(50, [0, 2])],
} as Plan;

it('lays flights and photos on a page of time, with a flight that began before it', () => {
  expect(droneRowShapes(plan.drones[1], { from: 0, seconds: 100 })).toEqual({
    sorties: [
      [-50, 10],
      [50, 110],
    ],
    photos: [70, 90],
  });
});

it("plots a viewpoint's age from photo to photo", () => {
  const photos = [20, 70].map((phase) => ({ drone: 0, phase, period: 100, aloft: 0, early: 0 }));
  expect(ageCorners(photos, { from: 100, seconds: 80 })).toEqual([
    [0, 30],
    [20, 50],
    [20, 0],
    [70, 50],
    [70, 0],
    [80, 10],
  ]);
});

it('turns the camera the short way round, and holds it at each photo', () => {
  expect([20, 30, 39.5].map((seconds) => poseAt(plan, plan.drones[0], seconds).heading % 360)).toEqual([
    350, 0, 10,
  ]);
});

it('finds what a lost drone leaves stale: views that it shared, and views that were its alone', () => {
  expect(staleWithout(plan, 1)).toEqual([
    { viewpoint: 0, worstAge: 100 },
    { viewpoint: 2, worstAge: Infinity },
  ]);
});
