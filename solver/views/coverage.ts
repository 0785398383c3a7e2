import { distance, type Vec3 } from '../geometry/vector.ts';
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

/** A ray is its unit direction, its cosine to the normal, and its nearness. */
const RAY_WORDS = 5;
const rays = new Float64Array(RAY_WORDS * MOST_RAYS_PER_SAMPLE);

/** The measure of Smith, Moehrle, Goesele and Heidrich (2018), for one point and the cameras that see it. */
export function reconstructability(
  { position, normal }: OrientedPoint,
  cameras: readonly Vec3[],
  farthestM: number,
): number {
  const end = RAY_WORDS * Math.min(cameras.length, MOST_RAYS_PER_SAMPLE);
  let total = 0;
  for (let at = 0; at < end; at += RAY_WORDS) {
    const camera = cameras[at / RAY_WORDS];
    const reach = distance(camera, position);
    const x = (rays[at] = (camera[0] - position[0]) / reach);
    const y = (rays[at + 1] = (camera[1] - position[1]) / reach);
    const z = (rays[at + 2] = (camera[2] - position[2]) / reach);
    const cosine = (rays[at + 3] = x * normal[0] + y * normal[1] + z * normal[2]);
    const nearness = (rays[at + 4] = Math.max(0, 1 - reach / farthestM));
    for (let other = 0; other < at; other += RAY_WORDS) {
      const weight = weightAtCosine(x * rays[other] + y * rays[other + 1] + z * rays[other + 2]);
      total += weight * Math.min(nearness, rays[other + 4]) * Math.min(cosine, rays[other + 3]);
    }
  }
  return total;
}

/** The photos that show each of `count` points. */
function viewsByPoint(
  count: number,
  photos: readonly Photo[],
): Pick<SurfaceCoverage, 'firstView' | 'viewpoints'> {
  const firstView = new Uint32Array(count + 1);
  for (const { samples } of photos)
    for (let entry = 0; entry < samples.length; entry++) firstView[samples[entry] + 1]++;
  for (let point = 0; point < count; point++) firstView[point + 1] += firstView[point];
  const viewpoints = new Uint16Array(firstView[count]);
  const next = firstView.slice();
  for (const [view, { samples }] of photos.entries())
    for (let entry = 0; entry < samples.length; entry++) viewpoints[next[samples[entry]]++] = view;
  return { firstView, viewpoints };
}

/** The visible samples come first, in their own order, and then the unviewable ones. */
export function surfaceCoverage(
  { visible, unviewable, optics }: SampledSubject,
  photos: readonly Photo[],
): SurfaceCoverage {
  const count = visible.count + unviewable.length;
  const { firstView, viewpoints } = viewsByPoint(count, photos);
  const [positions, normals] = [new Float32Array(3 * count), new Float32Array(3 * count)];
  const gsd = new Float32Array(count).fill(Infinity);
  const scores = new Float32Array(count);
  const unseenReason = new Int8Array(count);

  positions.set(visible.positions);
  normals.set(visible.normals);
  for (let sample = 0; sample < visible.count; sample++) {
    const point = sampleAt(visible, sample);
    const cameras: Vec3[] = [];
    let nearestM = Infinity;
    for (let entry = firstView[sample]; entry < firstView[sample + 1]; entry++) {
      const { position } = photos[viewpoints[entry]];
      cameras.push(position);
      nearestM = Math.min(nearestM, distance(position, point.position));
    }
    gsd[sample] = optics.gsdPerMetre * nearestM;
    scores[sample] = reconstructability(point, cameras, FARTHEST_IN_STANDOFFS * optics.standoffM);
    unseenReason[sample] = cameras.length > 0 ? -1 : 0;
  }
  for (const [index, { position, normal, viewability }] of unviewable.entries()) {
    positions.set(position, 3 * (visible.count + index));
    normals.set(normal, 3 * (visible.count + index));
    unseenReason[visible.count + index] = viewability === Viewability.noAirspace ? 1 : 2;
  }
  const spacingM = Math.sqrt(visible.areaM2);
  return {
    positions,
    normals,
    spacingM,
    firstView,
    viewpoints,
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
  // Many points are in the very same photos.
  const known = new Map<string, number>();
  return gsd.map((_, point) => {
    const views: number[] = [];
    for (let entry = firstView[point]; entry < firstView[point + 1]; entry++) views.push(viewpoints[entry]);
    if (views.length === 0) return Infinity;
    const key = String.fromCharCode(...views);
    const age = known.get(key) ?? ageOf(views);
    known.set(key, age);
    return age;
  });
}

function median(values: number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1] ?? 0;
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
