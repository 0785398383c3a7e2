// The solutions that a search starts from.
import { crewFor, cycleTime, targetsOf, type Graph } from '../graph.ts';
import { withDepotVisits } from '../sorties.ts';
import { meanDistance } from '../tour/short-tour.ts';
import { spanningTree } from '../tour/spanning-tree.ts';
import type { Campaign } from './campaign.ts';
import { completed } from './construct.ts';
import { draftOf, Fleet, type Draft } from './fleet.ts';
import { foundIn, type Found } from './found.ts';
import type { Terrain } from './terrain.ts';

/** A tour that misses a smaller crew by less than the first of these gets a long search, and so on. */
const NEAR_MISSES = [1.06, 1.015, 1.01];

const THOROUGH_KICKS_PER_VERTEX = 12;

/** One crew on a tour of every vertex. */
function onOneTour(terrain: Terrain, stops: number[], crew: number, lockstep: boolean): Found {
  const period = cycleTime(terrain.graph, stops);
  const scale = Math.max(1, period / crew / terrain.leastLimit);
  const frame = lockstep ? period || terrain.leastLimit / 2 : 0;
  return foundIn(new Fleet(terrain, { patrols: [{ stops, crew, laps: 1 }], scale, frame }));
}

async function grandTour(campaign: Campaign, graph: Graph, kicks: number, target = 0): Promise<number[]> {
  const input = { graph, vertices: targetsOf(graph), kicks, target, ...campaign.chance() };
  return withDepotVisits(graph, await campaign.run('findTour', input));
}

/** Where limits are much alike, nothing beats robots evenly spaced on a really short tour. */
export async function fewerByTour(
  campaign: Campaign,
  terrain: Terrain,
  robots: number,
): Promise<Found | undefined> {
  const { graph } = terrain;
  const targets = targetsOf(graph);
  const limit = terrain.leastLimit;
  const tree = spanningTree(targets.length, meanDistance(graph, targets));
  if (
    crewFor(
      tree.length.reduce((sum, edge) => sum + edge, 0),
      limit,
    ) >= robots
  )
    return undefined;
  let stops = await grandTour(campaign, graph, targets.length);
  const target = (Math.min(robots, crewFor(cycleTime(graph, stops), limit)) - 1) * limit;
  for (const nearMiss of NEAR_MISSES) {
    const length = cycleTime(graph, stops);
    if (length <= target || length > target * nearMiss || campaign.isOver) break;
    const other = await grandTour(campaign, graph, THOROUGH_KICKS_PER_VERTEX * targets.length + 2000, target);
    if (cycleTime(graph, other) < length) stops = other;
  }
  const crew = crewFor(cycleTime(graph, stops), limit);
  return crew < robots ? onOneTour(terrain, stops, crew, false) : undefined;
}

/** Loosens the limits of a draft step by step until `robots` can serve every vertex, or `toBeat` is passed. */
export function loosened(
  campaign: Campaign,
  terrain: Terrain,
  draft: Draft,
  robots: number,
  toBeat: Found,
): Found {
  for (let factor = 1, step = 0.01; draft.scale * factor < toBeat.stretch; factor *= 1 + step, step *= 1.5) {
    const looser = { ...draft, scale: draft.scale * factor, frame: draft.frame * factor };
    const fleet = completed(terrain, looser, campaign.random, robots);
    if (fleet.unserved().length === 0 && fleet.robots <= robots) return foundIn(fleet);
  }
  return toBeat;
}

/** A solution for a fixed fleet that is always to be had, however far it stretches the limits. */
export async function allOnOneTour(
  campaign: Campaign,
  terrain: Terrain,
  robots: number,
  lockstep: boolean,
): Promise<Found> {
  const kicks = Math.min(3 * terrain.graph.size, 1000);
  return onOneTour(terrain, await grandTour(campaign, terrain.graph, kicks), robots, lockstep);
}

/** Halves the range of scales until construction just fits a fixed fleet. */
export function builtForFleet(campaign: Campaign, terrain: Terrain, robots: number, toBeat: Found): Found {
  let best = toBeat;
  let low = best.stretch / 64;
  while (best.stretch > low * 1.03 && !campaign.isOver) {
    const scale = Math.sqrt(low * best.stretch);
    const fleet = completed(terrain, { ...draftOf([]), scale }, campaign.random, robots);
    if (fleet.unserved().length === 0) best = foundIn(fleet);
    else low = scale;
  }
  return best;
}
