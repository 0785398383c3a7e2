// Changes to a loop as a whole. Each may leave gaps that overrun, for `repair` to deal with.
import { randomIndex, type Random } from '../../random.ts';
import { NO_DEPOT } from '../graph.ts';
import { withDepotVisits, withoutRepeats } from '../sorties.ts';
import { UNSERVED, type Fleet } from './fleet.ts';
import type { Loop } from './loop.ts';

const MOST_STOPS_PER_VERTEX = 6;
/** Unrolling is of use only if this share of the vertices can then be visited less often. */
const LEAST_THINNED = 0.1;
const DEPOT_LEGS_TRIED = 24;

/** Longer loops waste fewer visits, but every change to them costs more. */
function mostStops(fleet: Fleet, loop: Loop): number {
  const vertices = new Set(loop.list()).size;
  return MOST_STOPS_PER_VERTEX * Math.max(vertices, Math.min(20, fleet.graph.size / fleet.loops.length)) + 8;
}

function rewrite(fleet: Fleet, index: number, stops: readonly number[], dropped: number[]): void {
  const loop = fleet.edit(index);
  const kept = new Set(stops);
  for (const vertex of loop.list()) {
    if (kept.has(vertex) || fleet.loopOf[vertex] === UNSERVED) continue;
    fleet.loopOf[vertex] = UNSERVED;
    dropped.push(vertex);
  }
  loop.assign(fleet.graph, withoutRepeats(stops));
  fleet.measure(loop);
  fleet.work += 30 * loop.count;
}

/**
 * Flies a loop `times` over as one, and visits each vertex that can wait that long in only one of the rounds.
 * Returns false, and changes nothing, if the loop cannot be unrolled.
 */
export function unroll(
  fleet: Fleet,
  index: number,
  times: number,
  random: Random,
  leastThinned = LEAST_THINNED,
): boolean {
  const loop = fleet.loops[index];
  if (loop.crew > 1 || loop.count < 2 || loop.count * times > 1.5 * mostStops(fleet, loop)) return false;
  if (fleet.frame > 0 && loop.laps < times) return false;
  const laps = Math.ceil(loop.laps / times);
  const stops = loop.list();
  const span = fleet.frame > 0 ? fleet.frame / laps : times * loop.period;
  const visits = new Map<number, number>();
  for (const vertex of stops) visits.set(vertex, (visits.get(vertex) ?? 0) + 1);
  const slow = stops.filter((vertex) => fleet.limit[vertex] >= span && visits.get(vertex) === 1);
  fleet.work += 10 * stops.length;
  if (slow.length < leastThinned * visits.size) return false;
  // Neighbours along the loop stay in the same round, and so share their detours.
  const turn = randomIndex(random, slow.length);
  const roundOf = new Map(
    slow.map((vertex, rank) => [vertex, Math.floor((((rank + turn) % slow.length) * times) / slow.length)]),
  );
  const rounds = Array.from({ length: times }, (_, round) =>
    stops.filter((vertex) => (roundOf.get(vertex) ?? round) === round),
  );
  fleet.edit(index).laps = laps;
  rewrite(fleet, index, rounds.flat(), []);
  return true;
}

/** Two stops at one vertex, with the stops from the first up to the second between them. */
function splitAtTwin(loop: Loop, random: Random): { round: number[]; rest: number[] } | undefined {
  const from = randomIndex(random, loop.count);
  const stops = loop.list();
  const turned = [...stops.slice(from), ...stops.slice(0, from)];
  const twins = turned.flatMap((vertex, place) => (place > 0 && vertex === turned[0] ? [place] : []));
  if (twins.length === 0) return undefined;
  const cut = twins[randomIndex(random, twins.length)];
  return { round: turned.slice(0, cut), rest: turned.slice(cut) };
}

/** Drops the part of a loop between two stops at one vertex. */
function dropRound(fleet: Fleet, index: number, random: Random, dropped: number[]): boolean {
  const parts = splitAtTwin(fleet.loops[index], random);
  if (!parts || (fleet.graph.depot !== NO_DEPOT && !parts.rest.includes(fleet.graph.depot))) return false;
  rewrite(fleet, index, parts.rest, dropped);
  const loop = fleet.loops[index];
  if (fleet.frame > 0 && loop.period > 0) {
    loop.laps = Math.max(loop.laps, Math.min(2 * loop.laps, Math.floor(fleet.frame / loop.period)));
    fleet.measure(loop);
  }
  return true;
}

