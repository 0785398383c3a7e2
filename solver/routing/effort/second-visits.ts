// Launches exactly a day apart break a limit of exactly a day whenever the robot is early on one day and not on the
// next. A second visit in a sortie mends that: the gap then runs from the later visit to the next day's earlier one.
import { sortieTime, timesSinceLaunch } from '../sorties.ts';
import { DAY, roundedDown, SEARCH_TOLERANCE } from './objective.ts';
import type { Territory } from './territory.ts';
import type { Timetable } from './timetable.ts';

/** With more vertices than this to visit twice, a period a little under whole days is the better bargain. */
const MOST_VISITED_TWICE = 8;
/** A new visit delays others, which may need one in turn. That is given up after so many for each sortie. */
const MOST_ADDED_PER_SORTIE = 2 * MOST_VISITED_TWICE;

/** The territory with longer limits for the few vertices that stand in the way of launches whole days apart. */
export function easedForCalendar(territory: Territory): Territory {
  const { graph, problem, targets, leastLimit, earlyShare, usableLimit } = territory;
  const interval = roundedDown(leastLimit, DAY);
  const mostEarly = earlyShare * Math.min(problem.depot.endurance, DAY);
  const tight = targets.filter((vertex) => graph.limit[vertex] - mostEarly < interval - SEARCH_TOLERANCE);
  if (interval === 0 || tight.length === 0 || tight.length > MOST_VISITED_TWICE) return territory;
  const eased = (limits: Float64Array): Float64Array =>
    limits.map((limit, vertex) => (tight.includes(vertex) ? limit + mostEarly : limit));
  return { ...territory, graph: { ...graph, limit: eased(graph.limit) }, usableLimit: eased(usableLimit) };
}

interface Visit {
  sortie: number;
  sinceLaunch: number;
}

/** A gap between two sorties that is `excess` seconds too long. */
interface Overrun {
  vertex: number;
  from: Visit;
  to: Visit;
  excess: number;
}

function firstOverrun({ graph, earlyShare }: Territory, timetable: Timetable): Overrun | undefined {
  const { sorties, launches, period } = timetable;
  const times = sorties.map((sortie) => timesSinceLaunch(graph, sortie));
  const latest = new Map<number, Visit & { soonest: number }>();
  // The first lap only finds each vertex's last visit.
  for (const lapStart of [-period, 0]) {
    for (const [sortie, stops] of sorties.entries()) {
      for (const [place, vertex] of stops.entries()) {
        const to = { sortie, sinceLaunch: times[sortie][place] };
        const time = lapStart + launches[sortie] + to.sinceLaunch;
        const from = latest.get(vertex);
        const excess = from ? time - from.soonest - graph.limit[vertex] : 0;
        if (from && excess > SEARCH_TOLERANCE) return { vertex, from, to, excess };
        latest.set(vertex, { ...to, soonest: time - earlyShare * to.sinceLaunch });
      }
    }
  }
  return undefined;
}

interface Insertion extends Visit {
  place: number;
  detour: number;
}

/** Each place in a sortie where a vertex fits before the battery runs out or the next launch is due. */
function insertions(
  { graph, problem }: Territory,
  timetable: Timetable,
  sortie: number,
  vertex: number,
): Insertion[] {
  const { size, time, depot } = graph;
  const { sorties, launches, period } = timetable;
  const { endurance, turnaround } = problem.depot;
  const untilNext = (launches.at(sortie + 1) ?? launches[0] + period) - launches[sortie];
  const room = Math.min(endurance, untilNext - turnaround) - sortieTime(graph, sorties[sortie]);
  const stops = [depot, ...sorties[sortie], depot];
  return [0, ...timesSinceLaunch(graph, sorties[sortie])].flatMap((left, place) => {
    const [from, to] = [stops[place], stops[place + 1]];
    const detour = time[from * size + vertex] + time[vertex * size + to] - time[from * size + to];
    if (from === vertex || to === vertex || detour > room) return [];
    return { sortie, place, detour, sinceLaunch: left + time[from * size + vertex] };
  });
}

/** The timetable with the cheapest extra visits that make it meet the limits. Empty if none are found. */
export function withSecondVisits(territory: Territory, given: Timetable): Timetable[] {
  const timetable = { ...given, sorties: [...given.sorties] };
  const { sorties } = timetable;
  for (let added = 0; added <= MOST_ADDED_PER_SORTIE * sorties.length; added++) {
    const overrun = firstOverrun(territory, timetable);
    if (!overrun) return [timetable];
    const { vertex, from, to, excess } = overrun;
    const later = insertions(territory, timetable, from.sortie, vertex).filter(
      ({ sinceLaunch }) => (1 - territory.earlyShare) * (sinceLaunch - from.sinceLaunch) >= excess,
    );
    const sooner = insertions(territory, timetable, to.sortie, vertex).filter(
      ({ sinceLaunch }) => to.sinceLaunch - sinceLaunch >= excess,
    );
    const cheapest = [...later, ...sooner].sort((a, b) => a.detour - b.detour).at(0);
    if (!cheapest) break;
    sorties[cheapest.sortie] = sorties[cheapest.sortie].toSpliced(cheapest.place, 0, vertex);
  }
  return [];
}
