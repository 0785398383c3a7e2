// What the operator should know of a finished plan's pads, timing and ways home.
import { horizontalDistance } from '../geometry/vector.ts';
import { givenSitesOf, type FlightArea } from '../mission/flight-area.ts';
import type { Loop } from '../mission/loop.ts';
import type { Plan } from '../plan/plan.ts';
import type { ResolvedSettings } from '../settings/settings.ts';

const NOTICED_PAD_MOVE_M = 1;

/** A fixed fleet that uses less than this share of the latencies flies far more than they ask. */
const NEEDLESSLY_FRESH = 0.5;

function* padWarnings(
  loops: readonly Loop[],
  area: FlightArea,
  settings: ResolvedSettings,
): Generator<string> {
  const sites = givenSitesOf(settings);
  const hasHeights = sites.length > 0 && sites.every((site) => site.length === 3);
  if (!hasHeights && loops.some(({ pad }) => pad?.isOnModel === false)) {
    yield (
      "The model shows no ground at the pads, so they are taken to be level with the model's base. " +
      'Check that on site: a lower pad lowers the whole flight.'
    );
  }
  for (const site of area.givenSites) {
    const movedM = horizontalDistance(site.spots(1)[0].ground, site.place);
    if (movedM <= NOTICED_PAD_MOVE_M) continue;
    const which = sites.length > 1 ? ` at ${site.place.map(Math.round).join()}` : '';
    yield `The launch site${which} has no room for a pad, so the first is ${movedM.toFixed(0)} m from it. Check the ground there.`;
  }
}

function* returnWarnings({ drones, limits }: Plan): Generator<string> {
  const { maxAltitude, underOverhangs, separation } = limits;
  if (underOverhangs) {
    yield 'A drone under an overhang cannot climb to return home. Set it to hover on signal loss.';
  }
  const altitudes = drones.map(({ returnAltitude = Infinity }) => returnAltitude).sort((a, b) => a - b);
  if (altitudes.some((z) => z === Infinity || z > (maxAltitude ?? Infinity))) {
    yield 'Not every drone has a straight way home under the ceiling and inside the fence. Do not rely on automatic return to home.';
  }
  if (
    separation !== null &&
    altitudes.some((z, index) => index > 0 && z - altitudes[index - 1] < separation)
  ) {
    yield 'The ceiling leaves no room to give each drone a return height of its own. Do not send two home at once.';
  }
}

export function* planWarnings(
  plan: Plan,
  loops: readonly Loop[],
  area: FlightArea,
  settings: ResolvedSettings,
): Generator<string> {
  const { fleet, limits, once } = plan;
  yield* padWarnings(loops, area, settings);
  if (limits.endurance === null && fleet?.separatedBy === 'timing') {
    yield 'With no battery limit, the flights to and from the loops are clear of the model, but are not kept apart from other drones.';
  }
  yield* returnWarnings(plan);
  if (settings.drones !== undefined && !once && (fleet?.stretch ?? 1) < NEEDLESSLY_FRESH) {
    yield 'A fixed fleet keeps the views as fresh as it can, far more so than the latencies ask. Leave the number of drones open to fly the least.';
  }
}