/** Flies such a part a second time, with only the vertices that recur. */
function addRound(fleet: Fleet, index: number, random: Random): boolean {
  const loop = fleet.loops[index];
  const parts = splitAtTwin(loop, random);
  if (!parts || loop.count > mostStops(fleet, loop)) return false;
  const elsewhere = new Set(parts.rest);
  const again = parts.round.filter((vertex) => elsewhere.has(vertex));
  rewrite(fleet, index, [...parts.round, ...again, ...parts.rest], []);
  return true;
}

/** Flies such a part backwards, which costs nothing in itself and moves the visits within it. */
function mirrorRound(fleet: Fleet, index: number, random: Random): boolean {
  const parts = splitAtTwin(fleet.loops[index], random);
  if (!parts) return false;
  const [first, ...others] = parts.round;
  rewrite(fleet, index, [first, ...others.reverse(), ...parts.rest], []);
  return true;
}

/** Chooses the depot visits afresh, for sorties of a random share of the endurance. */
function recutSorties(fleet: Fleet, index: number, random: Random): boolean {
  const { graph, terrain } = fleet;
  if (graph.depot === NO_DEPOT) return false;
  const targets = fleet.loops[index].list().filter((vertex) => vertex !== graph.depot);
  if (targets.length < 2) return false;
  const from = randomIndex(random, targets.length);
  const limit = fleet.limit.slice();
  limit[graph.depot] = Math.max(terrain.longestSolo, limit[graph.depot] * (0.7 + 0.5 * random()));
  const turned = withoutRepeats([...targets.slice(from), ...targets.slice(0, from)]);
  rewrite(fleet, index, withDepotVisits({ ...graph, limit }, turned), []);
  fleet.work += 40 * targets.length;
  return true;
}

/** Drops a depot visit, adds one where it costs little, or both. */
function shiftDepotVisit(fleet: Fleet, index: number, random: Random): boolean {
  const { size, time, depot } = fleet.graph;
  if (depot === NO_DEPOT) return false;
  const stops = fleet.loops[index].list();
  const draw = random();
  if (draw < 0.8) stops.splice(fleet.loops[index].find(depot, randomIndex(random, stops.length)), 1);
  if (draw > 0.3 || !stops.includes(depot)) {
    const first = randomIndex(random, stops.length);
    let [best, least] = [first, Infinity];
    for (let step = randomIndex(random, DEPOT_LEGS_TRIED); step >= 0; step--) {
      const leg = (first + step) % stops.length;
      const [from, to] = [stops[leg], stops[(leg + 1) % stops.length]];
      const detour = time[from * size + depot] + time[depot * size + to] - time[from * size + to];
      if (detour < least) [best, least] = [leg, detour];
    }
    stops.splice(best + 1, 0, depot);
  }
  rewrite(fleet, index, stops, []);
  return true;
}

/** In lockstep, fits one lap more or fewer into the common period. */
function changeLaps(fleet: Fleet, index: number, random: Random): boolean {
  const laps = fleet.loops[index].laps + (random() < 0.5 ? 1 : -1);
  if (fleet.frame === 0 || laps < 1) return false;
  const loop = fleet.edit(index);
  loop.laps = laps;
  fleet.measure(loop);
  return true;
}

type Change = (fleet: Fleet, index: number, random: Random, dropped: number[]) => boolean;

const CHANGES: Change[] = [
  (fleet, index, random) => unroll(fleet, index, 2, random),
  (fleet, index, random) => unroll(fleet, index, 3, random),
  dropRound,
  addRound,
  mirrorRound,
  recutSorties,
  shiftDepotVisit,
  shiftDepotVisit,
  changeLaps,
];

/** One of the changes above, at random. False if it does not apply. Vertices left with no stop join `dropped`. */
export function reshape(fleet: Fleet, index: number, random: Random, dropped: number[]): boolean {
  if (fleet.isIdle(fleet.loops[index])) return false;
  return CHANGES[randomIndex(random, CHANGES.length)](fleet, index, random, dropped);
}
