import { describe, expect, it } from 'vitest';
import type { Vec3 } from '../../solver/geometry/vector.ts';
import { Planner } from '../../solver/pipeline/planner.ts';
import { isAccessible } from '../../solver/site/access.ts';
import { AS_DRAWN, modelOf, sampledSubjectOf, type Block } from '../scenes.ts';

const HALL: Block = { min: [-45, -20, 0], max: [-5, 20, 60] };
const CANOPY: Block = { min: [-5, -20, 59], max: [45, 20, 60] };
const SCENE = [HALL, CANOPY];

const under = (x: number, z: number): [Vec3, Vec3] => [
  [x, -40, z],
  [x, 40, z],
];

describe('flying under overhangs', () => {
  it('is only on request, and never opens a closed room', async () => {
    const { access, airspace } = await sampledSubjectOf(SCENE, { underOverhangs: true });
    expect(airspace.isClear(...under(25, 15))).toBe(true);
    expect([isAccessible(access, 25, 0, 15), isAccessible(access, -25, 0, 15)]).toEqual([true, false]);
    expect((await sampledSubjectOf(SCENE)).airspace.isClear(...under(25, 15))).toBe(false);
  });

  it('allows for height error under the canopy, but not beside the wall', async () => {
    const clearWith = async (rtk: boolean) => {
      const { airspace } = await sampledSubjectOf(SCENE, { underOverhangs: true, rtk });
      return [under(25, 52), under(25, 50), under(1.2, 45)].map((leg) => airspace.isClear(...leg));
    };
    expect(await clearWith(false)).toEqual([false, true, true]);
    expect(await clearWith(true)).toEqual([true, true, true]);
  });

  it('gives a checked plan that goes under the canopy, and warns of return-to-home', async () => {
    const planner = new Planner(await modelOf(SCENE));
    const pose = { position: [15, 0, 30] as Vec3, heading: 270, pitch: 0 };
    const settings = { ...AS_DRAWN, viewpoints: 8, once: true, viewpointEdits: [{ pose }] };
    const { plan } = await planner.plan({ ...settings, underOverhangs: true });
    expect(plan.drones[0].track.map((point) => point.position)).toContainEqual(pose.position);
    expect(plan.warnings.join()).toContain('cannot climb to return home');

    const claimsOpenSky = await planner.verify({
      ...plan,
      limits: { ...plan.limits, underOverhangs: false },
    });
    expect(claimsOpenSky.checks.find(({ name }) => name === 'Open sky')?.faults).not.toEqual([]);
    expect((await planner.plan(settings)).plan.unserved[0].reason).toContain('open sky');
  });
});
