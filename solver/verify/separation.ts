import { Line3, Vector3, type Box3 } from 'three';
import type { Drone, Plan } from '../plan/plan.ts';
import type { Check } from './check.ts';
import { commonPeriod, wrap } from './cycles.ts';
import { earlyShareOf, secondsAloft } from './drift.ts';
import { metres, seconds, TOLERANCE_M, TOLERANCE_SECONDS, trackLegs } from './legs.ts';

/** Part of a leg, with its times on the plan's clock. */
interface Stretch {
  line: Line3;
  start: number;
  end: number;
}

interface Rule {
  separationM: number;
  marginSeconds: number;
  /** Two passes of one place recur at every multiple of this. With none, they coincide in the end. */
  beat: number | undefined;
}

const LEAST_MARGIN_SECONDS = 0.5;

function halves({ line, start, end }: Stretch): Stretch[] {
  const middle = line.getCenter(new Vector3());
  const time = (start + end) / 2;
  return [
    { line: new Line3(line.start, middle), start, end: time },
    { line: new Line3(middle, line.end), start: time, end },
  ];
}

function size({ line, start, end }: Stretch): number {
  return Math.max(line.distance() / TOLERANCE_M, (end - start) / TOLERANCE_SECONDS);
}

/** A place where two stretches are too near in space and in time, found by halving them. */
function meeting(one: Stretch, other: Stretch, rule: Rule): Vector3 | undefined {
  const { separationM, marginSeconds, beat } = rule;
  const place = new Vector3();
  if (one.line.distanceSqToLine3(other.line, place, new Vector3()) >= separationM ** 2) return undefined;
  if (beat === undefined) return place;

  const lag = wrap((one.start + one.end - other.start - other.end) / 2, beat);
  const apart = Math.min(lag, beat - lag);
  const spread = (one.end - one.start + other.end - other.start) / 2;
  if (apart - spread >= marginSeconds) return undefined;
  if (apart + spread < marginSeconds || Math.max(size(one), size(other)) <= 1) return place;

  const [larger, smaller] = size(one) >= size(other) ? [one, other] : [other, one];
  const [first, second] = halves(larger);
  return meeting(first, smaller, rule) ?? meeting(second, smaller, rule);
}

function stretchesOf(drone: Drone, index: number, reachM: number): (Stretch & { box: Box3 })[] {
  return trackLegs(drone, index).map(({ line, box, start, end }) => ({
    line,
    box: box.expandByScalar(reachM),
    start: start - drone.offset,
    end: end - drone.offset,
  }));
}

/** The furthest that a drone gets ahead of its track, at the end of the longest sortie. */
function mostDrift({ drones, limits }: Plan): number {
  let longest = 0;
  for (const drone of drones.filter(({ track }) => track.some((point) => point.pad))) {
    const aloft = secondsAloft(drone);
    for (const [index, { isLanded, start, end }] of trackLegs(drone, 0).entries()) {
      if (!isLanded) longest = Math.max(longest, aloft[index] + end - start);
    }
  }
  return earlyShareOf(limits) * longest;
}

export function checkSeparation(plan: Plan): Check {
  const { drones, fleet, limits } = plan;
  const { separation, acceptanceRadius = 0, corridor = 0 } = limits;
  if (separation === null)
    return { name: 'Separation', faults: [], detail: 'not checked: the plan keeps none' };
  const isByDistance = fleet?.separatedBy === 'distance';
  const timingMargin = Math.max(limits.timingMargin, mostDrift(plan));
  const apartM = separation + 2 * Math.max(acceptanceRadius, corridor);
  const stretches = drones.map((drone, index) => stretchesOf(drone, index, apartM / 2));

  const firstMeeting = (one: number, other: number): Vector3 | undefined => {
    const cycle = isByDistance ? undefined : commonPeriod(drones[one].period, drones[other].period);
    const rule = {
      separationM: apartM - TOLERANCE_M,
      marginSeconds: Math.max(timingMargin, LEAST_MARGIN_SECONDS) - TOLERANCE_SECONDS,
      beat: cycle && (drones[one].period * drones[other].period) / cycle,
    };
    for (const mine of stretches[one]) {
      for (const theirs of stretches[other]) {
        const place = mine.box.intersectsBox(theirs.box) && meeting(mine, theirs, rule);
        if (place) return place;
      }
    }
    return undefined;
  };

  const faults: string[] = [];
  for (const other of drones.keys()) {
    for (let one = 0; one < other; one++) {
      const place = firstMeeting(one, other)
        ?.toArray()
        .map((value) => value.toFixed(1))
        .join(', ');
      if (place)
        faults.push(`Drones ${one + 1} and ${other + 1} come within ${metres(separation)} near (${place}).`);
    }
  }
  return {
    name: 'Separation',
    faults,
    detail: isByDistance
      ? `no two routes come within ${metres(separation)}`
      : `${metres(separation)}, even ${seconds(timingMargin)} out of step`,
  };
}
