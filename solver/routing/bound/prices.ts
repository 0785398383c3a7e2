// The dual side of the linear programme. Any prices on the constraints prove a bound, however they were found, so
// nothing rests on the accuracy of the simplex method.
import { coefficient, ENDURANCE, timeBeyond, type Activity, type Constraint, type Cut } from './cuts.ts';
import type { LeastDistances } from './least-distances.ts';

/** An activity that earns less than this beyond its robot is not worth a column. */
const LEAST_GAIN = 0.002;

export type Prices = readonly { constraint: Constraint; price: number }[];

/** What one robot earns at these prices in each activity, at `a * count + b` and `b * count + a`. */
export function earnings(distances: LeastDistances, prices: Prices): Float64Array {
  const { count, distance } = distances;
  // By ordered pair: the price of the cuts that hold both, and of a crossing out of those that hold only the first.
  const inside = new Float64Array(count * count);
  const leaving = new Float64Array(count * count);
  let endurancePrice = 0;
  for (const { constraint, price } of prices) {
    if (constraint.least === 0) {
      endurancePrice += price;
      continue;
    }
    const { root, members, isMember } = constraint;
    for (const a of members) {
      const perCrossing = price * timeBeyond(distances, root, a);
      for (let b = 0; b < count; b++) {
        if (isMember[b]) inside[a * count + b] += price;
        else leaving[a * count + b] += perCrossing;
      }
    }
  }
  const earned = new Float64Array(count * count);
  for (let b = distances.hasDepot ? 1 : 0; b < count; b++) {
    for (let a = 0; a <= b; a++) {
      const [pair, reverse] = [a * count + b, b * count + a];
      let sum = inside[pair];
      if (a < b) sum += (leaving[pair] + leaving[reverse]) / distance[pair];
      if (endurancePrice > 0) sum += endurancePrice * coefficient(distances, ENDURANCE, { a, b });
      earned[pair] = earned[reverse] = sum;
    }
  }
  return earned;
}

/** For each vertex, the activity that earns most, if that is more than the robot which it costs. */
export function gainfulActivities({ count }: LeastDistances, earned: Float64Array): Activity[] {
  const pairs = new Set<number>();
  for (let a = 0; a < count; a++) {
    let best = 0;
    for (let b = 1; b < count; b++) if (earned[a * count + b] > earned[a * count + best]) best = b;
    if (earned[a * count + best] > 1 + LEAST_GAIN) pairs.add(Math.min(a, best) * count + Math.max(a, best));
  }
  return [...pairs].map((pair) => ({ a: Math.floor(pair / count), b: pair % count }));
}

function mostEarned(earned: Float64Array, from: number, to: number): number {
  let most = 1;
  for (let pair = from; pair < to; pair++) if (earned[pair] > most) most = earned[pair];
  return most;
}

/** The robots together must earn the prices of all cuts, and none earns more than the best activity pays. */
export function provenRobots(distances: LeastDistances, prices: Prices, earned: Float64Array): number {
  const { count } = distances;
  // Lowering only the prices round an activity that pays too much loses less than lowering them all.
  const mostAt = Array.from({ length: count }, (_, a) => mostEarned(earned, a * count, (a + 1) * count));
  const mostIn = ({ members }: Cut): number => Math.max(...members.map((vertex) => mostAt[vertex]));
  const lowered = prices.map(({ constraint, price }) => ({
    constraint,
    price: constraint.least === 0 ? price : price / mostIn(constraint),
  }));
  const owed = lowered.reduce((sum, { constraint, price }) => sum + constraint.least * price, 0);
  return owed / mostEarned(earnings(distances, lowered), 0, count * count);
}
