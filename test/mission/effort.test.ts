import { describe, expect, it } from 'vitest';
import { Planner } from '../../solver/pipeline/planner.ts';
import type { Plan } from '../../solver/plan/plan.ts';
import { sortiesOf } from '../../solver/plan/track.ts';
import type { Settings } from '../../solver/settings/settings.ts';
import { AS_DRAWN, modelOf, TOWER } from '../scenes.ts';

const planner = new Planner(await modelOf([TOWER]));
const planOf = async (settings: Settings) =>
  (await planner.plan({ ...AS_DRAWN, viewpoints: 30, ...settings })).plan;

const photosOf = ({ drones }: Plan) =>
  drones.flatMap(({ track }) => track.flatMap(({ photo }) => photo ?? []));
const finish = ({ drones, limits }: Plan) =>
  Math.max(...drones.map(({ period }) => period - limits.turnaround));

describe('a survey', () => {
  it('shoots each viewpoint once, with one drone, from pad to pad', async () => {
    const plan = await planOf({ once: true, minLatency: 10, meanLatency: 10 });
    expect(photosOf(plan).sort((a, b) => a - b)).toEqual([...plan.viewpoints.keys()]);
    expect(plan).toMatchObject({ once: true, version: 1, drones: [{ offset: 0 }] });
    const { track } = plan.drones[0];
    expect(track[track.length - 1].t - track[track.length - 2].t).toBeCloseTo(180);
  });

  it('takes a second battery only when one is too short, and lands with no battery limit too', async () => {
    const whole = await planOf({ once: true, endurance: null });
    const sortiesWith = async (share: number) =>
      sortiesOf((await planOf({ once: true, endurance: share * finish(whole) })).drones[0]).length;
    expect([sortiesOf(whole.drones[0]).length, await sortiesWith(1.02), await sortiesWith(0.7)]).toEqual([
      1, 1, 2,
    ]);
  });

  it('is finished much sooner by three drones, which stay apart', async () => {
    const [one, three] = [await planOf({ once: true }), await planOf({ once: true, drones: 3 })];
    expect(three.fleet?.separatedBy).toBe('distance');
    expect(photosOf(three)).toHaveLength(30);
    expect(finish(three)).toBeLessThan(0.5 * finish(one));
  });

  it('says so when it cannot use every drone', async () => {
    const plan = await planOf({ once: true, drones: 3, viewpoints: 1 });
    expect(plan.warnings.join()).toContain('uses 1 drone of the 3');
  });
});

describe('a drone with nothing due', () => {
  it('stays on its pad, and flies once a day for daily latencies', async () => {
    const plan = await planOf({ minLatency: 86400, meanLatency: 4 * 86400 });
    const [drone] = plan.drones;
    const days = drone.period / 86400;
    expect(sortiesOf(drone).length / days).toBeLessThanOrEqual(1.01);
    expect(photosOf(plan).length / days).toBeLessThan(0.6 * plan.viewpoints.length);
  });
});

it('the latencies hold with any sorties on time and the others as late as the reserve allows', async () => {
  const { drones, viewpoints } = await planOf({ reserve: 40, minLatency: 600, meanLatency: 1200 });
  for (const isLate of [
    () => false,
    (launch: number) => launch % 2 === 0,
    (launch: number) => launch % 3 > 0,
  ]) {
    const shotAt = viewpoints.map((): number[] => []);
    for (const drone of drones) {
      let launch = 0;
      for (let lap = 0; lap < 6; lap++) {
        for (const points of sortiesOf(drone)) {
          const pace = isLate(launch++) ? 1 : 1 / 1.4;
          for (const { t, photo } of points) {
            if (photo !== undefined)
              shotAt[photo].push(lap * drone.period + points[0].t + pace * (t - points[0].t));
          }
        }
      }
    }
    const shares = shotAt.flatMap((times, view) =>
      times.slice(1).map((time, at) => (time - times[at]) / viewpoints[view].latency),
    );
    expect(Math.max(...shares)).toBeLessThanOrEqual(1 + 1e-6);
  }
});
