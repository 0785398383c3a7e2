// What a log, or one camera's photos, say of a flight. It is on WGS 84 and knows of no plan, so a project can keep it.
import { z } from 'zod';

export const SOURCES = ['jpeg', 'mrk', 'bin', 'tlog', 'ulg', 'airdata', 'litchi'] as const;

const latitude = z.number().min(-90).max(90);
const longitude = z.number().min(-180).max(180);

const photoSchema = z.object({
  /** Of its file. A log knows none. */
  name: z.string().optional(),
  /** Seconds on the recording's clock. */
  time: z.number().optional(),
  latitude,
  longitude,
  /** Metres above the take-off. */
  height: z.number().optional(),
  /** Metres above the sea or the ellipsoid: makers differ, and few say which. */
  altitude: z.number().optional(),
  /** Metres above the ellipsoid, by an RTK fix. */
  rtkAltitude: z.number().optional(),
  /** Of the camera, where the source has a gimbal's angles. Pitch is below -90 past straight down. */
  heading: z.number().optional(),
  pitch: z.number().optional(),
  /** With no such angles: the pitch that the mission in the log asked for. */
  missionPitch: z.number().optional(),
  aircraftHeading: z.number().optional(),
  /** The equivalent for 35 mm film, in millimetres. */
  focalLength: z.number().positive().optional(),
});

/** Seconds on the recording's clock, latitude, longitude, and metres above the take-off. */
const fixSchema = z.tuple([z.number(), latitude, longitude, z.number()]);

export const recordingSchema = z.object({
  /** The log's file, or the photos' folder. */
  name: z.string(),
  source: z.enum(SOURCES),
  /** Seconds since 1970 in UTC, or in a zone that is not known; or since the aircraft was switched on. */
  clock: z.enum(['utc', 'local', 'boot']),
  /** Both are in order of time. */
  track: z.array(fixSchema),
  photos: z.array(photoSchema),
  /** What the operator should know of the file. */
  warnings: z.array(z.string()),
});

export type Recording = z.infer<typeof recordingSchema>;
export type RecordedPhoto = z.infer<typeof photoSchema>;
export type Fix = z.infer<typeof fixSchema>;

export interface SkippedFile {
  name: string;
  /** A sentence about "it". */
  reason: string;
}

/** All that was read from some files. */
export interface Flown {
  recordings: Recording[];
  skipped: SkippedFile[];
}

export interface FlownFile {
  /** With forward slashes. */
  path: string;
  data: Blob | Uint8Array;
}

export const MOST_FLOWN_FILES = 50_000;
