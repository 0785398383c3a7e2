import { distance, dot, normalize, subtract, type Vec3 } from '../geometry/vector.ts';
import type { CoverageSummary } from '../plan/plan.ts';
import type { Quality } from '../settings/choices.ts';
import { weightAtCosine, type Photo } from './objective.ts';
import type { SampledSubject } from './sampled-subject.ts';
import { sampleAt, type OrientedPoint } from './surface.ts';
import { Viewability } from './viewability.ts';

/** Points spread over the subject, and how the photos show each. Point `i` is one side of the surface. */
export interface SurfaceCoverage {
  positions: Float32Array;
  normals: Float32Array;
  /** The usual distance between neighbouring points, in metres. */
  spacingM: number;
  /** Point `i` is in the photos of `viewpoints[firstView[i]]` up to, but without, `viewpoints[firstView[i + 1]]`. */
  firstView: Uint32Array;
  viewpoints: Uint16Array;
  /** Centimetres a pixel in the sharpest photo; Infinity where there is none. */
  gsd: Float32Array;
  /** The measure of Smith and others (2018): 3 or more reconstructs well. */
  reconstructability: Float32Array;
  /** For points in no photo, an index into the summary's `unseen`; otherwise -1. */
  unseenReason: Int8Array;
}

const UNSEEN_REASONS = [
  'No chosen view shows it: it is in a narrow recess, or the number of viewpoints is capped',
  'No permitted airspace faces it: the clearance, floor, ceiling, a keep-out volume or the fence is in the way',
  'It faces further down than the gimbal can look up',
  'It is inside the model, or covered by other parts',
];

/** Smith and others weigh distance against 80 m in scenes photographed from about 20 m; the ratio carries over. */
const FARTHEST_IN_STANDOFFS = 4;
const MOST_RAYS_PER_SAMPLE = 32;

/** The measure of Smith, Moehrle, Goesele and Heidrich (2018), for one point and the cameras that see it. */
export function reconstructability(
  { position, normal }: OrientedPoint,
  cameras: readonly Vec3[],
  farthestM: number,
): number {
  const rays = cameras.slice(0, MOST_RAYS_PER_SAMPLE).map((camera) => {
    const direction = normalize(subtract(camera, position));
    return { direction, reach: distance(camera, position), cosine: dot(direction, normal) };
  });
  let total = 0;
  for (const [index, one] of rays.entries()) {
    for (let earlier = 0; earlier < index; earlier++) {
      const other = rays[earlier];
      const nearness = Math.max(0, 1 - Math.max(one.reach, other.reach) / farthestM);
      total +=
        weightAtCosine(dot(one.direction, other.direction)) * nearness * Math.min(one.cosine, other.cosine);
    }
  }
  return total;
}

/** The visible samples come first, in their own order, and then the unviewable ones. */
export function surfaceCoverage(
  { visible, unviewable, optics }: SampledSubject,
  photos: readonly Photo[],
): SurfaceCoverage {
  const points = [
    ...Array.from({ length: visible.count }, (_, sample) => sampleAt(visible, sample)),
    ...unviewable,
  ];
  const viewsOf = points.map((): number[] => []);
  for (const [view, { samples }] of photos.entries())
    for (const sample of samples) viewsOf[sample].push(view);

  const firstView = new Uint32Array(points.length + 1);
  const gsd = new Float32Array(points.length);
  const scores = new Float32Array(points.length);
  const unseenReason = new Int8Array(points.length);
  for (const [index, point] of points.entries()) {
    const cameras = viewsOf[index].map((view) => photos[view].position);
    firstView[index + 1] = firstView[index] + cameras.length;
    gsd[index] = optics.gsdPerMetre * Math.min(...cameras.map((camera) => distance(camera, point.position)));
    scores[index] = reconstructability(point, cameras, FARTHEST_IN_STANDOFFS * optics.standoffM);
    if (index < visible.count) unseenReason[index] = cameras.length > 0 ? -1 : 0;
    else
      unseenReason[index] = unviewable[index - visible.count].viewability === Viewability.noAirspace ? 1 : 2;
  }
  return {
    positions: Float32Array.from(points.flatMap((point) => point.position)),
    normals: Float32Array.from(points.flatMap((point) => point.normal)),
    spacingM: Math.sqrt(visible.areaM2),
    firstView,
    viewpoints: Uint16Array.from(viewsOf.flat()),
    gsd,
    reconstructability: scores,
    unseenReason,
  };
}

/** For each point, `ageOf` the viewpoints that show it; Infinity where none does. */
export function surfaceAges(
  { firstView, viewpoints, gsd }: SurfaceCoverage,
  ageOf: (views: number[]) => number,
): Float32Array {
  return gsd.map((_, point) => {
    const views = [...viewpoints.subarray(firstView[point], firstView[point + 1])];
    return views.length > 0 ? ageOf(views) : Infinity;
  });
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1] ?? 0;
}

export function summariseCoverage(
  sampled: SampledSubject,
  surface: SurfaceCoverage,
  ages: Float32Array,
  quality: Quality,
): CoverageSummary {
  const wantedViews = sampled.parameters.objective.wantedViews[quality];
  const { count, areaM2 } = sampled.visible;
  // The views were fitted to the even samples, which would overstate the coverage.
  const heldOut = count > 1 ? Array.from({ length: count >> 1 }, (_, index) => 2 * index + 1) : [0];
  const viewCounts = heldOut.map((point) => surface.firstView[point + 1] - surface.firstView[point]);
  const shareWith = (views: number): number =>
    viewCounts.filter((found) => found >= views).length / heldOut.length;
  const unviewableArea = (reason: number): number =>
    areaM2 * surface.unseenReason.filter((found) => found === reason).length;
  const unseenAreas = [
    count * areaM2 * (1 - shareWith(1)),
    unviewableArea(1),
    unviewableArea(2),
    sampled.enclosedAreaM2,
  ];

  return {
    visibleArea: count * areaM2,
    wantedViews,
    coveredShare: shareWith(wantedViews),
    seenShare: shareWith(1),
    medianViews: median(viewCounts),
    medianGsd: median(heldOut.map((point) => surface.gsd[point]).filter(Number.isFinite)),
    medianReconstructability: median(heldOut.map((point) => surface.reconstructability[point])),
    worstAge: ages.reduce((worst, age) => (age < Infinity ? Math.max(worst, age) : worst), 0),
    unseen: UNSEEN_REASONS.map((reason, index) => ({ reason, area: unseenAreas[index] })),
  };
}
