// Reads .plan and WPL files, and flies them as PX4 and ArduCopter are documented to.
import { z } from 'zod';
import { rule, type Aircraft } from './aircraft.ts';

/** A jump's first parameter is its target's place in the list, counting home as 0. */
export interface Item {
  command: number;
  frame: number;
  params: number[];
}

const corner = z.tuple([z.number(), z.number()]);
const simpleItem = z.object({
  type: z.literal('SimpleItem'),
  command: z.number(),
  frame: z.number(),
  autoContinue: z.literal(true),
  doJumpId: z.number(),
  params: z.array(z.number().nullable()).length(7),
  Altitude: z.number().optional(),
  AltitudeMode: z.number().optional(),
  AMSLAltAboveTerrain: z.number().nullable().optional(),
});
const planFile = z.object({
  fileType: z.literal('Plan'),
  version: z.literal(1),
  groundStation: z.string(),
  mission: z.object({
    version: z.literal(2),
    firmwareType: z.number(),
    vehicleType: z.number(),
    cruiseSpeed: z.number().int(),
    hoverSpeed: z.number().int(),
    plannedHomePosition: z.array(z.number()).length(3),
    items: z.array(z.union([simpleItem, z.object({ type: z.literal('ComplexItem') })])).min(1),
  }),
  geoFence: z.object({
    version: z.literal(2),
    polygons: z.array(z.object({ inclusion: z.boolean(), polygon: z.array(corner), version: z.number() })),
    circles: z.array(
      z.object({ inclusion: z.boolean(), circle: z.object({ center: corner, radius: z.number() }) }),
    ),
  }),
  rallyPoints: z.object({ version: z.literal(2), points: z.array(z.unknown()) }),
});

export function readQgcPlan(text: string): { items: Item[]; file: z.infer<typeof planFile> } {
  const file = planFile.parse(JSON.parse(text));
  const simple = file.mission.items.filter((item) => item.type === 'SimpleItem');
  const items = simple.map(
    ({ command, frame, params: given, Altitude, AltitudeMode, AMSLAltAboveTerrain }) => {
      const heightKeys = [Altitude, AltitudeMode, AMSLAltAboveTerrain].filter((value) => value !== undefined);
      rule(heightKeys.length % 3 === 0, 'the three altitude keys must come together');
      const params = given.map((value) => value ?? NaN);
      if (command === 177) {
        params[0] = 1 + simple.findIndex(({ doJumpId }) => doJumpId === params[0]);
        rule(params[0] > 0, 'a jump has no target');
      }
      return { command, frame, params };
    },
  );
  return { items, file };
}

export function readWpl(text: string): { items: Item[]; home: Item } {
  const [header, ...lines] = text.replace(/\r?\n$/, '').split(/\r?\n/);
  rule(header === 'QGC WPL 110', 'the header is wrong');
  const [home, ...items] = lines.map((line, row) => {
    const fields = line.split('\t');
    rule(
      fields.length === 12 && fields.every((field) => /^-?\d+(\.\d+)?$/.test(field)),
      `row ${row} is corrupt`,
    );
    const [index, , frame, command, ...params] = fields.map(Number);
    rule(index === row, `row ${row} is misnumbered`);
    return { command, frame, params: params.slice(0, 7) };
  });
  rule(home.command === 16 && home.frame === 0, 'row 0 is not home');
  return { items, home };
}

const POSITIONED = [16, 21, 22];

/** The items in the order that they run. Repeats count the jumps taken. */
function* unwound(items: readonly Item[], mostRepeats: number): Generator<Item> {
  const taken = new Map<number, number>();
  for (let at = 0; at < items.length; at++) {
    const item = items[at];
    rule(item.frame === (POSITIONED.includes(item.command) ? 3 : 2), `item ${at + 1} has the wrong frame`);
    if (item.command !== 177) {
      yield item;
      continue;
    }
    const [target, repeats] = item.params;
    rule(target >= 1 && target <= at && repeats >= 0 && repeats <= mostRepeats, 'a jump is invalid');
    if ((taken.get(at) ?? 0) >= repeats) continue;
    taken.set(at, (taken.get(at) ?? 0) + 1);
    at = target - 2;
  }
}

/** An upload keeps seven decimals of a degree. */
function destination(aircraft: Aircraft, { params }: Item): Aircraft['position'] {
  const [latitude, longitude] = [params[4], params[5]].map((degrees) => Math.round(degrees * 1e7) / 1e7);
  return aircraft.pointAt(latitude, longitude, params[6]);
}

