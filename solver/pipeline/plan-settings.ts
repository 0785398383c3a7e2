// From settings to what a plan keeps of them, and back: a review has only the plan's file and the model.
import { Vector3 } from 'three';
import type { MeshBVH } from 'three-mesh-bvh';
import { padOf } from '../export/footprints.ts';
import { boundsOfPoints, centreOf, sizeOf } from '../geometry/bounds.ts';
import { halfExtent } from '../geometry/camera.ts';
import { clamp, type Bounds, type Vec3 } from '../geometry/vector.ts';
import type { Plan } from '../plan/plan.ts';
import { quantile } from '../review/statistics.ts';
import { QUALITIES } from '../settings/choices.ts';
import type { Field } from '../settings/field.ts';
import { AIRCRAFT_NAMES } from '../settings/presets.ts';
import {
  FIELDS,
  resolveSettings,
  type ResolvedSettings,
  type SettingName,
  type Settings,
} from '../settings/settings.ts';
import { DEFAULT_VIEW_PARAMETERS } from '../views/parameters.ts';
import type { SampledSubject } from '../views/sampled-subject.ts';
import { only } from './stage-cache.ts';

/** A plan has only fields of view, so any sensor will do that gives them. */
const SENSOR_WIDTH_MM = 24;

export function shootingOf(
  settings: ResolvedSettings,
  { optics, excluded }: SampledSubject,
): Plan['shooting'] {
  const { photoTime, seed, subjectBox, subjectObjects, subjectFaces, includeGround } = settings;
  return {
    standoff: optics.standoffM,
    range: optics.rangeM,
    photoTime,
    seed,
    isCapped: settings.viewpoints !== undefined,
    ...(subjectBox && { subjectBox }),
    subjectObjects,
    subjectFaces,
    includeGround,
    leftOut: [...excluded],
  };
}

function cameraSettings({ camera }: Plan): Settings {
  const { horizontalFov, verticalFov, imageWidth, imageHeight, minPitch, maxPitch } = camera;
  const focalLength = SENSOR_WIDTH_MM / 2 / halfExtent(horizontalFov);
  const sensorHeight = 2 * focalLength * halfExtent(verticalFov);
  return {
    sensorWidth: SENSOR_WIDTH_MM,
    sensorHeight,
    focalLength,
    imageWidth,
    imageHeight,
    minPitch,
    maxPitch,
  };
}

function captureSettings({ limits: { moving } }: Plan): Settings {
  if (!moving) return {};
  const { exposure, blur, readoutTime, photoInterval, gimbalRate, turnsAtWaypoints } = moving;
  return {
    capture: 'moving',
    shutter: 1 / exposure,
    blur,
    readoutTime,
    photoInterval,
    gimbalRate,
    turnsAtWaypoints,
  };
}

function limitSettings({ limits, ground }: Plan, pads: readonly Vec3[]): Settings {
  const padZ = pads.length > 0 ? Math.min(...pads.map(([, , z]) => z)) : 0;
  return {
    ...only(limits, 'speed', 'climbRate', 'descentRate', 'acceleration', 'jerk', 'landingSpeed', 'yawRate'),
    ...only(limits, 'clearance', 'acceptanceRadius', 'underOverhangs', 'keepOuts'),
    ...only(limits, 'endurance', 'turnaround', 'separation'),
    reserve: 100 * limits.reserve,
    heightError: limits.heightError === undefined ? undefined : 100 * limits.heightError,
    floor: ground?.floor ?? limits.minAltitude,
    ceiling: ground?.ceiling ?? (limits.maxAltitude ?? Infinity) - padZ,
    geofence: limits.geofence ?? undefined,
  };
}

function shootingSettings({ shooting, viewpoints }: Plan): Settings {
  if (!shooting) return {};
  const { isCapped, leftOut, ...same } = shooting;
  return {
    ...same,
    viewpoints: isCapped ? viewpoints.length : undefined,
    zones: leftOut.map((volume) => ({ volume, latency: null })),
  };
}

/** A plan's file allows values that the settings do not. */
function withinRanges(settings: Settings): Settings {
  const entries = Object.entries(settings).map(([name, value]) => {
    const { input }: Field<unknown> = FIELDS[name as SettingName];
    if (input.kind !== 'number' || typeof value !== 'number') return [name, value];
    return [name, clamp(input.whole ? Math.round(value) : value, input.min, input.max)];
  });
  return Object.fromEntries(entries) as Settings;
}

