import { expect, it } from 'vitest';
import { InputError } from '../../solver/errors.ts';
import { searchParameters, type SearchParameterChanges } from '../../solver/routing/search/parameters.ts';
import { solveRouting } from '../../solver/routing/solve.ts';
import { faultsOf } from './faults.ts';
import { scattered } from './problems.ts';

it('changes only the parameters that are given', () => {
  const defaults = searchParameters();
  expect(searchParameters({ ruin: { mostStrings: 5 } })).toEqual({
    ...defaults,
    ruin: { ...defaults.ruin, mostStrings: 5 },
  });
});

it.each([
  [{ ruin: { chanceToSkipStop: 1.5 } }, /ruin\.chanceToSkipStop is 1\.5/],
  [{ rounds: { searchers: 0 } }, /rounds\.searchers is 0/],
  [{ annealing: { temperature: NaN } }, /annealing\.temperature is NaN/],
  [{ phases: { fewerUntil: 0.95 } }, /must end after the one before/],
  [{ ruin: { mostString: 2 } }, /mostString/],
])('refuses %j, and names the cause', (changes, message) => {
  const attempt = () => searchParameters(changes as SearchParameterChanges);
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});

it('searches with the parameters that it is given', async () => {
  const problem = scattered(40, 1, 150, 900);
  const solve = (parameters: SearchParameterChanges) =>
    solveRouting(problem, { algorithm: 'best', seed: 1, effort: 0.02, parameters });
  const [usual, changed] = [await solve({}), await solve({ ruin: { meanStopsRemoved: 12 } })];
  expect(faultsOf(problem, changed)).toEqual([]);
  expect(changed.walks).not.toEqual(usual.walks);
});
