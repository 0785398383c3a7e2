// Flies a whole export by its own timetable, and compares what happens with the plan.
import type { ExportedFile } from '../../../solver/export/formats.ts';
import type { Drone, Plan } from '../../../solver/plan/plan.ts';
import { Aircraft, apart, rule, shorterTurn, type Point } from './aircraft.ts';
import { flyLitchi, readLitchi } from './litchi.ts';
import { flyArduCopter, flyPx4, readQgcPlan, readWpl } from './mavlink.ts';
import { flyWpml, readKmz } from './wpml.ts';

export const FLYABLE = ['qgc-px4', 'qgc-ardupilot', 'wpl', 'dji', 'dji-fly', 'litchi'] as const;
export type Flyable = (typeof FLYABLE)[number];

/** The worst of each kind of departure from the plan. */
export interface Flown {
  photos: number;
  positionM: number;
  degrees: number;
  seconds: number;
  /** From the nearest leg of the plan, for any leg flown, those that the aircraft chooses included. */
  offRouteM: number;
  /** Speed as a share of the plan's limit. */
  speedShare: number;
}

interface Row {
  start: number;
  endsAloft: boolean;
  drone: number;
  /** Undefined for a part that starts in the air. */
  facing: number | undefined;
  path: string;
}

function timetableOf(notes: string): Row[] {
  const pattern =
    /^(\d+):(\d\d):(\d\d) +[\d:]+( hovers)? +(\d+) {2,}\S.*? {2,}\S.*? {2,}(?:(\d+) deg|in the air) +(\S+)$/gm;
  const rows = [...notes.matchAll(pattern)];
  rule(rows.length === notes.match(/^\d+:\d\d:\d\d /gm)?.length, 'a row of the timetable cannot be read');
  return rows.map(([, hours, minutes, seconds, hovers, drone, facing, path]) => ({
    start: 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds),
    endsAloft: hovers !== undefined,
    drone: Number(drone) - 1,
    facing: facing === undefined ? undefined : Number(facing),
    path,
  }));
}

function flyFile(
  format: Flyable,
  content: string | Uint8Array,
  aircraft: Aircraft,
  { endsAloft }: Row,
): void {
  if (typeof content !== 'string') {
    const { template, waylines } = readKmz(content);
    const gist = (route: typeof template): string =>
      JSON.stringify(
        route.points.map(({ fields, ...point }) => {
          return [
            point,
            fields.height ?? fields.executeHeight,
            fields.waypointSpeed,
            fields.waypointHeadingAngle,
          ];
        }),
      );
    rule(
      format === 'dji' ? gist(template) === gist(waylines) : template.points.length === 0,
      'the template disagrees',
    );
    flyWpml(waylines, aircraft, format === 'dji' ? 65535 : 200);
  } else if (format === 'litchi') flyLitchi(readLitchi(content), aircraft, endsAloft ? 'none' : 'land');
  else if (format === 'wpl') flyArduCopter(readWpl(content).items, aircraft);
  else {
    const { items, file } = readQgcPlan(content);
    rule(file.mission.firmwareType === (format === 'qgc-px4' ? 12 : 3), 'the firmware is wrong');
    (format === 'qgc-px4' ? flyPx4 : flyArduCopter)(items, aircraft);
  }
}

function toSegment(point: Point, from: Point, to: Point): number {
  const along = to.map((value, axis) => value - from[axis]);
  const reach = along.reduce((sum, value, axis) => sum + value * (point[axis] - from[axis]), 0);
  const share = Math.min(1, Math.max(0, reach / (apart(from, to) ** 2 || 1)));
  return apart(point, from.map((value, axis) => value + share * along[axis]) as Point);
}

function routeOf({ approach = [], track, retreat = [] }: Drone): Point[] {
  return [...approach, ...track.map(({ position }) => position), ...retreat];
}

function measureLegs(aircraft: Aircraft, drone: Drone, { limits }: Plan, flown: Flown): void {
  const route = routeOf(drone);
  const distinct = new Map(
    aircraft.legs.map((leg) => [`${leg.from.join()} ${leg.to.join()} ${leg.levelSpeed}`, leg]),
  );
  for (const { from, to, levelSpeed, verticalSpeed } of distinct.values()) {
    for (const share of [0, 0.25, 0.5, 0.75, 1]) {
      const point = from.map((value, axis) => value + share * (to[axis] - value)) as Point;
      const nearest = Math.min(...route.slice(1).map((end, index) => toSegment(point, route[index], end)));
      flown.offRouteM = Math.max(flown.offRouteM, nearest);
    }
    // Rounding a position tilts a very short leg, on which no speed is reached anyway.
    if (apart(from, to) < 0.5) continue;
    const shares = [
      levelSpeed / limits.speed,
      verticalSpeed / limits.climbRate,
      -verticalSpeed / limits.descentRate,
    ];
    flown.speedShare = Math.max(flown.speedShare, ...shares);
  }
}

