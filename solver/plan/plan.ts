// The plan file. Local frame: x east, y north, z up, in metres. Times are seconds, and angles degrees.
import { z } from 'zod';
import { georeferenceSchema } from '../georef/georeference.ts';
import { LENGTH_UNITS, UP_AXES } from '../settings/choices.ts';
import { poseSchema, vec2Schema, vec3Schema, volumeSchema } from '../settings/site.ts';

export const PLAN_FORMAT = 'skyrounds-plan';
export const STOPPING_PLAN_VERSION = 1;
/** A reader of version 1 would stop at every point. */
export const MOVING_PLAN_VERSION = 2;

const positive = z.number().positive();
const notNegative = z.number().min(0);
const count = z.number().int().min(0);

const cameraSchema = z.object({
  horizontalFov: positive.lt(180),
  verticalFov: positive.lt(180),
  imageWidth: positive.optional(),
  imageHeight: positive.optional(),
  minPitch: z.number().optional(),
  maxPitch: z.number().optional(),
});

/** What bounds a photo that is taken on the move. Blur and skew are in pixels. */
const movingSchema = z.object({
  corridor: positive,
  focalPixels: positive,
  exposure: positive,
  blur: positive,
  readoutTime: notNegative,
  skew: positive,
  photoInterval: positive,
  gimbalRate: positive,
  turnsAtWaypoints: z.boolean(),
});

const limitsSchema = z.object({
  speed: positive,
  climbRate: positive,
  descentRate: positive,
  acceleration: positive,
  /** Plans of the first release have none, and their times are too short. */
  jerk: positive.optional(),
  landingSpeed: positive.optional(),
  /** Degrees a second. The aircraft turns while it flies to its next photo. */
  yawRate: positive.optional(),
  /** The share by which the times are longer than a sortie should take in still air: 0.1 is 10%. */
  reserve: notNegative.default(0),
  moving: movingSchema.optional(),
  /** How far the aircraft may be from its straight legs, where it does not stop. */
  corridor: positive.optional(),
  clearance: positive,
  /** The clearance holds when the true height is off by this share of the height above the pad. */
  heightError: notNegative.lt(1).optional(),
  /** The clearance and the separation hold when the aircraft is this far off its leg. */
  acceptanceRadius: notNegative.optional(),
  /** Local z. On uneven ground these are the outer bounds, and `ground` has the floor and the ceiling. */
  minAltitude: z.number(),
  maxAltitude: z.number().nullable().default(null),
  underOverhangs: z.boolean().default(false),
  endurance: positive.nullable().default(null),
  turnaround: notNegative.default(0),
  separation: positive.nullable().default(null),
  timingMargin: notNegative.default(0),
  keepOuts: z.array(volumeSchema).default([]),
  geofence: z.array(vec2Schema).min(3).nullable().default(null),
});

const viewpointSchema = poseSchema.extend({
  /** What the view adds to those that score higher. */
  score: z.number(),
  /** The longest time between two of its photos that the plan promises. */
  latency: positive,
  /** For photos on the move: to the nearest tenth of what it shows. */
  distance: positive.optional(),
  /** The latency that was asked for, where a fixed fleet could not meet it. */
  requestedLatency: positive.optional(),
  /** Set where the latency does not come from the score. */
  latencySetBy: z.enum(['zone', 'operator']).optional(),
  /** The index of the viewpoint edit that placed it. */
  edit: count.optional(),
});

const trackPointSchema = z.object({
  t: notNegative,
  position: vec3Schema,
  /** The viewpoint shot at this instant. */
  photo: count.optional(),
  /** On the ground. */
  pad: z.boolean().optional(),
  /** Set where the drone does not stop: its speed in still air. */
  speed: positive.optional(),
  /** A photo on the straight leg between two waypoints. */
  between: z.boolean().optional(),
});

const droneSchema = z.object({
  period: positive,
  /** How far into its period the drone is at time 0. */
  offset: z.number(),
  /** The drone flies straight between the points, and stops at each that has no speed. It ends where it began. */
  track: z.array(trackPointSchema).min(2),
  /** The local z at which a straight flight home clears the model from anywhere on the track. */
  returnAltitude: z.number().optional(),
  /** With no battery limit the track never lands: this one flight leads from a pad to its first point. */
  approach: z.array(vec3Schema).min(2).optional(),
  /** The way back from the track's last point to that pad. */
  retreat: z.array(vec3Schema).min(2).optional(),
});

