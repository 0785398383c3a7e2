// Checks of what happens when: the tracks' form, the photos and the batteries.
import { Vector3 } from 'three';
import type { Drone, Plan } from '../plan/plan.ts';
import type { Check } from './check.ts';
import { longestWait, type Repeat } from './cycles.ts';
import { earlyShareOf, secondsAloft } from './drift.ts';
import { metres, seconds, TOLERANCE_M, TOLERANCE_SECONDS, trackLegs } from './legs.ts';
import { leastTurnSeconds } from './speeds.ts';

function gap(one: readonly number[], other: readonly number[]): number {
  return new Vector3().fromArray(one).distanceTo(new Vector3().fromArray(other));
}

function* trackFaults({ track, period, approach, retreat }: Drone): Generator<string> {
  const [first, last] = [track[0], track[track.length - 1]];
  if (first.t !== 0 || Math.abs(last.t - period) > TOLERANCE_SECONDS)
    yield 'its track does not span one period';
  if (gap(first.position, last.position) > TOLERANCE_M || Boolean(first.pad) !== Boolean(last.pad)) {
    yield 'its track does not end where it began';
  }
  if (track.some((point, index) => index > 0 && point.t < track[index - 1].t))
    yield 'its times run backwards';
  if (approach && gap(approach[approach.length - 1], first.position) > TOLERANCE_M)
    yield 'its approach does not lead to its track';
  if (retreat && gap(retreat[0], last.position) > TOLERANCE_M)
    yield 'its retreat does not start from its track';
}

export function checkTracks({ drones, viewpoints }: Plan): Check {
  const faults = drones.flatMap((drone, index) =>
    [...trackFaults(drone)].map((fault) => `Drone ${index + 1}: ${fault}.`),
  );
  if (viewpoints.length === 0) faults.push('The plan has no viewpoints.');
  return {
    name: 'Tracks',
    faults,
    detail: `${drones.length} closed ${drones.length === 1 ? 'loop' : 'loops'}`,
  };
}

/** The longest wait for a photo of each viewpoint, whichever sorties are on time and whichever use their reserve. */
export function achievedLatencies({ drones, viewpoints, limits }: Plan): number[] {
  const photos = viewpoints.map((): Repeat[] => []);
  for (const [index, drone] of drones.entries()) {
    const { track, period, offset } = drone;
    const aloft = secondsAloft(drone);
    for (const [point, { t, photo }] of track.entries()) {
      if (photo === undefined) continue;
      photos[photo].push({
        time: t - offset,
        period,
        early: earlyShareOf(limits) * aloft[point],
        sortie: { drone: index, aloft: aloft[point] },
      });
    }
  }
  return photos.map(longestWait);
}

/** A survey shoots each viewpoint once, and each of its drones starts and ends on its pad. */
export function checkSurvey({ drones, viewpoints }: Plan): Check {
  const counts = viewpoints.map(() => 0);
  for (const { photo } of drones.flatMap((drone) => drone.track)) if (photo !== undefined) counts[photo]++;
  const faults = [
    ...counts.flatMap((count, index) =>
      count === 1 ? [] : `Viewpoint ${index + 1} is shot ${count} times.`,
    ),
    ...drones.flatMap(({ track }, index) =>
      track[0].pad ? [] : `Drone ${index + 1} does not start on a pad.`,
    ),
  ];
  return { name: 'Survey', faults, detail: `each of ${viewpoints.length} viewpoints is shot once` };
}

export function checkLatencies({ viewpoints }: Plan, achieved: readonly number[]): Check {
  const faults = viewpoints.flatMap(({ latency }, index) => {
    if (achieved[index] <= latency + TOLERANCE_SECONDS) return [];
    const wait = achieved[index] === Infinity ? 'is never shot' : `waits ${seconds(achieved[index])}`;
    return `Viewpoint ${index + 1} ${wait}; its limit is ${seconds(latency)}.`;
  });
  const tightest = viewpoints.reduce(
    (most, { latency }, index) => Math.max(most, achieved[index] / latency),
    0,
  );
  return {
    name: 'Latency',
    faults,
    detail: `the tightest viewpoint uses ${(100 * tightest).toFixed(1)}% of its limit`,
  };
}

export function checkPhotos({ drones, viewpoints, camera, limits }: Plan): Check {
  const { minPitch = -Infinity, maxPitch = Infinity } = camera;
  const faults = viewpoints.flatMap(({ pitch }, index) =>
    pitch < minPitch || pitch > maxPitch
      ? `Viewpoint ${index + 1} needs a pitch of ${pitch}°, outside the gimbal's range.`
      : [],
  );

  for (const [drone, { track, period }] of drones.entries()) {
    const shots = track.flatMap(({ t, position, photo }) =>
      photo === undefined ? [] : { t, position, photo },
    );
    for (const [index, { t, position, photo }] of shots.entries()) {
      const { position: wanted, heading } = viewpoints[photo];
      const miss = gap(position, wanted);
      if (miss > TOLERANCE_M)
        faults.push(`Drone ${drone + 1} shoots viewpoint ${photo + 1} from ${metres(miss)} away.`);

      const before = shots[index - 1] ?? {
        ...shots[shots.length - 1],
        t: shots[shots.length - 1].t - period,
      };
      const turn = Math.abs(heading - viewpoints[before.photo].heading) % 360;
      if (leastTurnSeconds(Math.min(turn, 360 - turn), limits) > t - before.t + TOLERANCE_SECONDS) {
        faults.push(`Drone ${drone + 1} has no time to turn to viewpoint ${photo + 1}.`);
      }
    }
  }
  return { name: 'Photos', faults, detail: "each is taken at its viewpoint, within the gimbal's range" };
}

export function checkBattery({ drones, limits: { endurance, turnaround } }: Plan): Check {
  if (endurance === null)
    return { name: 'Battery', faults: [], detail: 'not checked: the plan has no battery limit' };
  const flights = drones.map((drone, index) => {
    const changes = trackLegs(drone, index).filter(
      ({ isLanded, start, end }) => isLanded && end - start >= turnaround - TOLERANCE_SECONDS,
    );
    const lengths = changes.map(
      ({ end }, change) => (changes[change + 1]?.start ?? changes[0].start + drone.period) - end,
    );
    return changes.length > 0 ? Math.max(...lengths) : Infinity;
  });
  const faults = flights.flatMap((flight, drone) => {
    if (flight <= endurance + TOLERANCE_SECONDS) return [];
    const use = flight === Infinity ? 'never changes its battery' : `flies ${seconds(flight)} on one battery`;
    return `Drone ${drone + 1} ${use}; the endurance is ${seconds(endurance)}.`;
  });
  return {
    name: 'Battery',
    faults,
    detail: `longest flight ${seconds(Math.max(0, ...flights))}, limit ${seconds(endurance)}`,
  };
}
