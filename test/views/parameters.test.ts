import { expect, it } from 'vitest';
import { Run } from '../../solver/pipeline/run.ts';
import { Stages } from '../../solver/pipeline/stages.ts';
import { DEFAULT_VIEW_PARAMETERS, type ViewParameters } from '../../solver/views/parameters.ts';
import { AS_DRAWN, modelOf, TOWER } from '../scenes.ts';

const QUICK: ViewParameters = {
  ...DEFAULT_VIEW_PARAMETERS,
  sampling: { ...DEFAULT_VIEW_PARAMETERS.sampling, mostSamples: 1500 },
};

async function viewsWith(parameters: ViewParameters, paper = false) {
  const stages = new Stages(await modelOf([TOWER]), parameters);
  return stages.views(new Run({ ...AS_DRAWN, paper, viewpoints: paper ? 10 : undefined }));
}

const usual = await viewsWith(QUICK);

it('samples no more than it is allowed to', () => {
  expect(usual.sampled.visible.count).toBeLessThanOrEqual(1500);
});

it('takes fewer photos for a lower coverage goal', async () => {
  const { scored } = await viewsWith({ ...QUICK, selection: { ...QUICK.selection, coverageGoal: 0.3 } });
  expect(scored.length).toBeLessThan(usual.scored.length);
});

it.each<[keyof ViewParameters, object]>([
  ['candidates', { shellInStandoffs: { inner: 1.2, outer: 1.5 } }],
  ['aim', { trustedFrame: 0.6 }],
  ['objective', { pairWeight: 0 }],
  ['linking', { registeringSteradians: 1, registeringShare: 0.8 }],
])('chooses other viewpoints with other %s parameters', async (group, changes) => {
  const { scored } = await viewsWith({ ...QUICK, [group]: { ...QUICK[group], ...changes } });
  expect(scored.map(({ position }) => position)).not.toEqual(usual.scored.map(({ position }) => position));
});

it("scores the paper's views by as many rays as it is told to", async () => {
  const { scored } = await viewsWith({ ...QUICK, paper: { ...QUICK.paper, raysAcross: 2 } }, true);
  expect(scored[0].score).toBeGreaterThan(0);
  expect(scored[0].score).toBeLessThanOrEqual(4);
});
