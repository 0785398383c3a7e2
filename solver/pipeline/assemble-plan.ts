import { horizontalDistance } from '../geometry/vector.ts';
import type { FleetLoops } from '../mission/fleet.ts';
import { dronesOf } from '../mission/loop.ts';
import { dynamicsOf, type Network } from '../mission/network.ts';
import { withReturnHome } from '../mission/return-home.ts';
import type { Model, Placement } from '../model/types.ts';
import {
  PLAN_FORMAT,
  PLAN_VERSION,
  type Plan,
  type UnservedViewpoint,
  type Viewpoint,
} from '../plan/plan.ts';
import { photosByViewpoint, worstAge } from '../plan/track.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import type { ScoredView } from '../views/latencies.ts';
import type { Views } from './stages.ts';

/** The views that can be flown, with their latencies. Stop `i` of the network is viewpoint `i`. */
export interface ServedViews {
  views: Views;
  network: Network;
  served: ScoredView[];
  viewpoints: Viewpoint[];
  unserved: UnservedViewpoint[];
  warnings: string[];
}

const NOTICED_PAD_MOVE_M = 1;

function* fleetWarnings(
  { loops, separatedBy }: FleetLoops,
  plan: Plan,
  settings: ResolvedSettings,
): Generator<string> {
  const { endurance, separation, maxAltitude, underOverhangs } = plan.limits;
  if (loops.some(({ pad }) => pad?.isOnModel === false) && settings.launch?.[2] === undefined) {
    yield (
      "The model shows no ground at the pads, so they are taken to be level with the model's base. " +
      'Check that on site: a lower pad lowers the whole flight.'
    );
  }
  const firstPad = loops[0]?.pad?.ground;
  const movedM = settings.launch && firstPad ? horizontalDistance(firstPad, settings.launch) : 0;
  if (movedM > NOTICED_PAD_MOVE_M) {
    yield `The launch site has no room for a pad, so the first is ${movedM.toFixed(0)} m from it. Check the ground there.`;
  }
  if (separatedBy === 'timing' && settings.algorithm !== 'best') {
    yield `The loops of the ${settings.algorithm} algorithm could not be kept apart, so the default solver reworked them.`;
  }
  if (endurance === null && separation !== null && loops.length > 1) {
    yield 'With no battery limit, the flights to and from the loops are clear of the model, but are not kept apart from other drones.';
  }
  if (underOverhangs)
    yield 'A drone under an overhang cannot climb to return home. Set it to hover on signal loss.';
  const isTooHigh = ({ returnAltitude = Infinity }: Plan['drones'][number]): boolean =>
    returnAltitude > (maxAltitude ?? Infinity);
  if (plan.drones.some(isTooHigh)) {
    yield 'Not every drone has a straight way home under the ceiling and inside the fence. Do not rely on automatic return to home.';
  }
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
  fleet: FleetLoops,
  settings: ResolvedSettings,
): Plan {
  const { views, network, viewpoints, unserved } = job;
  const { airspace, optics, subject } = views.sampled;
  const { clearance, floor, underOverhangs, endurance, turnaround, separation, timingMargin, keepOuts } =
    settings;
  const plan: Plan = {
    format: PLAN_FORMAT,
    version: PLAN_VERSION,
    modelToLocal: placement.modelToLocal,
    model: {
      name: model.name,
      triangles: model.indices.length / 3,
      outline: views.outline,
      top: subject.bounds.max[2],
    },
    georeference: placement.georeference,
    aircraft: settings.aircraft,
    camera: optics.camera,
    limits: {
      ...dynamicsOf(settings),
      clearance,
      minAltitude: floor,
      maxAltitude: airspace.limits.maxAltitude,
      underOverhangs,
      endurance,
      turnaround,
      separation,
      timingMargin,
      keepOuts,
      geofence: settings.geofence ?? null,
    },
    viewpoints,
    unserved,
    drones: withReturnHome(dronesOf(fleet.loops), fleet.loops, network, separation ?? 0),
    shift: { length: settings.shift, chargeTime: settings.chargeTime },
    warnings: [],
  };

  const stretch = Math.max(
    ...photosByViewpoint(plan).map((photos, view) => worstAge(photos) / viewpoints[view].latency),
  );
  const { lowerBound, separatedBy, addedForSeparation } = fleet;
  return {
    ...plan,
    viewpoints:
      settings.drones !== undefined && stretch > 1 ? withLatenciesMet(viewpoints, stretch) : viewpoints,
    fleet: { algorithm: settings.algorithm, lowerBound, stretch, separatedBy, addedForSeparation },
    warnings: [
      ...model.warnings,
      ...placement.warnings,
      ...job.warnings,
      ...fleetWarnings(fleet, plan, settings),
    ],
  };
}
