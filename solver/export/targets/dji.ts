// The KMZ files of DJI Pilot 2 and DJI Fly.
import { clamp } from '../../geometry/vector.ts';
import { volumeTop } from '../../geometry/volume.ts';
import type { Plan } from '../../plan/plan.ts';
import { element, type Markup } from '../markup.ts';
import { returnHeight } from '../mission/return-home.ts';
import type { SortiePath } from '../mission/sorties.ts';
import { excessOf, type Target } from '../mission/target.ts';
import { MOST_DJI_SPEED, waypointMission, type WaypointMission } from './waypoints.ts';
import {
  actionGroups,
  failsafeSettings,
  headingParam,
  kmzOf,
  motionOf,
  pointOf,
  STOP_AT_CORNERS,
  waylineFolder,
  wpml,
  type WpmlDialect,
} from './wpml.ts';

interface Enterprise {
  drone: number;
  payload: number;
  /** On a payload with a choice of lenses, which one is fitted. */
  subPayload?: number;
  /** Where DJI states one. */
  pitchRange?: [number, number];
  lens?: string;
}

const ENTERPRISE = new Map<string | undefined, Enterprise>([
  ['mavic-3e', { drone: 77, payload: 66, pitchRange: [-90, 35] }],
  ['matrice-4e', { drone: 99, payload: 88 }],
  ['matrice-30', { drone: 67, payload: 52, pitchRange: [-120, 45], lens: 'wide' }],
  ['matrice-350-p1', { drone: 89, payload: 50, subPayload: 1 }],
]);
const MINI_4_PRO = 68;

const MOST_PILOT_WAYPOINTS = 65535;
/** Laps stop here, at some 50 MB of XML, since a controller has to unpack it. */
const MOST_LAPPED_WAYPOINTS = 10_000;
const MOST_FLY_WAYPOINTS = 200;
const SLUGGISH_FLY_WAYPOINTS = 120;
const LEAST_SPACING_M = 0.51;
/** Milliseconds. DJI Fly wants a date, and a fixed one keeps the export repeatable. */
const FILE_TIME = Date.UTC(2025, 0, 1);

const FAILSAFES =
  'Set the return-to-home height below in the aircraft too. Near its pad a DJI aircraft may fly ' +
  'home without climbing, so take over by hand rather than press Return.';

const NOT_FOR_PILOT =
  'The plan is not for an aircraft that DJI Pilot 2 flies, so the files name a Mavic 3E. Plan again with yours.';
const NOT_FOR_FLY =
  "The DJI Fly files name a Mini 4 Pro, but the plan has another aircraft's camera and battery. Plan again with yours.";
const PILOT_ON_THE_MOVE =
  'DJI does not say whether a photo halts a passing aircraft, or what curve it flies at a corner. If it halts, a sortie ' +
  'takes up to twice its time: watch the battery on the first one.';
const FLY_ON_THE_MOVE =
  "Photos on the move rest on users' reports of DJI Fly, not on DJI's documents. If its map shows curved legs, the " +
  'aircraft will leave the checked route: do not fly it, and plan again with stopping capture.';

function enterpriseOf({ aircraft }: Pick<Plan, 'aircraft'>): Enterprise {
  return ENTERPRISE.get(aircraft) ?? [...ENTERPRISE.values()][0];
}

function cruiseSpeed({ limits }: Plan): number {
  return clamp(limits.speed, 1, MOST_DJI_SPEED);
}

/** The file must give a height. With none checked, it is above all that the plan knows of, and the notes warn. */
function returnHeightField(flight: SortiePath, plan: Plan): number {
  const { keepOuts, clearance } = plan.limits;
  const tops = [plan.model?.top ?? 0, ...keepOuts.map(volumeTop)].map((top) => top + clearance);
  const highest = flight.stops.reduce((most, stop) => Math.max(most, stop.position[2]), Math.max(...tops));
  return clamp(returnHeight(plan, flight.drone) ?? Math.ceil(highest - flight.pad[2]), 2, 1500);
}

function templateFolder({ waypoints }: WaypointMission, speed: number, dialect: WpmlDialect): Markup {
  const header = wpml({
    templateType: 'waypoint',
    templateId: 0,
    waylineCoordinateSysParam: wpml({ coordinateMode: 'WGS84', heightMode: 'relativeToStartPoint' }),
    autoFlightSpeed: speed,
    globalHeight: waypoints.reduce((most, { height }) => Math.max(most, height), 0),
    gimbalPitchMode: 'manual',
    globalWaypointHeadingParam: headingParam(waypoints[0].heading),
    globalWaypointTurnMode: STOP_AT_CORNERS,
    globalUseStraightLine: 1,
  });
  const groups = actionGroups(waypoints, dialect);
  const placemarks = waypoints.map((waypoint, index) =>
    element('Placemark', [
      pointOf(waypoint),
      wpml({ index, ellipsoidHeight: waypoint.height, height: waypoint.height }),
      wpml({ useGlobalHeight: 0, useGlobalSpeed: 0, useGlobalHeadingParam: 0, useGlobalTurnParam: 0 }),
      motionOf(waypoint),
      groups[index],
    ]),
  );
  return element('Folder', [header, placemarks]);
}

