import { InputError } from '../errors.ts';
import { grow, sizeOf } from '../geometry/bounds.ts';
import { vectorAt, type Bounds, type Vec3 } from '../geometry/vector.ts';
import type { Quality } from '../settings/choices.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import { thin } from './nearby.ts';
import type { CandidateParameters } from './parameters.ts';
import { isUsable, type SampledSubject } from './sampled-subject.ts';

const MOST_POSITIONS = 60_000;
const MOST_LATTICE_POINTS = 30_000_000;

export function toMillimetres([x, y, z]: Vec3): Vec3 {
  // Adding zero turns -0 into 0, which a file could not tell apart.
  return [Math.round(x * 1000) / 1000 + 0, Math.round(y * 1000) / 1000 + 0, Math.round(z * 1000) / 1000 + 0];
}

function gridTooFine(spacingM: number, excess: number): InputError {
  const workable = Math.ceil(spacingM * Math.cbrt(excess) * 12) / 10;
  return new InputError(
    `A grid of ${spacingM.toFixed(1)} m round this subject is past the limit of ${MOST_POSITIONS} camera positions.`,
    `Give a grid spacing of ${workable} m or more, a longer stand-off, or a smaller subject.`,
    'gridSpacing',
  );
}

/** Refuses a grid that is far too fine, before any ray is cast. */
export function checkGridSize(
  subjectBounds: Bounds,
  standoffM: number,
  settings: SelectionSettings,
  parameters: CandidateParameters,
): void {
  const spacingM = settings.gridSpacing ?? usualGridSpacing(standoffM, settings.quality, parameters);
  const [width, depth, height] = sizeOf(
    grow(subjectBounds, parameters.shellInStandoffs.outer * standoffM + spacingM),
  );
  const points = (width * depth * height) / spacingM ** 3;
  if (points > MOST_LATTICE_POINTS) throw gridTooFine(spacingM, points / MOST_POSITIONS);
}

/** The points of a regular grid that lie about one stand-off from the surface, where a camera may be. */
function gridPositions(sampled: SampledSubject, spacingM: number): Vec3[] {
  const { visible: surface, subject } = sampled;
  const { standoffM } = sampled.optics;
  const { inner, outer } = sampled.parameters.candidates.shellInStandoffs;
  const outerM = outer * standoffM;
  const innerM = Math.min(inner * standoffM, outerM - spacingM);
  const { min, max } = grow(subject.bounds, outerM);
  const counts = sizeOf({ min, max }).map((extent) => Math.floor(extent / spacingM) + 1);
  const origin = min.map((low, axis) => (low + max[axis] - (counts[axis] - 1) * spacingM) / 2);
  const nearestSquared = new Float32Array(counts[0] * counts[1] * counts[2]).fill(Infinity);

  const points = Array.from({ length: surface.count }, (_, sample) => vectorAt(surface.positions, sample));
  for (const point of thin(points, (position) => position, standoffM / 5)) {
    const [x, y, z] = point.map((value, axis) => value - origin[axis]);
    const first = [x, y, z].map((value) => Math.max(0, Math.ceil((value - outerM) / spacingM)));
    const last = [x, y, z].map((value, axis) =>
      Math.min(counts[axis] - 1, Math.floor((value + outerM) / spacingM)),
    );
    for (let layer = first[2]; layer <= last[2]; layer++) {
      for (let row = first[1]; row <= last[1]; row++) {
        const acrossSquared = (layer * spacingM - z) ** 2 + (row * spacingM - y) ** 2;
        if (acrossSquared > outerM ** 2) continue;
        const start = (layer * counts[1] + row) * counts[0];
        for (let column = first[0]; column <= last[0]; column++) {
          const squared = acrossSquared + (column * spacingM - x) ** 2;
          if (squared < nearestSquared[start + column]) nearestSquared[start + column] = squared;
        }
      }
    }
  }

  const positions: Vec3[] = [];
  for (let node = 0; node < nearestSquared.length; node++) {
    const nearestM = Math.sqrt(nearestSquared[node]);
    if (nearestM < innerM || nearestM > outerM) continue;
    const steps = [
      node % counts[0],
      Math.floor(node / counts[0]) % counts[1],
      Math.floor(node / counts[0] / counts[1]),
    ];
    const position = toMillimetres(steps.map((step, axis) => origin[axis] + step * spacingM) as Vec3);
    if (isUsable(sampled, position)) positions.push(position);
  }
  if (positions.length > MOST_POSITIONS) throw gridTooFine(spacingM, positions.length / MOST_POSITIONS);
  return positions;
}

export type SelectionSettings = Pick<ResolvedSettings, 'quality' | 'viewpoints' | 'gridSpacing'>;

function usualGridSpacing(standoffM: number, quality: Quality, parameters: CandidateParameters): number {
  return standoffM / parameters.gridStepsPerStandoff[quality];
}

/** The grid, made finer while it holds fewer than `fewest` positions, unless the operator set its spacing. */
export function candidateGrid(
  sampled: SampledSubject,
  settings: SelectionSettings,
  fewest: number,
): { positions: Vec3[]; spacingM: number } {
  const usualM = usualGridSpacing(sampled.optics.standoffM, settings.quality, sampled.parameters.candidates);
  for (let spacingM = settings.gridSpacing ?? usualM; ; spacingM *= 0.85) {
    const positions = gridPositions(sampled, spacingM);
    const isFinal = settings.gridSpacing !== undefined || spacingM < usualM / 3;
    if (isFinal || positions.length >= fewest) return { positions, spacingM };
  }
}
