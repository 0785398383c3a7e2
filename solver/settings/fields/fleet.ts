import { ALGORITHMS, SEPARATION_METHODS } from '../choices.ts';
import { choiceField, limitField, numberField, optionalNumberField } from '../field.ts';

export const MOST_DRONES = 50;

export const fleetFields = {
  endurance: limitField(
    { unit: 's', min: 30, max: 86400 },
    {
      label: 'Endurance',
      help: 'Usable flight time on one battery, with the landing reserve already taken off.',
      step: 'fleet',
      stage: 'routes',
      main: true,
      otherwise: "the aircraft's",
    },
  ),
  turnaround: numberField(
    180,
    { unit: 's', min: 1, max: 7200 },
    {
      label: 'Turnaround',
      help: 'The time on the pad to change a battery.',
      step: 'fleet',
      stage: 'routing',
      main: true,
    },
  ),
  separation: limitField(
    { unit: 'm', min: 1, max: 100 },
    {
      label: 'Separation',
      help: 'The least distance between two drones.',
      step: 'fleet',
      stage: 'routes',
      main: true,
      otherwise: '5 m',
    },
  ),
  drones: optionalNumberField(
    { unit: '', min: 1, max: MOST_DRONES, whole: true },
    {
      label: 'Drones',
      help: 'Fixes the fleet, and keeps the views as fresh as it can. The plan carries the latencies that it meets. A survey is split among them.',
      step: 'fleet',
      stage: 'routing',
      main: true,
      otherwise: 'the fewest that meet every latency; one for a survey',
    },
  ),
  separateBy: choiceField(undefined, SEPARATION_METHODS, {
    label: 'Keep drones apart by',
    help: 'Distance gives each drone its own part of the building. Timing also lets them share airspace in turn, where that saves a drone.',
    step: 'fleet',
    stage: 'routing',
    otherwise: 'distance wherever it can be done; timing if a timing margin is given',
  }),
  timingMargin: optionalNumberField(
    { unit: 's', min: 0, max: 300 },
    {
      label: 'Timing margin',
      help: 'How far two drones that share airspace may be out of step. It is raised to cover the drift that the reserve allows.',
      step: 'fleet',
      stage: 'routing',
      otherwise: '15 s',
    },
  ),
  reserve: optionalNumberField(
    { unit: '%', min: 0, max: 100 },
    {
      label: 'Time reserve',
      help: 'Slack for wind and slow legs. Every limit holds whether a sortie is on time or this much longer.',
      step: 'fleet',
      stage: 'routes',
      otherwise: '10%',
    },
  ),
  photoTime: numberField(
    2,
    { unit: 's', min: 2, max: 60 },
    {
      label: 'Photo time',
      help: 'The stop at each viewpoint, to settle and shoot.',
      step: 'fleet',
      stage: 'routes',
    },
  ),
  shift: numberField(
    28800,
    { unit: 's', min: 60, max: 604800 },
    {
      label: 'Shift',
      help: 'The working time that the launch timetable covers.',
      step: 'fleet',
      stage: 'verify',
    },
  ),
  chargeTime: optionalNumberField(
    { unit: 's', min: 60, max: 86400 },
    {
      label: 'Charging time',
      help: 'The time to cool and recharge one battery.',
      step: 'fleet',
      stage: 'verify',
      otherwise: "the aircraft's",
    },
  ),
  algorithm: choiceField(undefined, ALGORITHMS, {
    label: 'Algorithm',
    help: "The routing method. All but best and exact are the paper's; exact takes routing instances only.",
    step: 'fleet',
    stage: 'routing',
    otherwise: 'best',
  }),
  timeLimit: optionalNumberField(
    { unit: 's', min: 0.1, max: 86400 },
    {
      label: 'Search time',
      help: 'Searches for this long instead of on a fixed budget. The plan may then differ from run to run.',
      step: 'fleet',
      stage: 'routing',
      otherwise: 'a fixed budget',
    },
  ),
};
