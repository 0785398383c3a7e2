import type { Bounds, Vec3 } from '../geometry/vector.ts';
import type { Camera, CoverageSummary, Plan, UnservedViewpoint, Viewpoint } from '../mission/plan.ts';
import type { Mesh, Placement } from '../model/types.ts';
import type { Algorithm } from '../settings/choices.ts';
import type { Stage } from '../work.ts';

export interface PlacedModel {
  placement: Placement;
  mesh: Mesh;
}

/** Points spread over the subject, and how the photos show each. Point `i` is one side of the surface. */
export interface SurfaceCoverage {
  positions: Float32Array;
  normals: Float32Array;
  /** The usual distance between neighbouring points, in metres. */
  spacingM: number;
  /** Point `i` is in the photos of `viewpoints[firstView[i]]` up to, but without, `viewpoints[firstView[i + 1]]`. */
  firstView: Uint32Array;
  viewpoints: Uint16Array;
  /** Centimetres a pixel in the sharpest photo; Infinity where there is none. */
  gsd: Float32Array;
  /** The measure of Smith and others (2018): 3 or more reconstructs well. */
  reconstructability: Float32Array;
  /** For points in no photo, an index into the summary's `unseen`; otherwise -1. */
  unseenReason: Int8Array;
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

export interface Check {
  /** Such as "Clearance". */
  name: string;
  /** A sentence for each way in which the plan breaks the limit. Empty when it passes. */
  faults: string[];
  /** What was measured, such as "nearest approach 5.4 m, limit 5 m". */
  detail: string;
}

export interface Verification {
  passed: boolean;
  checks: Check[];
  /** The longest time between photos of each viewpoint, in seconds. */
  achievedLatency: number[];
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

/** One flight, from take-off to landing. Times are seconds from the start of the shift. */
export interface Launch {
  drone: number;
  /** Which of the drone's sorties it flies, from 0. */
  sortie: number;
  takeOff: number;
  landing: number;
  pad: Vec3;
  /** From 0, across the fleet. */
  battery: number;
  /** The battery of the drone's last flight has enough left, and stays in. */
  keepsBattery: boolean;
}

export interface Timetable {
  /** In order of take-off. The fleet starts on the ground, and each flight that begins in the shift is finished. */
  launches: Launch[];
  batteries: number;
  /** The time on the plan's own clock at which the shift starts. */
  startsAt: number;
  /** When each viewpoint is first shot, in seconds from the start of the shift; Infinity if it is not. */
  firstShot: number[];
}
