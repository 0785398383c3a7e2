// Measures coverage on points and rays of its own, with three-mesh-bvh's ray caster. It takes from the planner only
// the definitions: what is subject, where a drone may be, and the range and incidence within which a photo counts.
import { DoubleSide, PerspectiveCamera, Ray, Triangle, Vector3 } from 'three';
import { LEAST_COSINE } from '../../../dist/solver/aircraft/optics.js';
import { seededRandom } from '../../../dist/solver/random.js';
import { isOnSubject } from '../../../dist/solver/site/subject.js';

/** A point is visible if any of this many random places in front of it is permitted and has it in sight. */
const PLACES_TRIED = 150;
const RADIANS = Math.PI / 180;

export function cameraAt({ position, heading, pitch }, { horizontalFov, verticalFov }) {
  const aspect = Math.tan((horizontalFov * RADIANS) / 2) / Math.tan((verticalFov * RADIANS) / 2);
  const camera = new PerspectiveCamera(verticalFov, aspect, 0.1, 1e4);
  camera.position.set(...position);
  camera.rotation.set((90 + pitch) * RADIANS, 0, -heading * RADIANS, 'ZXY');
  camera.updateMatrixWorld();
  return camera;
}

function* surfacePoints({ positions, indices }, random) {
  const triangleAt = (index) =>
    new Triangle(
      ...[0, 1, 2].map((corner) => new Vector3().fromArray(positions, 3 * indices[3 * index + corner])),
    );
  let total = 0;
  const upTo = Float64Array.from(
    { length: indices.length / 3 },
    (_, index) => (total += triangleAt(index).getArea()),
  );
  for (;;) {
    const wanted = random() * total;
    let [low, high] = [0, upTo.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (upTo[middle] < wanted) low = middle + 1;
      else high = middle;
    }
    const triangle = triangleAt(low);
    const point = triangle.a.clone().lerp(triangle.b.clone().lerp(triangle.c, random()), Math.sqrt(random()));
    const normal = triangle.getNormal(new Vector3()).multiplyScalar(random() < 0.5 ? 1 : -1);
    yield { triangle: low, point, normal };
  }
}

export class Judge {
  constructor(mesh, index, { subject, airspace, optics }, count) {
    Object.assign(this, { index, optics, points: [] });
    const random = seededRandom(2026);
    const { minPitch, maxPitch, verticalFov } = optics.camera;
    const canBeSeen = (sample) => {
      for (let tried = 0; tried < PLACES_TRIED; tried++) {
        const [up, around] = [2 * random() - 1, 2 * Math.PI * random()];
        const direction = new Vector3(Math.cos(around), Math.sin(around), 0)
          .multiplyScalar(Math.sqrt(1 - up * up))
          .setZ(up);
        if (direction.dot(sample.normal) < 0) direction.negate();
        const pitch = -Math.asin(direction.z) / RADIANS;
        if (pitch > maxPitch + verticalFov / 2 || pitch < minPitch - verticalFov / 2) continue;
        const place = direction.multiplyScalar(optics.rangeM * random()).add(sample.point);
        if (airspace.permits(place.toArray()) && this.sees(place, sample)) return true;
      }
      return false;
    };

    for (const sample of surfacePoints(mesh, random)) {
      if (!isOnSubject(subject, sample.triangle, sample.point.toArray())) continue;
      sample.point.addScaledVector(sample.normal, 0.01);
      if (canBeSeen(sample) && this.points.push(sample) === count) break;
    }
  }

  sees(eye, { point, normal }) {
    const direction = eye.clone().sub(point);
    const reach = direction.length();
    if (reach > this.optics.rangeM || direction.divideScalar(reach).dot(normal) < LEAST_COSINE) return false;
    return !this.index.raycastFirst(new Ray(point, direction), DoubleSide, 0, reach);
  }

  /** The indices of the points in each photo. */
  photos(poses) {
    const projected = new Vector3();
    return poses.map((pose) => {
      const camera = cameraAt(pose, this.optics.camera);
      return [...this.points.keys()].filter((index) => {
        if (camera.position.distanceToSquared(this.points[index].point) > this.optics.rangeM ** 2)
          return false;
        const { x, y, z } = projected.copy(this.points[index].point).project(camera);
        return (
          Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) <= 1 &&
          this.sees(camera.position, this.points[index])
        );
      });
    });
  }

  /** The share of the visible surface that is in three or more of the photos. */
  coverage(photos) {
    const views = this.points.map(() => 0);
    for (const index of photos.flat()) views[index]++;
    return views.filter((count) => count >= 3).length / views.length;
  }
}
