// The type check runs these tests: it fails on each @ts-expect-error whose next line compiles.
import fc from 'fast-check';
import { expect, expectTypeOf, it } from 'vitest';
import { inOrder, scaling, transformPoint, translation, turning } from '../../solver/geometry/affine.ts';
import { atan2, radians, sin, toDegrees, toRadians, type Degrees } from '../../solver/geometry/angle.ts';
import { grow } from '../../solver/geometry/bounds.ts';
import { aimAlong, cameraAxes } from '../../solver/geometry/camera.ts';
import { filePoint, toFile, toLocal } from '../../solver/geometry/frames.ts';
import { distance, type Vec3 } from '../../solver/geometry/vector.ts';
import type { Model, Plan, Settings } from '../../solver/index.ts';
import type { ControlPoint, Pose } from '../../solver/settings/site.ts';

export function mixAngles(pose: Pose, heading: Degrees): void {
  const turn = atan2(1, 1);
  // @ts-expect-error radians where degrees are due
  cameraAxes(turn, 0);
  // @ts-expect-error radians stored in a plain number
  pose.heading = turn;
  // @ts-expect-error radians added to degrees
  cameraAxes(heading + turn, 0);
  // @ts-expect-error degrees where radians are due
  sin(heading);
  // @ts-expect-error a plain number where radians are due
  sin(pose.heading);
  // @ts-expect-error converted twice
  toRadians(toRadians(heading));
  // @ts-expect-error converted the wrong way
  toDegrees(heading);
  // @ts-expect-error degrees relabelled, not converted
  radians(aimAlong([1, 0, 0]).heading);
}

export function mixFrames(model: Model, plan: Plan, control: ControlPoint, local: Vec3): void {
  const { modelToLocal } = plan;
  // @ts-expect-error a control point measured against a local point
  distance(control.model, local);
  // @ts-expect-error the file's bounds where local ones are due
  grow(model.bounds, 1);
  // @ts-expect-error a local point stored as a control point
  control.model = local;
  // @ts-expect-error converted twice
  toLocal(modelToLocal, toLocal(modelToLocal, filePoint(control.model)));
  // @ts-expect-error a plan's plain array where file coordinates are due
  toLocal(modelToLocal, plan.viewpoints[0].position);
  // @ts-expect-error converted the wrong way
  toFile(modelToLocal, model.bounds.min);
  // @ts-expect-error a local point relabelled, not converted
  filePoint(local);
  // @ts-expect-error one file coordinate in a local point
  distance([model.bounds.max[0], 0, 0], local);
  // @ts-expect-error round the conversion
  transformPoint(modelToLocal, control.model);
}

it("leaves the library's types open to plain numbers and arrays", () => {
  type Triple = [number, number, number];
  type Box = { min: Triple; max: Triple };
  expectTypeOf<Box>().toExtend<Model['bounds']>();
  expectTypeOf<Model['bounds']>().toExtend<Box>();
  expectTypeOf<{
    heading: number;
    launch: Model['bounds']['min'];
    controlPoints: { model: Plan['viewpoints'][0]['position']; latitude: number; longitude: number }[];
    keepOuts: { shape: 'box'; name: string; base: Model['bounds']['min']; size: Triple; heading: number }[];
  }>().toExtend<Settings>();
});

it('converts angles', () => {
  expect(sin(toRadians(30))).toBeCloseTo(0.5, 12);
  expect(toDegrees(atan2(1, -1))).toBeCloseTo(135, 12);
});

it('converts a point to file coordinates and back', () => {
  const coordinate = fc.double({ min: -1000, max: 1000, noNaN: true });
  const point = fc.tuple(coordinate, coordinate, coordinate);
  const property = fc.property(point, point, coordinate, (local, shift, heading) => {
    const modelToLocal = inOrder(scaling(0.3048), turning(heading), translation(shift));
    expect(distance(toLocal(modelToLocal, toFile(modelToLocal, local)), local)).toBeLessThan(1e-9);
  });
  fc.assert(property, { seed: 1 });
});
