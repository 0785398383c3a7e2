import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { legSeconds } from '../../solver/aircraft/flight-time.ts';
import { distance, lerp, type Vec3 } from '../../solver/geometry/vector.ts';
import { seededRandom } from '../../solver/random.ts';
import { buildRoadmap, routeBetween } from '../../solver/site/roadmap.ts';
import {
  anyBuilding,
  distanceToModel,
  groundPlane,
  sampledSubjectOf,
  TOWER,
  trianglesOf,
  type Block,
} from '../scenes.ts';

const DYNAMICS = {
  speed: 5,
  climbRate: 2.5,
  descentRate: 1.5,
  acceleration: 2,
  jerk: 1,
  landingSpeed: 0.5,
  reserve: 0,
};

function randomPoints(seed: number, count: number): Vec3[] {
  const random = seededRandom(seed);
  return Array.from({ length: count }, () => [90 * random() - 45, 90 * random() - 45, 55 * random()]);
}

function pointsAlong(from: Vec3, to: Vec3): Vec3[] {
  const steps = Math.ceil(distance(from, to) / 0.5);
  return Array.from({ length: steps + 1 }, (_, step) => lerp(from, to, step / steps));
}

describe('Airspace', () => {
  it.each([false, true])(
    'calls a leg clear only if it keeps the clearance (under overhangs: %s)',
    async (underOverhangs) => {
      const property = fc.asyncProperty(
        anyBuilding,
        fc.constantFrom(1.5, 5),
        fc.nat(),
        async (blocks, clearance, seed) => {
          const { airspace, mesh } = await sampledSubjectOf(blocks, { clearance, underOverhangs });
          const triangles = trianglesOf(mesh);
          const ends = randomPoints(seed, 160);
          const clear = ends
            .slice(1)
            .map((to, index) => [ends[index], to])
            .filter(([from, to]) => airspace.isClear(from, to));
          expect(clear.length).toBeGreaterThan(5);

          const points = clear.flatMap(([from, to]) => pointsAlong(from, to));
          // With open sky, the whole column above a point is as clear as the point itself.
          const raised = underOverhangs
            ? []
            : points.map(([x, y, z], index): Vec3 => [x, y, z + (index % 40)]);
          expect(
            Math.min(...[...points, ...raised].map((point) => distanceToModel(triangles, point))),
          ).toBeGreaterThanOrEqual(clearance);
        },
      );
      await fc.assert(property, { seed: 11, numRuns: 4 });
    },
  );

  it('keeps clear of the walls that a scan lacks', async () => {
    const { airspace } = await sampledSubjectOf([groundPlane(60), { ...TOWER, faces: 'roof' }]);
    expect(airspace.permits([0, 0, 12])).toBe(false);
    expect(airspace.permits([13, 0, 12])).toBe(false);
    expect(airspace.permits([17, 0, 12])).toBe(true);
    expect(airspace.isClear([-30, 0, 12], [30, 0, 12])).toBe(false);
  });

  it('says why a place is closed', async () => {
    const { airspace } = await sampledSubjectOf([TOWER], {
      ceiling: 40,
      keepOuts: [{ shape: 'cylinder', name: 'Crane', base: [30, 0, 0], radius: 3, height: 60 }],
      geofence: [
        [-40, -40],
        [45, -40],
        [45, 40],
        [-40, 40],
      ],
    });
    const closed: [Vec3, string][] = [
      [[0, 30, 41], 'ceiling'],
      [[0, 30, 2], 'floor'],
      [[12, 0, 10], 'too near the model'],
      [[30, 5, 20], '"Crane"'],
      [[0, 41, 20], 'geofence'],
    ];
    for (const [point, reason] of closed) {
      expect(airspace.permits(point)).toBe(false);
      expect(airspace.whyForbidden(point)).toContain(reason);
    }
  });
});

describe('the subject', () => {
  it('is not widened by a ground plane', async () => {
    const { subject, visible } = await sampledSubjectOf([groundPlane(2000), TOWER]);
    expect(subject.bounds).toEqual({ min: TOWER.min, max: TOWER.max });
    const wallsAndRoof = 2 * (20 + 16) * 25 + 20 * 16;
    expect((visible.count * visible.areaM2) / wallsAndRoof).toBeCloseTo(1, 1);
  });

  it('keeps a wide low roof, which is not ground', async () => {
    const { visible } = await sampledSubjectOf([{ min: [-60, -60, 0], max: [60, 60, 5] }]);
    expect(visible.count * visible.areaM2).toBeGreaterThan(120 * 120);
  });

  const neighbours: Block[] = [
    { min: [-40, -8, 0], max: [-20, 8, 25], name: 'West' },
    { min: [20, -8, 0], max: [40, 8, 25], name: 'East' },
  ];

  it.each([
    ['object', { subjectObjects: ['East'] }],
    [
      'box',
      {
        subjectBox: {
          shape: 'box' as const,
          name: '',
          base: [30, 0, 0] as Vec3,
          size: [30, 30, 40] as Vec3,
          heading: 20,
        },
      },
    ],
  ])('can be chosen by %s, and the rest stays an obstacle', async (_, settings) => {
    const { visible, airspace } = await sampledSubjectOf(neighbours, settings);
    expect(Math.min(...visible.positions.filter((_value, at) => at % 3 === 0))).toBeGreaterThan(19.9);
    expect(airspace.permits([-17, 0, 10])).toBe(false);
  });

  it('names an object that is not there', async () => {
    await expect(sampledSubjectOf(neighbours, { subjectObjects: ['North'] })).rejects.toThrow(
      'no object named "North"',
    );
  });
});

describe('the roadmap', () => {
  it('gives clear routes whose times are true and obey the triangle inequality', async () => {
    const property = fc.asyncProperty(anyBuilding, fc.nat(), async (blocks, seed) => {
      const { airspace } = await sampledSubjectOf(blocks);
      const places = randomPoints(seed, 25).filter((point) => airspace.permits(point));
      const roadmap = await buildRoadmap(airspace, places, DYNAMICS, {});
      const seconds = (from: number, to: number) => roadmap.seconds[from * roadmap.nodes.length + to];
      for (const from of places.keys()) {
        for (const to of places.keys()) {
          const route = routeBetween(roadmap, from, to);
          expect(route.slice(1).every((point, leg) => airspace.isClear(route[leg], point))).toBe(true);
          const legs = route.slice(1).map((point, leg) => legSeconds(route[leg], point, DYNAMICS));
          expect(legs.reduce((sum, time) => sum + time, 0)).toBeCloseTo(seconds(from, to), 9);
          expect(Math.min(...places.map((_, via) => seconds(from, via) + seconds(via, to)))).toBeCloseTo(
            seconds(from, to),
            9,
          );
        }
      }
    });
    await fc.assert(property, { seed: 5, numRuns: 4 });
  });

  it('climbs out of a narrow courtyard', async () => {
    const walls: Block[] = [
      { min: [-20, -20, 0], max: [-7, 20, 50] },
      { min: [7, -20, 0], max: [20, 20, 50] },
      { min: [-7, -20, 0], max: [7, -7, 50] },
      { min: [-7, 7, 0], max: [7, 20, 50] },
    ];
    const { airspace } = await sampledSubjectOf(walls);
    const roadmap = await buildRoadmap(
      airspace,
      [
        [0, 0, 8],
        [35, 0, 8],
      ],
      DYNAMICS,
      {},
    );
    expect(roadmap.seconds[1]).toBeLessThan(Infinity);
    expect(Math.max(...routeBetween(roadmap, 0, 1).map((point) => point[2]))).toBeGreaterThanOrEqual(55);
  });
});
