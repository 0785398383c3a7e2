import { expect, it } from 'vitest';
import { clustersOf } from '../../solver/mission/sectors/clusters.ts';
import { Run } from '../../solver/pipeline/run.ts';
import { Stages } from '../../solver/pipeline/stages.ts';
import { DEFAULT_VIEW_PARAMETERS } from '../../solver/views/parameters.ts';
import { AS_DRAWN, modelOf, TOWER } from '../scenes.ts';

it('leaves seams in a dense set, so that several drones can share it', async () => {
  const largestCluster = async (fromCount: number): Promise<number> => {
    const seams = { ...DEFAULT_VIEW_PARAMETERS.seams, fromCount };
    const stages = new Stages(await modelOf([TOWER]), { ...DEFAULT_VIEW_PARAMETERS, seams });
    const { scored } = await stages.views(new Run({ ...AS_DRAWN, viewpoints: 250, quality: 'inspection' }));
    expect(scored).toHaveLength(250);
    const positions = scored.map(({ position }) => position);
    return Math.max(...clustersOf(positions, 6.02).map((cluster) => cluster.length));
  };
  expect(await largestCluster(Infinity)).toBeGreaterThan(60);
  expect(await largestCluster(100)).toBeLessThanOrEqual(30);
});
