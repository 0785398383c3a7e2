import type { Vec3 } from '../geometry/vector.ts';
import type { Placement } from '../model/types.ts';
import { STAGES } from '../parallel/work.ts';
import type { PlanResult } from '../pipeline/results.ts';
import type { CoverageSummary, Plan } from '../plan/plan.ts';
import { timetable } from '../plan/timetable.ts';
import { sortiesOf } from '../plan/track.ts';
import { formatDuration } from '../settings/duration.ts';
import type { Settings } from '../settings/settings.ts';
import { counted } from '../text/counted.ts';
import { excerpt } from '../text/decode.ts';
import type { Verification } from '../verify/check.ts';

const LABEL_WIDTH = 12;
const FAULTS_SHOWN = 5;

function section(label: string, lines: readonly (string | false)[]): string[] {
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
  { bounds, up, units, guessed }: Placement,
  isScaled: boolean,
): string[] {
  const size = bounds.max.map((high, axis) => (high - bounds.min[axis]).toFixed(1)).join(' x ');
  const residual =
    georeference?.residuals && `; worst residual ${Math.max(...georeference.residuals).toFixed(2)} m`;
  return section('Model', [
    `${model?.name}: ${size} m, ${up} up, ${isScaled ? 'scaled to that height' : `in ${units}`} ` +
      `(guessed: ${guessed.up} up, in ${guessed.units})`,
    georeference
      ? `at ${georeference.latitude.toFixed(7)}, ${georeference.longitude.toFixed(7)} (${georeference.source}${residual ?? ''})`
      : 'not georeferenced, so no mission can be exported',
  ]);
}

function coverageLines(coverage: CoverageSummary): string[] {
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
    `no photographed surface gets older than ${formatDuration(worstAge)}`,
    ...coverage.unseen.map(({ reason, area }) => area >= 1 && `${area.toFixed(0)} m² unseen. ${reason}.`),
  ]);
}

function fleetLines({ drones, fleet, viewpoints }: Plan): string[] {
  if (!fleet) return [];
  const { lowerBound, stretch, algorithm } = fleet;
  const isMissed = viewpoints.some((view) => view.requestedLatency !== undefined);
  const bound = drones.length <= lowerBound ? ', and no fewer can do it' : `; at least ${lowerBound}`;
  return section('Fleet', [
    `${counted(drones.length, 'drone')}${isMissed ? '' : bound} (${algorithm})`,
    isMissed
      ? `the latencies asked for are missed by a factor of ${stretch.toFixed(2)}; the plan carries those that it meets`
      : `every latency is met; the tightest uses ${percent(stretch)} of its limit`,
    ...drones.map((drone, index) => {
      const photos = drone.track.filter((point) => point.photo !== undefined).length;
      const sorties = sortiesOf(drone);
      const flights =
        sorties.length > 0
          ? `, ${counted(sorties.length, 'sortie')} from ${place(sorties[0][0].position)}`
          : '';
      return `drone ${index + 1}: ${counted(photos, 'photo')} every ${formatDuration(drone.period)}${flights}`;
    }),
  ]);
}

function batteryLines(plan: Plan): string[] {
  const { endurance, turnaround } = plan.limits;
  if (endurance === null) return section('Batteries', ['not planned: the drones never land']);
  const { batteries, launches, firstShot } = timetable(plan);
  const last = Math.max(...firstShot);
  return section('Batteries', [
    `flights of up to ${formatDuration(endurance)}, and ${formatDuration(turnaround)} on the pad between them`,
    `a shift of ${formatDuration(plan.shift?.length ?? 0)} takes ` +
      `${counted(batteries, 'battery', 'batteries')} and ${counted(launches.length, 'launch', 'launches')}`,
    last < Infinity
      ? `every viewpoint is first shot within ${formatDuration(last)}`
      : 'the shift ends before every viewpoint is shot',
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
  const latencies = plan.viewpoints.map((view) => view.latency);
  const mean = latencies.reduce((sum, latency) => sum + latency, 0) / latencies.length;
  const [least, most] = [Math.min(...latencies), Math.max(...latencies)].map(formatDuration);
  return [
    ...modelLines(plan, placement, height !== undefined),
    ...section('Views', [
      `${counted(latencies.length, 'viewpoint')}; latencies from ${least} to ${most}, ${formatDuration(mean)} on average`,
    ]),
    ...section(
      'Not served',
      plan.unserved.map(({ position, reason }) => `${place(position)}: ${reason}`),
    ),
    ...(plan.coverage ? coverageLines(plan.coverage) : []),
    ...fleetLines(plan),
    ...batteryLines(plan),
    ...separationLines(plan),
    ...section('Checks', [
      `all ${verification.checks.length} passed, with a time reserve of ${Math.round(100 * plan.limits.reserve)}%`,
    ]),
    ...section('Time', [STAGES.map((stage) => `${stage} ${timings[stage].toFixed(2)} s`).join(', ')]),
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
