// QGroundControl's .plan and the plain-text QGC WPL 110.
import type { MovingCapture } from '../../aircraft/flight-time.ts';
import { InfeasibleError } from '../../errors.ts';
import { toLatLon } from '../../georef/tangent-plane.ts';
import { counted } from '../../text/counted.ts';
import type { SortiePath } from '../mission/sorties.ts';
import { excessOf, type PlacedPlan, type Target } from '../mission/target.ts';
import { rounded } from '../wording.ts';
import { FRAME, type Autopilot, type MissionItem } from './mavlink-commands.ts';
import { mavlinkMission, MOST_MAVLINK_SPEED } from './mavlink-items.ts';
import {
  arduCopterParameters,
  briskCautions,
  paramFile,
  px4Parameters,
  qgcParamsFile,
} from './parameters.ts';
import { fencedVolumes, qgcFence } from './qgc-fence.ts';

const FIRMWARE_TYPE = { px4: 12, ardupilot: 3 } as const;
const QUADROTOR = 2;
const RELATIVE_ALTITUDE_MODE = 1;
/** ArduPilot's 650 count the home position. */
const MOST_ITEMS = { px4: 500, ardupilot: 649 } as const;
const MOST_REPEATS = { px4: 65535, ardupilot: 32767 } as const;

const PARAMETERS_IN_QGC =
  "Load each drone's own .params file: Vehicle Setup, Parameters, Tools, Load from file. Save its present values first.";
const PARAMETERS_IN_MISSION_PLANNER =
  "Load each drone's own .param file: Config, Full Parameter List, Load from file, then Write Params. Save its present values first.";
const ARDUCOPTER_VERSION =
  'The names and units are those of ArduCopter 4.4. If the ground station finds one missing, set its successor by hand.';
const AIR_TEMPERATURE =
  "Set BARO_GND_TEMP to the day's air temperature. Until it matched, simulated heights were 5% too low.";

const PX4_ON_THE_MOVE =
  "Photos on the move follow from PX4's source, and were not simulated: expect other times, and photos that come one acceptance radius early at corners.";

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

function fenceCaution(flight: SortiePath, plan: PlacedPlan): string | undefined {
  const leftOut = plan.limits.keepOuts.length - fencedVolumes(flight, plan).length;
  if (leftOut === 0) return undefined;
  return (
    `the fence leaves out ${counted(leftOut, 'keep-out volume')} that the route passes over, under ` +
    `or close by, because a fence has no height`
  );
}

function checkTurnsAtWaypoints({ turnsAtWaypoints }: MovingCapture, label: string): void {
  if (turnsAtWaypoints) return;
  throw new InfeasibleError(
    `The plan turns between waypoints, which ${label} cannot.`,
    'Plan again with "Turn at waypoints only" (--turns-at-waypoints), or with the PX4 preset.',
    'turnsAtWaypoints',
  );
}

function mavlinkTarget(autopilot: Autopilot, extension: string, encode: Encode, loading: string): Target {
  const isForQgc = encode === encodePlan;
  return {
    extension,
    pitchRange: () => [-180, 180],
    mostSpeed: MOST_MAVLINK_SPEED,
    mostLaps: () => MOST_REPEATS[autopilot] + 1,
    format(flight, plan) {
      const { items, mostLate } = mavlinkMission(flight, plan, autopilot);
      return {
        excess: excessOf(items.length, MOST_ITEMS[autopilot], 'mission items'),
        mostLate,
        caution: isForQgc ? fenceCaution(flight, plan) : undefined,
        encode: () => encode(items, flight, plan, autopilot),
      };
    },
    instructions: ({ limits }) => [
      loading,
      isForQgc ? PARAMETERS_IN_QGC : PARAMETERS_IN_MISSION_PLANNER,
      ...(autopilot === 'ardupilot' ? [ARDUCOPTER_VERSION] : []),
      ...(autopilot === 'ardupilot' && limits.heightError !== 0 ? [AIR_TEMPERATURE] : []),
    ],
    cautions: (plan) => [
      ...briskCautions(plan, autopilot),
      ...(autopilot === 'px4' && plan.limits.moving ? [PX4_ON_THE_MOVE] : []),
    ],
    ...(autopilot === 'px4' && { checkMoving: checkTurnsAtWaypoints }),
    parameters: {
      of: (plan, drone) =>
        autopilot === 'px4' ? px4Parameters(plan, drone) : arduCopterParameters(plan, drone, isForQgc),
      extension: isForQgc ? 'params' : 'param',
      encode: isForQgc ? qgcParamsFile : paramFile,
    },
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
