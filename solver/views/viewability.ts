// Which sides of the surface can be seen at all. Faces are two-sided, and most sides face into the building.
import { gimbalReach, LEAST_COSINE, type Optics } from '../aircraft/optics.ts';
import { cross, normalize, type Vec3 } from '../geometry/vector.ts';
import type { Bvh } from '../model/bvh.ts';
import { RayCaster } from '../model/ray-caster.ts';
import { isAccessible, type Access } from '../site/access.ts';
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
  first: number;
  end: number;
}

/** Roberts's R2 sequence: every prefix of it covers the square evenly. */
const R2 = [0.7548776662466927, 0.5698402909980532];

/** Sends rays from one point of the surface to look for places from which it could be photographed. */
class Probe {
  /** The direction of the latest ray. */
  private dx = 0;
  private dy = 0;
  private dz = 0;
  private origin: Vec3 = [0, 0, 0];
  private frame: Vec3[] = [];
  private phase = 0;
  private readonly task: ProbeTask;
  private readonly sampling: ViewParameters['sampling'];
  private readonly caster: RayCaster;
  private readonly reaches: (sine: number) => boolean;

  constructor(task: ProbeTask) {
    this.task = task;
    this.sampling = task.parameters.sampling;
    this.caster = new RayCaster(task.bvh);
    this.reaches = gimbalReach(task.optics.camera);
  }

  moveTo({ position, normal }: OrientedPoint, sample: number): void {
    const tangent = normalize(cross(normal, Math.abs(normal[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0]));
    this.origin = position;
    this.frame = [tangent, cross(normal, tangent), normal];
    this.phase = sample * Math.SQRT2;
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
      found = Math.max(found, this.reaches(-this.dz) ? Viewability.noAirspace : Viewability.outsideGimbal);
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
      while (reach + step <= standoffM && this.isAccessibleAt(reach + step)) reach += step;
      const [x, y, z] = this.origin;
      found.push([x + reach * this.dx, y + reach * this.dy, z + reach * this.dz]);
    }
    return found;
  }

  private aim(ray: number): void {
    const cosine =
      1 - (1 - LEAST_COSINE) * ((ray * R2[0] + (this.phase % 1) / this.sampling.viewabilityRays) % 1);
    const angle = 2 * Math.PI * (ray * R2[1] + this.phase);
    const sine = Math.sqrt(1 - cosine ** 2);
    const along = sine * Math.cos(angle);
    const across = sine * Math.sin(angle);
    const { frame } = this;
    this.dx = along * frame[0][0] + across * frame[1][0] + cosine * frame[2][0];
    this.dy = along * frame[0][1] + across * frame[1][1] + cosine * frame[2][1];
    this.dz = along * frame[0][2] + across * frame[1][2] + cosine * frame[2][2];
  }

  private nearestAccess(): number {
    if (!this.reaches(-this.dz)) return Infinity;
    for (let step = 1; step < this.sampling.stepsPerRay; step++) {
      const reach = (step * this.task.optics.rangeM) / this.sampling.stepsPerRay;
      if (this.isAccessibleAt(reach)) return reach;
    }
    return Infinity;
  }

  /** Where the ray comes out from under the model, above the ground. */
  private nearestOpenAir(): number {
    const { origin, dx, dy, dz } = this;
    const { grid, top } = this.task.access.sky;
    for (let step = 1; step < this.sampling.stepsPerRay / 2; step++) {
      const reach = (step * this.task.optics.rangeM) / this.sampling.stepsPerRay;
      const cell = cellAt(grid, origin[0] + reach * dx, origin[1] + reach * dy);
      if (cell >= 0 && origin[2] + reach * dz > Math.max(0, top[cell])) return reach;
    }
    return Infinity;
  }

  private isAccessibleAt(reach: number): boolean {
    const { origin, dx, dy, dz } = this;
    return isAccessible(
      this.task.access,
      origin[0] + reach * dx,
      origin[1] + reach * dy,
      origin[2] + reach * dz,
    );
  }

  private blocked(reach: number): boolean {
    const { origin, dx, dy, dz } = this;
    return this.caster.blocked(origin[0], origin[1], origin[2], dx, dy, dz, reach) === 1;
  }
}

/** The viewability of the front and then the back of each sample in the task's range. */
export function findViewability(task: ProbeTask): Uint8Array {
  const probe = new Probe(task);
  const viewability = new Uint8Array(2 * (task.end - task.first));
  for (let side = 0; side < viewability.length; side++) {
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
