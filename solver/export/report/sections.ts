// The tables of the crew briefing.
import { distance } from '../../geometry/vector.ts';
import { formatLatLon, toLatLon } from '../../georef/tangent-plane.ts';
import { patternOf } from '../../plan/pattern.ts';
import type { Plan } from '../../plan/plan.ts';
import { shutterOf } from '../../plan/shutter.ts';
import { spanOf, type Timetable } from '../../plan/timetable.ts';
import { sortiesOf } from '../../plan/track.ts';
import { formatDuration } from '../../settings/duration.ts';
import { counted } from '../../text/counted.ts';
import type { Verification } from '../../verify/check.ts';
import { padOf } from '../footprints.ts';
import { element, type Content, type Markup } from '../markup.ts';
import { returnHeight } from '../mission/return-home.ts';
import { clockNote, clockTime, repeatsText, rounded } from '../wording.ts';
import { facts, figure, pair, section, table } from './html.ts';
import { routePicture, shiftChart, type BriefingMap } from './pictures.ts';

const TIGHTEST_SHOWN = 8;

function metres(value: number): string {
  return `${rounded(value, 1)} m`;
}

function percent(share: number): string {
  return `${rounded(100 * share, 1)}%`;
}

export function routeFigures(plan: Plan, drones: readonly number[], map?: BriefingMap): Markup {
  const credit = map ? ` Map: ${map.attribution}` : '';
  return pair(
    figure(routePicture(plan, drones, 1, map), `From above. Dots are photos; squares are pads.${credit}`),
    figure(routePicture(plan, drones, 2), "From the south. Grey is the subject's extent only."),
  );
}

export function padSection(plan: Plan): Markup {
  const { georeference } = plan;
  const rows = plan.drones.map((drone, index) => {
    const pad = padOf(drone);
    const height = returnHeight(plan, index);
    return [
      index + 1,
      pad && georeference ? formatLatLon(toLatLon(georeference, pad)) : 'not placed',
      pad ? pad.map(metres).join(', ') : 'no pad',
      height === undefined ? element('strong', 'not safe') : metres(height),
    ];
  });
  const residuals = georeference?.residuals?.map((residual) => `${rounded(residual, 2)} m`).join(', ');
  const origin = georeference
    ? `The origin is at ${formatLatLon(georeference)}. Placed by: ${georeference.source}.`
    : 'The plan has no georeference, so no mission can be exported from it.';
  return section('Pads', [
    table(
      ['Drone', 'Latitude, longitude (WGS 84)', 'East, north, up from the origin', 'Return height'],
      rows,
    ),
    element('p', residuals ? `${origin} Residuals: ${residuals}.` : origin, { class: 'quiet' }),
  ]);
}

export function timetableSection(plan: Plan, schedule: Timetable): Markup {
  const { batteries, firstShot } = schedule;
  const rows = patternOf(schedule).map((launch) => {
    const { takeOff, landing, drone, sortie, batteryRule } = launch;
    return [clockTime(takeOff), clockTime(landing), drone + 1, sortie + 1, repeatsText(launch), batteryRule];
  });
  const header = ['Take-off', 'Landed by', 'Drone', 'Sortie', 'Flown', 'Battery'];
  const shutter = shutterOf(plan);
  const lastFirst = firstShot.reduce((latest, time) => Math.max(latest, time), 0);
  const sentences = [
    clockNote(spanOf(plan)),
    shutter ? `Photos are taken on the move: set the shutter to 1/${shutter} s or faster.` : '',
    plan.limits.endurance === null
      ? 'The plan has no battery limit.'
      : `Bring ${counted(batteries, 'charged battery', 'charged batteries')}.`,
    plan.limits.endurance !== null && plan.shift
      ? `Each goes on charge when it comes out, for ${formatDuration(plan.shift.chargeTime)}. Check the charge before every take-off.`
      : '',
    Number.isFinite(lastFirst)
      ? `Every viewpoint has been shot once by ${clockTime(lastFirst)}.`
      : 'The shift ends before every viewpoint has been shot.',
  ];
  const content = [
    element('p', sentences.filter(Boolean).join(' ')),
    figure(shiftChart(plan, schedule), 'Each bar is a flight, with the number of its battery.'),
    table(header, rows),
  ];
  return section('Timetable and batteries', content, true);
}