function pilotKmz(mission: WaypointMission, flight: SortiePath, plan: Plan): Uint8Array {
  const { drone, payload, subPayload = 0, lens } = enterpriseOf(plan);
  const dialect: WpmlDialect = {
    version: '1.0.2',
    gimbalYawBase: 'north',
    evenTiltTrigger: 'betweenAdjacentPoints',
    lens,
  };
  const speed = cruiseSpeed(plan);
  const settings = wpml({
    // No higher than the first waypoint, which is straight above the pad.
    takeOffSecurityHeight: clamp(mission.waypoints[0].height, 1.2, 1500),
    globalTransitionalSpeed: speed,
    globalRTHHeight: returnHeightField(flight, plan),
    droneInfo: wpml({ droneEnumValue: drone, droneSubEnumValue: 0 }),
    payloadInfo: wpml({
      payloadEnumValue: payload,
      payloadSubEnumValue: subPayload,
      payloadPositionIndex: 0,
    }),
  });
  const config = wpml({ missionConfig: [failsafeSettings(flight), settings] });
  const template = [config, templateFolder(mission, speed, dialect)];
  return kmzOf(template, [config, waylineFolder(mission, speed, dialect)], dialect);
}

function flyKmz(mission: WaypointMission, flight: SortiePath, plan: Plan): Uint8Array {
  const dialect: WpmlDialect = { version: '1.0.2', gimbalYawBase: 'aircraft', evenTiltTrigger: 'reachPoint' };
  const speed = cruiseSpeed(plan);
  const droneInfo = wpml({ droneEnumValue: MINI_4_PRO, droneSubEnumValue: 0 });
  const config = wpml({
    missionConfig: [failsafeSettings(flight), wpml({ globalTransitionalSpeed: speed, droneInfo })],
  });
  const template = [wpml({ author: 'fly', createTime: FILE_TIME, updateTime: FILE_TIME }), config];
  return kmzOf(template, [config, waylineFolder(mission, speed, dialect)], dialect);
}

export const djiPilot: Target = {
  extension: 'kmz',
  pitchRange: (plan) =>
    enterpriseOf(plan).pitchRange ?? [plan.camera.minPitch ?? -90, plan.camera.maxPitch ?? 35],
  mostSpeed: MOST_DJI_SPEED,
  turnsEvenly: true,
  mostLaps: ({ stops }) => Math.floor(MOST_LAPPED_WAYPOINTS / stops.length),
  format(flight, plan) {
    const mission = waypointMission(flight, plan, { leastSpacingM: LEAST_SPACING_M, waitStep: 0.1 });
    const excess = excessOf(mission.waypoints.length, MOST_PILOT_WAYPOINTS, 'waypoints');
    return { ...mission, excess, encode: () => pilotKmz(mission, flight, plan) };
  },
  instructions: () => [
    'In DJI Pilot 2: Flight Route, Import Route (KMZ). On the pre-flight page keep the finish action, and "continue" on signal loss.',
    FAILSAFES,
  ],
  cautions: ({ aircraft, limits }) => [
    ...(ENTERPRISE.has(aircraft) ? [] : [NOT_FOR_PILOT]),
    ...(limits.moving ? [PILOT_ON_THE_MOVE] : []),
  ],
};

export const djiFly: Target = {
  extension: 'kmz',
  pitchRange: ({ camera }) => [-90, camera.maxPitch ?? 35],
  mostSpeed: MOST_DJI_SPEED,
  turnsEvenly: true,
  mostLaps: () => MOST_FLY_WAYPOINTS,
  format(flight, plan) {
    const mission = waypointMission(flight, plan, { leastSpacingM: LEAST_SPACING_M, waitStep: 1 });
    const count = mission.waypoints.length;
    return {
      ...mission,
      excess: excessOf(count, MOST_FLY_WAYPOINTS, 'waypoints'),
      caution:
        count > SLUGGISH_FLY_WAYPOINTS
          ? `more than ${SLUGGISH_FLY_WAYPOINTS} waypoints may slow or freeze an RC 2`
          : undefined,
      encode: () => flyKmz(mission, flight, plan),
    };
  },
  instructions: () => [
    'DJI Fly has no import. Save a placeholder waypoint mission, then replace its .kmz on the ' +
      'controller with this file, under the same name.',
    'Do not edit or SAVE it in the app. Users report that saving turns its stops into passes, which cut corners off the checked route. Check on its map that the legs are straight.',
    FAILSAFES,
  ],
  cautions: ({ aircraft, limits }) => [
    ...(aircraft === 'mini-4-pro' ? [] : [NOT_FOR_FLY]),
    ...(limits.moving ? [FLY_ON_THE_MOVE] : []),
  ],
};