function land(aircraft: Aircraft, item: Item, level: number): void {
  const [east, north] = destination(aircraft, item);
  aircraft.flyTo([east, north, aircraft.position[2]], { level });
  aircraft.land();
}

function moves(aircraft: Aircraft, item: Item): boolean {
  return destination(aircraft, item).some((value, axis) => Math.abs(value - aircraft.position[axis]) > 0.05);
}

export function flyPx4(items: readonly Item[], aircraft: Aircraft): void {
  rule(items.length <= 500, 'PX4 holds 500 items');
  let level = 5;
  let holdsGimbal = false;
  let isStopped = true;
  for (const item of unwound(items, 65535)) {
    const [first, second, third, fourth] = item.params;
    if (item.command === 22) aircraft.climbTo(item.params[6]);
    else if (item.command === 16) {
      rule(!aircraft.landed, 'a waypoint comes before the take-off');
      rule(isStopped || !moves(aircraft, item), 'it does not stop at a corner');
      const turned = aircraft.turnTo(fourth, aircraft.time);
      aircraft.flyTo(destination(aircraft, item), { level });
      aircraft.waitUntil(turned);
      aircraft.time += first;
      isStopped = first > 0;
    } else if (item.command === 21) land(aircraft, item, level);
    else if (item.command === 93) aircraft.time += first;
    else if (item.command === 178) {
      rule(first <= 1 && second > 0, 'PX4 sets only the level speed');
      level = second;
    } else if (item.command === 1001) holdsGimbal = first === -2 && second === -2;
    else if (item.command === 1000) {
      rule(holdsGimbal && second === 0, 'the gimbal is not under control, or is panned');
      aircraft.pitch = first;
    } else {
      rule(item.command === 2000 && third === 1, `PX4 refuses command ${item.command}`);
      rule(isStopped, 'a photo is taken on the move');
      aircraft.shoot();
    }
  }
}

/** "Do" commands start with the navigation command that follows them, and a turn holds up those behind it. */
export function flyArduCopter(items: readonly Item[], aircraft: Aircraft): void {
  rule(items.length < 650, 'ArduCopter holds 650 items with home');
  let level = 10;
  let pending: Item[] = [];
  let isStopped = true;
  let turned = 0;
  for (const item of unwound(items, 32767)) {
    const { command, params } = item;
    rule(!params.slice(0, POSITIONED.includes(command) ? 3 : 4).some(Number.isNaN), 'ArduPilot refuses NaN');
    if (![...POSITIONED, 93].includes(command)) {
      pending.push(item);
      continue;
    }
    let isAimed = false;
    for (const { command: id, params: values } of pending) {
      rule(!isAimed, `command ${id} waits behind a turn`);
      if (id === 178 && values[0] <= 1) level = values[1];
      else if (id === 178) aircraft.performance[values[0] === 2 ? 'climbRate' : 'descentRate'] = values[1];
      else if (id === 1000) aircraft.pitch = Math.trunc(values[0]);
      else if (id === 115) {
        rule(values[0] >= 0 && values[0] <= 360 && values[2] === 0 && values[3] === 0, 'a turn is invalid');
        turned = aircraft.turnTo(values[0], aircraft.time);
        isAimed = true;
      } else {
        rule(id === 203 && values[4] === 1, `command ${id} is not understood`);
        rule(command === 93 && isStopped, 'a photo is taken on the move');
        rule(turned <= aircraft.time + 0.02, 'a photo is taken during a turn');
        aircraft.shoot();
      }
    }
    pending = [];

    if (command === 22) aircraft.climbTo(params[6]);
    else if (command === 21) land(aircraft, item, level);
    else if (command === 93) {
      rule(params[0] > 0, 'a delay of zero waits for a time of day');
      rule(params[6] > 1, "Mission Planner's altitude warning refuses a delay");
      aircraft.time += params[0];
      isStopped = true;
    } else {
      rule(!aircraft.landed && params[6] !== 0, 'a waypoint is on the ground, or keeps the present height');
      rule(isStopped || !moves(aircraft, item), 'it does not stop at a corner');
      if (!isAimed) aircraft.heading = NaN;
      aircraft.flyTo(destination(aircraft, item), { level });
      aircraft.time += Math.trunc(params[0]);
      isStopped = params[0] >= 1;
    }
  }
  rule(pending.length === 0, 'commands at the end never run');
}
