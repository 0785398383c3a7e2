// What it costs to give every walk one period, on instances shaped like missions.
import { longestSortie, periodOf } from '../../../dist/solver/routing/latency.js';
import { duration, mean, printTable, printFigures, sum } from '../report.mjs';
import { mission, MISSION_SETTINGS } from './missions.mjs';
import { check, seeds, timed } from './trial.mjs';

/** The checker knows neither photos nor depots, so each hold becomes a stay at a vertex that has no limit. */
function checkMission({ travel, latency, depot }, { problem, walks, lowerBound }) {
  const size = latency.length;
  const withShadows = [...travel, ...travel].map((row) => [...row, ...row]);
  const limits = [...latency.with(depot.vertex, Infinity), ...latency.map(() => Infinity)];
  const shadowed = walks.map(({ stops, holds, offset }) => ({
    stops: stops.flatMap((vertex) => [vertex, vertex + size]),
    holds: holds.flatMap((hold) => [0, hold]),
    offset,
  }));
  check({ travel: withShadows, latency: limits }, { walks: shadowed, lowerBound }, 'best');
  if (walks.some((walk) => longestSortie(problem, walk) > depot.endurance * (1 + 1e-9))) {
    throw new Error('A sortie is longer than the endurance.');
  }
}

export async function lockstepCost({ quick }) {
  const rows = [];
  const total = { free: 0, inStep: 0 };
  for (const [name, settings] of Object.entries(MISSION_SETTINGS)) {
    for (const [size, count] of quick
      ? [[109, 1]]
      : [
          [109, 5],
          [300, 2],
        ]) {
      const runs = { paper: [], free: [], inStep: [] };
      for (const seed of seeds(count)) {
        const instance = mission(size, seed, settings);
        runs.paper.push(await timed(instance, 'orienteering'));
        runs.free.push(await timed(instance, 'best'));
        // As in planning, the free solution is the start.
        runs.inStep.push(await timed(instance, 'best', { lockstep: true, start: runs.free.at(-1).walks }));
        for (const results of Object.values(runs)) checkMission(instance, results.at(-1));
      }
      const [paper, free, inStep] = Object.values(runs).map((results) =>
        sum(results.map(({ robots }) => robots)),
      );
      total.free += free;
      total.inStep += inStep;
      const periods = runs.inStep.map(({ problem, walks }) => periodOf(problem, walks[0]) / settings.cap);
      const seconds = mean(runs.inStep.map((run) => run.seconds));
      rows.push([name, size, count, paper, free, inStep, Math.max(...periods).toFixed(2), duration(seconds)]);
    }
  }
  const header = [
    'Settings',
    'Viewpoints',
    'Instances',
    'Algorithm 3',
    'best',
    'best in lockstep',
    'Longest period over the longest limit',
    'Time in lockstep',
  ];
  printTable('Total robots with a depot and batteries', header, rows);
  printFigures('Lockstep', [['Robots added by lockstep', `${total.inStep - total.free} on ${total.free}`]]);
}
