import { expect, it } from 'vitest';
import { droneRowShapes } from '../../renderer/features/playback/timeline-shapes.ts';
import {
  clockOf,
  endOf,
  lastTakeOff,
  nextFlying,
  skippingIdleTime,
  sortieAt,
  type ScheduledPlan,
} from '../../renderer/state/flight-schedule.ts';
import { formatClock } from '../../renderer/ui/quantity.ts';
import type { Drone, Plan } from '../../solver/plan/plan.ts';

const DAY = 86_400;

/** Each sortie lasts 100 s. */
function drone(period: number, takeOffs: number[]): Drone {
  const sorties = takeOffs.flatMap((t): Drone['track'] => [
    { t, position: [0, 0, 0], pad: true },
    { t: t + 50, position: [0, 0, 10], photo: 0 },
    { t: t + 100, position: [0, 0, 0], pad: true },
  ]);
  return { period, offset: 0, track: [...sorties, { t: period, position: [0, 0, 0], pad: true }] };
}

function scheduled(drones: Drone[], once = false, startsAt = 0): ScheduledPlan {
  return { plan: { drones, once } as Plan, timetable: { startsAt } };
}

const survey = scheduled([drone(560, [0, 280]), drone(280, [0])], true);
const calendar = scheduled([drone(2 * DAY, [0, 280, DAY])]);

it('ends a survey at its last landing, and keeps a drone that has finished on its pad', () => {
  expect(endOf(survey)).toBe(380);
  expect([0, 1].map((index) => clockOf(survey, index, 330))).toEqual([330, 100]);
  expect(nextFlying(survey, 381)).toBe(Infinity);
  const row = droneRowShapes(survey.plan.drones[1], { from: 0, seconds: 420 }, clockOf(survey, 1, Infinity));
  expect(row).toEqual({ sorties: [[0, 100]], photos: [50] });
});

it('plays through a battery change, and skips the idle hours of a calendar', () => {
  expect(endOf(calendar)).toBe(Infinity);
  const goesOnFrom = [50, 101, 381, DAY - 5, DAY + 101].map((time) => skippingIdleTime(calendar, time));
  expect(goesOnFrom.map(Math.round)).toEqual([50, 101, DAY - 10, DAY - 5, 2 * DAY - 10]);
  expect([50, DAY - 1, 2 * DAY - 1].map((time) => Math.round(lastTakeOff(calendar, time)))).toEqual([
    0,
    280,
    DAY,
  ]);
});

it('counts from the start of the shift, and skips nothing while a drone never lands', () => {
  expect(nextFlying(scheduled(calendar.plan.drones, false, 280), 101)).toBeCloseTo(DAY - 280);
  const lapping = {
    ...drone(100, [0]),
    track: drone(100, [0]).track.map((point) => ({ ...point, pad: false })),
  };
  expect(skippingIdleTime(scheduled([...calendar.plan.drones, lapping]), 381)).toBe(381);
});

it('finds the sortie that a drone is flying or flies next', () => {
  expect([0, 101, 381, DAY + 101].map((time) => sortieAt(calendar, 0, time))).toEqual([0, 1, 2, 0]);
  expect(sortieAt(survey, 0, 1000)).toBe(1);
});

it('names the day of a time past the first', () => {
  expect([245, 3845, DAY - 1e-7, 2 * DAY + 65].map(formatClock)).toEqual([
    '4:05',
    '1:04:05',
    'Day 2, 0:00:00',
    'Day 3, 0:01:05',
  ]);
});
