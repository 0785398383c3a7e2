import { clockTime } from '../export/wording.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { Placement } from '../model/types.ts';
import { STAGES } from '../parallel/work.ts';
import type { PlanResult } from '../pipeline/results.ts';
import { crewFigures, minutesOf, type CrewFigures } from '../plan/crew-figures.ts';
import { patternOf } from '../plan/pattern.ts';
import type { CoverageSummary, Plan } from '../plan/plan.ts';
import { shutterOf } from '../plan/shutter.ts';
import { timetable, type Timetable } from '../plan/timetable.ts';
import { sortiesOf } from '../plan/track.ts';
import { formatDuration } from '../settings/duration.ts';
import type { Settings } from '../settings/settings.ts';
import { heightRange } from '../site/ground.ts';
import { counted } from '../text/counted.ts';
import { excerpt } from '../text/decode.ts';
import type { Verification } from '../verify/check.ts';

const LABEL_WIDTH = 12;
const FAULTS_SHOWN = 5;
const LAUNCHES_SHOWN = 4;

export function section(label: string, lines: readonly (string | false)[]): string[] {
  const shown = lines.filter((line) => line !== false);
  return shown.map((line, index) => (index === 0 ? label : '').padEnd(LABEL_WIDTH) + excerpt(line, 400));
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

function place(position: Vec3): string {
  return `(${position.map((value) => value.toFixed(1)).join(', ')})`;
}

function modelLines(
  { model, georeference }: Plan,
  { bounds, up, units, guessed, isStated }: Placement,
  isScaled: boolean,
): string[] {
  const size = bounds.max.map((high, axis) => (high - bounds.min[axis]).toFixed(1)).join(' x ');
  const residual =
    georeference?.residuals && `; worst residual ${Math.max(...georeference.residuals).toFixed(2)} m`;
  return section('Model', [
    `${model?.name}: ${size} m, ${up} up, ${isScaled ? 'scaled to that height' : `in ${units}`} ` +
      `(${isStated ? 'the file states' : 'guessed'}: ${guessed.up} up, in ${guessed.units})`,
    georeference
      ? `at ${georeference.latitude.toFixed(7)}, ${georeference.longitude.toFixed(7)} (${georeference.source}${residual ?? ''})`
      : 'not georeferenced, so no mission can be exported',
  ]);
}

function groundLines({ ground }: Plan): string[] {
  if (!ground) return [];
  const { heights, terrain, floor, ceiling } = ground;
  const { lowest, highest } = heightRange(heights);
  const shift = terrain?.shift
    ? `shifted by ${terrain.shift.toFixed(Math.abs(terrain.shift) < 1 ? 2 : 1)} m to meet the model's base`
    : "at its own heights, as the model's have a stated datum";
  return section('Ground', [
    terrain ? `from ${terrain.name}, ${shift}` : 'from the model',
    `${lowest.toFixed(1)} to ${highest.toFixed(1)} m under the routes, which keep ${floor} to ${ceiling} m above it`,
  ]);
}

function coverageLines(coverage: CoverageSummary, once = false): string[] {
  const {
    coveredShare,
    visibleArea,
    wantedViews,
    medianViews,
    medianGsd,
    medianReconstructability,
    worstAge,
  } = coverage;
  return section('Coverage', [
    `${percent(coveredShare)} of the ${visibleArea.toFixed(0)} m² that can be seen is in ${wantedViews} or more photos`,
    `median: ${counted(medianViews, 'photo')}, ${medianGsd.toFixed(2)} cm/px, reconstructability ${medianReconstructability.toFixed(1)}`,
    !once && `no photographed surface gets older than ${formatDuration(worstAge)}`,
    ...coverage.unseen.map(({ reason, area }) => area >= 1 && `${area.toFixed(0)} m² unseen. ${reason}.`),
  ]);
}

function crewLines({
  span,
  drones,
  flights,
  airSeconds,
  batteries,
  photos,
  finishSeconds,
}: CrewFigures): string[] {
  const figures = [
    counted(drones, 'drone'),
    counted(flights, 'flight'),
    `${minutesOf(airSeconds)} min in the air`,
    ...(batteries === undefined ? [] : [counted(batteries, 'battery', 'batteries')]),
    counted(photos, 'photo'),
  ];
  const over = {
    survey: `for the whole survey, which ends ${formatDuration(finishSeconds)} after the first take-off`,
    shift: `for a shift of ${formatDuration(span.seconds)}`,
    calendar: `every ${formatDuration(span.seconds)}`,
  };
  const unplanned = batteries === undefined && 'batteries are not planned';
  return section('Crew', [figures.join(', '), over[span.kind], unplanned]);
}

function fleetLines({ drones, fleet, viewpoints, once }: Plan): string[] {
  if (!fleet || once) return [];
  const { lowerBound, stretch, algorithm } = fleet;
  const isMissed = viewpoints.some((view) => view.requestedLatency !== undefined);
  const bound = drones.length <= lowerBound ? ', and no fewer can do it' : `; at least ${lowerBound}`;
  return section('Fleet', [
    `${counted(drones.length, 'drone')}${isMissed ? '' : bound} (${algorithm})`,
    isMissed
      ? `the latencies asked for are missed by a factor of ${stretch.toFixed(2)}; the plan carries those that it meets`
      : `every latency is met; the tightest uses ${percent(stretch)} of its limit`,
  ]);
}

function timetableLines(plan: Plan, schedule: Timetable): string[] {
  const pattern = patternOf(schedule);
  const lines = plan.drones.flatMap((drone, index) => {
    const own = pattern.filter((launch) => launch.drone === index);
    const [first] = sortiesOf(drone);
    const repeats = plan.once ? '' : `, every ${formatDuration(drone.period)}`;
    if (!first) return `drone ${index + 1} never lands: a lap${repeats.slice(1)}`;
    const flights = own
      .slice(0, LAUNCHES_SHOWN)
      .map(({ takeOff, landing }) => `${clockTime(takeOff)} for ${formatDuration(landing - takeOff)}`);
    const more = own.length > LAUNCHES_SHOWN ? `, and ${own.length - LAUNCHES_SHOWN} more` : '';
    return [
      `drone ${index + 1}, from ${place(first[0].position)}${repeats}:`,
      `take-off at ${flights.join(', ')}${more}`,
    ];
  });
  const last = Math.max(...schedule.firstShot);
  const firstPass =
    last < Infinity
      ? `every viewpoint is first shot within ${formatDuration(last)}`
      : 'the shift ends before every viewpoint is shot';
  return section('Timetable', [...lines, !plan.once && firstPass]);
}

function viewLines({ viewpoints, once }: Plan): string[] {
  const latencies = viewpoints.map((view) => view.latency);
  const mean = latencies.reduce((sum, latency) => sum + latency, 0) / latencies.length;
  const [least, most] = [Math.min(...latencies), Math.max(...latencies)].map(formatDuration);
  const freshness = once
    ? ', each shot once'
    : `; latencies from ${least} to ${most}, ${formatDuration(mean)} on average`;
  return section('Views', [counted(viewpoints.length, 'viewpoint') + freshness]);
}

function captureLines(plan: Plan): string[] {
  const shutter = shutterOf(plan);
  if (shutter === undefined) return [];
  const photos = plan.drones.flatMap(({ track }) => track.filter(({ photo }) => photo !== undefined));
  const stopping = photos.filter(({ speed }) => speed === undefined).length;
  const between = photos.filter((point) => point.between).length;
  const atCorners = photos.length - between - stopping;
  return section('Capture', [
    `set the shutter to 1/${shutter} s or faster`,
    `on the move at up to ${plan.limits.speed} m/s: ${counted(between, 'photo')} between waypoints, ` +
      `${atCorners} at corners, and ${stopping} at a stop`,
  ]);
}

function separationLines({ limits: { separation, timingMargin }, fleet }: Plan): string[] {
  if (separation === null) return section('Separation', ['not kept: drones may meet']);
  const how = {
    distance: `no two routes come within ${separation} m`,
    timing: `${separation} m, while the drones keep within ${formatDuration(timingMargin)} of each other's schedules`,
    alone: 'one drone needs none',
  };
  const added = fleet?.addedForSeparation ?? 0;
  return section('Separation', [
    how[fleet?.separatedBy ?? 'alone'],
    added > 0 && `it cost ${counted(added, 'more drone')}`,
  ]);
}

export function planSummary(
  { plan, timings, verification }: PlanResult,
  placement: Placement,
  { height }: Settings,
): string {
  const schedule = timetable(plan);
  return [
    ...crewLines(crewFigures(plan, schedule)),
    ...timetableLines(plan, schedule),
    ...modelLines(plan, placement, height !== undefined),
    ...groundLines(plan),
    ...viewLines(plan),
    ...captureLines(plan),
    ...section(
      'Not served',
      plan.unserved.map(({ position, reason }) => `${place(position)}: ${reason}`),
    ),
    ...(plan.coverage ? coverageLines(plan.coverage, plan.once) : []),
    ...fleetLines(plan),
    ...separationLines(plan),
    ...section('Checks', [
      `all ${verification.checks.length} passed, with a time reserve of ${Math.round(100 * plan.limits.reserve)}%`,
    ]),
    ...section('Planning', [STAGES.map((stage) => `${stage} ${timings[stage].toFixed(2)} s`).join(', ')]),
    ...plan.warnings.flatMap((warning) => section('Warning', [warning])),
  ].join('\n');
}

export function verificationSummary({ checks }: Verification): string {
  const lines = checks.flatMap(({ name, faults, detail }) => [
    `${faults.length === 0 ? 'pass' : 'FAIL'}  ${name}${faults.length === 0 ? `: ${detail}` : ''}`,
    ...faults.slice(0, FAULTS_SHOWN).map((fault) => `        ${excerpt(fault, 400)}`),
    ...(faults.length > FAULTS_SHOWN ? [`        and ${faults.length - FAULTS_SHOWN} more`] : []),
  ]);
  return lines.join('\n');
}
