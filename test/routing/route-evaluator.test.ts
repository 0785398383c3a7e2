import fc from 'fast-check';
import { expect, it } from 'vitest';
import { prepareProblem } from '../../solver/routing/graph.ts';
import { latencies } from '../../solver/routing/latency.ts';
import { RouteEvaluator } from '../../solver/routing/search/route-evaluator.ts';
import { Route } from '../../solver/routing/search/route.ts';
import { withoutRepeats } from '../../solver/routing/sorties.ts';
import { scattered } from './problems.ts';

it('gives each leg the slack that is left by the gaps that span it', () => {
  const problem = scattered(8, 1, 1000, 5000);
  const { graph } = prepareProblem(problem);
  const routes = fc.array(fc.nat(7), { minLength: 2, maxLength: 90, size: 'max' }).map(withoutRepeats);
  fc.assert(
    fc.property(routes, (stops) => {
      const route = new Route();
      route.assign(graph, stops);
      new RouteEvaluator(graph.limit, graph.depot).measure(route, 0);
      fc.pre(route.excess === 0);
      // A long hold on one leg makes the gaps that span it the longest of their vertices.
      const hold = 1e5;
      for (let leg = 0; leg < stops.length; leg++) {
        const holds = stops.map((_, index) => (index === leg ? hold : 0));
        const gaps = latencies({ ...problem, instantVisits: true }, [{ stops, holds, offset: 0 }]);
        const spare = Math.min(...stops.map((vertex) => problem.latency[vertex] - gaps[vertex] + hold));
        expect(route.slack[leg]).toBeCloseTo(spare, 6);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});
