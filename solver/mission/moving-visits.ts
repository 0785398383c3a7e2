// The exact times of a loop whose photos are taken on the move. The solver had only estimates.
import { legSeconds } from '../aircraft/flight-time.ts';
import { timePath, type PathPoint, type TimedPoint } from '../aircraft/moving-time.ts';
import type { MovingDynamics } from '../aircraft/passing.ts';
import { PAD, SETTLING_SHARE, type Network, type Visit } from './network.ts';

/** A shorter wait is not worth a stop. */
const LEAST_WAIT_SECONDS = 1;

/** One sortie, from its visit to the pad, or a whole loop that never lands. */
function retimed(visits: readonly Visit[], network: Network, dynamics: MovingDynamics): Visit[] {
  const slack = 1 + dynamics.reserve;
  const lands = visits[0].stop === PAD;
  const pointAt = ({ stop, wait, route }: Visit): PathPoint => ({
    position: route.points[0],
    ...(stop !== PAD && { photo: network.poses[stop], wait: wait < LEAST_WAIT_SECONDS ? 0 : wait / slack }),
  });
  const legsOf = ({ route }: Visit): number => Math.max(1, route.points.length - 1);
  const points = visits.flatMap((visit): PathPoint[] => [
    pointAt(visit),
    ...visit.route.points.slice(1, -1).map((position) => ({ position })),
  ]);
  const inAir = lands ? points.slice(1) : [...points, { ...points[0], wait: 0 }];
  const timed = timePath(inAir, {
    dynamics,
    stopSeconds: network.photoSeconds / slack,
    firstAim: points[0].photo,
  });
  if (lands) {
    // The take-off and the landing begin and end at rest.
    const ground = points[0].position;
    const onPad = (time: number): TimedPoint => ({
      passage: 'stop',
      arrival: time,
      shot: time,
      departure: time,
      speed: 0,
    });
    const landing = legSeconds(inAir[inAir.length - 1].position, ground, dynamics, 'landing') / slack;
    timed.push(onPad(timed[timed.length - 1].departure + landing));
    timed.unshift(onPad(-legSeconds(ground, inAir[0].position, dynamics, 'take-off') / slack));
  }

  let first = 0;
  return visits.map((visit): Visit => {
    const own = timed.slice(first, (first += legsOf(visit)) + 1);
    const [from, to] = [own[0], own[own.length - 1]];
    const settling =
      to.passage === 'stop' && !(lands && first === timed.length - 1)
        ? SETTLING_SHARE * network.photoSeconds
        : 0;
    const route = {
      ...visit.route,
      times: visit.route.points.map((_, index) =>
        index === 0 ? 0 : (own[index].arrival - from.departure) * slack,
      ),
      seconds: (to.shot - from.departure) * slack - settling,
      speeds: own.map(({ speed }) => speed),
    };
    if (visit.stop === PAD) return { ...visit, route };
    if (from.passage !== 'stop') return { stop: visit.stop, work: 0, wait: 0, route, passage: from.passage };
    return { ...visit, route, wait: visit.wait < LEAST_WAIT_SECONDS ? 0 : visit.wait };
  });
}

/**
 * `estimates` are the solver's times from the start of each visit to that of the next. Each sortie still starts when
 * the solver had it, unless the one before it turns out to be too long.
 */
export function movingVisits(
  visits: readonly Visit[],
  estimates: readonly number[],
  network: Network,
  dynamics: MovingDynamics,
): Visit[] {
  const starts = [...visits.keys()].filter((index) => visits[index].stop === PAD);
  if (starts.length === 0) return retimed(visits, network, dynamics);

  const exact = [...visits];
  const savedBefore = new Map<number, number>();
  for (const [sortie, start] of starts.entries()) {
    const end = starts[sortie + 1] ?? starts[0] + visits.length;
    const indices = Array.from({ length: end - start }, (_, step) => (start + step) % visits.length);
    const own = indices.map((index) => visits[index]);
    const flown = own.length > 1 ? retimed(own, network, dynamics) : own;
    const saved = flown.reduce(
      (sum, { work, wait, route }, step) => sum + estimates[indices[step]] - work - wait - route.seconds,
      0,
    );
    for (const [step, index] of indices.entries()) exact[index] = flown[step];
    savedBefore.set(end % visits.length, saved);
  }
  return exact.map((visit, index) => ({
    ...visit,
    wait: Math.max(0, visit.wait + (savedBefore.get(index) ?? 0)),
  }));
}