export function limitSection({ limits, ground }: Plan): Markup {
  const { maxAltitude, endurance, separation, keepOuts, geofence } = limits;
  const datum = ground ? 'above the ground' : 'above the origin';
  const ceiling = ground?.ceiling ?? maxAltitude;
  const airspace = facts([
    ['Clearance', metres(limits.clearance)],
    ['Height error allowed for', percent(limits.heightError ?? 0)],
    [`Floor, ${datum}`, metres(ground?.floor ?? limits.minAltitude)],
    [`Ceiling, ${datum}`, ceiling === null ? 'none' : metres(ceiling)],
    ['Open sky above', limits.underOverhangs ? 'not kept' : 'always'],
    ['Separation', separation === null ? 'not kept' : metres(separation)],
    ['Keep-out volumes', keepOuts.map(({ name, shape }) => name || shape).join(', ') || 'none'],
    ['Geofence', geofence ? counted(geofence.length, 'corner') : 'none'],
  ]);
  const aircraft = facts([
    ['Speed', `${limits.speed} m/s`],
    ['Climb, descent', `${limits.climbRate} m/s, ${limits.descentRate} m/s`],
    [
      'Acceleration, jerk',
      `${limits.acceleration} m/s², ${limits.jerk === undefined ? 'none' : `${limits.jerk} m/s³`}`,
    ],
    ['Time reserve', percent(limits.reserve)],
    ['Timing margin', formatDuration(limits.timingMargin)],
    ['Endurance', endurance === null ? 'no limit' : formatDuration(endurance)],
    ['Battery change', formatDuration(limits.turnaround)],
  ]);
  return section('Limits', [pair(airspace, aircraft)]);
}

export function coverageSection({ coverage, once }: Plan): Content {
  if (!coverage) return undefined;
  const area = (squareMetres: number): string => `${Math.round(squareMetres)}\u00a0m²`;
  const seen = facts([
    ['Surface that can be seen', area(coverage.visibleArea)],
    [`In ${coverage.wantedViews} or more photos`, percent(coverage.coveredShare)],
    ['In any photo', percent(coverage.seenShare)],
    ['Median photos of a surface', rounded(coverage.medianViews, 1)],
    ['Median resolution', `${rounded(coverage.medianGsd, 2)} cm/px`],
    ...(once ? [] : [['Worst age of a surface', formatDuration(coverage.worstAge)] as const]),
  ]);
  const unseen = coverage.unseen
    .filter((cause) => cause.area > 0)
    .map((cause) => [cause.reason, area(cause.area)]);
  return section('Coverage', [pair(seen, unseen.length > 0 && table(['Not photographed', 'Area'], unseen))]);
}

export function freshnessSection(
  plan: Plan,
  { achievedLatency }: Verification,
  { firstShot }: Timetable,
): Markup {
  const tightest = plan.viewpoints
    .map(({ latency }, index) => ({ index, latency, achieved: achievedLatency[index] ?? Infinity }))
    .sort((a, b) => b.achieved / b.latency - a.achieved / a.latency)
    .slice(0, TIGHTEST_SHOWN);
  const rows = tightest.map(({ index, latency, achieved }) => {
    const first = Number.isFinite(firstShot[index]) ? clockTime(firstShot[index]) : 'after the shift';
    return [index + 1, ...[latency, achieved, latency - achieved].map(formatDuration), first];
  });
  return section('Viewpoints with the least time to spare', [
    table(['Viewpoint', 'Allowed between photos', 'Achieved', 'Spare', 'First shot'], rows),
  ]);
}

export function unservedSection({ unserved }: Plan): Content {
  if (unserved.length === 0) return undefined;
  const rows = unserved.map(({ position, reason }) => [position.map(metres).join(', '), reason]);
  return section('Viewpoints that no drone serves', [table(['East, north, up', 'Reason'], rows)], true);
}

export function checkSection({ checks }: Verification): Markup {
  const rows = checks.map(({ name, faults, detail }) => [
    name,
    faults.length === 0 ? 'passed' : faults.join(' '),
    detail,
  ]);
  return section("The verifier's results", [table(['Check', 'Result', 'Measured'], rows)]);
}

export function droneSection(plan: Plan, index: number): Markup {
  const drone = plan.drones[index];
  const sorties = sortiesOf(drone);
  const padZ = padOf(drone)?.[2] ?? 0;
  const rows = (sorties.length > 0 ? sorties : [drone.track]).map((points, sortie) => {
    const legs = points.slice(1).map((point, leg) => distance(points[leg].position, point.position));
    return [
      sorties.length > 0 ? sortie + 1 : 'one lap',
      clockTime(points[points.length - 1].t - points[0].t),
      points.filter((point) => point.photo !== undefined).length,
      `${Math.round(legs.reduce((sum, lengthM) => sum + lengthM, 0))} m`,
      metres(points.reduce((highest, { position }) => Math.max(highest, position[2]), -Infinity) - padZ),
    ];
  });
  return section(`Drone ${index + 1}${plan.once ? '' : `: repeats every ${formatDuration(drone.period)}`}`, [
    plan.drones.length > 1 && routeFigures(plan, [index]),
    table(['Sortie', 'Flight time', 'Photos', 'Distance', 'Highest, above the pad'], rows),
  ]);
}
