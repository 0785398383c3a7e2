import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { shiftSchedule } from '../../solver/export/schedule.ts';
import type { SortieTooLongError } from '../../solver/export/too-long.ts';
import { lerp } from '../../solver/geometry/vector.ts';
import type { Plan } from '../../solver/plan/plan.ts';
import { parseDuration } from '../../solver/settings/duration.ts';
import { faultsOf, FLYABLE, flyExport, type Flown, type Flyable } from './interpreters/fly-export.ts';
import { readQgcPlan } from './interpreters/mavlink.ts';
import { readKmz } from './interpreters/wpml.ts';
import { buildPlan, exported, textOf, thrownBy } from './plans.ts';

function fly(plan: Plan, format: Flyable): Flown {
  return flyExport(plan, format, exported(plan, [format]).files, shiftSchedule(plan).startsAt);
}

const between = (min: number, max: number): fc.Arbitrary<number> =>
  fc.integer({ min: min * 10, max: max * 10 }).map((tenths) => tenths / 10);

const recipes = fc.record({
  seed: fc.nat(),
  drones: fc.integer({ min: 1, max: 2 }),
  sorties: fc.integer({ min: 0, max: 2 }),
  photos: fc.integer({ min: 1, max: 7 }),
  corners: between(0, 1),
  waits: fc.constantFrom(0, 0.2),
  repeats: fc.constantFrom(0, 0.15),
  settle: fc.constantFrom(0, 1),
  limits: fc.record({
    speed: between(1, 15),
    climbRate: between(1, 5),
    descentRate: between(1, 4),
    acceleration: between(1, 4),
    yawRate: between(40, 90),
    reserve: fc.constantFrom(0, 0.1, 0.2),
  }),
  site: fc.record({ latitude: between(-75, 75), longitude: between(-180, 180), altitude: between(0, 4000) }),
});

describe.each(FLYABLE)('a %s mission', (format) => {
  it('takes every photo on time and keeps to the route, whatever the plan', () => {
    const property = fc.property(recipes, (recipe) => {
      const plan = buildPlan(recipe);
      expect(faultsOf(fly(plan, format), plan)).toEqual([]);
    });
    fc.assert(property, { seed: 4, numRuns: 25 });
  });

  it.each([0, 0.1])('gathers no drift over a long sortie with a reserve of %d', (reserve) => {
    const plan = buildPlan({ drones: 1, sorties: 1, photos: 55, corners: 0.5, limits: { reserve } });
    expect(fly(plan, format)).toMatchObject({ photos: 55, seconds: expect.toSatisfy((late) => late < 5) });
  });

  it('flies a drone that hovers at one viewpoint', () => {
    const plan = buildPlan({ drones: 1, sorties: 0, photos: 1, corners: 0 });
    const [drone] = plan.drones;
    const { position } = drone.track[0];
    plan.viewpoints[0].position = position;
    drone.period = 20;
    drone.offset = 0;
    drone.track = [0, 1, 20].map((t) => ({ t, position, photo: t === 1 ? 0 : undefined }));
    expect(faultsOf(fly(plan, format), plan)).toEqual([]);
  });

  it('is caught by its interpreter when the plan is not the one exported', () => {
    const plan = buildPlan();
    const { files } = exported(plan, [format]);
    const { startsAt } = shiftSchedule(plan);
    plan.viewpoints[2].heading += 3;
    plan.viewpoints[3].position = lerp(plan.viewpoints[3].position, [0, 0, 0], 0.01);
    plan.limits.acceleration = 0.3;
    const faults = faultsOf(flyExport(plan, format, files, startsAt), plan);
    expect(faults.map((fault) => fault.split(' ')[0])).toEqual(['positionM', 'degrees', 'seconds']);
  });
});

describe('laps', () => {
  const shiftOf = (laps: number, reserve: number): Plan => {
    const plan = buildPlan({ drones: 1, sorties: 0, photos: 12, limits: { reserve } });
    return { ...plan, shift: { length: (laps * plan.drones[0].period) / (1 + reserve), chargeTime: 3600 } };
  };

  it.each(['qgc-px4', 'qgc-ardupilot', 'wpl'] as const)(
    '%s repeats them for the whole shift, in step',
    (format) => {
      for (const reserve of [0, 0.1]) {
        const flown = fly(shiftOf(100, reserve), format);
        expect(flown.photos).toBe(1200);
        expect(flown.seconds).toBeLessThan(7.5);
      }
    },
  );

  it('writes one jump, with one repeat fewer than the laps', () => {
    const { items } = readQgcPlan(textOf(exported(shiftOf(9, 0.1), ['qgc-px4']), '.plan'));
    expect(items.filter(({ command }) => command === 177).map(({ params }) => params[1])).toEqual([8]);
  });

  it('writes out as many as fit, and says when the drone lands', () => {
    const plan = shiftOf(100, 0.1);
    const laps = fly(plan, 'litchi').photos / 12;
    expect(laps).toBeGreaterThan(3);
    expect(exported(plan, ['litchi']).notes.join()).toContain(`holds ${laps} of the shift's 100 laps`);
  });

  it('refuses a track with no checked way in', () => {
    const plan = shiftOf(2, 0.1);
    plan.drones[0].approach = undefined;
    expect(thrownBy(() => exported(plan, ['dji']))).toMatchObject({ name: 'InputError', setting: 'launch' });
  });
});

