import type { MeshBVH } from 'three-mesh-bvh';
import { beforeAll, describe, expect, it } from 'vitest';
import type { Vec3 } from '../../solver/geometry/vector.ts';
import { indexMesh } from '../../solver/model/bvh.ts';
import type { Drone, Plan } from '../../solver/plan/plan.ts';
import { parsePlan } from '../../solver/plan/read-plan.ts';
import { sealOf } from '../../solver/plan/seal.ts';
import { timetable } from '../../solver/plan/timetable.ts';
import { positionAt, sortiesOf } from '../../solver/plan/track.ts';
import { longestWait } from '../../solver/verify/cycles.ts';
import { verifyPlan } from '../../solver/verify/verify-plan.ts';
import { groundPlane, modelOf, TOWER } from '../scenes.ts';

/** Up from a pad, out to one viewpoint and back, every 200 s. */
function shuttle(padY: number, offset: number): Drone {
  const pad: Vec3 = [40, padY, 0];
  const gate: Vec3 = [40, padY, 20];
  const view: Vec3 = [20, 0, 20];
  const track = [
    { t: 0, position: pad, pad: true },
    { t: 15, position: gate },
    { t: 30, position: view, photo: 0 },
    { t: 45, position: gate },
    { t: 70, position: pad, pad: true },
    { t: 200, position: pad, pad: true },
  ];
  return JSON.parse(JSON.stringify({ period: 200, offset, track }));
}

function soundPlan(): Plan {
  return parsePlan({
    format: 'skyrounds-plan',
    version: 1,
    modelToLocal: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1],
    camera: { horizontalFov: 70, verticalFov: 55, minPitch: -90, maxPitch: 30 },
    limits: {
      speed: 5,
      climbRate: 2.5,
      descentRate: 1.5,
      acceleration: 2,
      clearance: 5,
      minAltitude: 5,
      maxAltitude: 120,
      endurance: 80,
      turnaround: 120,
      separation: 5,
      timingMargin: 15,
    },
    viewpoints: [{ position: [20, 0, 20], heading: 270, pitch: 0, score: 1, latency: 100 }],
    drones: [shuttle(-10, 0), shuttle(10, 100)],
    shift: { length: 1000, chargeTime: 300 },
  });
}

let index: MeshBVH;
beforeAll(async () => {
  const canopy = { min: [30, 30, 40] as Vec3, max: [50, 50, 41] as Vec3 };
  const { positions, indices } = await modelOf([groundPlane(100), TOWER, canopy]);
  index = indexMesh({ positions: Float32Array.from(positions), indices });
});

function failed(plan: Plan, model: MeshBVH | undefined): string[] {
  return verifyPlan(plan, model)
    .checks.filter((check) => check.faults.length > 0)
    .map((check) => check.name);
}

function detourVia(plan: Plan, position: Vec3): void {
  Object.assign(plan.limits, { speed: 50, climbRate: 50, descentRate: 50, acceleration: 50 });
  plan.drones[0].track.splice(2, 0, { t: 22, position });
}

const TAMPERING: [string, string, (plan: Plan) => void][] = [
  ['a waypoint near a wall', 'Clearance', (plan) => detourVia(plan, [14.9, 0, 20])],
  ['a waypoint under an overhang', 'Open sky', (plan) => detourVia(plan, [40, 40, 20])],
  [
    'a way home that grazes the roof',
    'Clearance',
    (plan) => {
      detourVia(plan, [-20, -40, 20]);
      plan.drones[0].track.splice(
        3,
        0,
        { t: 24, position: [-20, 0, 20] },
        { t: 26, position: [-20, -40, 20] },
      );
      plan.drones[0].returnAltitude = 27;
    },
  ],
  ['a late photo', 'Latency', (plan) => (plan.drones[1].offset += 1)],
  ['a photo that is missing', 'Latency', (plan) => delete plan.drones[1].track[2].photo],
  ['a photo from another place', 'Photos', (plan) => (plan.viewpoints[0].position[2] += 0.1)],
  ['a pitch past the gimbal', 'Photos', (plan) => (plan.viewpoints[0].pitch = 31)],
  ['an overlong sortie', 'Battery', (plan) => (plan.limits.endurance = 69)],
  ['a hurried battery change', 'Battery', (plan) => (plan.limits.turnaround = 131)],
  ['a leg that is too quick', 'Speed', (plan) => (plan.drones[0].track[1].t = 9)],
  ['a leg with no reserve', 'Speed', (plan) => (plan.limits.reserve = 0.7)],
  ['a slanting take-off', 'Height', (plan) => (plan.drones[0].track[1].position[0] += 1)],
  ['a flight above the ceiling', 'Height', (plan) => (plan.limits.maxAltitude = 19)],
  ['a flight below the floor', 'Height', (plan) => (plan.limits.minAltitude = 21)],
  ['a track that is not closed', 'Tracks', (plan) => (plan.drones[0].track[5].t = 201)],
  [
    'a leg through a crane',
    'Keep-out volumes',
    (plan) =>
      plan.limits.keepOuts.push({ shape: 'cylinder', name: '', base: [30, 5, 0], radius: 1, height: 30 }),
  ],
  [
    'a leg through a turned box',
    'Keep-out volumes',
    (plan) =>
      plan.limits.keepOuts.push({
        shape: 'box',
        name: '',
        base: [37, 15, 0],
        size: [1, 30, 30],
        heading: 30,
      }),
  ],
  [
    'a leg across a notch in the fence',
    'Geofence',
    (plan) =>
      (plan.limits.geofence = [
        [0, -50],
        [60, -50],
        [60, 50],
        [31, 50],
        [30, 2],
        [29, 50],
        [0, 50],
      ]),
  ],
  [
    'two drones that pass one place too soon',
    'Separation',
    (plan) => {
      plan.drones[1].offset = 18;
      plan.viewpoints[0].latency = 200;
    },
  ],
  [
    'two drones that drift out of step',
    'Separation',
    (plan) => {
      plan.drones[1].period = plan.drones[1].track[5].t = 200.01;
      plan.viewpoints[0].latency = 200;
    },
  ],
];

