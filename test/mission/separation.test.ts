import fc from 'fast-check';
import { Line3, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { distance, horizontalDistance, type Vec3 } from '../../solver/geometry/vector.ts';
import { clustersOf } from '../../solver/mission/sectors/clusters.ts';
import { Reservations } from '../../solver/mission/sectors/reservations.ts';
import { Splitter } from '../../solver/mission/sectors/split.ts';
import { Planner } from '../../solver/pipeline/planner.ts';
import { runTask } from '../../solver/pipeline/tasks.ts';
import type { Plan } from '../../solver/plan/plan.ts';
import { sortiesOf } from '../../solver/plan/track.ts';
import type { Settings } from '../../solver/settings/settings.ts';
import { AS_DRAWN, modelOf, TOWER } from '../scenes.ts';

const coordinate = fc.integer({ min: -40, max: 40 });
const anyPositions = fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 8, maxLength: 60 });

/** The least distance between the legs of two drones, whenever they are flown. */
function nearestRoutes({ drones }: Plan): number {
  const legs = drones.map(({ track }) =>
    track
      .slice(1)
      .map((to, leg) => new Line3(new Vector3(...track[leg].position), new Vector3(...to.position))),
  );
  const gaps = legs.flatMap((own, drone) =>
    legs.slice(0, drone).flatMap((other) => own.flatMap((a) => other.map((b) => a.distanceSqToLine3(b)))),
  );
  return Math.sqrt(gaps.reduce((least, gap) => Math.min(least, gap), Infinity));
}

describe('sectors', () => {
  it('hold every viewpoint once, and never part two that are near each other', () => {
    const property = fc.property(
      anyPositions,
      fc.integer({ min: 2, max: 6 }),
      fc.nat(3),
      (positions, count, variant) => {
        const clusters = clustersOf(positions, 12);
        fc.pre(clusters.length >= count);
        const weights = new Float64Array(positions.length).fill(1);
        const sectors = new Splitter(positions, clusters, variant).split(count, weights);
        expect(sectors.map((stops) => stops.length > 0)).toEqual(Array.from({ length: count }, () => true));
        expect(sectors.flat().sort((a, b) => a - b)).toEqual([...positions.keys()]);
        const across = sectors[0].flatMap((a) => sectors[1].map((b) => distance(positions[a], positions[b])));
        expect(Math.min(...across)).toBeGreaterThanOrEqual(12);
      },
    );
    fc.assert(property, { seed: 6, numRuns: 100 });
  });

  it('cut a long row across, by its work', () => {
    const row = Array.from({ length: 12 }, (_, step): Vec3 => [10 * step, step % 2, 10]);
    const weights = Float64Array.from(row, (_, step) => (step < 3 ? 3 : 1));
    const sectors = new Splitter(row, clustersOf(row, 5), 0).split(2, weights);
    expect(sectors.map((stops) => stops.length).sort()).toEqual([3, 9]);
  });

  it("keep a drone off the others' legs until they are given up, and never off its own", () => {
    const reservations = new Reservations(2, 6);
    reservations.add(0, [
      [-20, 0, 10],
      [20, 0, 10],
    ]);
    const crossing = (drone: number, z: number) => reservations.testFor(drone)([0, -20, z], [0, 20, z]);
    expect([crossing(1, 15.9), crossing(1, 16.1), crossing(0, 10)]).toEqual([false, true, true]);
    reservations.release(0);
    expect(crossing(1, 10)).toBe(true);
  });
});

describe('a fleet round a tower', async () => {
  const planner = new Planner(await modelOf([TOWER]));
  const TIGHT: Settings = { ...AS_DRAWN, viewpoints: 30, minLatency: 240, meanLatency: 330, turnaround: 60 };
  const planOf = async (settings: Settings) => (await planner.plan({ ...TIGHT, ...settings })).plan;
  const padsOf = ({ drones }: Plan) => drones.map((drone) => sortiesOf(drone)[0][0].position);

  it('is kept apart by distance, for at most one drone more than with no separation', async () => {
    const [plan, free] = [await planOf({}), await planOf({ separation: null })];
    expect(plan.fleet?.separatedBy).toBe('distance');
    expect(nearestRoutes(plan)).toBeGreaterThanOrEqual(6);
    expect(plan.drones.length).toBeLessThanOrEqual(free.drones.length + 1);
  });

  it('is still found with next to no time to search', async () => {
    const [plan, unhurried] = [await planOf({ timeLimit: 0.1, seed: 2 }), await planOf({})];
    expect(plan.fleet?.separatedBy).toBe('distance');
    expect(nearestRoutes(plan)).toBeGreaterThanOrEqual(6);
    expect(plan.drones.length).toBeLessThanOrEqual(2 * unhurried.drones.length);
  });

  it('is the same when its sectors are searched side by side', async () => {
    const asked = new Set<string>();
    const run = (name: string, input: unknown) => (asked.add(name), runTask(name, structuredClone(input)));
    const { plan } = await new Planner(await modelOf([TOWER])).plan(TIGHT, { pool: { size: 3, run } });
    expect([...asked]).toEqual(expect.arrayContaining(['searchSector', 'easeWalks']));
    expect(plan).toEqual(await planOf({}));
  });

  it('reaches its sectors by corridors from one launch site', async () => {
    const plan = await planOf({ launch: [-45, 30], drones: 4 });
    expect([plan.drones.length, plan.fleet?.separatedBy]).toEqual([4, 'distance']);
    expect(nearestRoutes(plan)).toBeGreaterThanOrEqual(6);
    expect(Math.max(...padsOf(plan).map((pad) => horizontalDistance(pad, [-45, 30])))).toBeLessThan(20);
  });

  it('uses each of several launch sites, at its own height', async () => {
    const plan = await planOf({
      launchSites: [
        [-45, 0],
        [45, 0, -2],
      ],
      drones: 2,
    });
    expect(padsOf(plan).sort((a, b) => a[0] - b[0])).toEqual([
      [-45, 0, 0],
      [45, 0, -2],
    ]);
  });

  describe('whose most urgent view is due sooner than a battery can be changed', () => {
    const URGENT: Settings = { viewpoints: 6, minLatency: 150, meanLatency: 400, turnaround: 180 };

    it('shares airspace in turn, says so, and has a margin that covers its drift', async () => {
      const { fleet, limits, drones, warnings } = await planOf(URGENT);
      const longest = Math.max(
        ...drones.flatMap(sortiesOf).map((points) => points[points.length - 1].t - points[0].t),
      );
      expect(fleet?.separatedBy).toBe('timing');
      expect(limits.timingMargin).toBeGreaterThan(longest - longest / 1.1);
      expect(warnings.join()).toContain('share airspace in turn');
    });

    it('is refused when distance is asked for by name', async () => {
      await expect(planOf({ ...URGENT, separateBy: 'distance' })).rejects.toMatchObject({
        exitCode: 3,
        message: expect.stringContaining('by distance'),
      });
    });
  });
});