describe("a target's limits", () => {
  const refusal = (plan: Plan, format: Flyable): unknown => thrownBy(() => exported(plan, [format]));

  it.each([
    ['litchi', 100],
    ['dji-fly', 180],
    ['qgc-px4', 130],
    ['wpl', 130],
  ] as const)('%s splits a long sortie in its long hovers', (format, photos) => {
    const plan = buildPlan({ drones: 1, sorties: 1, photos, waits: 0.1 });
    expect(
      exported(plan, [format]).files.filter(({ path }) => path.includes('-part-')).length,
    ).toBeGreaterThan(1);
    const flown = fly(plan, format);
    expect(faultsOf(flown, plan)).toEqual([]);
    expect(flown.photos).toBe(photos);
  });

  it('refuses a long sortie with no such hover, naming an endurance that holds less than the limit', () => {
    const plan = buildPlan({ drones: 1, sorties: 1, photos: 120, corners: 0 });
    const error = refusal(plan, 'litchi') as { remedy: string };
    expect(error).toMatchObject({ name: 'InfeasibleError', setting: 'endurance' });
    const seconds = parseDuration(/endurance of (.*) or less/.exec(error.remedy)?.[1] ?? '') ?? Infinity;
    const photos = plan.drones[0].track.filter(({ t, photo }) => photo !== undefined && t <= seconds);
    expect(photos.length).toBeGreaterThan(60);
    expect(photos.length).toBeLessThan(95);
  });

  it('names the endurance that suits the tightest of several formats', () => {
    const plan = buildPlan({ sorties: 1, photos: 140 });
    const suggested = (...formats: Flyable[]): number =>
      (thrownBy(() => exported(plan, formats)) as SortieTooLongError).enduranceSeconds;
    expect(suggested('qgc-px4', 'litchi')).toBe(suggested('litchi'));
    expect(suggested('litchi')).toBeLessThan(suggested('qgc-px4'));
  });

  it('refuses a lap that does not fit', () => {
    expect(refusal(buildPlan({ sorties: 0, photos: 120 }), 'litchi')).toMatchObject({
      setting: 'viewpoints',
    });
  });

  it("refuses a pitch beyond the target's gimbal, and only that target's", () => {
    const plan = buildPlan();
    plan.viewpoints[0].pitch = 34;
    expect(refusal(plan, 'litchi')).toMatchObject({
      setting: 'maxPitch',
      remedy: expect.stringContaining('30°'),
    });
    expect(refusal(plan, 'dji')).toBeUndefined();
    plan.viewpoints[0].pitch = -100;
    expect(refusal(plan, 'dji')).toMatchObject({ setting: 'minPitch' });
    expect(refusal({ ...plan, aircraft: 'matrice-30' }, 'dji')).toBeUndefined();
  });

  it('refuses a speed that the target cannot fly', () => {
    const limits = { speed: 25, climbRate: 25, descentRate: 25, acceleration: 20, jerk: 100, reserve: 0 };
    expect(refusal(buildPlan({ photos: 30, corners: 1, limits }), 'dji')).toMatchObject({ setting: 'speed' });
  });

  it('leaves out a crowded corner that is in line, and refuses one that is not', () => {
    const plan = buildPlan({ drones: 1, sorties: 1, corners: 0 });
    const { track } = plan.drones[0];
    const [from, to] = [track[4], track[5]];
    const corner = { t: to.t - 1, position: lerp(from.position, to.position, 0.998) };
    track.splice(5, 0, corner);
    expect(faultsOf(fly(plan, 'litchi'), plan)).toEqual([]);
    corner.position = [to.position[0], to.position[1], to.position[2] + 0.3];
    expect(refusal(plan, 'litchi')).toMatchObject({ name: 'InfeasibleError', setting: 'clearance' });
  });
});

describe('the way home', () => {
  it("gives DJI the checked height, above the drone's own pad", () => {
    const plan = buildPlan({ drones: 1 });
    const { waylines, template } = readKmz(exported(plan, ['dji']).files[0].content as Uint8Array);
    const height = String(Math.ceil(70 - plan.drones[0].track[0].position[2]));
    const expected = {
      globalRTHHeight: height,
      droneEnumValue: '77',
      payloadEnumValue: '66',
      payloadSubEnumValue: '0',
    };
    expect(waylines.fields).toMatchObject(expected);
    expect(template.fields).toMatchObject(expected);
  });

  it.each(FLYABLE)('%s warns when no straight way home is clear, or it is above the ceiling', (format) => {
    const plan = buildPlan();
    expect(exported(plan, [format]).notes.join()).not.toMatch(/NOT SAFE|ceiling/);
    plan.drones[0].returnAltitude = undefined;
    plan.drones[1].returnAltitude = 130;
    const result = exported(plan, [format]);
    for (const text of [result.notes.join(), textOf(result, 'notes.txt')]) {
      expect(text).toContain('NOT SAFE for drone 1');
      expect(text).toContain('Drone 2 must climb 10 m above the ceiling');
      expect(text).toContain("above each drone's own pad");
    }
  });
});

