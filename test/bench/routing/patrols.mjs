// The paper's first experiment: places to patrol on a road map, with limits drawn round the length of their tour.
import { randomIndex, seededRandom } from '../../../dist/solver/random.js';
import { cycleTime, prepareProblem, targetsOf } from '../../../dist/solver/routing/graph.js';
import { problemOfInstance } from '../../../dist/solver/routing/instance.js';
import { shortestPaths } from '../../../dist/solver/routing/shortest-paths.js';
import { shortTour } from '../../../dist/solver/routing/tour/short-tour.js';
import { duration, mean, printNote, printTable } from '../report.mjs';
import { hasShared } from '../shared.mjs';
import { library, shuffled } from './data.mjs';
import { writePlot } from './plot.mjs';
import { NAMES, seeds, sideBySide } from './trial.mjs';

const ROADMAP = { side: 1000, samples: 300, reach: 130, buildings: 14 };

/** The quickest times between the nodes that can be reached from node 0, given arcs `[from, to, cost]`. */
function quickestTimes(count, arcs) {
  const direct = new Float64Array(count * count).fill(Infinity);
  for (const [from, to, cost] of arcs) direct[from * count + to] = Math.min(direct[from * count + to], cost);
  const { time } = shortestPaths(direct, count);
  const reachedFrom = (node) =>
    [...Array(count).keys()].filter((other) => time[node * count + other] < Infinity);
  const nodes = [0, 1, 2].map(reachedFrom).reduce((most, some) => (some.length > most.length ? some : most));
  return nodes.map((from) => nodes.map((to) => time[from * count + to]));
}

function patrollingGraph(text) {
  const tokens = text.trim().split(/\s+/);
  const take = (count) => tokens.splice(0, count).map(Number);
  const [count] = take(6);
  const arcs = [];
  for (let node = 0; node < count; node++) {
    const [from, , , degree] = take(4);
    for (let arc = 0; arc < degree; arc++) {
      const [to, , cost] = take(3);
      arcs.push([from, to, cost]);
    }
  }
  return quickestTimes(count, arcs);
}

/** A probabilistic roadmap among rectangular buildings. */
function roadmap(seed) {
  const random = seededRandom(seed);
  const { side, samples, reach, buildings } = ROADMAP;
  const blocks = Array.from({ length: buildings }, () => ({
    centre: [side * random(), side * random()],
    half: [30 + 70 * random(), 30 + 70 * random()],
  }));
  const isFree = (point) =>
    !blocks.some(({ centre, half }) =>
      point.every((value, axis) => Math.abs(value - centre[axis]) < half[axis]),
    );
  const points = [];
  while (points.length < samples) {
    const point = [side * random(), side * random()];
    if (isFree(point)) points.push(point);
  }
  const isClear = (a, b) =>
    Array.from({ length: 20 }, (_, step) =>
      a.map((value, axis) => value + ((b[axis] - value) * step) / 20),
    ).every(isFree);
  const arcs = [];
  for (const [from, a] of points.entries()) {
    for (const [to, b] of points.slice(0, from).entries()) {
      const length = Math.hypot(a[0] - b[0], a[1] - b[1]);
      if (length <= reach && isClear(a, b)) arcs.push([from, to, length], [to, from, length]);
    }
  }
  return quickestTimes(samples, arcs);
}

/** `size` random nodes, with limits uniform between TSP / k and k TSP for a k from 4 to 8. */
function patrolInstance(times, size, seed) {
  const random = seededRandom(seed, size);
  const nodes = shuffled([...times.keys()], seed + size).slice(0, size);
  const travel = nodes.map((from) => nodes.map((to) => times[from][to]));
  const { graph } = prepareProblem(problemOfInstance({ travel, latency: nodes.map(() => 1) }));
  const tour = cycleTime(graph, shortTour(graph, targetsOf(graph), random));
  const k = 4 + randomIndex(random, 5);
  return { travel, latency: nodes.map(() => tour / k + random() * (k - 1 / k) * tour) };
}

function summaryRow(label, results) {
  const cell = (runs) =>
    `${mean(runs.map(({ robots }) => robots)).toFixed(1)} in ${duration(mean(runs.map(({ seconds }) => seconds)))}`;
  return [
    label,
    ...Object.values(results).map(cell),
    mean(results.best.map(({ lowerBound }) => lowerBound)).toFixed(1),
  ];
}

function plotAgainstSize(sizes, bySize) {
  const seriesOf = (measure) =>
    Object.entries(NAMES).map(([algorithm, name]) => ({
      name,
      points: bySize.map((results) => {
        const values = results[algorithm].map((run) => run[measure]);
        return { mean: mean(values), least: Math.min(...values), most: Math.max(...values) };
      }),
    }));
  const common = { xLabel: 'Vertices', xs: sizes };
  const title = (what) => `${what} on generated roadmaps: mean and range of 10`;
  writePlot('routing-robots.svg', {
    ...common,
    title: title('Robots'),
    yLabel: 'Robots',
    series: seriesOf('robots'),
  });
  writePlot('routing-time.svg', {
    ...common,
    title: title('Time'),
    yLabel: 'Seconds',
    series: seriesOf('seconds'),
    logarithmic: true,
  });
  printNote('Plots: docs/images/routing-robots.svg and docs/images/routing-time.svg.');
}

export async function patrols({ quick }) {
  const count = quick ? 2 : 10;
  const header = [...Object.values(NAMES), 'Lower bound'];
  const sizes = quick ? [10, 30] : [10, 30, 50, 70, 90];
  const maps = seeds(count).map(roadmap);
  const bySize = [];
  for (const size of sizes) {
    bySize.push(await sideBySide(seeds(count).map((seed, index) => patrolInstance(maps[index], size, seed))));
  }
  const rows = bySize.map((results, index) => summaryRow(sizes[index], results));
  printTable(
    `Patrols on generated roadmaps: mean robots and time over ${count} instances`,
    ['Vertices', ...header],
    rows,
  );
  if (!quick) plotAgainstSize(sizes, bySize);

  if (!hasShared('data/routing', 'the maps of patrolling_sim')) return;
  const graphRows = [];
  for (const { name, nodes, text } of library('patrolling').slice(0, quick ? 2 : undefined)) {
    const [times, size] = [patrollingGraph(text), Math.min(nodes, 90)];
    const results = await sideBySide(seeds(count).map((seed) => patrolInstance(times, size, seed)));
    graphRows.push(summaryRow(`${name}, ${size} vertices`, results));
  }
  printTable(
    `Patrols on the maps of patrolling_sim: mean robots and time over ${count} instances`,
    ['Map', ...header],
    graphRows,
  );
}
