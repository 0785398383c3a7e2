// The parameters of PX4 and ArduCopter that a plan's timing and safety rest on, and the files that carry them.
import { dynamicsOfLimits, SLOW_LANDING_HEIGHT_M } from '../../aircraft/flight-time.ts';
import type { Limits, Plan } from '../../plan/plan.ts';
import { returnHeight } from '../mission/return-home.ts';
import type { Parameter } from '../mission/target.ts';
import { rounded } from '../wording.ts';

/** For a plan that allows for none. The autopilots' own 2 m would cut into the clearance. */
const USUAL_ACCEPTANCE_RADIUS_M = 0.5;

/** The least values that the autopilots' documents allow. */
const LEAST = {
  px4: { acceleration: 2, jerk: 1, landingSpeed: 0.6 },
  ardupilot: { acceleration: 0.5, jerk: 1, landingSpeed: 0.3 },
};

const ARDUCOPTER_FENCE = { polygons: 4, returnOnBreach: 1, brakeOnBreach: 4 };
const PX4_HOLD_ON_BREACH = 2;
const MAVLINK_TYPES = { int8: 2, int16: 4, int32: 6, float: 9 };

export function acceptanceRadiusOf({ acceptanceRadius }: Limits): number {
  return acceptanceRadius || USUAL_ACCEPTANCE_RADIUS_M;
}

function parameter(
  name: string,
  value: number,
  purpose: string,
  type: Parameter['type'] = 'float',
): Parameter {
  return { name, value: rounded(value, type === 'float' ? 3 : 0), type, purpose };
}

function hasFence({ limits }: Plan): boolean {
  return limits.geofence !== null || limits.keepOuts.length > 0;
}

/** ArduCopter 4.4 takes centimetres for most of them. `carriesFence` says whether the missions hold the plan's fence. */
export function arduCopterParameters(plan: Plan, drone: number, carriesFence: boolean): Parameter[] {
  const { speed, climbRate, descentRate, acceleration, jerk, landingSpeed, yawRate } = dynamicsOfLimits(
    plan.limits,
  );
  const least = LEAST.ardupilot;
  const heightM = returnHeight(plan, drone);
  const onBreach = heightM === undefined ? ARDUCOPTER_FENCE.brakeOnBreach : ARDUCOPTER_FENCE.returnOnBreach;
  const fence = [
    parameter('FENCE_ENABLE', 1, 'an uploaded fence does nothing without it', 'int8'),
    parameter(
      'FENCE_TYPE',
      ARDUCOPTER_FENCE.polygons,
      'that fence alone, not the stock 100 m ceiling and 300 m circle',
      'int8',
    ),
    parameter(
      'FENCE_ACTION',
      onBreach,
      'on a breach: 1 returns home, and 4 brakes where that is not safe',
      'int8',
    ),
  ];
  return [
    parameter('WPNAV_SPEED', 100 * speed, 'timing: level speed, cm/s'),
    parameter('WPNAV_SPEED_UP', 100 * climbRate, 'timing: take-off and climb, cm/s'),
    parameter('WPNAV_SPEED_DN', 100 * descentRate, 'timing: descent, cm/s'),
    parameter(
      'WPNAV_ACCEL',
      100 * Math.max(least.acceleration, acceleration),
      'timing: acceleration, cm/s/s',
    ),
    parameter('WPNAV_ACCEL_Z', 100 * Math.max(least.acceleration, acceleration), 'timing: the same, upwards'),
    parameter('WPNAV_JERK', Math.max(least.jerk, jerk), 'timing: jerk, m/s/s/s'),
    parameter('WPNAV_RADIUS', 100 * acceptanceRadiusOf(plan.limits), 'clearance: acceptance radius, cm'),
    parameter('WP_YAW_BEHAVIOR', 0, 'photos: only the mission turns the aircraft', 'int8'),
    ...(yawRate
      ? [
          parameter(
            'ATC_SLEW_YAW',
            100 * Math.max(60, yawRate),
            'photos: lets it turn as fast as the mission asks, cdeg/s',
          ),
        ]
      : []),
    parameter(
      'LAND_SPEED',
      100 * Math.max(least.landingSpeed, landingSpeed),
      'timing: the last of a landing, cm/s',
      'int16',
    ),
    parameter('LAND_SPEED_HIGH', 0, 'timing: above that, it descends at WPNAV_SPEED_DN', 'int16'),
    parameter('LAND_ALT_LOW', 100 * SLOW_LANDING_HEIGHT_M, 'timing: where a landing slows, cm', 'int16'),
    ...(heightM === undefined
      ? []
      : [parameter('RTL_ALT', 100 * heightM, "way home: this drone's return height, cm", 'int32')]),
    parameter('RTL_CONE_SLOPE', 0, 'way home: it climbs to the return height even near its pad'),
    ...(carriesFence && hasFence(plan) ? fence : []),
  ];
}

