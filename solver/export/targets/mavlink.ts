// QGroundControl's .plan and the plain-text QGC WPL 110.
import { toLatLon } from '../../georef/tangent-plane.ts';
import type { Plan } from '../../plan/plan.ts';
import { counted } from '../../text/counted.ts';
import type { SortiePath } from '../mission/sorties.ts';
import { excessOf, type PlacedPlan, type Target } from '../mission/target.ts';
import { rounded } from '../wording.ts';
import {
  FRAME,
  mavlinkMission,
  MOST_MAVLINK_SPEED,
  type Autopilot,
  type MissionItem,
} from './mavlink-items.ts';
import { fencedVolumes, qgcFence } from './qgc-fence.ts';

const FIRMWARE_TYPE = { px4: 12, ardupilot: 3 } as const;
const QUADROTOR = 2;
const RELATIVE_ALTITUDE_MODE = 1;
/** ArduPilot's 650 count the home position. */
const MOST_ITEMS = { px4: 500, ardupilot: 649 } as const;
const MOST_REPEATS = { px4: 65535, ardupilot: 32767 } as const;

type Encode = (items: MissionItem[], flight: SortiePath, plan: PlacedPlan, autopilot: Autopilot) => string;

/** Ground stations only draw it. The real home is where the aircraft is armed. */
function homeOf({ pad }: SortiePath, { georeference }: PlacedPlan): number[] {
  const { latitude, longitude } = toLatLon(georeference, pad);
  const altitude = georeference.altitude === null ? 0 : georeference.altitude + pad[2];
  return [rounded(latitude, 8), rounded(longitude, 8), rounded(altitude, 2)];
}

function simpleItem({ command, frame, params }: MissionItem, index: number): object {
  const height = { AMSLAltAboveTerrain: null, Altitude: params[6], AltitudeMode: RELATIVE_ALTITUDE_MODE };
  return {
    ...(frame === FRAME.aboveHome ? height : {}),
    autoContinue: true,
    command,
    doJumpId: index + 1,
    frame,
    params,
    type: 'SimpleItem',
  };
}

const encodePlan: Encode = (items, flight, plan, autopilot) => {
  // Mission Planner reads these two as integers. The items set the speed that is flown.
  const speed = Math.max(1, Math.floor(plan.limits.speed));
  const document = {
    fileType: 'Plan',
    geoFence: qgcFence(flight, plan),
    groundStation: 'Skyrounds',
    mission: {
      cruiseSpeed: speed,
      firmwareType: FIRMWARE_TYPE[autopilot],
      globalPlanAltitudeMode: RELATIVE_ALTITUDE_MODE,
      hoverSpeed: speed,
      items: items.map(simpleItem),
      plannedHomePosition: homeOf(flight, plan),
      vehicleType: QUADROTOR,
      version: 2,
    },
    rallyPoints: { points: [], version: 2 },
    version: 1,
  };
  return `${JSON.stringify(document, null, 2)}\n`;
};

const encodeWpl: Encode = (items, flight, plan) => {
  const home: MissionItem = {
    command: 16,
    frame: FRAME.aboveSea,
    params: [0, 0, 0, 0, ...homeOf(flight, plan)],
  };
  const rows = [home, ...items].map(({ command, frame, params }, index) => {
    const fields = params.map((value) => (value ?? 0).toFixed(8));
    return [index, index === 0 ? 1 : 0, frame, command, ...fields, 1].join('\t');
  });
  return ['QGC WPL 110', ...rows, ''].join('\n');
};

function px4Parameters({ limits }: Plan): string[] {
  const { climbRate, descentRate, acceleration, yawRate } = limits;
  const turn = yawRate ? `, MPC_YAWRAUTO_MAX ${yawRate}` : '';
  return [
    `The file cannot set these, and its timing assumes them: MPC_Z_V_AUTO_UP and MPC_TKO_SPEED ` +
      `${climbRate}, MPC_Z_V_AUTO_DN ${descentRate}, MPC_ACC_HOR ${acceleration}${turn}. ` +
      `MPC_XY_VEL_MAX must be ${limits.speed} or more.`,
    'Set RTL_RETURN_ALT to the return height below, and RTL_CONE_ANG to 0, so that a failsafe climbs to it even near the pad.',
  ];
}

function arduCopterParameters({ limits }: Plan): string[] {
  return [
    `The file cannot set these, and its timing assumes them: WPNAV_ACCEL and WPNAV_ACCEL_Z ` +
      `${100 * limits.acceleration} cm/s², and for the take-off WPNAV_SPEED_UP ` +
      `${100 * limits.climbRate} cm/s. Set WPNAV_RADIUS to 50 cm or less.`,
    'Set RTL_ALT to the return height below (mind its unit), and RTL_CONE_SLOPE to 0, so that a failsafe climbs to it even near the pad.',
  ];
}

function fenceCaution(flight: SortiePath, plan: PlacedPlan): string | undefined {
  const leftOut = plan.limits.keepOuts.length - fencedVolumes(flight, plan).length;
  if (leftOut === 0) return undefined;
  return (
    `the fence leaves out ${counted(leftOut, 'keep-out volume')} that the route passes over, under ` +
    `or close by, because a fence has no height`
  );
}

function mavlinkTarget(autopilot: Autopilot, extension: string, encode: Encode, loading: string): Target {
  return {
    extension,
    pitchRange: () => [-180, 180],
    mostSpeed: MOST_MAVLINK_SPEED,
    mostLaps: () => MOST_REPEATS[autopilot] + 1,
    format(flight, plan) {
      const { items, mostLate, mostEarly } = mavlinkMission(flight, plan, autopilot);
      return {
        excess: excessOf(items.length, MOST_ITEMS[autopilot], 'mission items'),
        mostLate,
        mostEarly,
        caution: encode === encodePlan ? fenceCaution(flight, plan) : undefined,
        encode: () => encode(items, flight, plan, autopilot),
      };
    },
    instructions: (plan) => [
      loading,
      ...(autopilot === 'px4' ? px4Parameters(plan) : arduCopterParameters(plan)),
    ],
  };
}

const IN_QGC = 'In QGroundControl: Plan, File, Open, then Upload. Do not let it add or move items.';

export const qgcPx4 = mavlinkTarget('px4', 'plan', encodePlan, `${IN_QGC} The file is for PX4 only.`);
export const qgcArduPilot = mavlinkTarget(
  'ardupilot',
  'plan',
  encodePlan,
  `${IN_QGC} The file is for ArduCopter only.`,
);
export const wpl = mavlinkTarget(
  'ardupilot',
  'waypoints',
  encodeWpl,
  'In Mission Planner: Plan, Load File, then Write. The file is for ArduCopter only, and carries no fence.',
);
