// Flies missions that take photos on the move, with the traps that each autopilot is known for. It notes where the
// aircraft halts and what it shoots, and shares no code with the exporters.
import { apart, rule, shorterTurn, type Aircraft, type Point, type Shot } from './aircraft.ts';
import type { Item } from './mavlink.ts';
import type { WpmlRoute } from './wpml.ts';

export interface Passing {
  shots: Omit<Shot, 'time'>[];
  halts: Point[];
}

const between = (from: Point, to: Point, share: number): Point =>
  from.map((value, axis) => value + share * (to[axis] - value)) as Point;
const level = (from: Point, to: Point): number => Math.hypot(to[0] - from[0], to[1] - from[1]);
const placeOf = (aircraft: Aircraft, { params }: Item): Point =>
  aircraft.pointAt(params[4], params[5], params[6]);

/** The commands of one leg. Each waits behind a condition, and is skipped if the leg ends first. */
function runCommands(
  pending: readonly Item[],
  aircraft: Aircraft,
  to: Point,
  seconds: number,
  flown: Passing,
): void {
  const from = aircraft.position;
  let [elapsed, share, exposedAt] = [0, 0, -Infinity];
  for (const { command, params } of pending) {
    rule(elapsed <= seconds, `command ${command} is skipped`);
    if (command === 1000 || command === 115)
      rule(elapsed > exposedAt + 0.2, 'the aim changes during a photo');
    if (command === 1000) aircraft.pitch = Math.trunc(params[0]);
    else if (command === 115) elapsed = aircraft.turnTo(params[0], elapsed);
    else if (command === 112) elapsed += params[0];
    else if (command === 114) {
      share = 1 - params[0] / level(from, to);
      rule(elapsed <= share * seconds, 'a photo waits behind a turn');
      elapsed = share * seconds;
    } else if (command === 203) {
      flown.shots.push({
        position: between(from, to, share),
        heading: aircraft.heading,
        pitch: aircraft.pitch,
      });
      exposedAt = elapsed;
    } else rule(command === 178, `command ${command} is not understood`);
  }
}

export function passArduCopter(items: readonly Item[], aircraft: Aircraft): Passing {
  const flown: Passing = { shots: [], halts: [] };
  const speeds = items
    .filter(({ command, params }) => command === 178 && params[0] === 1)
    .map(({ params }) => params[1]);
  rule(new Set(speeds).size === 1, 'a changed speed is not kept');
  let pending: Item[] = [];
  for (const item of items) {
    const { command, params } = item;
    if (![16, 21, 22, 93].includes(command)) {
      pending.push(item);
      continue;
    }
    const [from, started] = [aircraft.position, aircraft.time];
    const to = command === 16 || command === 22 ? placeOf(aircraft, item) : from;
    aircraft.flyTo(to, { level: speeds[0] });
    // Its corners save a leg up to half of its time.
    const seconds = command === 93 ? params[0] : 0.75 * (aircraft.time - started);
    aircraft.position = from;
    runCommands(pending, aircraft, to, seconds, flown);
    aircraft.position = to;
    // Any delay halts it, however short.
    if (command !== 16 || params[0] >= 1) flown.halts.push(to);
    pending = [];
  }
  return flown;
}

export function passPx4(items: readonly Item[], aircraft: Aircraft): Passing {
  const flown: Passing = { shots: [], halts: [] };
  for (const [index, item] of items.entries()) {
    const { command, params } = item;
    const next = items.slice(index + 1).find((later) => later.command === 16 || later.command === 21);
    if (command === 1000) aircraft.pitch = params[0];
    if (command === 2000)
      flown.shots.push({ position: aircraft.position, heading: aircraft.heading, pitch: aircraft.pitch });
    if (command === 93) flown.halts.push(aircraft.position);
    if (!next || ![16, 22, 4501].includes(command)) continue;
    const place = placeOf(aircraft, item);
    if (command === 4501) {
      // A gate is crossed on the way to the next waypoint, with that one's heading.
      const [from, to] = [aircraft.position, placeOf(aircraft, next)];
      aircraft.position = between(from, to, level(from, place) / level(from, to));
      aircraft.heading = next.params[3];
      continue;
    }
    [aircraft.position, aircraft.heading] = [place, params[3]];
    if (command === 22 || params[0] > 0 || level(place, placeOf(aircraft, next)) < params[1])
      flown.halts.push(place);
  }
  return flown;
}

export function passWpml({ points }: WpmlRoute, aircraft: Aircraft, tiltTrigger: string): Passing {
  const flown: Passing = { shots: [], halts: [] };
  let dampingBefore = 0;
  for (const [index, { latitude, longitude, fields, groups }] of points.entries()) {
    const position = aircraft.pointAt(latitude, longitude, Number(fields.executeHeight));
    const [damping, heading] = [Number(fields.waypointTurnDampingDist), Number(fields.waypointHeadingAngle)];
    const passes = fields.waypointTurnMode === 'toPointAndPassWithContinuityCurvature';
    rule(fields.useStraightLine === '1', 'a leg is curved');
    rule(!passes || (damping > 0 && index > 0 && index < points.length - 1), 'a pass is refused');
    rule(index === 0 || apart(aircraft.position, position) > dampingBefore + damping, 'two turns overlap');
    [aircraft.position, dampingBefore] = [position, damping];
    let halts = !passes;
    for (const group of groups) {
      for (const { actionActuatorFunc: name, gimbalPitchRotateAngle: pitch } of group.actions) {
        if (name === 'takePhoto') flown.shots.push({ position, heading, pitch: aircraft.pitch });
        else if (pitch !== undefined) aircraft.pitch = Number(pitch);
        if (name === 'gimbalEvenlyRotate') {
          const { actionTriggerType, actionGroupEndIndex } = group.fields;
          rule(
            actionTriggerType === tiltTrigger && actionGroupEndIndex === String(index + 1),
            'a tilt is misplaced',
          );
        } else halts ||= name !== 'takePhoto';
      }
    }
    if (halts) flown.halts.push(position);
  }
  return flown;
}

/** How a flight departs from the photos and stops of its sortie. Empty if it does not. */
export function departures(flown: Passing, due: Passing): string[] {
  const pad = due.halts[0];
  const unplanned = flown.halts.filter(
    (halt) => level(halt, pad) > 0.05 && due.halts.every((stop) => apart(stop, halt) > 0.05),
  );
  const missed = due.shots.filter(({ position, heading, pitch }, index) => {
    const shot = flown.shots.at(index);
    return !(
      shot &&
      apart(shot.position, position) < 0.1 &&
      Math.abs(shorterTurn(shot.heading, heading)) < 1 &&
      Math.abs(shot.pitch - pitch) < 1
    );
  });
  return [
    ...unplanned.map(() => 'an unplanned stop'),
    ...missed.map(() => 'a missed photo'),
    ...(flown.shots.length > due.shots.length ? ['a needless photo'] : []),
  ];
}