describe('the verifier', () => {
  it('passes two drones that share a viewpoint in turn', () => {
    expect(verifyPlan(soundPlan(), index)).toMatchObject({ passed: true, achievedLatency: [100] });
  });

  it.each(TAMPERING)('finds %s', (_, check, tamper) => {
    const plan = soundPlan();
    tamper(plan);
    expect(failed(plan, index)).toEqual([check]);
  });

  it('finds a leg that passes through a wall, with both ends clear of it', () => {
    const plan = soundPlan();
    detourVia(plan, [-30, 0, 15]);
    expect(verifyPlan(plan, index).checks.find((check) => check.name === 'Clearance')?.faults[0]).toContain(
      'passes 0 m',
    );
  });

  it('keeps the clearance from a keep-out volume, and lets no leg pass under one', () => {
    const faultsWith = (base: Vec3) => {
      const plan = soundPlan();
      plan.limits.keepOuts.push({ shape: 'cylinder', name: '', base, radius: 2, height: 30 });
      return failed(plan, index);
    };
    expect(faultsWith([42.05, 10, 0])).toEqual(['Keep-out volumes']);
    expect(faultsWith([46.9, 10, 0])).toEqual(['Keep-out volumes']);
    expect(faultsWith([47.1, 10, 0])).toEqual([]);
    expect(faultsWith([30, 5, 50])).toEqual(['Keep-out volumes']);
  });

  describe('checks the way home from the middle of a leg', () => {
    /** From either end the pad is in plain sight. From the middle, the tower is in the way. */
    function pastTheTower(returnAltitude: number): Plan {
      const plan = soundPlan();
      const places: Vec3[] = [
        [0, -60, 0],
        [0, -60, 10],
        [-60, 40, 10],
        [60, 40, 10],
        [0, -60, 10],
        [0, -60, 0],
        [0, -60, 0],
      ];
      const track = places.map((position, point) => ({ t: 200 * point, position, pad: position[2] === 0 }));
      plan.drones = [
        { period: 1200, offset: 0, returnAltitude, track: track.with(2, { ...track[2], photo: 0 } as never) },
      ];
      plan.viewpoints[0] = { ...plan.viewpoints[0], position: places[2], latency: 1200 };
      Object.assign(plan.limits, { endurance: 1000, underOverhangs: true });
      return plan;
    }

    it('against the model', () => {
      expect(failed(pastTheTower(10), index)).toEqual(['Clearance']);
      expect(failed(pastTheTower(47), index)).toEqual([]);
    });

    it('against keep-out volumes', () => {
      const plan = pastTheTower(47);
      plan.limits.keepOuts.push({ shape: 'cylinder', name: '', base: [0, 10, 0], radius: 1, height: 43 });
      expect(failed(plan, index)).toEqual(['Keep-out volumes']);
    });

    it('against a fence that runs in between', () => {
      const plan = pastTheTower(47);
      plan.limits.geofence = [
        [-90, -90],
        [90, -90],
        [90, 90],
        [-90, 90],
      ];
      expect(failed(plan, index)).toEqual([]);
      // The drone now flies round a slot in the fence, which opens to the east.
      plan.drones[0].track[4].position = [-60, 40, 10];
      plan.drones[0].track.splice(5, 0, { t: 900, position: [0, -60, 10] });
      plan.limits.geofence.splice(2, 0, [90, 0], [0, 0], [0, 1], [90, 1]);
      expect(failed(plan, index)).toEqual(['Geofence']);
    });
  });

  it('holds a plan to its height error and its acceptance radius', () => {
    const overTheRoof = (limits: Partial<Plan['limits']>) => {
      const plan = soundPlan();
      detourVia(plan, [20, 0, 31]);
      plan.drones[0].track.splice(3, 0, { t: 24, position: [0, 0, 31] }, { t: 26, position: [20, 0, 31] });
      return failed({ ...plan, limits: { ...plan.limits, ...limits } }, index);
    };
    expect(overTheRoof({ heightError: 0.03 })).toEqual([]);
    expect(overTheRoof({ heightError: 0.035 })).toEqual(['Clearance']);
    expect(overTheRoof({ heightError: 0.03, acceptanceRadius: 0.2 })).toEqual(['Clearance']);
  });

  it('refuses a claim of separation by distance for routes that cross at different times', () => {
    const fleet = { algorithm: 'best', lowerBound: 1, stretch: 1, addedForSeparation: 0 };
    expect(failed({ ...soundPlan(), fleet: { ...fleet, separatedBy: 'timing' } }, index)).toEqual([]);
    expect(failed({ ...soundPlan(), fleet: { ...fleet, separatedBy: 'distance' } }, index)).toEqual([
      'Separation',
    ]);
  });

  describe('counts on no drone using its reserve', () => {
    function withReserve(reserve: number): Plan {
      const plan = soundPlan();
      const rates = { speed: 25, climbRate: 10, descentRate: 10, acceleration: 10, landingSpeed: 3 };
      Object.assign(plan.limits, { ...rates, jerk: 50, reserve });
      return plan;
    }

    it('for the latencies', () => {
      // The photo is due 30 s after take-off, and is taken at 24 s by a drone that is on time.
      expect(verifyPlan(withReserve(0.25), index).achievedLatency).toEqual([expect.closeTo(106)]);
    });

    it('or for the separation', () => {
      const apartBy = (reserve: number) => {
        const plan = withReserve(reserve);
        plan.drones[1].offset = 21;
        plan.limits.timingMargin = 1;
        plan.viewpoints[0].latency = 200;
        return failed(plan, index);
      };
      expect([apartBy(0), apartBy(0.4)]).toEqual([[], ['Separation']]);
    });
  });

  it('refuses a survey that shoots a viewpoint twice', () => {
    expect(failed({ ...soundPlan(), once: true }, index)).toEqual(['Survey']);
  });

  it('trusts routes without the model only while the seal fits them', () => {
    const plan = soundPlan();
    expect(failed(plan, undefined)).toEqual(['Clearance and open sky']);
    plan.seal = sealOf(plan);
    expect(failed(JSON.parse(JSON.stringify(plan)), undefined)).toEqual([]);
    detourVia(plan, [0, 0, 10]);
    expect(failed(plan, undefined)).toEqual(['Clearance and open sky']);
  });

  it('lets events help each other only when their periods keep step', () => {
    expect(
      longestWait([
        { time: 0, period: 10 },
        { time: 5, period: 20 },
        { time: 15, period: 20 },
      ]),
    ).toBe(5);
    expect(
      longestWait([
        { time: 0, period: 10 },
        { time: 5, period: 10.001 },
      ]),
    ).toBe(10);
    expect(longestWait([])).toBe(Infinity);
  });
});

