// Changes to how robots are shared among routes. They are too large for annealing to accept, so they start a search.
import { randomIndex, type Random } from '../../random.ts';
import { withoutRepeats } from '../sorties.ts';
import { robotsOf } from '../walks.ts';
import type { SearchData } from './search-data.ts';
import type { LappedCycle, Snapshot } from './working-solution.ts';

export function withoutIdle({ graph }: SearchData, snapshot: Snapshot): Snapshot {
  const cycles = snapshot.cycles.filter(({ stops }) => stops.some((vertex) => vertex !== graph.depot));
  return { ...snapshot, cycles };
}

function loadPerRobot({ demand }: SearchData, { stops, robotCount }: LappedCycle): number {
  return [...new Set(stops)].reduce((sum, vertex) => sum + demand[vertex], 0) / robotCount;
}

/** Takes away one of the robots that do least. */
export function withOneFewer(data: SearchData, snapshot: Snapshot, random: Random): Snapshot {
  const loads = snapshot.cycles.map((cycle) => loadPerRobot(data, cycle) * (0.5 + random()));
  const lightest = loads.indexOf(Math.min(...loads));
  const cycles = snapshot.cycles
    .map((cycle, index) => (index === lightest ? { ...cycle, robotCount: cycle.robotCount - 1 } : cycle))
    .filter((cycle) => cycle.robotCount > 0);
  return { ...snapshot, cycles };
}

/** Gives each robot that has no route an empty one. */
export function withRobots(data: SearchData, snapshot: Snapshot, robots: number): Snapshot {
  const { depot } = data.graph;
  const spare = Math.max(0, robots - robotsOf(snapshot.cycles));
  const idle = Array.from({ length: spare }, () => ({
    stops: depot < 0 ? [] : [depot],
    robotCount: 1,
    laps: 1,
  }));
  return { ...snapshot, cycles: [...snapshot.cycles, ...idle] };
}

/** Moves a robot to another route. That route keeps one stop at each vertex, which its robots pass in turn. */
export function withOneMoved(data: SearchData, snapshot: Snapshot, random: Random): Snapshot {
  const { cycles } = withOneFewer(data, snapshot, random);
  if (cycles.length === 0) return snapshot;
  const joined = randomIndex(random, cycles.length);
  const { stops, robotCount } = cycles[joined];
  const seen = new Set<number>();
  const tour = stops.filter(
    (vertex) => vertex === data.graph.depot || (!seen.has(vertex) && seen.add(vertex)),
  );
  return {
    ...snapshot,
    cycles: cycles.with(joined, {
      ...cycles[joined],
      stops: withoutRepeats(tour),
      robotCount: robotCount + 1,
    }),
  };
}

/** Breaks up `count` routes at random. */
export function withoutSome(snapshot: Snapshot, count: number, random: Random): Snapshot {
  const cycles = [...snapshot.cycles];
  for (let removed = 0; removed < count && cycles.length > 0; removed++) {
    cycles.splice(randomIndex(random, cycles.length), 1);
  }
  return { ...snapshot, cycles };
}
