import { crewFigures } from '../plan/crew-figures.ts';
import type { Plan } from '../plan/plan.ts';
import { timetable } from '../plan/timetable.ts';
import { offsetText } from '../review/findings.ts';
import { skippedLines } from '../review/flights.ts';
import { hasGaps, type Review } from '../review/review.ts';
import { latencyText, numberRanges, percent, sortieText, timeText } from '../review/wording.ts';
import { formatDuration } from '../settings/duration.ts';
import { counted } from '../text/counted.ts';
import { excerpt } from '../text/decode.ts';
import { section } from './summary.ts';

const FLIGHTS_SHOWN = 12;

function flightLines({ flights }: Review): string[] {
  const lines = flights
    .slice(0, FLIGHTS_SHOWN)
    .flatMap((flight, index) =>
      section(`Flight ${index + 1}`, [`${flight.name}; ${sortieText(flight)}`, timeText(flight) ?? false]),
    );
  return flights.length > FLIGHTS_SHOWN
    ? [...lines, ...section('', [`and ${flights.length - FLIGHTS_SHOWN} more flights`])]
    : lines;
}

function gapLines(review: Review, refly: Plan | undefined): string[] {
  if (!hasGaps(review)) return ['none'];
  if (!refly) return ['not planned: --out DIR writes DIR/refly/plan.json'];
  const { flights = 1, airSeconds } = crewFigures(refly, timetable(refly));
  const flying = `${counted(refly.viewpoints.length, 'photo')} in ${counted(flights, 'flight')}, ${formatDuration(airSeconds)} in the air`;
  return [`${flying}, to reach ${percent(refly.coverage?.coveredShare ?? 0)}; all checks pass`];
}

export function reviewSummary({ viewpoints, limits }: Plan, review: Review, refly: Plan | undefined): string {
  const {
    photos,
    unplanned,
    missed,
    coverage,
    plannedCoverage: planned,
    latency,
    nearestToModel,
    nearestBetweenDrones,
    offset,
  } = review;
  const told = (label: string, lines: readonly string[]): string[] =>
    lines.map((line) => `${label}: ${excerpt(line, 600)}`);
  return [
    ...flightLines(review),
    ...section('Photos', [
      `${photos}, of ${viewpoints.length - missed.length} of the ${counted(viewpoints.length, 'viewpoint')}` +
        (unplanned > 0 ? `; ${unplanned} unplanned` : ''),
      missed.length > 0 && `missed, counting from 1: ${numberRanges(missed)}`,
    ]),
    ...section('Coverage', [
      `${percent(coverage.coveredShare)} of the surface in ${coverage.wantedViews} or more photos (planned ${percent(planned.coveredShare)})`,
      `median ${coverage.medianGsd.toFixed(2)} cm/px (${planned.medianGsd.toFixed(2)}), ` +
        `reconstructability ${coverage.medianReconstructability.toFixed(1)} (${planned.medianReconstructability.toFixed(1)})`,
    ]),
    ...section('Latency', latency ? [latencyText(latency)] : []),
    ...section('Nearest', [
      nearestToModel !== null &&
        `${nearestToModel.metres.toFixed(1)} m to the model (clearance ${limits.clearance} m)`,
      nearestBetweenDrones !== null &&
        `${nearestBetweenDrones.metres.toFixed(1)} m between drones (separation ${limits.separation ?? 0} m)`,
    ]),
    ...section('Offset', offset ? [offsetText(offset)] : []),
    ...section('Gaps', gapLines(review, refly)),
    ...told('Skipped', skippedLines(review.skipped)),
    ...told('Note', review.notes),
    ...told('Warning', [
      ...review.warnings,
      ...(refly?.warnings.map((warning) => `For the gaps: ${warning}`) ?? []),
    ]),
  ].join('\n');
}
