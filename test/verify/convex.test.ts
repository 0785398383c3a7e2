import fc from 'fast-check';
import { Line3, Triangle, Vector3 } from 'three';
import { ExtendedTriangle } from 'three-mesh-bvh';
import { expect, it } from 'vitest';
import { distanceBetween, hullOf } from '../../solver/verify/convex.ts';

// Whole numbers give many shapes that touch, are parallel or have no area.
const coordinate = fc.oneof(
  fc.integer({ min: -4, max: 4 }),
  fc.integer({ min: -3e5, max: 3e5 }).map((n) => n / 1e4),
);
const point = fc.tuple(coordinate, coordinate, coordinate).map((xyz) => new Vector3(...xyz));

it('measures two legs as three.js does', () => {
  const property = fc.property(point, point, point, point, (a, b, c, d) => {
    const expected = Math.sqrt(new Line3(a, b).distanceSqToLine3(new Line3(c, d)));
    expect(distanceBetween(hullOf([a, b]), hullOf([c, d]), Infinity)).toBeCloseTo(expected, 3);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

it('measures a flat quadrilateral and a triangle as three-mesh-bvh does', () => {
  const property = fc.property(point, point, point, point, point, (a, b, p, q, r) => {
    const [c, d] = [b, a].map((end) => end.clone().setZ(end.z + 3));
    const halves = [new Triangle(a, b, c), new Triangle(a, c, d)];
    fc.pre([...halves, new Triangle(p, q, r)].every((triangle) => triangle.getArea() > 0.1));
    const expected = Math.min(
      ...halves.map((half) => new ExtendedTriangle(p, q, r).distanceToTriangle(half)),
    );
    expect(distanceBetween(hullOf([a, b, c, d]), hullOf([p, q, r]), Infinity)).toBeCloseTo(expected, 3);
  });
  fc.assert(property, { seed: 2, numRuns: 3000 });
});

it('gives 0 for a point inside a solid, and stops at the limit', () => {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => new Vector3(bits & 1, (bits >> 1) & 1, bits >> 2));
  expect(distanceBetween(hullOf(corners), hullOf([new Vector3(0.3, 0.6, 0.2)]), 5)).toBe(0);
  expect(distanceBetween(hullOf(corners), hullOf([new Vector3(30, 0, 0)]), 5)).toBe(5);
});
