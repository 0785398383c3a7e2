// Litchi's mission CSV.
import { turnDegrees } from '../../aircraft/flight-time.ts';
import { InfeasibleError } from '../../errors.ts';
import { distance, modulo } from '../../geometry/vector.ts';
import { sortieName } from '../mission/fit.ts';
import type { SortiePath } from '../mission/sorties.ts';
import { excessOf, type Target } from '../mission/target.ts';
import { rounded } from '../wording.ts';
import { MOST_DJI_SPEED, tooLow, waypointMission, type Waypoint } from './waypoints.ts';

const MOST_WAYPOINTS = 99;
const MOST_ACTIONS = 15;
const MOST_STAY_MS = 32_000;
const MOST_LENGTH_M = 30_000;
const SPACING_M = { least: 0.61, most: 1999 };
const HEIGHT_M = { least: -200, most: 500 };

const ACTION = { none: -1, stay: 0, photo: 1, rotate: 4, tilt: 5 } as const;
const INTERPOLATE_GIMBAL = 2;
const ABOVE_TAKE_OFF = 0;
const OFF = -1;

const HEADER = [
  'latitude,longitude,altitude(m),heading(deg),curvesize(m),rotationdir,gimbalmode,gimbalpitchangle',
  ...Array.from({ length: MOST_ACTIONS }, (_, slot) => `actiontype${slot + 1},actionparam${slot + 1}`),
  'altitudemode,speed(m/s),poi_latitude,poi_longitude,poi_altitude(m),poi_altitudemode',
  'photo_timeinterval,photo_distinterval',
].join(',');

type Slot = [type: number, parameter: number];

/** The aircraft takes whole degrees. */
function wholeHeading(heading: number): number {
  return modulo(Math.round(heading), 360);
}

function slotsOf({ actions, pitch: arrivalPitch }: Waypoint): Slot[] {
  const slots: Slot[] = [];
  let pitch = rounded(arrivalPitch, 0);
  for (const action of actions) {
    if (action.kind === 'photo') slots.push([ACTION.photo, 0]);
    if (action.kind === 'turn') slots.push([ACTION.rotate, wholeHeading(action.heading)]);
    if (action.kind === 'tilt' && rounded(action.pitch, 0) !== pitch) {
      pitch = rounded(action.pitch, 0);
      slots.push([ACTION.tilt, pitch]);
    }
    if (action.kind !== 'wait') continue;
    for (let left = Math.round(1000 * action.seconds); left > 0; left -= MOST_STAY_MS) {
      slots.push([ACTION.stay, Math.min(left, MOST_STAY_MS)]);
    }
  }
  return slots;
}

function row(waypoint: Waypoint, next: Waypoint = waypoint): string {
  const { latitude, longitude, height, heading, lastHeading, pitch, speed } = waypoint;
  const slots = slotsOf(waypoint);
  while (slots.length < MOST_ACTIONS) slots.push([ACTION.none, 0]);
  const anticlockwise = turnDegrees(wholeHeading(lastHeading), wholeHeading(next.heading)) < 0;
  const place = [latitude.toFixed(9), longitude.toFixed(9), height];
  const aim = [wholeHeading(heading), 0, Number(anticlockwise), INTERPOLATE_GIMBAL, rounded(pitch, 0)];
  return [...place, ...aim, ...slots.flat(), ABOVE_TAKE_OFF, speed, 0, 0, 0, 0, OFF, OFF].join(',');
}

function checkWaypoints(flight: SortiePath, waypoints: readonly Waypoint[]): void {
  const refuse = (cause: string, remedy: string, setting: string): never => {
    throw new InfeasibleError(`${sortieName(flight)} ${cause}.`, `Plan again with ${remedy}.`, setting);
  };
  for (const [index, waypoint] of waypoints.entries()) {
    const { height, position } = waypoint;
    if (height > HEIGHT_M.most)
      refuse(`climbs to ${height} m, and Litchi takes 500 m`, 'a ceiling of 500 m', 'ceiling');
    if (height < HEIGHT_M.least)
      refuse(`is ${-height} m below its pad, and Litchi takes 200 m`, 'a lower launch site', 'launch');
    if (index > 0 && distance(waypoints[index - 1].position, position) > SPACING_M.most) {
      refuse('has a leg of over 1999 m, which Litchi does not take', 'a nearer launch site', 'launch');
    }
    if (slotsOf(waypoint).some(([type, pitch]) => type === ACTION.tilt && pitch > 0)) {
      refuse(
        'tilts upwards for a second photo at one place, which Litchi cannot',
        'a highest gimbal pitch of 0°',
        'maxPitch',
      );
    }
  }
}

export const litchi: Target = {
  extension: 'csv',
  pitchRange: () => [-90, 30],
  mostSpeed: MOST_DJI_SPEED,
  mostLaps: () => MOST_WAYPOINTS,
  checkMoving(_moving, label) {
    throw new InfeasibleError(
      `The plan takes photos on the move. ${label} stops at every waypoint of a straight route, and takes no photo at those of a curved one.`,
      'Plan again with stopping capture (--capture stop).',
      'capture',
    );
  },
  format(flight, plan) {
    const mission = waypointMission(flight, plan, { leastSpacingM: SPACING_M.least, waitStep: 0.1 });
    const { waypoints, lengthM } = mission;
    checkWaypoints(flight, waypoints);
    const mostSlots = waypoints.reduce((most, waypoint) => Math.max(most, slotsOf(waypoint).length), 0);
    return {
      ...mission,
      excess:
        excessOf(waypoints.length, MOST_WAYPOINTS, 'waypoints') ??
        excessOf(mostSlots, MOST_ACTIONS, 'actions at one waypoint') ??
        excessOf(lengthM, MOST_LENGTH_M, 'metres of route'),
      encode() {
        const endsApartM = distance(waypoints[0].position, waypoints[waypoints.length - 1].position);
        if (endsApartM < SPACING_M.least) throw tooLow(flight);
        const rows = waypoints.map((waypoint, index) => row(waypoint, waypoints[index + 1]));
        return [HEADER, ...rows, ''].join('\r\n');
      },
    };
  },
  instructions: ({ viewpoints, limits }) => [
    'In Litchi Mission Hub, with metric units: Missions, Import.',
    'The file cannot hold these settings, so SET THEM after every import: Path Mode "Straight ' +
      'Lines", Heading Mode "Custom (WD)", Finish Action "Land" ("None" for a part that ends in a ' +
      'hover). With curved turns it leaves the checked route and takes no photo.',
    ...(viewpoints.some(({ pitch }) => pitch > 0.5) ? ['Allow upward gimbal rotation in the aircraft.'] : []),
    'Set the return-to-home height below in the aircraft, and let the mission go on when the signal is lost.',
    `Without a signal the aircraft may ignore the speed of each leg, so set Cruising Speed to ${limits.speed} m/s.`,
  ],
};