const coverageSchema = z.object({
  /** Square metres of the subject that can be seen from permitted airspace. The shares are of this. */
  visibleArea: notNegative,
  /** The photos that each surface should be in. */
  wantedViews: count,
  coveredShare: notNegative,
  seenShare: notNegative,
  medianViews: notNegative,
  /** Centimetres a pixel, in each surface's sharpest photo. */
  medianGsd: notNegative,
  medianReconstructability: notNegative,
  /** The longest that any photographed surface goes without a photo. */
  worstAge: notNegative,
  /** Square metres of the subject that no photo shows, by cause. */
  unseen: z.array(z.object({ reason: z.string(), area: notNegative })),
});

/** What was to be photographed and how, so that a review measures the same surface, and plans its gaps alike. */
const shootingSchema = z.object({
  standoff: positive,
  range: positive,
  photoTime: positive,
  seed: count,
  /** The number of viewpoints was given, so the surface was sampled coarsely. */
  isCapped: z.boolean(),
  subjectBox: volumeSchema.optional(),
  subjectObjects: z.array(z.string()),
  subjectFaces: z.array(vec3Schema),
  includeGround: z.boolean(),
  /** Zones that are not photographed. */
  leftOut: z.array(volumeSchema),
});

/** Uneven ground under the routes, as square cells in rows from the south-west. */
const groundSchema = z
  .object({
    west: z.number(),
    south: z.number(),
    cellSize: positive,
    columns: count.min(1),
    /** The local z of the highest ground in each cell. Beyond the cells, the ground is that of the nearest. */
    heights: z.array(z.number()).min(1),
    /** Runs of cells whose height is a guess: the first cell of each run, and then its length. */
    guessed: z.array(count),
    /** Above the ground under the drone. */
    floor: positive,
    ceiling: positive,
    /** The terrain that was used, and what was added to its heights to meet the model's. */
    terrain: z.object({ name: z.string(), shift: z.number() }).optional(),
  })
  .refine(({ heights, columns }) => heights.length % columns === 0, 'the heights do not fill whole rows');

export const planSchema = z.object({
  format: z.literal(PLAN_FORMAT),
  version: z.literal([STOPPING_PLAN_VERSION, MOVING_PLAN_VERSION]),
  /** A survey: each track is flown one time. */
  once: z.boolean().optional(),
  /** 4x4, row-major: file coordinates to the local frame. */
  modelToLocal: z.array(z.number()).length(16),
  model: z
    .object({
      name: z.string(),
      triangles: count,
      /** The settings by which a cloud or footprints became the mesh, so that it can be made again. */
      shapedBy: z
        .object({
          up: z.enum(UP_AXES),
          units: z.enum(LENGTH_UNITS),
          height: z.number().positive(),
          crs: z.string(),
          underOverhangs: z.boolean(),
          groundRises: z.array(z.number().min(0)),
        })
        .partial()
        .optional(),
      /** The convex outline of the subject from above, anticlockwise. */
      outline: z.array(vec2Schema),
      /** The local z of the subject's highest point. */
      top: z.number(),
    })
    .optional(),
  georeference: georeferenceSchema.nullable().default(null),
  /** The name of the preset. */
  aircraft: z.string().optional(),
  camera: cameraSchema,
  shooting: shootingSchema.optional(),
  /** Set on a plan for the gaps of another: the views that were taken already. `coverage` counts them too. */
  takenViews: count.optional(),
  limits: limitsSchema,
  ground: groundSchema.optional(),
  viewpoints: z.array(viewpointSchema),
  /** Viewpoints that no drone serves, each with the reason. */
  unserved: z.array(poseSchema.extend({ reason: z.string(), edit: count.optional() })).default([]),
  drones: z.array(droneSchema),
  fleet: z
    .object({
      algorithm: z.string(),
      /** No fewer drones can meet the requested latencies. */
      lowerBound: count,
      /** The largest achieved latency divided by the requested one. */
      stretch: notNegative,
      /** Whether routes stay apart, or shared places are passed at different times. */
      separatedBy: z.enum(['distance', 'timing']).nullable(),
      addedForSeparation: count,
    })
    .optional(),
  shift: z.object({ length: positive, chargeTime: positive }).optional(),
  coverage: coverageSchema.optional(),
  /** Things that the operator should know before flying. */
  warnings: z.array(z.string()).default([]),
  /** A digest of the geometry that passed the checks against the model, so that a later change shows. */
  seal: z.string().optional(),
});

export type Plan = z.infer<typeof planSchema>;
export type Camera = Plan['camera'];
export type Limits = Plan['limits'];
export type Viewpoint = Plan['viewpoints'][number];
export type UnservedViewpoint = Plan['unserved'][number];
export type Drone = Plan['drones'][number];
export type TrackPoint = Drone['track'][number];
export type CoverageSummary = z.infer<typeof coverageSchema>;
export type PlanGround = z.infer<typeof groundSchema>;
