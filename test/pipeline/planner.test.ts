import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { InfeasibleError } from '../../solver/errors.ts';
import { distance, horizontalDistance } from '../../solver/geometry/vector.ts';
import type { Pool } from '../../solver/parallel/pool.ts';
import { Planner } from '../../solver/pipeline/planner.ts';
import { runTask } from '../../solver/pipeline/tasks.ts';
import type { Plan } from '../../solver/plan/plan.ts';
import { positionAt, sortiesOf } from '../../solver/plan/track.ts';
import type { Settings } from '../../solver/settings/settings.ts';
import {
  anyBuilding,
  anySettings,
  AS_DRAWN,
  distanceToModel,
  groundPlane,
  modelOf,
  TOWER,
  trianglesOf,
  type Block,
} from '../scenes.ts';

const SMALL: Settings = { ...AS_DRAWN, viewpoints: 16 };

/** Flies the plan, with each drone in turn ahead of or behind the others by most of the margin. */
function nearestPass({ drones, limits }: Plan): number {
  let nearest = Infinity;
  const span = 2 * Math.max(...drones.map((drone) => drone.period));
  for (const [index, one] of drones.entries()) {
    for (const other of drones.slice(0, index)) {
      for (const lag of [-1, -0.5, 0, 0.5, 1].map((share) => share * limits.timingMargin)) {
        for (let time = 0; time < span; time += 0.25) {
          nearest = Math.min(
            nearest,
            distance(positionAt(one, time, limits), positionAt(other, time + lag, limits)),
          );
        }
      }
    }
  }
  return nearest;
}

it('generated buildings and settings give plans that keep every limit', async () => {
  let fleets = 0;
  const property = fc.asyncProperty(anyBuilding, anySettings, async (blocks, chosen) => {
    const settings = { ...AS_DRAWN, ...chosen };
    const planner = new Planner(await modelOf(blocks));
    // Latencies may be refused, if the longer ones that the refusal names can be met.
    const { plan, verification } = await planner.plan(settings).catch(({ remedy }: InfeasibleError) => {
      const [minLatency, meanLatency] = [...remedy.matchAll(/-latency (\d+)s/g)].map(([, seconds]) =>
        Number(seconds),
      );
      return planner.plan({ ...settings, minLatency, meanLatency });
    });
    const triangles = trianglesOf((await planner.place(settings)).mesh);
    const [lap] = plan.drones;
    const flown = Array.from({ length: Math.floor(lap.period) }, (_, time) =>
      positionAt(lap, time, plan.limits),
    );

    expect(verification.passed).toBe(true);
    expect(plan.viewpoints).toHaveLength(chosen.viewpoints);
    expect(Math.min(...flown.map((point) => distanceToModel(triangles, point)))).toBeGreaterThanOrEqual(
      chosen.clearance,
    );
    expect(nearestPass(plan)).toBeGreaterThanOrEqual(chosen.separation);
    expect(plan.drones.length).toBeGreaterThanOrEqual(plan.fleet?.lowerBound ?? Infinity);
    if (plan.drones.length > 1) fleets++;
  });
  await fc.assert(property, { seed: 4, numRuns: 8, endOnFailure: true });
  expect(fleets).toBeGreaterThan(3);
});

it('climbs over a wall to viewpoints that are all in a courtyard', async () => {
  const walls = [-1, 1].flatMap((side): Block[] => [
    { min: [-24, side * 20 - 4, 0], max: [24, side * 20 + 4, 14] },
    { min: [side * 20 - 4, -24, 0], max: [side * 20 + 4, 24, 14] },
  ]);
  const kiosk: Block = { min: [-2, -2, 0], max: [2, 2, 3], name: 'Kiosk' };
  const settings = {
    ...AS_DRAWN,
    once: true,
    viewpoints: 3,
    standoff: 6,
    clearance: 3,
    subjectObjects: ['Kiosk'],
  };
  const { plan } = await new Planner(await modelOf([...walls, kiosk])).plan({
    ...settings,
    launch: [0, -34],
  });
  expect(plan.viewpoints).toHaveLength(3);
  expect(plan.drones[0].track[1].position[2]).toBeGreaterThan(14);
});

