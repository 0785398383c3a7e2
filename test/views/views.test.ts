import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cameraAxes } from '../../solver/geometry/camera.ts';
import { distance, dot, normalize, scale, type Vec3 } from '../../solver/geometry/vector.ts';
import type { Volume } from '../../solver/geometry/volume.ts';
import { Planner } from '../../solver/pipeline/planner.ts';
import { seededRandom } from '../../solver/random.ts';
import { reconstructability } from '../../solver/views/coverage.ts';
import { Frustum } from '../../solver/views/frustum.ts';
import { latenciesFromScores } from '../../solver/views/latencies.ts';
import { lazyGreedy } from '../../solver/views/lazy-greedy.ts';
import { Reconstruction } from '../../solver/views/linking/reconstruction.ts';
import { CoverageObjective, parallaxWeight } from '../../solver/views/objective.ts';
import { DEFAULT_VIEW_PARAMETERS } from '../../solver/views/parameters.ts';
import { packSamples } from '../../solver/views/surface.ts';
import { AS_DRAWN, groundPlane, modelOf, TOWER, type Block } from '../scenes.ts';

const RADIANS = Math.PI / 180;
const RULE = { minLatency: 480, meanLatency: 3000, maxLatency: 6000 };

describe('latencies from scores', () => {
  it('give the best view the shortest, reach the mean, and never rise with the score', () => {
    const anyScores = fc.uniqueArray(fc.integer({ min: 1, max: 1000 }), { minLength: 3, maxLength: 200 });
    const property = fc.property(anyScores, (unsorted) => {
      const latencies = latenciesFromScores(
        unsorted.toSorted((a, b) => b - a),
        RULE,
      );
      expect(latencies[0]).toBe(480);
      expect(latencies).toEqual(latencies.toSorted((a, b) => a - b));
      expect(latencies.at(-1)).toBeLessThanOrEqual(6000);
      expect(latencies.reduce((sum, latency) => sum + latency) / latencies.length).toBeCloseTo(3000, 3);
    });
    fc.assert(property, { seed: 3 });
  });

  it('stay short where the mean is out of reach', () => {
    expect(latenciesFromScores([7], RULE)).toEqual([480]);
    expect(latenciesFromScores([7, 7], RULE)).toEqual([480, 480]);
    expect(latenciesFromScores([0, 0], RULE)).toEqual([480, 480]);
    expect(latenciesFromScores([7, 0], { ...RULE, meanLatency: 480 })).toEqual([480, 480]);
  });
});

describe('the measures of a photo set', () => {
  it.each([
    [0, 0.0019],
    [10, 0.3297],
    [20, 0.9632],
    [45, 0.5],
    [60, 0.1096],
  ])('weigh a parallax of %i° at %f', (degrees, weight) => {
    expect(parallaxWeight(Math.cos(degrees * RADIANS))).toBeCloseTo(weight, 4);
  });

  it('score a lone view at zero, and a pair by parallax, distance and incidence', () => {
    const point = { position: [0, 0, 0] as Vec3, normal: [0, 0, 1] as Vec3 };
    const [above, aside]: Vec3[] = [
      [0, 0, 10],
      scale([Math.sin(20 * RADIANS), 0, Math.cos(20 * RADIANS)], 20),
    ];
    expect(reconstructability(point, [above], 80)).toBe(0);
    expect(reconstructability(point, [above, aside], 80)).toBeCloseTo(
      0.9632 * 0.75 * Math.cos(20 * RADIANS),
      4,
    );
  });

  it('match two views by how differently they foreshorten the surface, not by the angle between them', () => {
    const floor = packSamples([{ position: [0, 0, 0], normal: [0, 0, 1] }], 1);
    const from = (degrees: number) => ({
      position: scale([Math.sin(degrees * RADIANS), 0, Math.cos(degrees * RADIANS)], 1),
      samples: Uint32Array.of(0),
    });
    const matchShare = (one: number, other: number): number => {
      const objective = new CoverageObjective(floor, 3, 10, DEFAULT_VIEW_PARAMETERS.objective);
      const model = new Reconstruction(objective, { ...DEFAULT_VIEW_PARAMETERS.linking, unmatchedWeight: 0 });
      const [registered, unregistered] = [from(one), from(other)];
      for (const photo of [registered, unregistered]) objective.add(photo);
      model.register(registered);
      // A link in the place of the registered photo matches that wholly, so it gains its solid angle times the share.
      model.linkGains(unregistered)(objective.scores.enter(registered.samples), registered.position);
      return objective.scores.gains[0] / Math.cos(one * RADIANS);
    };
    expect(matchShare(0, 20)).toBeGreaterThan(0.99);
    expect(matchShare(0, 50)).toBeCloseTo(0.5, 1);
    expect(matchShare(0, 61)).toBe(0);
    expect(matchShare(55, 75)).toBe(0);
  });

  it('prefer a second photo that triangulates to one that repeats the first, or is too different', () => {
    const objective = new CoverageObjective(
      packSamples([{ position: [0, 0, 0], normal: [0, 0, 1] }], 1),
      3,
      10,
      DEFAULT_VIEW_PARAMETERS.objective,
    );
    const from = (degrees: number) => ({
      position: scale([Math.sin(degrees * RADIANS), 0, Math.cos(degrees * RADIANS)], 10),
      samples: Uint32Array.of(0),
    });
    const [first, second] = [from(-10), from(12)];
    objective.add(first);
    const gain = objective.gainOf(second);
    expect(gain).toBeGreaterThan(1.5 * objective.gainOf(from(-9)));
    expect(gain).toBeGreaterThan(1.5 * objective.gainOf(from(65)));

    const third = from(30);
    for (const photo of [second, third]) objective.add(photo);
    expect(objective.coveredCount).toBe(1);
    for (const photo of [second, third]) objective.remove(photo);
    expect([objective.coveredCount, objective.gainOf(second)]).toEqual([0, expect.closeTo(gain, 9)]);
  });
});

