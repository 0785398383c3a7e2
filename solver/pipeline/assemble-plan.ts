import type { FleetLoops } from '../mission/fleet-task.ts';
import type { FlightArea } from '../mission/flight-area.ts';
import { dronesOf, takingOffAtZero } from '../mission/loop.ts';
import { MET } from '../mission/reserve.ts';
import { returnAltitudes } from '../mission/return-home.ts';
import type { Model, Placement } from '../model/types.ts';
import {
  PLAN_FORMAT,
  MOVING_PLAN_VERSION,
  STOPPING_PLAN_VERSION,
  type Drone,
  type Plan,
  type UnservedViewpoint,
  type Viewpoint,
} from '../plan/plan.ts';
import { photosByViewpoint, worstAge } from '../plan/track.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import { heightRange } from '../site/ground.ts';
import type { ScoredView } from '../views/latencies.ts';
import { groundWarnings, planGround } from './plan-ground.ts';
import { shootingOf } from './plan-settings.ts';
import { planWarnings } from './plan-warnings.ts';
import type { Views } from './stages.ts';

/** The views that can be flown, with their latencies. Stop `i` of the network is viewpoint `i`. */
export interface ServedViews {
  views: Views;
  area: FlightArea;
  served: ScoredView[];
  viewpoints: Viewpoint[];
  unserved: UnservedViewpoint[];
  warnings: string[];
}

export interface BoundedFleet extends FleetLoops {
  lowerBound: number;
}

function dronesFor(
  { loops, separatedBy }: FleetLoops,
  area: FlightArea,
  settings: ResolvedSettings,
): Drone[] {
  // Drones that need not keep step all start with the shift.
  const isFree = settings.once || separatedBy === 'distance' || loops.length === 1;
  const altitudes = returnAltitudes(loops, area.airspace, settings.separation === null ? 0 : area.apartM);
  return dronesOf(isFree ? loops.map(takingOffAtZero) : loops).map((drone, index) =>
    altitudes[index] === undefined ? drone : { ...drone, returnAltitude: altitudes[index] },
  );
}

/** A survey has no latencies of its own. It states the one that it would meet if it were flown again and again. */
function withSurveyLatency(viewpoints: readonly Viewpoint[], waits: readonly number[]): Viewpoint[] {
  const latency = Math.ceil(Math.max(...waits));
  return viewpoints.map(({ latencySetBy: _latencySetBy, ...view }) => ({ ...view, latency }));
}

/** A fixed fleet may miss the latencies that were asked for. The plan then promises those that it meets. */
function withLatenciesMet(viewpoints: readonly Viewpoint[], stretch: number): Viewpoint[] {
  const factor = Math.ceil(stretch * 1e4) / 1e4;
  return viewpoints.map((view) => ({
    ...view,
    latency: view.latency * factor,
    requestedLatency: view.latency,
  }));
}

export function assemblePlan(
  model: Model,
  placement: Placement,
  job: ServedViews,
  fleet: BoundedFleet,
  settings: ResolvedSettings,
): Plan {
  const { views, area, viewpoints, unserved } = job;
  const { airspace, optics, subject } = views.sampled;
  const { clearance, floor, underOverhangs, endurance, turnaround, separation, keepOuts } = settings;
  const { dynamics } = area.network;
  const drones = dronesFor(fleet, area, settings);
  const ground = planGround(subject.ground, drones, settings);
  const under = ground && heightRange(ground.heights);
  const plan: Plan = {
    format: PLAN_FORMAT,
    version: dynamics.moving ? MOVING_PLAN_VERSION : STOPPING_PLAN_VERSION,
    ...(settings.once && { once: true }),
    modelToLocal: placement.modelToLocal,
    model: {
      name: model.name,
      triangles: model.indices.length / 3,
      ...(model.shapedBy && { shapedBy: model.shapedBy }),
      outline: views.outline,
      top: subject.bounds.max[2],
    },
    georeference: placement.georeference,
    aircraft: settings.aircraft,
    camera: optics.camera,
    shooting: shootingOf(settings, views.sampled),
    limits: {
      ...dynamics,
      ...(dynamics.moving && { corridor: dynamics.moving.corridor }),
      clearance,
      heightError: settings.heightError / 100,
      acceptanceRadius: settings.acceptanceRadius,
      minAltitude: (under?.lowest ?? 0) + floor,
      maxAltitude: under ? under.highest + settings.ceiling : airspace.sky.maxAltitude,
      underOverhangs,
      endurance,
      turnaround,
      separation,
      timingMargin: fleet.timingMargin ?? settings.timingMargin,
      keepOuts,
      geofence: settings.geofence ?? null,
    },
    ...(ground && { ground }),
    viewpoints,
    unserved,
    drones,
    shift: { length: settings.shift, chargeTime: settings.chargeTime },
    warnings: [],
  };

  const waits = photosByViewpoint(plan).map(worstAge);
  const promised = settings.once ? withSurveyLatency(viewpoints, waits) : viewpoints;
  const measured = Math.max(...waits.map((seconds, view) => seconds / promised[view].latency));
  const stretch = measured <= MET ? Math.min(1, measured) : measured;
  const { lowerBound, separatedBy, addedForSeparation } = fleet;
  const finished = {
    ...plan,
    viewpoints: settings.drones !== undefined && stretch > 1 ? withLatenciesMet(promised, stretch) : promised,
    fleet: { algorithm: settings.algorithm, lowerBound, stretch, separatedBy, addedForSeparation },
  };
  const warnings = [
    ...model.warnings,
    ...placement.warnings,
    ...(settings.once ? [] : job.warnings),
    ...groundWarnings(finished, subject.ground),
    ...fleet.warnings,
    ...planWarnings(finished, fleet.loops, area, settings),
  ];
  // The model and the terrain may give the same warning.
  return { ...finished, warnings: [...new Set(warnings)] };
}
