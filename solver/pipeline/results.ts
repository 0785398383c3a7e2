import type { Bounds } from '../geometry/vector.ts';
import type { Mesh, Model, Placement } from '../model/types.ts';
import type { Stage } from '../parallel/work.ts';
import type { Camera, CoverageSummary, Plan, UnservedViewpoint, Viewpoint } from '../plan/plan.ts';
import type { Algorithm } from '../settings/choices.ts';
import type { Verification } from '../verify/check.ts';
import type { SurfaceCoverage } from '../views/coverage.ts';

export interface PlacedModel {
  /** As the settings shape it. */
  model: Model;
  placement: Placement;
  mesh: Mesh;
}

/** How far off the photos are taken, whichever of the two was given. */
export interface ShootingRange {
  standoffM: number;
  /** Centimetres a pixel at the stand-off. */
  gsd: number;
}

export interface ViewsResult extends ShootingRange {
  camera: Camera;
  subjectBounds: Bounds;
  /** From the highest score to the lowest. */
  viewpoints: Viewpoint[];
  unserved: UnservedViewpoint[];
  surface: SurfaceCoverage;
  /** Its `worstAge` is what the latencies allow. */
  coverage: CoverageSummary;
}

export interface PlanResult extends ShootingRange {
  plan: Plan;
  verification: Verification;
  /** Its viewpoint indices are those of the plan. */
  surface: SurfaceCoverage;
  /** The longest that each point of `surface` goes without a photo, in seconds; Infinity where it has none. */
  surfaceWorstAge: Float32Array;
  /** Seconds spent in each stage. A stage whose earlier result still held takes none. */
  timings: Record<Stage, number>;
}

/** How fresh a fleet can keep the views, before separation. A stretch of 1 just meets every latency. */
export interface FleetPoint {
  drones: number;
  stretch: number;
}

/** One algorithm's answer on the open model, before separation, or why it gave none. */
export type AlgorithmResult =
  | { algorithm: Algorithm; drones: number; stretch: number; seconds: number }
  | { algorithm: Algorithm; refusal: string };
