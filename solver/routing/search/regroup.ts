// Changes to how robots are shared among loops. They are too large for annealing to accept, so they start a search.
import { randomIndex, type Random } from '../../random.ts';
import { withoutRepeats } from '../sorties.ts';
import { robotsOf } from '../walks.ts';
import type { Draft, DraftPatrol } from './fleet.ts';
import type { Terrain } from './terrain.ts';

export function withoutIdle({ graph }: Terrain, draft: Draft): Draft {
  const patrols = draft.patrols.filter(({ stops }) => stops.some((vertex) => vertex !== graph.depot));
  return { ...draft, patrols };
}

function loadPerRobot({ burden }: Terrain, { stops, crew }: DraftPatrol): number {
  return [...new Set(stops)].reduce((sum, vertex) => sum + burden[vertex], 0) / crew;
}

/** Takes away one of the robots that do least. */
export function withOneFewer(terrain: Terrain, draft: Draft, random: Random): Draft {
  const loads = draft.patrols.map((patrol) => loadPerRobot(terrain, patrol) * (0.5 + random()));
  const lightest = loads.indexOf(Math.min(...loads));
  const patrols = draft.patrols
    .map((patrol, index) => (index === lightest ? { ...patrol, crew: patrol.crew - 1 } : patrol))
    .filter((patrol) => patrol.crew > 0);
  return { ...draft, patrols };
}

/** Gives each robot that has no loop an empty one. */
export function withRobots(terrain: Terrain, draft: Draft, robots: number): Draft {
  const { depot } = terrain.graph;
  const spare = Math.max(0, robots - robotsOf(draft.patrols));
  const idle = Array.from({ length: spare }, () => ({ stops: depot < 0 ? [] : [depot], crew: 1, laps: 1 }));
  return { ...draft, patrols: [...draft.patrols, ...idle] };
}

/** Moves a robot to another loop, which becomes a plain tour since a crew passes every stop in turn. */
export function withOneMoved(terrain: Terrain, draft: Draft, random: Random): Draft {
  const { patrols } = withOneFewer(terrain, draft, random);
  if (patrols.length === 0) return draft;
  const joined = randomIndex(random, patrols.length);
  const { stops, crew } = patrols[joined];
  const seen = new Set<number>();
  const tour = stops.filter(
    (vertex) => vertex === terrain.graph.depot || (!seen.has(vertex) && seen.add(vertex)),
  );
  return {
    ...draft,
    patrols: patrols.with(joined, { ...patrols[joined], stops: withoutRepeats(tour), crew: crew + 1 }),
  };
}

/** Breaks up `count` loops at random. */
export function withoutSome(draft: Draft, count: number, random: Random): Draft {
  const patrols = [...draft.patrols];
  for (let removed = 0; removed < count && patrols.length > 0; removed++) {
    patrols.splice(randomIndex(random, patrols.length), 1);
  }
  return { ...draft, patrols };
}
