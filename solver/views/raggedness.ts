import { add, dot, vectorAt, type Vec3 } from '../geometry/vector.ts';
import { cubeAt } from './nearby.ts';
import type { ViewParameters } from './parameters.ts';
import type { Samples } from './surface.ts';

/** Samples face the same way if their normals are within 15°. */
const LEAST_COSINE = 0.966;
const CUBES_PER_STANDOFF = 6;

/** A direction that this share of all samples face is that of something built, such as the members of a truss. */
const COMMON_SHARE = 0.005;
const DIRECTION_STEP = 0.04;

/** The share of the samples that face the same way as none of the others near them, as in the scan of a tree. */
export function raggedShare({ count, positions, normals }: Samples, standoffM: number): number {
  const cubes = new Map<number, number[]>();
  const byDirection = new Map<number, number>();
  const directionOf = (normal: Vec3): number => cubeAt(add(normal, [1.01, 1.01, 1.01]), DIRECTION_STEP);
  for (let sample = 0; sample < count; sample++) {
    const direction = directionOf(vectorAt(normals, sample));
    byDirection.set(direction, (byDirection.get(direction) ?? 0) + 1);
    const cube = cubeAt(vectorAt(positions, sample), standoffM / CUBES_PER_STANDOFF);
    if (!cubes.get(cube)?.push(sample)) cubes.set(cube, [sample]);
  }
  let ragged = 0;
  for (const samples of cubes.values()) {
    const facing = samples.map((sample) => vectorAt(normals, sample));
    // Each is held against a few others, so that the share does not depend on how dense the samples are.
    const matches = (own: number, step: number): boolean =>
      dot(facing[own], facing[(own + Math.ceil((step * facing.length) / 5)) % facing.length]) > LEAST_COSINE;
    const isCommon = (normal: Vec3): boolean =>
      (byDirection.get(directionOf(normal)) ?? 0) > COMMON_SHARE * count;
    ragged += facing.filter(
      (normal, own) => !isCommon(normal) && ![1, 2, 3, 4].some((step) => matches(own, step)),
    ).length;
  }
  return ragged / count;
}

/** Matching is predicted for flat patches. A ragged surface matches less well, so its links need a wider margin. */
export function forSurface(parameters: ViewParameters, samples: Samples, standoffM: number): ViewParameters {
  const { fromShare, registeringSteradians, registeringShare, scoreAfterLoss } = parameters.ragged;
  if (raggedShare(samples, standoffM) < fromShare) return parameters;
  return {
    ...parameters,
    linking: { ...parameters.linking, registeringSteradians, registeringShare },
    spareLinks: { ...parameters.spareLinks, scoreAfterLoss },
  };
}
