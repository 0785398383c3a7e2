// Ruin and recreate for orienteering, under simulated annealing.
import { randomIndex, type Random } from '../../random.ts';
import { FINISH, pathCost, pathPrize, START, type Orienteering } from './problem.ts';
import { Route } from './route.ts';

const MOST_REMOVED = 12;
/** The first temperature of a run, in mean prizes. */
const FIRST_TEMPERATURE = 1.5;
/** Unused budget counts for this share of what budget earns on average, which breaks ties toward short paths. */
const WEIGHT_OF_LENGTH = 0.4;
/** A long search is better spent on several runs, since the region that a path covers is settled early. */
const STEPS_PER_RUN_AND_ITEM = 60;

/** Takes in what fits, the most prize for its detour first. */
function fill(problem: Orienteering, route: Route, random: Random): void {
  const { count, prize, budget } = problem;
  const noise = random() * random() * 2;
  const offers: { item: number; merit: number }[] = [];
  for (let item = FINISH + 1; item < count; item++) {
    if (route.has(item)) continue;
    const detour = route.cheapestDetour(item, false);
    if (route.length + detour > budget) continue;
    offers.push({ item, merit: (prize[item] * (1 + noise * random())) / Math.max(detour, budget * 1e-9) });
  }
  offers.sort((a, b) => b.merit - a.merit || a.item - b.item);
  for (const { item } of offers) {
    const detour = route.cheapestDetour(item, false);
    if (route.length + detour <= budget) route.insert(item, detour);
  }
}

/** Drops what earns the least for its detour until the path is within budget. */
function trim(problem: Orienteering, route: Route, kept: readonly number[], random: Random): void {
  while (route.length > problem.budget && route.items.length > 2) {
    let [worst, most] = [route.items[1], -Infinity];
    for (const item of route.items) {
      if (item <= FINISH) continue;
      const waste = (route.saving(item) / problem.prize[item]) * (1 + 0.3 * random());
      if (waste > most && !kept.includes(item)) [worst, most] = [item, waste];
    }
    route.remove(worst);
  }
}

function cluster(route: Route, centre: number, size: number): number[] {
  const row = centre * route.neighbourCount;
  const near = route.neighbours.subarray(row, row + Math.min(size, route.neighbourCount));
  return [centre, ...near].filter((item) => item > FINISH);
}

/** Removes a string or a cluster, or forces a cluster in. Returns what was forced in. */
function ruin(problem: Orienteering, route: Route, random: Random): number[] {
  const centre = FINISH + 1 + randomIndex(random, problem.count - 2);
  const size = randomIndex(random, MOST_REMOVED);
  const draw = random();
  if (!route.has(centre) || draw < 0.3) {
    const longest = draw < 0.03 ? route.items.length / 3 : draw < 0.6 ? size + 1 : 0;
    const first = 1 + randomIndex(random, route.items.length - 2);
    for (const item of route.items.slice(first, first + longest)) if (item > FINISH) route.remove(item);
  } else {
    for (const item of cluster(route, centre, size)) if (route.has(item)) route.remove(item);
    return [];
  }
  const forced = cluster(route, centre, Math.floor(size * random())).filter((item) => !route.has(item));
  for (const item of forced) route.insert(item, route.cheapestDetour(item, true));
  return forced;
}

function anneal(problem: Orienteering, route: Route, steps: number, random: Random): number[] {
  const meanPrize = problem.prize.reduce((sum, prize) => sum + prize, 0) / (problem.count - 2);
  let current = { items: [START, FINISH], prize: 0, length: 0 };
  let best = current;
  route.assign(current.items);
  for (let step = 0; step < steps && best.items.length < problem.count; step++) {
    const forced = ruin(problem, route, random);
    route.straighten();
    trim(problem, route, forced, random);
    route.straighten();
    fill(problem, route, random);
    const filled = route.length;
    route.straighten();
    if (route.length < filled) fill(problem, route, random);

    const lengthPrice = (WEIGHT_OF_LENGTH * current.prize) / (problem.budget || 1);
    const gain = route.prize - current.prize - lengthPrice * (route.length - current.length);
    const temperature = FIRST_TEMPERATURE * meanPrize * (1 - step / steps);
    const reached = { items: [...route.items], prize: route.prize, length: route.length };
    const fits = route.length <= problem.budget;
    if (fits && reached.prize > best.prize && pathCost(problem, reached.items) <= problem.budget)
      best = reached;
    if (fits && gain >= temperature * Math.log(1 - random())) current = reached;
    else route.assign(current.items);
  }
  return best.items;
}

/** A good path from `START` to `FINISH`. The direct leg must be within the budget. */
export function heuristicPath(problem: Orienteering, steps: number, random: Random): number[] {
  let best = [START, FINISH];
  if (problem.count === 2) return best;
  const route = new Route(problem);
  const runs = Math.max(1, Math.floor(steps / (STEPS_PER_RUN_AND_ITEM * problem.count)));
  for (let run = 0; run < runs && best.length < problem.count; run++) {
    const path = anneal(problem, route, Math.ceil(steps / runs), random);
    if (pathPrize(problem, path) > pathPrize(problem, best)) best = path;
  }
  return best;
}