/** The settings of a survey by one drone that keeps all the plan's limits, from one of the plan's pads. */
export function settingsOfPlan(plan: Plan): Settings {
  const pads = plan.drones.flatMap((drone) => [padOf(drone)].filter((pad) => pad !== undefined));
  const { wantedViews } = DEFAULT_VIEW_PARAMETERS.objective;
  return withinRanges({
    aircraft: AIRCRAFT_NAMES.find((name) => name === plan.aircraft),
    quality: QUALITIES.find((quality) => wantedViews[quality] === plan.coverage?.wantedViews),
    ...cameraSettings(plan),
    ...captureSettings(plan),
    ...limitSettings(plan, pads),
    ...shootingSettings(plan),
    launchSites: pads,
    chargeTime: plan.shift?.chargeTime,
    once: true,
  });
}

/** The plan's aircraft: its preset, and whatever was set otherwise. Allowances and speeds for this job are left out. */
export function aircraftOfPlan(plan: Plan): Settings {
  const all = settingsOfPlan(plan);
  const preset = resolveSettings({ aircraft: all.aircraft });
  const differs = (own: Settings[SettingName], usual: number): boolean =>
    typeof own === 'number' && Math.abs(own / usual - 1) > 1e-6;
  const lens = ['sensorWidth', 'sensorHeight', 'focalLength'] as const;
  const hasOtherLens = lens.some((name) =>
    differs((all[name] ?? NaN) / (all.focalLength ?? NaN), preset[name] / preset.focalLength),
  );
  const others = [
    'imageWidth',
    'imageHeight',
    'minPitch',
    'maxPitch',
    'climbRate',
    'descentRate',
    'yawRate',
    'landingSpeed',
    'endurance',
    'chargeTime',
  ] as const;
  const own = [
    ...(hasOtherLens ? lens : []),
    ...others.filter((name) => differs(all[name], preset[name] ?? NaN)),
  ];
  return { aircraft: preset.aircraft, ...Object.fromEntries(own.map((name) => [name, all[name]])) };
}

/** The usual stand-off stands if the viewpoints agree with it this well. */
const STANDOFF_TOLERANCE = 0.1;
/** A subject whose outline has less than this share of the model's extent was chosen from it. */
const CHOSEN_SUBJECT_SHARE = 0.7;
const SUBJECT_MARGIN_M = 1;

/** An early plan does not say what its subject was, but its outline does. */
export function subjectOfOutline({ model }: Plan, whole: Bounds): Settings {
  if (!model || model.outline.length < 3) return {};
  const outline = boundsOfPoints(model.outline.map(([x, y]): Vec3 => [x, y, 0]));
  const [[width, depth], [wholeWidth, wholeDepth], [x, y]] = [
    sizeOf(outline),
    sizeOf(whole),
    centreOf(outline),
  ];
  if (width * depth >= CHOSEN_SUBJECT_SHARE * wholeWidth * wholeDepth) return {};
  const size = [width, depth, model.top - whole.min[2]].map(
    (metres) => metres + 2 * SUBJECT_MARGIN_M,
  ) as Vec3;
  return {
    subjectBox: { shape: 'box', name: '', base: [x, y, whole.min[2] - SUBJECT_MARGIN_M], size, heading: 0 },
  };
}

/** Nor does it give its stand-off, but its furthest viewpoints lie at the edge of the shell that they were chosen in. */
export function standoffOfViewpoints({ viewpoints, limits }: Plan, index: MeshBVH, usualM: number): Settings {
  const distances = viewpoints.flatMap(
    ({ position }) => index.closestPointToPoint(new Vector3(...position))?.distance ?? [],
  );
  const { inner, outer } = DEFAULT_VIEW_PARAMETERS.candidates.shellInStandoffs;
  const farM = quantile(distances, 0.9);
  const suitsUsual = !(
    farM < (inner + STANDOFF_TOLERANCE) * usualM || farM > (outer + STANDOFF_TOLERANCE / 2) * usualM
  );
  return suitsUsual
    ? {}
    : withinRanges({ standoff: Math.max(farM / (outer - STANDOFF_TOLERANCE / 2), 1.2 * limits.clearance) });
}