/** The shots of one flight must be the track's photos, in order, with none left out and the reserve unspent. */
function measureShots(aircraft: Aircraft, drone: Drone, takeOff: number, plan: Plan, flown: Flown): void {
  const { track, period, offset } = drone;
  const lands = track.some((point) => point.pad);
  const slack = 1 + plan.limits.reserve;
  // Drones that never land keep a clock of still air.
  const trackTime = takeOff * (lands ? 1 : slack) + offset;
  const lap = Math.floor(trackTime / period);
  const laps = Math.ceil((slack * aircraft.time) / period) + 3;
  const points = Array.from({ length: laps }, (_, further) =>
    track.map((point) => ({ ...point, t: point.t + (lap - 1 + further) * period - trackTime })),
  ).flat();

  // A drone that never lands starts with a whole lap, once it has flown in.
  const joinedAt =
    slack * aircraft.shots[0].time - (track.find((point) => point.photo !== undefined)?.t ?? 0);
  const lapStart = Math.round((joinedAt + trackTime) / period) - lap + 1;
  const ahead = lands ? points.filter(({ t }) => t > 1) : points.slice(lapStart * track.length);
  const flight = lands ? ahead.slice(0, ahead.findIndex((point) => point.pad) + 1) : ahead;
  const due = flight.filter((point) => point.photo !== undefined);
  const perLap = track.filter((point) => point.photo !== undefined).length;
  const count = aircraft.shots.length;
  rule(lands ? count === due.length : count % perLap === 0, `it takes ${count} photos, of ${due.length}`);

  for (const [index, shot] of aircraft.shots.entries()) {
    const { position, heading, pitch } = plan.viewpoints[due[index].photo ?? -1];
    flown.photos++;
    flown.positionM = Math.max(flown.positionM, apart(shot.position, position));
    flown.degrees = Math.max(
      flown.degrees,
      Math.abs(shorterTurn(shot.heading, heading)),
      Math.abs(shot.pitch - pitch),
    );
    flown.seconds = Math.max(flown.seconds, Math.abs(shot.time - due[index].t / slack));
  }
}

/** Throws when a file breaks a rule of its format. `startsAt` is the shift's start on the plan's clock. */
export function flyExport(
  plan: Plan,
  format: Flyable,
  files: readonly ExportedFile[],
  startsAt: number,
): Flown {
  const contentOf = (wanted: (path: string) => boolean): string | Uint8Array =>
    files.find(({ path }) => wanted(path))?.content ?? '';
  const rows = timetableOf(String(contentOf((path) => path.endsWith(`-${format}-notes.txt`))));
  rule(new Set(rows.map(({ path }) => path)).size === rows.length, 'a file is listed twice');
  const flown: Flown = { photos: 0, positionM: 0, degrees: 0, seconds: 0, offRouteM: 0, speedShare: 0 };
  rule(
    plan.georeference && new Set(rows.map((row) => row.drone)).size === plan.drones.length,
    'a drone never flies',
  );

  for (const [index, drone] of plan.drones.entries()) {
    const pad = drone.track.find((point) => point.pad)?.position ?? routeOf(drone)[0];
    let flight: { aircraft: Aircraft; takeOff: number } | undefined;
    for (const row of rows.filter((candidate) => candidate.drone === index)) {
      rule((flight === undefined) === (row.facing !== undefined), 'a part starts in the wrong place');
      flight ??= {
        aircraft: new Aircraft(plan.georeference, pad, row.facing ?? 0, plan.limits),
        takeOff: row.start,
      };
      const { aircraft, takeOff } = flight;
      rule(
        row.facing !== undefined || row.start - takeOff - aircraft.time > 50,
        'there is no time to load a part',
      );
      aircraft.waitUntil(row.start - takeOff);
      flyFile(
        format,
        contentOf((path) => path === row.path),
        aircraft,
        row,
      );
      rule(aircraft.landed !== row.endsAloft, 'it ends in the wrong place');
      if (row.endsAloft) continue;
      rule(apart(aircraft.position, pad) < 0.05, 'it lands off its pad');
      measureLegs(aircraft, drone, plan, flown);
      measureShots(aircraft, drone, startsAt + takeOff, plan, flown);
      flight = undefined;
    }
  }
  return flown;
}

/** The tolerances that every export is held to. Empty when the flight keeps them. */
export function faultsOf(flown: Flown, { limits }: Plan): string[] {
  const most = {
    positionM: 0.05,
    degrees: 1,
    seconds: limits.timingMargin,
    offRouteM: 0.05,
    speedShare: 1.02,
  };
  const beyond = Object.entries(most).filter(([name, limit]) => !(flown[name as keyof Flown] <= limit));
  const faults = beyond.map(([name, limit]) => `${name} is ${flown[name as keyof Flown]}, over ${limit}`);
  return flown.photos > 0 ? faults : ['no photo is taken', ...faults];
}