describe('reading a plan', () => {
  it.each([
    [{ format: 'other' }, 'not a Skyrounds plan'],
    [{ version: 3 }, 'format version 3'],
    [{ drones: [{ period: 0 }] }, 'drones.0.period'],
    [{ viewpoints: [] }, 'there is no viewpoint 0'],
  ])('refuses %j', (change, cause) => {
    expect(() => parsePlan({ ...soundPlan(), ...change })).toThrow(cause);
  });
});

describe('a track', () => {
  it('is flown from rest to rest', () => {
    const height = (time: number) => positionAt(shuttle(0, 0), time, soundPlan().limits)[2];
    expect([height(0), height(1), height(15), height(70)]).toEqual([0, 0, 20, 0]);
    expect(height(208)).toBeCloseTo(10, 0);
    expect(height(2)).toBeLessThan(0.2);
  });

  it('has whole sorties wherever it starts', () => {
    const { track } = shuttle(0, 0);
    const turned = [...track.slice(2), ...track.slice(1, 3).map((point) => ({ ...point, t: point.t + 200 }))];
    const sorties = sortiesOf({
      period: 200,
      offset: 0,
      track: turned.map((point) => ({ ...point, t: point.t - 30 })),
    });
    expect(sorties.map((sortie) => sortie.map((point) => point.t))).toEqual([[170, 185, 200, 215, 240]]);
  });
});

it('the timetable launches in turn, and uses a battery again only once it is charged', () => {
  const { launches, batteries, firstShot } = timetable(soundPlan());
  expect(launches.map((launch) => Math.round(launch.takeOff))).toEqual([
    0, 100, 200, 300, 400, 500, 600, 700, 800, 900,
  ]);
  // Each is fitted for 120 s, flown for 70 s and charged for 300 s, and one is needed every 100 s.
  expect(batteries).toBe(5);
  expect(launches.map((launch) => launch.battery)).toEqual([0, 1, 2, 3, 4, 0, 1, 2, 3, 4]);
  expect(firstShot).toEqual([expect.closeTo(30)]);
});