export function px4Parameters(plan: Plan, drone: number): Parameter[] {
  const { speed, climbRate, descentRate, acceleration, jerk, landingSpeed, yawRate } = dynamicsOfLimits(
    plan.limits,
  );
  const least = LEAST.px4;
  const heightM = returnHeight(plan, drone);
  const radiusM = acceptanceRadiusOf(plan.limits);
  return [
    parameter(
      'MPC_XY_VEL_MAX',
      Math.max(12, speed),
      'timing: lets it reach the speed that the mission sets, m/s',
    ),
    parameter('MPC_TKO_SPEED', climbRate, 'timing: take-off, m/s'),
    parameter('MPC_Z_V_AUTO_UP', climbRate, 'timing: climb, m/s'),
    parameter('MPC_Z_V_AUTO_DN', descentRate, 'timing: descent, m/s'),
    parameter('MPC_ACC_HOR', Math.max(least.acceleration, acceleration), 'timing: acceleration, m/s/s'),
    parameter('MPC_JERK_AUTO', Math.max(least.jerk, jerk), 'timing: jerk, m/s/s/s'),
    parameter(
      'MPC_LAND_SPEED',
      Math.max(least.landingSpeed, landingSpeed),
      'timing: the last of a landing, m/s',
    ),
    ...(yawRate ? [parameter('MPC_YAWRAUTO_MAX', yawRate, 'timing: turn rate, deg/s')] : []),
    parameter('NAV_ACC_RAD', radiusM, 'clearance: acceptance radius, m; it also lets a low take-off pass'),
    parameter('NAV_MC_ALT_RAD', radiusM, 'clearance: the same, upwards'),
    ...(heightM === undefined
      ? []
      : [parameter('RTL_RETURN_ALT', heightM, "way home: this drone's return height, m")]),
    ...(plan.limits.moving
      ? [
          parameter(
            'MIS_COMMAND_TOUT',
            0,
            'photos: from version 1.16, any other value stops it for each tilt',
          ),
        ]
      : []),
    parameter('RTL_CONE_ANG', 0, 'way home: it climbs to the return height even near its pad', 'int32'),
    ...(hasFence(plan)
      ? [parameter('GF_ACTION', PX4_HOLD_ON_BREACH, 'it hovers at the fence', 'int32')]
      : []),
  ];
}

/** An autopilot that cannot be made as gentle as the plan runs ahead of it, which matters only where drones keep step. */
export function briskCautions({ limits, fleet }: Plan, autopilot: keyof typeof LEAST): string[] {
  const { acceleration, jerk } = dynamicsOfLimits(limits);
  const least = LEAST[autopilot];
  if (acceleration >= least.acceleration && jerk >= least.jerk) return [];
  const consequence =
    fleet?.separatedBy === 'timing' ? ' The drones may then meet: plan again with those.' : '';
  return [
    `The autopilot takes no less than ${least.acceleration} m/s² and ${least.jerk} m/s³, so it will fly ahead of the plan.${consequence}`,
  ];
}

/** For Mission Planner. */
export function paramFile(parameters: readonly Parameter[]): string {
  return parameters.map(({ name, value }) => `${name},${value}\n`).join('');
}

/** For QGroundControl. Each row names system 1 and its autopilot. */
export function qgcParamsFile(parameters: readonly Parameter[]): string {
  const rows = parameters.map(({ name, value, type }) => [1, 1, name, value, MAVLINK_TYPES[type]].join('\t'));
  return ['# Vehicle-Id Component-Id Name Value Type', ...rows, ''].join('\n');
}
