// The crew briefing: one HTML file that needs nothing else, laid out for print.
import { formatLatLon } from '../../georef/tangent-plane.ts';
import { crewFigures } from '../../plan/crew-figures.ts';
import type { Plan } from '../../plan/plan.ts';
import { warningsOf } from '../../plan/read-plan.ts';
import type { Timetable } from '../../plan/timetable.ts';
import { formatDuration } from '../../settings/duration.ts';
import { AIRCRAFT } from '../../settings/presets.ts';
import type { Verification } from '../../verify/check.ts';
import { element, type Markup } from '../markup.ts';
import { HEIGHTS_NOTE, NOT_FLOWN_NOTE, timingCautions } from '../mission/pilot-notes.ts';
import { returnCautions } from '../mission/return-home.ts';
import { list, page, section } from './html.ts';
import type { BriefingMap } from './pictures.ts';
import {
  checkSection,
  coverageSection,
  droneSection,
  freshnessSection,
  limitSection,
  padSection,
  routeFigures,
  timetableSection,
  unservedSection,
} from './sections.ts';

interface ReportInput {
  plan: Plan;
  verification: Verification;
  schedule: Timetable;
  name: string;
  map?: BriefingMap;
}

function subtitle({ aircraft, georeference }: Plan): string {
  const label = Object.entries(AIRCRAFT).find(([name]) => name === aircraft)?.[1].label ?? aircraft;
  return ['Crew briefing', label, georeference && formatLatLon(georeference)].filter(Boolean).join(' · ');
}

function keyFigures(plan: Plan, schedule: Timetable): Markup {
  const { span, drones, flights, airSeconds, batteries, photos, finishSeconds } = crewFigures(plan, schedule);
  const lowerBound = plan.once ? drones : (plan.fleet?.lowerBound ?? drones);
  const spanLabel = { survey: 'Start to finish', shift: 'Shift', calendar: 'Repeats every' }[span.kind];
  const figures: [string, string | number | undefined][] = [
    [lowerBound < drones ? `Drones (at least ${lowerBound})` : 'Drones', drones],
    ['Flights', flights],
    ['Minutes in the air', Math.ceil(airSeconds / 60)],
    ['Batteries', batteries],
    ['Photos', photos],
    [spanLabel, formatDuration(plan.once ? finishSeconds : span.seconds)],
  ];
  const given = figures.filter(([, value]) => value !== undefined);
  const members = given.map(([name, value]) => element('div', [element('dt', name), element('dd', value)]));
  return element('dl', members, { class: 'figures' });
}

function separationRule({ drones, limits, fleet }: Plan): string[] {
  if (drones.length < 2) return [];
  if (limits.separation === null) return ['The plan keeps no separation: the drones may collide.'];
  if (fleet?.separatedBy === 'distance') return [];
  return [
    `The drones share airspace at different times. One that is more than ` +
      `${formatDuration(limits.timingMargin)} off its timetable is no longer separated: keep it on its ` +
      `pad, or take it over by hand.`,
  ];
}

function checklist({ limits }: Plan): string[] {
  return [
    'The outline and the pads lie where they should on a map, and the heading is right.',
    `Nothing that the model lacks (cranes, scaffolds, wires, trees, neighbours) is within ${limits.clearance} m of a route.`,
    'Each aircraft stands on its own pad, at the height that the model has there, with its home point set.',
    'The return height and the failsafes are set, and the notes that came with the mission files are followed.',
    'The file for this drone and sortie is loaded, and the app shows straight legs.',
    'Positioning is good to well within the clearance, and the wind is within the time reserve.',
    'The crew shares one clock, and the flights have the permissions that they need.',
  ];
}

export function reportOf({ plan, verification, schedule, name, map }: ReportInput): string {
  const cautions = [
    NOT_FLOWN_NOTE,
    HEIGHTS_NOTE,
    ...timingCautions(plan),
    ...separationRule(plan),
    ...returnCautions(plan),
    ...warningsOf(plan),
  ];
  const drones = plan.drones.map((_, index) => index);
  const body = element('main', [
    element('h1', name),
    element('p', subtitle(plan), { class: 'quiet' }),
    keyFigures(plan, schedule),
    list(cautions, 'cautions'),
    section('Routes', [routeFigures(plan, drones, map)]),
    padSection(plan),
    section('Before the first take-off', [list(checklist(plan), 'ticks')]),
    timetableSection(plan, schedule),
    drones.map((index) => droneSection(plan, index)),
    limitSection(plan),
    coverageSection(plan),
    !plan.once && freshnessSection(plan, verification, schedule),
    unservedSection(plan),
    checkSection(verification),
  ]);
  return page(`${name}: crew briefing`, body);
}
