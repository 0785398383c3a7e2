import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Vec3 } from '../../solver/geometry/vector.ts';
import { toEastNorth } from '../../solver/georef/tangent-plane.ts';
import { memorySource } from '../../solver/model/memory-source.ts';
import { readModel } from '../../solver/model/read-model.ts';
import { Planner } from '../../solver/pipeline/planner.ts';
import { Run } from '../../solver/pipeline/run.ts';
import { terrainBox, terrainSetting } from '../../solver/pipeline/site-terrain.ts';
import { Stages } from '../../solver/pipeline/stages.ts';
import type { Plan } from '../../solver/plan/plan.ts';
import { parsePlan } from '../../solver/plan/read-plan.ts';
import type { Settings } from '../../solver/settings/settings.ts';
import { groundHeightAt, isGroundShownAt } from '../../solver/site/ground.ts';
import { AS_DRAWN, modelOf, objOf, TOWER, type Block } from '../scenes.ts';

type Surface = (x: number, y: number) => number;

const HALF_M = 40;
const SURVEY: Settings = { ...AS_DRAWN, once: true, viewpoints: 10 };

/** Blocks on a sheet of 80 m. */
function onSheet(surface: Surface, blocks: readonly Block[]) {
  const quads = Array.from({ length: 400 }, (_, quad) => {
    const [x, y] = [4 * (quad % 20) - HALF_M, 4 * Math.floor(quad / 20) - HALF_M];
    const corners = [
      [x, y],
      [x + 4, y],
      [x + 4, y + 4],
      [x, y + 4],
    ];
    return `${corners.map(([east, north]) => `v ${east} ${north} ${surface(east, north)}\n`).join('')}f -4 -3 -2 -1\n`;
  });
  const data = new TextEncoder().encode(objOf(blocks) + quads.join(''));
  return readModel(memorySource([{ path: 'site.obj', data }]));
}

async function subjectOf(surface: Surface, blocks: readonly Block[]) {
  return new Stages(await onSheet(surface, blocks)).subject(new Run(AS_DRAWN));
}

const houseOn = (surface: Surface): Block => ({
  min: [-6, -5, 0],
  max: [6, 5, Math.max(surface(6, 5), surface(-6, 5), surface(6, -5), surface(-6, -5), surface(0, 0)) + 8],
});
const toEdge = (metres: number): number => Math.max(-HALF_M, Math.min(HALF_M, metres));

function airbornePoints({ drones }: Plan): Vec3[] {
  return drones.flatMap(({ track }) =>
    track.slice(1).flatMap((to, leg) => {
      const from = track[leg];
      if (from.pad || to.pad) return [];
      return Array.from(
        { length: 21 },
        (_, step) =>
          from.position.map((value, axis) => value + (step / 20) * (to.position[axis] - value)) as Vec3,
      );
    }),
  );
}

