import { boundsOfPoints, grow, sizeOf, within } from '../geometry/bounds.ts';
import {
  add,
  cross,
  distance,
  length,
  lerp,
  normalize,
  scale,
  subtract,
  vectorAt,
  type Bounds,
  type Vec3,
} from '../geometry/vector.ts';
import { volumeContains, type Volume } from '../geometry/volume.ts';
import { cornerAt, packsOf, triangleAt, type Bvh } from '../model/packed-tree.ts';
import { sharedArray } from '../parallel/shared-memory.ts';
import type { Random } from '../random.ts';
import { isOnSubject, type Subject } from '../site/subject.ts';

/** Points that each stand for the same area of surface. Neighbours in the arrays are mostly near in space. */
export interface Samples {
  count: number;
  positions: Float32Array;
  normals: Float32Array;
  areaM2: number;
}

export interface OrientedPoint {
  position: Vec3;
  normal: Vec3;
}

type Triangle = [Vec3, Vec3, Vec3];

export function packSamples(points: readonly OrientedPoint[], areaM2: number): Samples {
  const positions = sharedArray(Float32Array, 3 * points.length);
  const normals = sharedArray(Float32Array, 3 * points.length);
  for (const [index, { position, normal }] of points.entries()) {
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * index + axis] = position[axis];
      normals[3 * index + axis] = normal[axis];
    }
  }
  return { count: points.length, positions, normals, areaM2 };
}

export function everyNth({ count, positions, normals, areaM2 }: Samples, stride: number): Samples {
  const kept = Math.ceil(count / stride);
  const thinned = (all: Float32Array): Float32Array => {
    const some = sharedArray(Float32Array, 3 * kept);
    for (let at = 0; at < some.length; at++) some[at] = all[stride * (at - (at % 3)) + (at % 3)];
    return some;
  };
  return { count: kept, positions: thinned(positions), normals: thinned(normals), areaM2: stride * areaM2 };
}

export function sampleAt({ positions, normals }: Samples, index: number): OrientedPoint {
  return { position: vectorAt(positions, index), normal: vectorAt(normals, index) };
}

/** The area of each triangle that may be part of the subject, and 0 for the others. */
function eligibleAreas(bvh: Bvh, subject: Subject, area: Bounds): Float32Array {
  const { meshTriangle } = bvh;
  const packs = packsOf(bvh);
  const areas = new Float32Array(meshTriangle.length);
  const lowestZ = subject.includeGround ? -Infinity : 0.1;
  const sides = new Float64Array(6);
  for (let triangle = 0; triangle < areas.length; triangle++) {
    if (subject.chosen && !subject.chosen[meshTriangle[triangle]]) continue;
    let isEligible = true;
    for (let axis = 0; axis < 3; axis++) {
      const a = cornerAt(packs, triangle, 0, axis);
      const b = cornerAt(packs, triangle, 1, axis);
      const c = cornerAt(packs, triangle, 2, axis);
      const greatest = Math.max(a, b, c);
      isEligible &&= greatest >= area.min[axis] && Math.min(a, b, c) <= area.max[axis];
      isEligible &&= axis < 2 || greatest > lowestZ;
      sides[axis] = b - a;
      sides[3 + axis] = c - a;
    }
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const next = (axis + 1) % 3;
      squared += (sides[axis] * sides[3 + next] - sides[next] * sides[3 + axis]) ** 2;
    }
    if (isEligible) areas[triangle] = Math.sqrt(squared) / 2;
  }
  return areas;
}

function halves([a, b, c]: Triangle): [Triangle, Triangle] {
  const ab = distance(a, b);
  if (ab < distance(b, c) || ab < distance(c, a)) return halves([b, c, a]);
  const middle = lerp(a, b, 0.5);
  return [
    [a, middle, c],
    [middle, b, c],
  ];
}

function pointIn([a, b, c]: Triangle, random: Random): Vec3 {
  return lerp(a, lerp(b, c, random()), Math.sqrt(random()));
}

export interface SamplingPlan {
  /** The wanted distance between points. It is changed if the count would fall outside `fewest` to `most`. */
  spacingM: number;
  fewest: number;
  most: number;
  excluded: readonly Volume[];
}

/** Spreads points evenly over the subject, hidden faces included. A normal may point to either side. */
export function sampleSurface(bvh: Bvh, subject: Subject, plan: SamplingPlan, random: Random): Samples {
  const region = grow(subject.bounds, 0.01);
  const areas = eligibleAreas(bvh, subject, region);
  // A triangle may be far larger than the part of it that lies in the subject's bounds.
  const largestPart = length(sizeOf(region)) ** 2 / 2;
  const total = areas.reduce((sum, area) => sum + Math.min(area, largestPart), 0);
  const areaM2 = Math.max(total / plan.most, Math.min(plan.spacingM ** 2, total / plan.fewest));

  const isInRegion = (position: Vec3): boolean => within({ min: position, max: position }, region, 0);
  const packs = packsOf(bvh);
  const points: OrientedPoint[] = [];
  // Stratified sampling: each successive `areaM2` of surface gets one point, at a random place in it.
  let covered = 0;
  let stratum = 0;
  let nextAt = random() * areaM2;
  const spread = (part: Triangle, area: number, triangle: number, isInside: boolean): void => {
    if (area > areaM2) {
      if (!isInside && !within(boundsOfPoints(part), region, 0)) return;
      const [one, other] = halves(part);
      spread(one, area / 2, triangle, isInside);
      spread(other, area / 2, triangle, isInside);
      return;
    }
    for (covered += area; nextAt < covered; nextAt = (++stratum + random()) * areaM2) {
      const position = pointIn(part, random);
      const isWanted =
        (isInside || isInRegion(position)) &&
        isOnSubject(subject, bvh.meshTriangle[triangle], position) &&
        !plan.excluded.some((volume) => volumeContains(volume, position));
      const normal = normalize(cross(subtract(part[1], part[0]), subtract(part[2], part[0])));
      if (isWanted) points.push({ position, normal });
    }
  };

  for (let triangle = 0; triangle < areas.length; triangle++) {
    if (covered + areas[triangle] <= nextAt) covered += areas[triangle];
    else {
      const corners = triangleAt(packs, triangle);
      spread(corners, areas[triangle], triangle, corners.every(isInRegion));
    }
  }
  return packSamples(points, areaM2);
}

/** Rays start this far off the surface, so that they miss its own triangle and any copy of it. */
const LIFT_M = 0.01;

/** One side of a sample, lifted off the surface. */
export function sideOf({ position, normal }: OrientedPoint, sign: 1 | -1): OrientedPoint {
  return { position: add(position, scale(normal, sign * LIFT_M)), normal: scale(normal, sign) };
}
