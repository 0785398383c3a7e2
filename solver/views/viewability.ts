// Which sides of the surface can be seen at all. Faces are two-sided, and most sides face into the building.
import { gimbalReach, LEAST_COSINE, type Optics } from '../aircraft/optics.ts';
import { cross, normalize, type Vec3 } from '../geometry/vector.ts';
import type { Bvh } from '../model/packed-tree.ts';
import { RayCaster } from '../model/ray-caster.ts';
import { firstAccessibleStep, isAccessible, type Access, type Ray } from '../site/access.ts';
import { cellAt } from '../site/grid.ts';
import type { ViewParameters } from './parameters.ts';
import { sampleAt, sideOf, type OrientedPoint, type Samples } from './surface.ts';

/** In rising order of how near a side comes to being photographed. */
export const Viewability = { enclosed: 0, outsideGimbal: 1, noAirspace: 2, visible: 3 } as const;

export interface ProbeTask {
  bvh: Bvh;
  access: Access;
  optics: Optics;
  parameters: ViewParameters;
  samples: Samples;
  /** How many rays must find a place. */
  wantedRays?: number;
  /** Set where the backs of the samples are known to be enclosed. */
  facesOutwards?: boolean;
  first: number;
  end: number;
}

/** Roberts's R2 sequence: every prefix of it covers the square evenly. */
const R2 = [0.7548776662466927, 0.5698402909980532];

/** Sends rays from one point of the surface to look for places from which it could be photographed. */
class Probe {
  /** The latest ray. */
  private readonly ray: Ray = { x: 0, y: 0, z: 0, dx: 0, dy: 0, dz: 1 };
  /** Two tangents and the normal, three numbers each. The tangents are turned by the sample's own phase. */
  private readonly frame = new Float64Array(9);
  /** The cosine and the sine of each ray's angle round the normal. */
  private readonly turns: Float64Array;
  private tiltPhase = 0;
  private readonly task: ProbeTask;
  private readonly sampling: ViewParameters['sampling'];
  private readonly caster: RayCaster;
  private readonly reaches: (sine: number) => boolean;

  constructor(task: ProbeTask) {
    this.task = task;
    this.sampling = task.parameters.sampling;
    const { viewabilityRays, diagnosingRays } = this.sampling;
    const length = 2 * Math.max(viewabilityRays, diagnosingRays, task.parameters.candidates.recessRays);
    this.turns = Float64Array.from({ length }, (_, at) =>
      (at % 2 ? Math.sin : Math.cos)(2 * Math.PI * (at >> 1) * R2[1]),
    );
    this.caster = new RayCaster(task.bvh);
    this.reaches = gimbalReach(task.optics.camera);
  }