describe("a model's own ground", () => {
  it('is found at any slope and in any direction, and is nowhere lower past its edge than the edge', async () => {
    const property = fc.asyncProperty(
      fc.integer({ min: 3, max: 120 }),
      fc.integer({ min: 0, max: 359 }),
      async (percent, degrees) => {
        const [east, north] = [Math.cos, Math.sin].map(
          (part) => (percent / 100) * part((degrees * Math.PI) / 180),
        );
        const surface: Surface = (x, y) => east * x + north * y + HALF_M * (Math.abs(east) + Math.abs(north));
        const { ground, bounds } = await subjectOf(surface, [houseOn(surface)]);
        expect(
          Math.max(...[bounds.min, bounds.max].flatMap(([x, y]) => [Math.abs(x), Math.abs(y)])),
        ).toBeLessThan(9);
        for (let x = -70; x <= 70; x += 7) {
          for (let y = -70; y <= 70; y += 7) {
            if (Math.hypot(x, y) < 12) continue;
            expect(groundHeightAt(ground, x, y)).toBeGreaterThanOrEqual(
              surface(toEdge(x), toEdge(y)) - 0.011,
            );
          }
        }
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 20 });
  });

  it.each<[string, Surface]>([
    ['a valley', (x) => 0.6 * Math.abs(x)],
    ['a ridge', (x) => 0.5 * (HALF_M - Math.abs(x))],
    ['a bank that rises from a plain', (x) => Math.max(0, x - 16)],
  ])('is found in %s', async (_, surface) => {
    const { ground } = await subjectOf(surface, [houseOn(surface)]);
    expect([-35, -20, 20, 35].map((x) => isGroundShownAt(ground, x, 11))).toEqual([true, true, true, true]);
  });

  it('goes on from a terrace behind a wall', async () => {
    const terrace: Block = { min: [HALF_M, -HALF_M, 0], max: [HALF_M + 20, HALF_M, 9], faces: 'roof' };
    const { ground } = await subjectOf(() => 0, [TOWER, terrace]);
    expect(groundHeightAt(ground, 80, 0)).toBeGreaterThanOrEqual(9);
  });

  it('may have walls that reach below it, but is no wire and no canopy', async () => {
    const slope: Surface = (x) => 3 + 0.2 * (x + HALF_M);
    expect(isGroundShownAt((await subjectOf(slope, [houseOn(slope)])).ground, 20, 20)).toBe(true);

    const posts = [-20, 18].map((x): Block => ({ min: [x, -1, 0], max: [x + 2, 1, 12] }));
    for (const halfWidth of [0.05, 20]) {
      const between: Block = { min: [-20, -halfWidth, 5], max: [20, halfWidth, 5.1] };
      const { ground } = await new Stages(await modelOf([...posts, between])).subject(new Run(AS_DRAWN));
      expect(groundHeightAt(ground, 0, 0)).toBe(0);
    }
  });

  it('is not a pyramid', async () => {
    const { ground, bounds } = await subjectOf(
      (x, y) => Math.max(0, 0.8 * (24 - Math.max(Math.abs(x), Math.abs(y)))),
      [],
    );
    expect([ground.isLevel, isGroundShownAt(ground, 10, 0), bounds.max[2] > 19]).toEqual([true, false, true]);
  });

  it('takes a pad on a slope of 45%, and says so', async () => {
    const surface: Surface = (x) => 0.45 * (x + HALF_M);
    const planner = new Planner(await onSheet(surface, [houseOn(surface)]));
    const { plan } = await planner.plan({ ...SURVEY, launch: [20, -25] });
    expect(plan.drones[0].track[0].position).toEqual([20, -25, 27]);
    expect(plan.warnings.join()).toContain('slopes by 45%');
    await expect(planner.plan({ ...SURVEY, launch: [20, -25, 3] })).rejects.toThrow('at a height of 27.0 m');
  });
});

describe('terrain', async () => {
  const planner = new Planner(await modelOf([TOWER]));
  const origin = { latitude: 47, longitude: 8 };
  const hill: Surface = (x, y) => 0.25 * x + 4 * Math.sin(y / 15);

  async function planOn(surface: Surface, settings: Settings): Promise<Plan> {
    const box = terrainBox((await planner.place({ ...SURVEY, origin })).placement, []);
    const heightAt = (latitude: number, longitude: number) =>
      500 + surface(...toEastNorth(origin, { latitude, longitude }));
    const terrain = terrainSetting('hill.tif', { heightAt, cellMetres: 20, warnings: [] }, box);
    return (await planner.plan({ ...SURVEY, origin, terrain, ...settings })).plan;
  }

  it("is shifted to meet the model's base, and the pads, the floor and the ceiling follow it", async () => {
    const plan = await planOn(hill, { launch: [-60, 0], ceiling: 34, floor: 8 });
    const heights = airbornePoints(plan).map(([x, y, z]) => z - hill(x, y));
    expect(plan.ground?.terrain?.shift).toBeCloseTo(-500, 0);
    expect(plan.drones[0].track[0].position[2]).toBeCloseTo(-15, 0);
    expect(Math.min(...heights)).toBeGreaterThan(8);
    expect(Math.max(...heights)).toBeLessThan(34.3);
    expect(plan.warnings.join()).toContain('cells of 20 m');

    const faultsWith = async (change: (z: number) => number) => {
      const changed = parsePlan(JSON.parse(JSON.stringify(plan)));
      changed.ground?.heights.forEach((z, cell, all) => (all[cell] = change(z)));
      return (await planner.verify(changed)).checks.flatMap((check) => check.faults).join();
    };
    expect(await faultsWith((z) => z)).toBe('');
    expect(await faultsWith((z) => z + 6)).toContain('under the floor');
    expect(await faultsWith((z) => z - 20)).toContain('over the ceiling');
  });

  it('keeps its heights where the datum is stated, and a hole in it is a guess, not ground at zero', async () => {
    const holed: Surface = (x, y) => (Math.hypot(x - 25, y) < 14 ? NaN : hill(x, y));
    const plan = await planOn(holed, { origin: { ...origin, altitude: 497 }, launch: [-60, 0] });
    expect(plan.ground?.terrain?.shift).toBe(0);
    expect(plan.drones[0].track[0].position[2]).toBeCloseTo(-12, 0);
    expect(Math.min(...(plan.ground?.heights ?? []))).toBeGreaterThan(-20);
    expect(plan.ground?.guessed.length).toBeGreaterThan(0);
    expect(plan.warnings.join()).toMatch(/ground is not known.*east/);
  });
});
