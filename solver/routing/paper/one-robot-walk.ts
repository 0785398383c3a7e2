// MinMaxLatencyOneRobot: Algorithm 2 of Alamdari, Fata and Smith, "Persistent monitoring in discrete
// environments" (2014), which Asghar, Smith and Sundaram call but do not restate.
//
// Departures:
// - Each class follows a Lin-Kernighan tour with its longest leg removed, never longer than the doubled
//   spanning tree that the guarantee needs.
// - Classes past the eleventh are visited as often as the eleventh, which bounds the length of the walk.
import type { Random } from '../../random.ts';
import type { Graph } from '../graph.ts';
import { withoutRepeats } from '../sorties.ts';
import { shortTour } from '../tour/short-tour.ts';
import { latencyClasses } from './latency-classes.ts';

const DEEPEST_CLASS = 10;

/** Cuts a tour, opened at its longest leg, into pieces of equal length. Some may be empty. */
function cutIntoPieces({ size, time }: Graph, tour: readonly number[], count: number): number[][] {
  const legs = tour.map((from, index) => time[from * size + tour[(index + 1) % tour.length]]);
  const longest = legs.reduce((best, leg, index) => (leg > legs[best] ? index : best), 0);
  const length = legs.reduce((sum, leg, index) => (index === longest ? sum : sum + leg), 0);
  const pieces = Array.from({ length: count }, (): number[] => []);
  let covered = 0;
  for (let step = 1; step <= tour.length; step++) {
    const index = (longest + step) % tour.length;
    pieces[length > 0 ? Math.min(count - 1, Math.floor((covered * count) / length)) : 0].push(tour[index]);
    covered += legs[index];
  }
  return pieces;
}

/** A walk that sees class `i` of `vertices` once in every 2^i blocks. */
export function oneRobotWalk(graph: Graph, vertices: readonly number[], random: Random): number[] {
  const classes = latencyClasses(graph, vertices);
  if (classes.length > DEEPEST_CLASS) classes.push(classes.splice(DEEPEST_CLASS).flat());
  const pieces = classes.map((members, level) =>
    cutIntoPieces(graph, shortTour(graph, members, random), 2 ** level),
  );
  const blocks = Array.from({ length: 2 ** (classes.length - 1) }, (_, block) =>
    pieces.flatMap((ofClass) => ofClass[block % ofClass.length]),
  );
  return withoutRepeats(blocks.flat());
}
