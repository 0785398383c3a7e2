// What the operator should know of a finished plan's pads, timing and ways home.
import { horizontalDistance, type Vec2, type Vec3 } from '../geometry/vector.ts';
import { givenSitesOf, type FlightArea } from '../mission/flight-area.ts';
import type { Loop } from '../mission/loop.ts';
import type { Plan } from '../plan/plan.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import { heightRange } from '../site/ground.ts';

const NOTICED_PAD_MOVE_M = 1;
const NEAR_ORIGIN_DEGREES = 0.02;
const NOTICED_SLOPE = 0.09;

/** A fixed fleet that uses less than this share of the latencies flies far more than they ask. */
const NEEDLESSLY_FRESH = 0.5;

function* padWarnings(
  loops: readonly Loop[],
  area: FlightArea,
  settings: ResolvedSettings,
): Generator<string> {
  const sites = givenSitesOf(settings);
  const hasHeights = sites.length > 0 && sites.every((site) => site.length === 3);
  const pads = loops.flatMap(({ pad }) => pad ?? []);
  if (!hasHeights && pads.some((pad) => pad.isGuessed)) {
    const assumed = area.airspace.ground.isLevel ? "the model's base" : 'the nearest ground that is known';
    yield (
      `The model shows no ground at the pads, so they are taken to be level with ${assumed}. ` +
      'Check that on site: a lower pad lowers the whole flight.'
    );
  }
  const slope = Math.max(...pads.map((pad) => pad.slope));
  if (slope > NOTICED_SLOPE) {
    yield `The ground slopes by ${Math.round(100 * slope)}% at the pads. Find a level spot for each, no lower than its planned place.`;
  }
  for (const site of area.givenSites) {
    const movedM = horizontalDistance(site.spots(1)[0].ground, site.place);
    if (movedM <= NOTICED_PAD_MOVE_M) continue;
    const which = sites.length > 1 ? ` at ${site.place.map(Math.round).join()}` : '';
    yield `The launch site${which} has no room for a pad, so the first is ${movedM.toFixed(0)} m from it. Check the ground there.`;
  }
}

function* returnWarnings({ drones, limits, ground }: Plan): Generator<string> {
  const { underOverhangs, separation } = limits;
  const maxAltitude = ground ? heightRange(ground.heights).lowest + ground.ceiling : limits.maxAltitude;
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

/** An aircraft's own height limit is from its take-off, and knows nothing of the ground. */
function* heightLimitWarnings({ drones, ground }: Plan, loops: readonly Loop[]): Generator<string> {
  const heights = drones.map(
    ({ track }, drone) =>
      heightRange(track.map(({ position }) => position[2])).highest - (loops[drone].pad?.ground[2] ?? 0),
  );
  if (ground && Math.max(...heights) > ground.ceiling) {
    yield `The routes follow the ground up to ${Math.ceil(Math.max(...heights))} m above a pad. Raise the aircraft's own height limit to that.`;
  }
}

/** Marks are in metres, and one that is typed in degrees lands far from where it was meant. */
function* degreeWarnings({ georeference }: Plan, settings: ResolvedSettings): Generator<string> {
  if (!georeference) return;
  const { latitude, longitude } = georeference;
  const isNear = (x: number, y: number): boolean =>
    Math.hypot(x - latitude, y - longitude) < NEAR_ORIGIN_DEGREES;
  const marks: [string, (Vec2 | Vec3)[]][] = [
    ['A keep-out volume', settings.keepOuts.map(({ base }) => base)],
    ['A zone', settings.zones.map(({ volume }) => volume.base)],
    ['The subject box', settings.subjectBox ? [settings.subjectBox.base] : []],
    ['A launch site', givenSitesOf(settings)],
    ['A corner of the geofence', settings.geofence ?? []],
  ];
  for (const [name, places] of marks) {
    const place = places.find(([x, y]) => (x !== 0 || y !== 0) && (isNear(x, y) || isNear(y, x)));
    if (!place) continue;
    yield (
      `${name} at ${place[0]},${place[1]} looks like a latitude and a longitude, but it is taken as metres east and north of the origin. ` +
      'If degrees were meant, it is in the wrong place: do not fly this plan.'
    );
  }
}

export function* planWarnings(
  plan: Plan,
  loops: readonly Loop[],
  area: FlightArea,
  settings: ResolvedSettings,
): Generator<string> {
  const { fleet, limits, once } = plan;
  yield* degreeWarnings(plan, settings);
  yield* padWarnings(loops, area, settings);
  if (limits.endurance === null && fleet?.separatedBy === 'timing') {
    yield 'With no battery limit, the flights to and from the loops are clear of the model, but are not kept apart from other drones.';
  }
  yield* returnWarnings(plan);
  yield* heightLimitWarnings(plan, loops);
  if (settings.drones !== undefined && !once && (fleet?.stretch ?? 1) < NEEDLESSLY_FRESH) {
    yield 'A fixed fleet keeps the views as fresh as it can, far more so than the latencies ask. Leave the number of drones open to fly the least.';
  }
}
