import { z } from 'zod';

/** Where the local frame's origin is on WGS 84. The frame's y axis points to true north there. */
export const georeferenceSchema = z.object({
  latitude: z.number().min(-90).max(90),
  longitude: z.number().min(-180).max(180),
  /** Of local z = 0, in metres above sea level. Missions never depend on it: their heights are above the pad. */
  altitude: z.number().nullable().default(null),
  /** How it was found, in words for the operator. */
  source: z.string().default('origin'),
  /** How far each control point lies from its fitted place, in metres. */
  residuals: z.array(z.number()).optional(),
});

export type Georeference = z.infer<typeof georeferenceSchema>;