it('a frustum holds what is within half of each field of view', () => {
  const frustum = new Frustum({ horizontalFov: 70, verticalFov: 50 }, 90, 0);
  const contains = (heading: number, pitch: number) =>
    frustum.contains(...cameraAxes(heading, pitch).forward);
  expect([contains(124, 0), contains(56, 0), contains(90, 24), contains(90, -24)]).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect([contains(126, 0), contains(54, 0), contains(90, 26), contains(270, 0)]).toEqual([
    false,
    false,
    false,
    false,
  ]);
});

it.each([1, 2, 3])('lazy greedy always picks an item that adds the most, seed %i', (seed) => {
  const random = seededRandom(seed);
  const sets = Array.from({ length: 40 }, () => [...Array(60).keys()].filter(() => random() < 0.1));
  const covered = new Set<number>();
  const gainOf = (item: number) => sets[item].filter((element) => !covered.has(element)).length;
  for (const { item, gain } of lazyGreedy(sets.length, gainOf)) {
    expect(gain).toBe(Math.max(...[...sets.keys()].map(gainOf)));
    for (const element of sets[item]) covered.add(element);
  }
  expect(covered).toEqual(new Set(sets.flat()));
});

describe('views of a building', async () => {
  const planner = new Planner(await modelOf([groundPlane(500), TOWER]));
  const few = { ...AS_DRAWN, viewpoints: 30 };

  it('put 95% of the walls and roof of a tower in three photos', async () => {
    const { viewpoints, camera, standoffM } = await planner.views(AS_DRAWN);
    const random = seededRandom(9);
    // A box hides nothing that faces the camera, so no rays are needed to check it.
    const points = Array.from({ length: 2000 }, (_, index) => {
      const position = TOWER.min.map((low, axis) => low + random() * (TOWER.max[axis] - low)) as Vec3;
      const [axis, sign] = [
        [0, 1],
        [0, -1],
        [1, 1],
        [1, -1],
        [2, 1],
      ][index % 5];
      position[axis] = (sign > 0 ? TOWER.max : TOWER.min)[axis];
      return { position, normal: [0, 1, 2].map((other) => (other === axis ? sign : 0)) as Vec3 };
    });
    const covered = points.filter(({ position, normal }) => {
      const showing = viewpoints.filter((view) => {
        const ray = position.map((value, axis) => value - view.position[axis]) as Vec3;
        const isInRange = distance(position, view.position) <= 2 * standoffM;
        return (
          isInRange &&
          -dot(normalize(ray), normal) > Math.cos(75 * RADIANS) &&
          new Frustum(camera, view.heading, view.pitch).contains(...ray)
        );
      });
      return showing.length >= 3;
    });
    expect(covered.length / points.length).toBeGreaterThan(0.95);
  });

  it('stay within the gimbal range, and follow a stated resolution', async () => {
    const { viewpoints, standoffM, gsd } = await planner.views({
      ...few,
      gsd: 0.5,
      minPitch: -60,
      maxPitch: -10,
    });
    expect(standoffM).toBeCloseTo((0.005 * 5280 * 12.29) / 17.3);
    expect(gsd).toBeCloseTo(0.5);
    expect(viewpoints).toHaveLength(30);
    expect(viewpoints.filter(({ pitch }) => pitch < -60 || pitch > -10)).toEqual([]);
  });

  it("follow the paper's set-up on request", async () => {
    const { viewpoints, camera } = await planner.views({ ...AS_DRAWN, paper: true });
    expect(viewpoints).toHaveLength(109);
    expect(camera.horizontalFov).toBe(camera.verticalFov);
    expect(viewpoints[0].latency).toBe(480);
    expect(viewpoints.reduce((sum, view) => sum + view.latency, 0) / 109).toBeCloseTo(3000);
  });

  it('say what a keep-out volume hides, and do not count the inside of a hollow building', async () => {
    const unseen = async (settings: object) =>
      (await planner.views({ ...few, ...settings })).coverage.unseen.map(({ area }) => area);
    expect((await unseen({})).slice(1)).toEqual([0, 0, 0]);
    const east: Volume = { shape: 'box', name: '', base: [40, 0, 0], size: [70, 200, 200], heading: 0 };
    expect((await unseen({ keepOuts: [east] }))[1]).toBeGreaterThan(0.9 * 16 * 25);
  });

  it('are refused at once for a subject that would need thousands', async () => {
    const colossus = new Planner(await modelOf([{ min: [-400, -400, 0], max: [400, 400, 100] }]));
    await expect(colossus.views({ ...AS_DRAWN, standoff: 15 })).rejects.toThrow('limit of 3000 viewpoints');
  });

  it('go down into a courtyard', async () => {
    const ring: Block[] = [
      { min: [-20, -20, 0], max: [-8, 20, 40] },
      { min: [8, -20, 0], max: [20, 20, 40] },
      { min: [-8, -20, 0], max: [8, -8, 40] },
      { min: [-8, 8, 0], max: [8, 20, 40] },
    ];
    const { viewpoints } = await new Planner(await modelOf(ring)).views({ ...AS_DRAWN, viewpoints: 150 });
    expect(
      viewpoints.filter(({ position: [x, y, z] }) => Math.hypot(x, y) < 5 && z < 30).length,
    ).toBeGreaterThan(3);
  });

  const patch: Volume = { shape: 'box', name: 'Scaffold', base: [10, 0, 8], size: [2, 8, 8], heading: 0 };

  it("take a priority zone's latency when they are of it", async () => {
    const { viewpoints } = await planner.views({ ...few, zones: [{ volume: patch, latency: 300 }] });
    const urgent = viewpoints.filter((view) => view.latencySetBy === 'zone');
    expect(urgent.length).toBeGreaterThan(0);
    expect(urgent.every(({ latency, position }) => latency === 300 && position[0] > 10)).toBe(true);
  });

  it('leave out an excluded zone', async () => {
    const east: Volume = { ...patch, base: [20, 0, -1], size: [56, 60, 60] };
    const { surface } = await planner.views({ ...few, zones: [{ volume: east, latency: null }] });
    expect(Math.max(...surface.positions.filter((_, at) => at % 3 === 0))).toBeLessThan(-7.9);
  });

  it('keep edits, and list one that cannot be flown with its reason', async () => {
    const before = (await planner.views(few)).viewpoints;
    const added = { position: [30, 0, 20] as Vec3, heading: -90, pitch: -10 };
    const viewpointEdits = [
      { replaces: before[0].position },
      { pose: added, latency: 200 },
      { pose: { ...added, position: [12, 0, 10] as Vec3 } },
    ];
    const { viewpoints, unserved } = await planner.views({ ...few, meanLatency: 2000, viewpointEdits });

    const places = (views: typeof before) => new Set(views.map((view) => view.position.join()));
    expect(places(viewpoints)).toEqual(places(before.slice(1)).add('30,0,20'));
    expect(viewpoints.find((view) => view.edit === 1)).toMatchObject({
      heading: 270,
      latency: 200,
      latencySetBy: 'operator',
    });
    expect(unserved).toMatchObject([{ edit: 2, reason: 'It is too near the model for the clearance.' }]);
  });

  it.each([
    [{ standoff: 4 }, 'no room for any viewpoint'],
    [
      {
        geofence: [
          [200, 200],
          [210, 200],
          [200, 210],
        ] as [number, number][],
      },
      'no room for any viewpoint',
    ],
    [{ standoff: 200, gridSpacing: 0.5 }, 'past the limit'],
  ])('are refused with %j', async (settings, cause) => {
    await expect(planner.views({ ...few, ...settings })).rejects.toMatchObject({
      exitCode: 2,
      message: expect.stringContaining(cause),
    });
  });
});
