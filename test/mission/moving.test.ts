import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stillAirSeconds } from '../../solver/aircraft/flight-time.ts';
import { timePath } from '../../solver/aircraft/moving-time.ts';
import { mostPhotoSpeed, secondsToAim, type MovingDynamics } from '../../solver/aircraft/passing.ts';
import { exportPlan, settingsFor } from '../../solver/export/export-plan.ts';
import type { ExportFormat } from '../../solver/export/formats.ts';
import { distance, type Vec3 } from '../../solver/geometry/vector.ts';
import { Planner } from '../../solver/pipeline/planner.ts';
import type { PlanResult } from '../../solver/pipeline/results.ts';
import type { Plan } from '../../solver/plan/plan.ts';
import { positionAt, sortiesOf } from '../../solver/plan/track.ts';
import type { Settings } from '../../solver/settings/settings.ts';
import { Aircraft } from '../export/interpreters/aircraft.ts';
import { readQgcPlan, readWpl, type Item } from '../export/interpreters/mavlink.ts';
import {
  departures,
  passArduCopter,
  passPx4,
  passWpml,
  type Passing,
} from '../export/interpreters/passing.ts';
import { readKmz } from '../export/interpreters/wpml.ts';
import { AS_DRAWN, modelOf } from '../scenes.ts';

const ORIGIN = { latitude: 52, longitude: 4, altitude: null };
const SURVEY: Settings = {
  ...AS_DRAWN,
  once: true,
  quality: 'draft',
  standoff: 25,
  origin: { latitude: 52, longitude: 4 },
};
const MOVING: Settings = { ...SURVEY, capture: 'moving' };

const DYNAMICS: MovingDynamics = {
  speed: 5,
  climbRate: 2.5,
  descentRate: 1.5,
  acceleration: 2,
  jerk: 1,
  landingSpeed: 0.5,
  yawRate: 45,
  reserve: 0,
  moving: {
    corridor: 0.5,
    focalPixels: 3751,
    exposure: 1 / 2000,
    blur: 1,
    readoutTime: 0,
    skew: 40,
    photoInterval: 2,
    gimbalRate: 60,
    turnsAtWaypoints: false,
  },
};
const TIMING = { dynamics: DYNAMICS, stopSeconds: 2, firstAim: { heading: 0, pitch: 0 } };

describe('a path with photos on the move', () => {
  const line = (photos: object[]) =>
    [{}, ...photos, {}].map((point, step) => ({ position: [20 * step, 0, 10] as Vec3, ...point }));
  const ahead = { photo: { heading: 0, pitch: 0, distance: 30 } };

  it('loses no time for photos along a straight leg', () => {
    const timed = timePath(line([ahead, ahead, ahead]), TIMING);
    expect(timed.map(({ passage }) => passage).join()).toBe('stop,between,between,between,stop');
    expect(timed[4].arrival).toBeCloseTo(stillAirSeconds([0, 0, 10], [80, 0, 10], DYNAMICS), 4);
  });

  it.each([
    ['that would blur', { heading: 0, pitch: 0, distance: 3 }],
    ['that needs a half turn', { heading: 180, pitch: 0, distance: 30 }],
  ])('stops only for a photo %s', (_, photo) => {
    const passages = timePath(line([ahead, ahead, { photo }]), TIMING).map(({ passage }) => passage);
    expect(passages.slice(1, 4)).toEqual(['between', 'between', 'stop']);
  });

  it('gives every photo its time to aim and a speed that keeps it sharp, and is never slower than stopping', () => {
    const metres = fc.integer({ min: 0, max: 40 });
    const photo = fc.record({
      heading: fc.integer({ min: 0, max: 359 }),
      pitch: fc.integer({ min: -90, max: 30 }),
      distance: fc.integer({ min: 3, max: 40 }),
    });
    const points = fc.array(fc.record({ position: fc.tuple(metres, metres, metres), photo }), {
      minLength: 3,
      size: 'small',
    });
    const property = fc.property(points, (path) => {
      const timed = timePath(path, TIMING);
      let stopping = 1;
      for (let index = 1; index < path.length; index++) {
        const [from, to] = [path[index - 1], path[index]];
        const aiming = secondsToAim(from.photo, to.photo, DYNAMICS);
        expect(timed[index].shot - timed[index - 1].shot).toBeGreaterThanOrEqual(aiming - 1e-9);
        expect(timed[index].speed).toBeLessThanOrEqual(mostPhotoSpeed(to.photo.distance, DYNAMICS.moving));
        stopping += 2 + Math.max(aiming, stillAirSeconds(from.position, to.position, DYNAMICS));
      }
      expect(timed[timed.length - 1].departure).toBeLessThanOrEqual(stopping + 1e-6);
    });
    fc.assert(property, { seed: 3, numRuns: 300 });
  });
});

