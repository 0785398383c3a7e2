// What was really flown and shot, against a plan. Indices count from 0, lengths are metres and times seconds.
import type { MeshBVH } from 'three-mesh-bvh';
import { length, type Vec3 } from '../geometry/vector.ts';
import type { Work } from '../parallel/work.ts';
import type { CoverageSummary, Plan } from '../plan/plan.ts';
import type { Quality } from '../settings/choices.ts';
import { summariseCoverage, surfaceAges, surfaceCoverage, type SurfaceCoverage } from '../views/coverage.ts';
import type { Photo } from '../views/objective.ts';
import type { SampledSubject } from '../views/sampled-subject.ts';
import { nearestBetweenDrones, nearestToModel, type Approach } from './approaches.ts';
import { reviewNotes, reviewWarnings } from './findings.ts';
import { flightsOf, startOf } from './flights.ts';
import type { FlownSortie } from './flown-sortie.ts';
import { achievedLatencies, type Latencies } from './latency.ts';
import type { PlacedFlight, TakenPhoto } from './place-flight.ts';
import { distinctViews, shownBy, type AimedPhoto } from './real-coverage.ts';
import type { Flown, Recording, SkippedFile } from './recording.ts';
import { leastBy } from './statistics.ts';

export interface FlightSummary {
  name: string;
  source: Recording['source'];
  /** ISO 8601, with no zone where the source has none. */
  start?: string;
  photos: number;
  /** From take-off to landing, where there is a log. */
  flownSeconds?: number;
  sortie?: FlownSortie;
  /** East, north and up: flown less planned, over all its photos. */
  offset?: Vec3;
}

export interface Review {
  /** How many were taken at the site, each counted once. */
  photos: number;
  /** The viewpoints with no photo, in order. */
  missed: number[];
  /** The share of the visible surface that is in the wanted number of photos, and what the plan's own would give. */
  coveredShare: number;
  plannedCoveredShare: number;
  /** Photos that no viewpoint asked for. They count towards the coverage. */
  unplanned: number;
  coverage: Omit<CoverageSummary, 'worstAge'>;
  plannedCoverage: Omit<CoverageSummary, 'worstAge'>;
  /** Null for a survey. */
  latency: Latencies | null;
  nearestToModel: Approach | null;
  nearestBetweenDrones: Approach | null;
  /** The largest steady offset of any flight. */
  offset: Vec3 | null;
  flights: FlightSummary[];
  taken: (TakenPhoto & { flight: number })[];
  skipped: SkippedFile[];
  warnings: string[];
  notes: string[];
}

/** A review, with what draws it and what the gaps are planned from. */
export interface ReviewResult {
  review: Review;
  flights: PlacedFlight[];
  /** The photos that count towards coverage. `surface` has their indices. */
  views: AimedPhoto[];
  surface: SurfaceCoverage;
}

export interface ReviewedSite {
  plan: Plan;
  sampled: SampledSubject;
  quality: Quality;
  index: MeshBVH;
}

/** Photos that are all taken fall short of the plan's coverage by less than this, from small errors of place and aim. */
export const COVERAGE_TOLERANCE = 0.02;

/** Whether a viewpoint was missed, or the photos fall short of the plan's coverage. */
export function hasGaps({ missed, coveredShare, plannedCoveredShare }: Review): boolean {
  return missed.length > 0 || coveredShare < plannedCoveredShare - COVERAGE_TOLERANCE;
}

export function coverageOf(
  photos: readonly Photo[],
  { sampled, quality }: Pick<ReviewedSite, 'sampled' | 'quality'>,
) {
  const surface = surfaceCoverage(sampled, photos);
  const { worstAge: _worstAge, ...coverage } = summariseCoverage(
    sampled,
    surface,
    surfaceAges(surface, () => 0),
    quality,
  );
  return { surface, coverage };
}

function summaryOf(flight: PlacedFlight): FlightSummary {
  const { name, source, clock, track, photos, sortie, offset } = flight;
  const date = new Date(1000 * startOf(flight)).toISOString().slice(0, 19);
  return {
    name,
    source,
    start: clock === 'boot' || startOf(flight) === 0 ? undefined : date + (clock === 'utc' ? 'Z' : ''),
    photos: photos.length,
    flownSeconds: track.length > 0 ? track[track.length - 1].t - track[0].t : undefined,
    sortie,
    offset,
  };
}

export async function reviewFlights(site: ReviewedSite, flown: Flown, work: Work): Promise<ReviewResult> {
  const { plan, sampled, index } = site;
  const { standoffM } = sampled.optics;
  const { flights, skipped, notes, warnings } = flightsOf(plan, flown, standoffM);
  const taken = flights.flatMap(({ photos }, flight) => photos.map((photo) => ({ ...photo, flight })));
  const shot = new Set(taken.map(({ viewpoint }) => viewpoint));

  work.onProgress?.({ stage: 'views', fraction: 0.5, detail: 'Casting rays from the photos' });
  const views = distinctViews(taken, plan.viewpoints, standoffM);
  const { surface, coverage } = coverageOf(await shownBy(views, sampled, sampled.visible, work), site);
  const planned = coverageOf(await shownBy(plan.viewpoints, sampled, sampled.visible, work), site).coverage;
  const found = {
    latency: plan.once ? null : achievedLatencies(plan, flights),
    nearestToModel: nearestToModel(flights, index, plan.limits),
    nearestBetweenDrones: nearestBetweenDrones(flights),
  };
  const review: Review = {
    photos: taken.length,
    missed: [...plan.viewpoints.keys()].filter((viewpoint) => !shot.has(viewpoint)),
    coveredShare: coverage.coveredShare,
    plannedCoveredShare: planned.coveredShare,
    unplanned: taken.filter(({ viewpoint }) => viewpoint === undefined).length,
    coverage,
    plannedCoverage: planned,
    ...found,
    offset:
      leastBy(
        flights.flatMap(({ offset }) => (offset ? [offset] : [])),
        (offset) => -length(offset),
      ) ?? null,
    flights: flights.map(summaryOf),
    taken,
    skipped,
    warnings: [...new Set([...reviewWarnings(plan, { flights, ...found }), ...warnings])],
    notes: [...reviewNotes(plan, flights), ...notes],
  };
  return { review, flights, views, surface };
}
