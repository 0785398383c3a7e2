import { subtract } from '../geometry/vector.ts';
import { sharedArray } from '../parallel/shared-memory.ts';
import type { LengthUnit } from '../settings/choices.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import { inOrder, scaling, transformPoints, translation, turning, UPRIGHT } from './affine.ts';
import { boundsOf } from './measure.ts';
import type { Mesh, Model, Placement } from './types.ts';

const METRES_PER_UNIT: Record<LengthUnit, number> = { m: 1, cm: 0.01, mm: 0.001, ft: 0.3048, in: 0.0254 };

export async function placeModel(model: Model, settings: ResolvedSettings): Promise<Placement> {
  const size = subtract(model.bounds.max, model.bounds.min);
  const lowest = model.bounds.min.map(Math.abs);
  const guessedUp =
    size[1] < size[2] || (lowest[1] < 0.01 * size[1] && lowest[2] > 0.1 * size[2]) ? 'y' : 'z';
  const up = settings.up ?? guessedUp;
  const height = size['xyz'.indexOf(up.slice(-1))];
  const guessedUnits = height > 2500 ? 'mm' : height > 250 ? 'cm' : 'm';
  const units = settings.units ?? guessedUnits;
  const factor = settings.height === undefined ? METRES_PER_UNIT[units] : settings.height / height;
  const turned = inOrder(UPRIGHT[up], scaling(factor), turning(-(settings.heading ?? 0)));
  const { min, max } = boundsOf(model, turned);
  const shift = translation([
    -(min[0] + max[0]) / 2,
    -(min[1] + max[1]) / 2,
    -min[2] - (settings.ground ?? 0),
  ]);
  const modelToLocal = inOrder(turned, shift);
  const { origin } = settings;
  return {
    modelToLocal,
    up,
    units,
    guessed: { up: guessedUp, units: guessedUnits },
    bounds: boundsOf(model, modelToLocal),
    georeference: origin ? { ...origin, altitude: origin.altitude ?? null, source: 'origin' } : null,
    warnings: [],
  };
}

/** The model in the local frame, where float32 keeps a tenth of a millimetre for a kilometre around. */
export function localMesh(model: Model, { modelToLocal }: Placement): Mesh {
  const positions = sharedArray(Float32Array, model.positions.length);
  transformPoints(modelToLocal, model.positions, positions);
  const indices = sharedArray(Uint32Array, model.indices.length);
  indices.set(model.indices);
  return { positions, indices };
}