describe('a survey of a long hall, on the move', async () => {
  const planner = new Planner(await modelOf([{ min: [-50, -8, 0], max: [50, 8, 14] }]));
  const plans = new Map<string, Promise<PlanResult>>();
  const planned = (settings: Settings): Promise<PlanResult> => {
    const key = JSON.stringify(settings);
    if (!plans.has(key)) plans.set(key, planner.plan(settings));
    return plans.get(key) as Promise<PlanResult>;
  };
  const airSeconds = ({ drones }: Plan): number => sortiesOf(drones[0])[0].at(-1)?.t ?? NaN;

  const fileOf = ({ plan, verification }: PlanResult, format: ExportFormat) =>
    exportPlan(plan, [format], { verification }).files[0].content;
  const aircraftOf = ({ drones, limits }: Plan) =>
    new Aircraft(ORIGIN, drones[0].track[0].position, 0, limits);
  const dueOf = ({ drones: [{ track }], viewpoints }: Plan): Passing => ({
    shots: track.flatMap(({ photo }) => (photo === undefined ? [] : viewpoints[photo])),
    halts: track.filter(({ speed }) => speed === undefined).map(({ position }) => position),
  });

  it('covers as much as stopping does, in far less time, and is a plan of version 2', async () => {
    const [{ plan: moving }, { plan: stopping }] = [await planned(MOVING), await planned(SURVEY)];
    expect([moving.version, stopping.version]).toEqual([2, 1]);
    expect(moving.coverage?.coveredShare).toBeGreaterThan(0.96);
    expect(airSeconds(moving)).toBeLessThan(0.7 * airSeconds(stopping));
    expect(moving.drones[0].track.filter(({ between }) => between).length).toBeGreaterThan(3);
  });

  it('is played back without a jump', async () => {
    const { drones, limits } = (await planned(MOVING)).plan;
    const places = Array.from({ length: 10 * drones[0].period }, (_, step) =>
      positionAt(drones[0], step / 10, limits),
    );
    const fastest = Math.max(...places.slice(1).map((place, step) => 10 * distance(place, places[step])));
    expect(fastest).toBeLessThan(1.15 * Math.hypot(limits.speed, limits.climbRate));
  });

  it('is flown by ArduCopter with every photo and no other stop, unless a trap is sprung', async () => {
    const result = await planned(MOVING);
    const { items } = readWpl(String(fileOf(result, 'wpl')));
    const fly = (changed: Item[]) =>
      departures(passArduCopter(changed, aircraftOf(result.plan)), dueOf(result.plan));
    expect(fly(items)).toEqual([]);

    const delay = { command: 93, frame: 2, params: [0.01] };
    expect(fly(items.flatMap((item) => (item.command === 16 ? [item, delay] : item)))).toContain(
      'an unplanned stop',
    );
    expect(fly(items.filter(({ command }) => command !== 114))).toContain('a missed photo');
    expect(() => fly(items.filter(({ command }) => command !== 112))).toThrow(
      'the aim changes during a photo',
    );
  });

  it.each([
    ['dji', 'betweenAdjacentPoints'],
    ['dji-fly', 'reachPoint'],
  ] as const)('is flown from a %s file, whose notes say what is not known', async (format, trigger) => {
    const result = await planned(MOVING);
    const { waylines } = readKmz(fileOf(result, format) as Uint8Array);
    expect(departures(passWpml(waylines, aircraftOf(result.plan), trigger), dueOf(result.plan))).toEqual([]);
    expect(exportPlan(result.plan, [format], result).notes.join()).toMatch(
      /set the shutter.*(DJI does not say|users' reports)/,
    );
  });

  it('is refused by Litchi and by PX4, which name the setting that they can fly', async () => {
    const result = await planned(MOVING);
    expect(() => fileOf(result, 'litchi')).toThrow(expect.objectContaining({ setting: 'capture' }));
    expect(() => fileOf(result, 'qgc-px4')).toThrow(expect.objectContaining({ setting: 'turnsAtWaypoints' }));
  });

  it('is flown by PX4, through gates, once it turns at waypoints only', async () => {
    const result = await planned(settingsFor(['qgc-px4'], MOVING));
    const { items } = readQgcPlan(String(fileOf(result, 'qgc-px4')));
    expect(items.some(({ command }) => command === 4501)).toBe(true);
    expect(departures(passPx4(items, aircraftOf(result.plan)), dueOf(result.plan))).toEqual([]);
  });

  it.each<[string, (plan: Plan) => void]>([
    ['is blurred', ({ limits: { moving } }) => moving && (moving.exposure *= 4)],
    ['skewed', ({ limits: { moving } }) => moving && (moving.readoutTime = 0.1)],
    ['sooner than the camera', ({ limits: { moving } }) => moving && (moving.photoInterval = 5)],
    ['no time to tilt', ({ limits: { moving } }) => moving && (moving.gimbalRate = 1)],
    [
      'faster than the plan says',
      ({ drones }) => drones[0].track.forEach((point) => point.between && (point.speed = 0.1)),
    ],
    ['in still air, and needs', ({ limits }) => (limits.jerk = 0.3)],
    ['lacks the limits', (plan) => (plan.version = 1)],
    ['from the model', ({ limits }) => (limits.corridor = 25)],
  ])('fails the verifier with "%s" when it is changed so', async (fault, change) => {
    const plan = structuredClone((await planned(MOVING)).plan);
    change(plan);
    expect((await planner.verify(plan)).checks.flatMap(({ faults }) => faults).join()).toContain(fault);
  });

  it('rests on its pad between sorties, as a watch', async () => {
    const { plan, verification } = await planned({
      ...MOVING,
      once: false,
      minLatency: 1800,
      meanLatency: 3600,
    });
    const [{ period }] = plan.drones;
    expect(verification.passed).toBe(true);
    expect(period / sortiesOf(plan.drones[0]).length).toBeGreaterThan(1200);
  });
});
