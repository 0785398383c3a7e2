import { modulo } from '../geometry/vector.ts';
import type { Launch } from '../plan/launch.ts';
import type { Plan } from '../plan/plan.ts';
import { timetable, USUAL_SHIFT, type Timetable } from '../plan/timetable.ts';
import { inStillAir, sortiePathsOf, type SortiePath } from './mission/sorties.ts';

/**
 * The plan's timetable, with a launch for each drone that never lands. Each joins its track at the instant that
 * its offset gives, so that drones which share viewpoints keep their spacing, and flies whole laps. With no pad
 * to wait on, its times are those of still air.
 */
export function shiftSchedule(plan: Plan): Timetable {
  const schedule = timetable(plan);
  const lapping = plan.drones.flatMap(({ approach, track }, drone) =>
    approach && !track.some((point) => point.pad) ? sortiePathsOf(plan, drone) : [],
  );
  if (lapping.length === 0) return schedule;

  const joinsAfter = ({ stops, laps }: SortiePath): number => stops[laps?.start ?? 0].arrival;
  const phaseOf = (flight: SortiePath): number =>
    inStillAir(-plan.drones[flight.drone].offset, plan) - joinsAfter(flight);
  const othersLand = schedule.launches.length > 0;
  const startsAt = othersLand ? schedule.startsAt : Math.min(...lapping.map(phaseOf));
  const firstShot = othersLand ? [...schedule.firstShot] : plan.viewpoints.map(() => Infinity);
  const batteries = othersLand ? schedule.batteries : 0;

  const launches = lapping.map((flight, index): Launch => {
    const { drone, pad, stops } = flight;
    const period = inStillAir(plan.drones[drone].period, plan);
    const takeOff = modulo(phaseOf(flight) - startsAt, period);
    const remaining = (plan.shift ?? USUAL_SHIFT).length - takeOff - joinsAfter(flight);
    const laps = Math.max(1, Math.ceil(remaining / period));
    for (const { photo } of stops) {
      if (photo) firstShot[photo.viewpoint] = Math.min(firstShot[photo.viewpoint], takeOff + photo.time);
    }
    const landing = takeOff + flight.landing + (laps - 1) * period;
    return { drone, sortie: 0, takeOff, landing, pad, battery: batteries + index, keepsBattery: false };
  });
  return {
    launches: [...schedule.launches, ...launches].sort((a, b) => a.takeOff - b.takeOff),
    batteries: batteries + launches.length,
    startsAt,
    firstShot,
  };
}
