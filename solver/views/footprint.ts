// The view score of Asghar, Smith and Sundaram, in their section "Persistent 3D Scene Reconstruction": evenly spaced rays
// through the camera's footprint, each scored by distance and incidence. The paper gives no formula; ours is rayQuality.
import { rayQuality, type Optics } from '../aircraft/optics.ts';
import { cameraAxes, halfExtent } from '../geometry/camera.ts';
import { add, dot, normalize, scale, type Vec3 } from '../geometry/vector.ts';
import { volumeContains, type Volume } from '../geometry/volume.ts';
import type { Bvh } from '../model/packed-tree.ts';
import { RAY_WORDS, RayCaster } from '../model/ray-caster.ts';
import type { Pose } from '../settings/site.ts';
import { isOnSubject, type Subject } from '../site/subject.ts';
import { cubeAt } from './nearby.ts';
import type { PaperParameters } from './parameters.ts';

/** The rays of one view that meet the subject. */
export interface Footprint {
  pose: Pose;
  patches: number[];
  qualities: number[];
  score: number;
}

export interface FootprintTask {
  bvh: Bvh;
  optics: Optics;
  parameters: PaperParameters;
  subject: Subject;
  excluded: readonly Volume[];
  /** The poses of each position. */
  choices: Pose[][];
}

function footprintOf(
  pose: Pose,
  caster: RayCaster,
  { bvh, optics, parameters, subject, excluded }: FootprintTask,
): Footprint {
  const { forward, right, up } = cameraAxes(pose.heading, pose.pitch);
  const { camera, standoffM } = optics;
  const { raysAcross, patchInStandoffs } = parameters;
  const footprint: Footprint = { pose, patches: [], qualities: [], score: 0 };
  const offset = (step: number): number => ((2 * step + 1) / raysAcross - 1) * halfExtent(camera.verticalFov);

  const directions: Vec3[] = [];
  const rays = new Float32Array(RAY_WORDS * raysAcross ** 2).fill(Infinity);
  for (let row = 0; row < raysAcross; row++) {
    const rowMiddle = add(forward, scale(up, offset(row)));
    for (let column = 0; column < raysAcross; column++) {
      const direction = normalize(add(rowMiddle, scale(right, offset(column))));
      for (let axis = 0; axis < 3; axis++) {
        rays[RAY_WORDS * directions.length + axis] = pose.position[axis];
        rays[RAY_WORDS * directions.length + 3 + axis] = direction[axis];
      }
      directions.push(direction);
    }
  }

  const { reaches, triangles } = caster.firstHits(rays);
  for (const [ray, direction] of directions.entries()) {
    if (reaches[ray] === Infinity) continue;
    const point = add(pose.position, scale(direction, reaches[ray]));
    if (!isOnSubject(subject, bvh.meshTriangle[triangles[ray]], point)) continue;
    if (excluded.some((volume) => volumeContains(volume, point))) continue;

    const quality = rayQuality(
      reaches[ray],
      Math.abs(dot(direction, caster.normal(triangles[ray]))),
      standoffM,
    );
    footprint.patches.push(cubeAt(point, patchInStandoffs * standoffM));
    footprint.qualities.push(quality);
    footprint.score += quality;
  }
  return footprint;
}

/** The footprint of the best pose at each position. */
export function findFootprints(task: FootprintTask): Footprint[] {
  const caster = new RayCaster(task.bvh);
  return task.choices.map((poses) =>
    poses
      .map((pose) => footprintOf(pose, caster, task))
      .reduce((best, other) => (other.score > best.score ? other : best)),
  );
}