describe('planning round a tower', async () => {
  const planner = new Planner(await modelOf([groundPlane(200), TOWER]));

  it('casts no ray again for other latencies or another fleet', async () => {
    const asked: string[] = [];
    const pool: Pool = { size: 1, run: (name, input) => (asked.push(name), runTask(name, input)) };
    const rayTasks = () =>
      asked.splice(0).filter((name) => /^find(Viewability|VantagePoints|Visibility|Footprints)$/.test(name));
    await planner.plan(SMALL, { pool });
    expect(rayTasks()).not.toEqual([]);

    const zones: Settings['zones'] = [
      { volume: { shape: 'cylinder', name: '', base: [10, 0, 5], radius: 5, height: 9 }, latency: 900 },
    ];
    const { timings } = await planner.plan(
      { ...SMALL, minLatency: 600, zones, drones: 2, endurance: 900, speed: 4, separation: 6 },
      { pool },
    );
    expect(rayTasks()).toEqual([]);
    expect(timings.views).toBe(0);
  });

  it('keeps the viewpoints and their routes when the launch site moves, however far', async () => {
    const { plan } = await planner.plan({ ...SMALL, once: true, launch: [-45, 30] });
    const stages: string[] = [];
    const moved = await planner.plan(
      { ...SMALL, once: true, launch: [150, -90] },
      { onProgress: ({ stage, fraction }) => stages.push(`${stage} ${fraction}`) },
    );
    expect(moved.plan.viewpoints.map((view) => view.position)).toEqual(
      plan.viewpoints.map((view) => view.position),
    );
    expect(moved.plan.drones[0].track[0].position).toEqual([150, -90, 0]);
    expect(stages.filter((stage) => /^(model|site|views|routes 0)/.test(stage))).toEqual([]);
  });

  it('gives each drone a pad of its own at a given launch site', async () => {
    const { plan } = await planner.plan({ ...SMALL, launch: [-45, 30], drones: 3 });
    const pads = plan.drones.map((drone) => sortiesOf(drone)[0][0].position);
    expect(pads).toContainEqual([-45, 30, 0]);
    expect(Math.max(...pads.map((pad) => horizontalDistance(pad, [-45, 30])))).toBeLessThan(10);
    expect(
      Math.min(distance(pads[0], pads[1]), distance(pads[1], pads[2]), distance(pads[0], pads[2])),
    ).toBeGreaterThan(5);
  });

  it('says so when the first pad had to stand off the given launch site', async () => {
    const warningsAt = async (launch: [number, number]) =>
      (await planner.plan({ ...SMALL, launch })).plan.warnings.join();
    expect(await warningsAt([12, 0])).toMatch(/the first is \d+ m from it/);
    expect(await warningsAt([-45, 30])).not.toMatch(/launch site/);
  });

  it('refuses a launch site in the building, and names one that works', async () => {
    const error = await planner.plan({ ...SMALL, launch: [0, 0] }).catch((failure) => failure);
    expect(error).toMatchObject({ exitCode: 2, setting: 'launch' });
    const [, x, y] = /room is (-?[\d.]+),(-?\d+(?:\.\d)?)/.exec(error.remedy) ?? [];
    await expect(planner.plan({ ...SMALL, launch: [Number(x), Number(y)] })).resolves.toBeDefined();
  });

  it('carries the latencies that a fixed fleet really meets', async () => {
    const { plan, verification } = await planner.plan({
      ...SMALL,
      minLatency: 60,
      meanLatency: 90,
      drones: 1,
    });
    const shares = plan.viewpoints.map((view, index) => verification.achievedLatency[index] / view.latency);
    expect(plan.drones).toHaveLength(1);
    expect(plan.fleet?.stretch).toBeGreaterThan(3);
    expect(plan.viewpoints[0].requestedLatency).toBe(60);
    expect(Math.max(...shares)).toBeCloseTo(1, 3);
  });

  it('names an endurance that works', async () => {
    const error = await planner.plan({ ...SMALL, endurance: 30 }).catch((failure) => failure);
    expect(error).toMatchObject({ exitCode: 3, setting: 'endurance' });
    const minutes = Number(/--endurance (\d+)min/.exec(error.remedy)?.[1]);
    await expect(planner.plan({ ...SMALL, endurance: 60 * minutes })).resolves.toBeDefined();
  });

  it('names latencies that work', async () => {
    const few = { ...SMALL, viewpoints: 4 };
    const error = await planner.plan({ ...few, minLatency: 10, meanLatency: 12 }).catch((failure) => failure);
    expect(error).toMatchObject({ exitCode: 3, setting: 'minLatency' });
    const [, least, mean] = /--min-latency ([\d.]+)s --mean-latency ([\d.]+)s/.exec(error.remedy) ?? [];
    await expect(
      planner.plan({ ...few, minLatency: Number(least), meanLatency: Number(mean) }),
    ).resolves.toBeDefined();
  });

  it('lists the viewpoints that a wall of keep-out cuts off', async () => {
    const wall = {
      shape: 'box' as const,
      name: '',
      base: [0, 0, 0] as [number, number, number],
      size: [1, 2000, 200] as [number, number, number],
      heading: 0,
    };
    const { plan } = await planner.plan({ ...SMALL, keepOuts: [wall], launch: [45, 0] });
    expect(plan.viewpoints.length + plan.unserved.length).toBe(16);
    expect(plan.viewpoints.every((view) => view.position[0] > 0)).toBe(true);
    expect(plan.unserved.length).toBeGreaterThan(0);
    expect(
      plan.unserved.every((view) => view.position[0] < 0 && view.reason.includes('No clear route')),
    ).toBe(true);
  });

  it('plans a lone viewpoint, with and without batteries', async () => {
    for (const endurance of [null, 600]) {
      const { plan } = await planner.plan({ ...SMALL, viewpoints: 1, endurance });
      expect([plan.viewpoints.length, plan.drones.length]).toEqual([1, 1]);
    }
  });

  it.each(['approximation', 'greedy', 'orienteering', 'latency-walks'] as const)(
    'makes a flyable plan with %s',
    async (algorithm) => {
      const { plan } = await planner.plan({ ...SMALL, viewpoints: 10, meanLatency: 900, algorithm });
      expect(plan.fleet?.algorithm).toBe(algorithm);
      expect(nearestPass(plan)).toBeGreaterThanOrEqual(5);
    },
  );

  it('gives a first checked plan, which changes nothing of the last', async () => {
    const model = await modelOf([TOWER]);
    const settings = { ...SMALL, viewpoints: 8 };
    const planner = new Planner(model);
    expect((await planner.firstPlan(settings))?.verification.passed).toBe(true);
    expect((await planner.plan(settings)).plan).toEqual((await new Planner(model).plan(settings)).plan);
    expect(await planner.firstPlan(settings)).toBeUndefined();
  });

  it('can be cancelled, or finished early with a checked plan', async () => {
    const settings = { ...SMALL, minLatency: 200, meanLatency: 400 };
    const atRouting =
      (controller: AbortController) =>
      ({ stage }: { stage: string }) =>
        stage === 'routing' && controller.abort();
    const cancel = new AbortController();
    await expect(
      planner.plan(settings, { signal: cancel.signal, onProgress: atRouting(cancel) }),
    ).rejects.toMatchObject({ name: 'AbortError' });
    const hurry = new AbortController();
    const { verification } = await planner.plan(settings, {
      finishEarly: hurry.signal,
      onProgress: atRouting(hurry),
    });
    expect(verification.passed).toBe(true);
  });
});
