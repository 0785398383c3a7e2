// What the operator marks on the site. Coordinates are metres in the local frame, unless a field says otherwise.
import { z } from 'zod';
import type { FileVec3 } from '../geometry/vector.ts';
import type { Volume } from '../geometry/volume.ts';

const coordinate = z.number().min(-1e5).max(1e5);
const extent = z.number().positive().max(1e5);
export const vec2Schema = z.tuple([coordinate, coordinate]);
export const vec3Schema = z.tuple([coordinate, coordinate, coordinate]);
const latencySeconds = z.number().min(10).max(604_800);

export const volumeSchema = z.discriminatedUnion('shape', [
  z.object({
    shape: z.literal('box'),
    name: z.string().default(''),
    base: vec3Schema,
    size: z.tuple([extent, extent, extent]),
    heading: z.number().default(0),
  }),
  z.object({
    shape: z.literal('cylinder'),
    name: z.string().default(''),
    base: vec3Schema,
    radius: extent,
    height: extent,
  }),
]) satisfies z.ZodType<Volume>;

/** A part of the subject with a latency of its own in seconds, or with null, a part not to photograph. */
export const zoneSchema = z.object({ volume: volumeSchema, latency: latencySeconds.nullable() });
export type Zone = z.infer<typeof zoneSchema>;

export const controlPointSchema = z.object({
  /** In file coordinates, because the local frame depends on the control points. */
  model: z.tuple([z.number(), z.number(), z.number()]) as z.ZodType<FileVec3, FileVec3>,
  latitude: z.number().min(-90).max(90),
  longitude: z.number().min(-180).max(180),
});
export type ControlPoint = z.infer<typeof controlPointSchema>;

export const poseSchema = z.object({
  position: vec3Schema,
  /** Degrees clockwise from north. */
  heading: z.number(),
  /** Degrees above the horizon. */
  pitch: z.number().min(-180).max(180),
});
export type Pose = z.infer<typeof poseSchema>;

/**
 * An operator's change to the viewpoints, which is applied again after every replanning.
 * `replaces` alone deletes a viewpoint, `pose` alone adds one, and both together move, aim or pin one.
 */
export const viewpointEditSchema = z.object({
  /** The position of the generated viewpoint that this edit removes. */
  replaces: vec3Schema.optional(),
  pose: poseSchema.optional(),
  /** In seconds. Without it, the viewpoint's score decides. */
  latency: latencySeconds.optional(),
});
export type ViewpointEdit = z.infer<typeof viewpointEditSchema>;
