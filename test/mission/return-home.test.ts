import { describe, expect, it } from 'vitest';
import { spreadHeights } from '../../solver/mission/return-home.ts';
import { Planner } from '../../solver/pipeline/planner.ts';
import type { Settings } from '../../solver/settings/settings.ts';
import { AS_DRAWN, modelOf, TOWER } from '../scenes.ts';

describe('return heights of a fleet', () => {
  it('are raised from the lowest up, each clear of the one below', () => {
    expect(spreadHeights([40, 12, 12, 14], 6, 120)).toEqual([40, 12, 18, 24]);
  });

  it('stay where they are when the ceiling leaves no room, or there is none', () => {
    expect(spreadHeights([33, 33, 33, Infinity], 6, 40)).toEqual([33, 39, 33, Infinity]);
  });
});

describe('the way home round a 25 m tower', async () => {
  const planner = new Planner(await modelOf([TOWER]));
  const planOf = async (settings: Settings) =>
    (await planner.plan({ ...AS_DRAWN, viewpoints: 12, once: true, ...settings })).plan;

  it('clears the roof by the clearance and the height error', async () => {
    expect((await planOf({})).drones[0].returnAltitude).toBe(Math.ceil(30.52 / 0.95));
    expect((await planOf({ rtk: true })).drones[0].returnAltitude).toBe(31);
  });

  it('clears a crane between the drone and its pad', async () => {
    const crane = {
      shape: 'cylinder' as const,
      name: '',
      base: [0, -45, 0] as [number, number, number],
      radius: 2,
      height: 60,
    };
    const plan = await planOf({ keepOuts: [crane], launch: [0, -70], rtk: true });
    expect(plan.drones[0].returnAltitude).toBe(66);
  });

  it('is at another height for each drone', async () => {
    const heights = (await planOf({ drones: 3 })).drones.map((drone) => drone.returnAltitude ?? NaN);
    heights.sort((a, b) => a - b);
    expect(Math.min(heights[1] - heights[0], heights[2] - heights[1])).toBeGreaterThanOrEqual(6);
  });

  it('is warned of when it is above the ceiling', async () => {
    expect((await planOf({ ceiling: 28 })).warnings.join()).toContain('Do not rely on automatic return');
  });
});