describe('the fence of a .plan', () => {
  it('is clockwise, and excludes only the volumes that the route does not pass over', () => {
    const plan = buildPlan({ drones: 1, sorties: 1 });
    const [x, y] = plan.viewpoints[0].position;
    plan.limits.geofence = [-200, 200, 200, -200].map((east, corner) => [east, corner < 2 ? -200 : 200]);
    plan.limits.keepOuts = [
      { shape: 'cylinder', name: 'crane', base: [-150, 0, 0], radius: 12, height: 90 },
      { shape: 'box', name: 'road', base: [0, 150, 0], size: [100, 10, 50], heading: 20 },
      { shape: 'cylinder', name: 'shed', base: [x, y, 0], radius: 3, height: 2 },
    ];
    const result = exported(plan, ['qgc-px4']);
    const { circles, polygons } = readQgcPlan(textOf(result, '.plan')).file.geoFence;
    expect(circles).toMatchObject([{ inclusion: false, circle: { radius: 12 } }]);
    expect(polygons.map(({ inclusion }) => inclusion)).toEqual([true, false]);
    for (const { polygon } of polygons) {
      const [a, b, c] = polygon;
      expect((b[1] - a[1]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[1] - a[1])).toBeLessThan(0);
    }
    expect(result.notes.join()).toContain('leaves out 1 keep-out volume');
  });
});

describe('parameter files', () => {
  const valuesOf = (text: string, separator: string): Record<string, number> => {
    const rows = text
      .split('\n')
      .filter((line) => /^\w/.test(line))
      .map((line) => line.split(separator));
    return Object.fromEntries(
      rows.map((row) => (row.length === 5 ? [row[2], Number(row[3])] : [row[0], Number(row[1])])),
    );
  };

  it("give each ArduCopter the plan's limits and its own return height, and the notes name them all", () => {
    const plan = buildPlan({ limits: { jerk: 3, acceptanceRadius: 0.8 } });
    plan.drones[1].returnAltitude = 80;
    const result = exported(plan, ['wpl']);
    const [first, second] = [1, 2].map((drone) => valuesOf(textOf(result, `drone-${drone}.param`), ','));
    expect(first).toMatchObject({
      WPNAV_JERK: 3,
      WPNAV_RADIUS: 80,
      WPNAV_ACCEL_Z: 200,
      LAND_SPEED: 50,
      RTL_CONE_SLOPE: 0,
    });
    expect(second.RTL_ALT).toBe(100 * Math.ceil(80 - plan.drones[1].track[0].position[2]));
    expect(second.RTL_ALT).toBeGreaterThan(first.RTL_ALT);
    for (const name of Object.keys(first)) expect(textOf(result, 'notes.txt')).toContain(name);
  });

  it('turn on a fence that the missions carry, without the stock ceiling and circle', () => {
    const plan = buildPlan({ drones: 1 });
    const fenceOf = (format: Flyable, ending: string, separator: string) =>
      valuesOf(textOf(exported(plan, [format]), ending), separator).FENCE_TYPE;
    expect(fenceOf('qgc-ardupilot', '.params', '\t')).toBeUndefined();
    plan.limits.keepOuts = [{ shape: 'cylinder', name: '', base: [-150, 0, 0], radius: 12, height: 90 }];
    expect([fenceOf('qgc-ardupilot', '.params', '\t'), fenceOf('wpl', '.param', ',')]).toEqual([
      4,
      undefined,
    ]);
  });

  it('ask PX4 for nothing under its least, and say so', () => {
    const result = exported(buildPlan({ limits: { acceleration: 1 } }), ['qgc-px4']);
    expect(valuesOf(textOf(result, '.params'), '\t')).toMatchObject({ MPC_ACC_HOR: 2, NAV_MC_ALT_RAD: 0.5 });
    expect(result.notes.join()).toContain('ahead of the plan');
  });
});

it.each(FLYABLE)(
  'a %s mission of a plan with no jerk, as the first release made, is written with a warning',
  (format) => {
    const plan = buildPlan({ limits: { jerk: 100 } });
    plan.limits.jerk = undefined;
    const result = exported(plan, [format]);
    for (const text of [result.notes.join(), textOf(result, 'notes.txt')])
      expect(text).toContain('times are too short');
    expect(fly(plan, format)).toMatchObject({
      photos: 32,
      positionM: expect.toSatisfy((metres) => metres < 0.05),
    });
  },
);