  moveTo({ position, normal }: OrientedPoint, sample: number): void {
    const tangent = normalize(cross(normal, Math.abs(normal[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0]));
    const other = cross(normal, tangent);
    const phase = (sample * Math.SQRT2) % 1;
    const cosine = Math.cos(2 * Math.PI * phase);
    const sine = Math.sin(2 * Math.PI * phase);
    for (let axis = 0; axis < 3; axis++) {
      this.frame[axis] = cosine * tangent[axis] + sine * other[axis];
      this.frame[3 + axis] = cosine * other[axis] - sine * tangent[axis];
      this.frame[6 + axis] = normal[axis];
    }
    this.ray.x = position[0];
    this.ray.y = position[1];
    this.ray.z = position[2];
    this.tiltPhase = phase / this.sampling.viewabilityRays;
  }

  viewability(): number {
    let wanted = this.task.wantedRays ?? 1;
    for (let ray = 0; ray < this.sampling.viewabilityRays; ray++) {
      this.aim(ray);
      const reach = this.nearestAccess();
      if (reach < Infinity && !this.blocked(reach) && --wanted === 0) return Viewability.visible;
    }
    let found: number = Viewability.enclosed;
    for (let ray = 0; ray < this.sampling.diagnosingRays; ray++) {
      this.aim(ray);
      const reach = this.nearestOpenAir();
      if (reach === Infinity || this.blocked(reach)) continue;
      found = Math.max(
        found,
        this.reaches(-this.ray.dz) ? Viewability.noAirspace : Viewability.outsideGimbal,
      );
    }
    return found;
  }

  /** Accessible places in sight of the point, as near the stand-off as each ray allows. */
  vantagePoints(): Vec3[] {
    const { standoffM, rangeM } = this.task.optics;
    const { recessRays, positionsPerRecess } = this.task.parameters.candidates;
    const found: Vec3[] = [];
    for (let ray = 0; ray < recessRays && found.length < positionsPerRecess; ray++) {
      this.aim(ray);
      let reach = this.nearestAccess();
      if (reach === Infinity || this.blocked(reach)) continue;
      const step = rangeM / this.sampling.stepsPerRay;
      while (reach + step <= standoffM && isAccessible(this.task.access, ...this.pointAt(reach + step)))
        reach += step;
      found.push(this.pointAt(reach));
    }
    return found;
  }

  private aim(index: number): void {
    const { frame, ray, turns } = this;
    const tilt = index * R2[0] + this.tiltPhase;
    const cosine = 1 - (1 - LEAST_COSINE) * (tilt - Math.floor(tilt));
    const sine = Math.sqrt(1 - cosine * cosine);
    const along = sine * turns[2 * index];
    const across = sine * turns[2 * index + 1];
    ray.dx = along * frame[0] + across * frame[3] + cosine * frame[6];
    ray.dy = along * frame[1] + across * frame[4] + cosine * frame[7];
    ray.dz = along * frame[2] + across * frame[5] + cosine * frame[8];
  }

  private nearestAccess(): number {
    if (!this.reaches(-this.ray.dz)) return Infinity;
    const { stepsPerRay } = this.sampling;
    const stepM = this.task.optics.rangeM / stepsPerRay;
    const step = firstAccessibleStep(this.task.access, this.ray, stepM, stepsPerRay);
    return step < stepsPerRay ? step * stepM : Infinity;
  }

  /** Where the ray comes out from under the model, above the ground. */
  private nearestOpenAir(): number {
    const { x, y, z, dx, dy, dz } = this.ray;
    const { grid, top } = this.task.access.sky;
    for (let step = 1; step < this.sampling.stepsPerRay / 2; step++) {
      const reach = (step * this.task.optics.rangeM) / this.sampling.stepsPerRay;
      const cell = cellAt(grid, x + reach * dx, y + reach * dy);
      if (cell >= 0 && z + reach * dz > Math.max(0, top[cell])) return reach;
    }
    return Infinity;
  }

  private pointAt(reach: number): Vec3 {
    const { x, y, z, dx, dy, dz } = this.ray;
    return [x + reach * dx, y + reach * dy, z + reach * dz];
  }

  private blocked(reach: number): boolean {
    const { x, y, z, dx, dy, dz } = this.ray;
    return this.caster.blocked(x, y, z, dx, dy, dz, reach) === 1;
  }
}

/** The viewability of the front and then the back of each sample in the task's range. */
export function findViewability(task: ProbeTask): Uint8Array {
  const probe = new Probe(task);
  const viewability = new Uint8Array(2 * (task.end - task.first));
  for (let side = 0; side < viewability.length; side++) {
    if (task.facesOutwards && side % 2 === 1) continue;
    const sample = task.first + (side >> 1);
    probe.moveTo(sideOf(sampleAt(task.samples, sample), side % 2 === 0 ? 1 : -1), sample);
    viewability[side] = probe.viewability();
  }
  return viewability;
}

/** Camera positions for each sample in the task's range: the recesses and courtyards that a grid misses. */
export function findVantagePoints(task: ProbeTask): Vec3[][] {
  const probe = new Probe(task);
  return Array.from({ length: task.end - task.first }, (_, offset) => {
    probe.moveTo(sampleAt(task.samples, task.first + offset), task.first + offset);
    return probe.vantagePoints();
  });
}
