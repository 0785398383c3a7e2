// Stands a model up on the ground, in metres, before it is turned to the north.
import { InputError } from '../errors.ts';
import { fromRows, inOrder, translation, type Matrix } from '../geometry/affine.ts';
import { filePoint, toLocal } from '../geometry/frames.ts';
import { lerp, scale, subtract, type Vec3 } from '../geometry/vector.ts';
import type { LengthUnit, UpAxis } from '../settings/choices.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import { guessGround, looseDepthShare } from './guess/ground.ts';
import { sampleSurface, type Sample } from './guess/samples.ts';
import { guessUnits } from './guess/units.ts';
import { axisIndex, guessUp } from './guess/up-axis.ts';
import { LAND_M } from './limits.ts';
import type { Model } from './types.ts';
import { UPRIGHT } from './upright-axes.ts';

/** A model with its up axis settled. Sizes and heights are in the file's units. */
export interface Upright {
  model: Model;
  samples: Sample[];
  up: UpAxis;
  guessed: { up: UpAxis; units: LengthUnit };
  isStated: boolean;
  size: Vec3;
  centre: Vec3;
  warnings: string[];
}

/** An upright model in metres, with the ground at z = 0. It is not yet turned to the north. */
export interface Grounded {
  /** From file coordinates to metres from the middle of the footprint, on the ground. */
  fileToGrounded: Matrix;
  /** That origin, in metres from the file's zero. */
  origin: Vec3;
  sizeM: Vec3;
  groundM: number;
  warnings: string[];
}

function upOf({ bounds, declared = {} }: Model, samples: Sample[]): { up: UpAxis; isSure: boolean } {
  // Photogrammetry programs write a map's own axes into glTF, against its rule that y is up.
  const isNorthing = Math.abs(bounds.min[1]) > Math.max(LAND_M.most, 20 * (bounds.max[1] - bounds.min[1]));
  if (declared.up === 'y' && isNorthing && Math.abs(bounds.min[2]) < LAND_M.most)
    return { up: 'z', isSure: false };
  if (declared.up === 'y' && declared.place) {
    const { up, isSure } = guessUp(samples, bounds);
    return up === 'z' && isSure ? { up, isSure: false } : { up: 'y', isSure: up === 'y' };
  }
  // Every program that writes an offset for a map writes z up.
  const stated = declared.up ?? (declared.place ? 'z' : undefined);
  if (stated) return { up: stated, isSure: true };
  return declared.likelyUp ? { up: declared.likelyUp, isSure: false } : guessUp(samples, bounds);
}

export function standUp(
  model: Model,
  settings: Pick<ResolvedSettings, 'up'>,
  statedUnits?: LengthUnit,
): Upright {
  const { bounds, declared = {} } = model;
  const samples = sampleSurface(model);
  if (samples.length === 0) {
    const cause = `${model.name} has no surface to measure: its faces have no area, or its coordinates are enormous.`;
    throw new InputError(cause, 'Export the model again.');
  }
  const guess = upOf(model, samples);
  const up = settings.up ?? guess.up;
  const corners = [bounds.min, bounds.max].map((corner) => toLocal(UPRIGHT[up], filePoint(corner)));
  const size = subtract(corners[1], corners[0]).map(Math.abs) as Vec3;
  const units = statedUnits ?? declared.likelyUnits ?? guessUnits(samples, axisIndex(up), size);

  const warnings: string[] = [];
  if (!settings.up && !(guess.isSure && (up === 'y' || up === 'z'))) {
    warnings.push(
      `The up axis is guessed to be ${up}. Check that the model stands upright, or give the axis.`,
    );
  }
  const centre = lerp(corners[0], corners[1], 0.5);
  const isStated = statedUnits !== undefined && guess.isSure && (declared.up ?? declared.place) !== undefined;
  return { model, samples, up, guessed: { up: guess.up, units }, isStated, size, centre, warnings };
}

/** `metres` are those in one unit of the file, level and upwards. */
export function setOnGround(upright: Upright, metres: [number, number], givenGroundM?: number): Grounded {
  const { model, samples, up, size, centre } = upright;
  const [level, upwards] = metres;
  const sizeM: Vec3 = [size[0] * level, size[1] * level, size[2] * upwards];
  const bottomM = (centre[2] - size[2] / 2) * upwards;
  const axis = axisIndex(up);
  const heightOf = ({ at }: Sample): number =>
    bottomM + sizeM[2] * (up.startsWith('-') ? 1 - at[axis] : at[axis]);
  const showsGround = model.objects.some(({ role }) => role === 'ground');
  const knownGroundM = givenGroundM ?? (showsGround ? 0 : undefined);
  const looseM = knownGroundM === undefined ? looseDepthShare(model, up, sizeM[2]) * sizeM[2] : 0;
  const groundM =
    knownGroundM ?? (looseM || guessGround(samples, axis, heightOf, [bottomM, bottomM + sizeM[2]]));
  if (groundM > 0 && groundM >= sizeM[2]) {
    const cause = `The ground, ${groundM} m above the lowest point, would bury a model ${sizeM[2].toFixed(1)} m high.`;
    throw new InputError(cause, 'Lower the ground level, or check the units.', 'ground');
  }

  const doubt =
    looseM > 0
      ? `A small loose part lies ${looseM.toFixed(1)} m below the rest of the model, and is not taken for the ground. If it is, set the ground level (--ground).`
      : `The lowest ${groundM.toFixed(2)} m of the model are taken for foundations. If they are not, set the ground level.`;
  const warnings = givenGroundM === undefined && groundM > 0 ? [doubt] : [];
  const origin: Vec3 = [centre[0] * level, centre[1] * level, bottomM + groundM];
  const toMetres = fromRows([level, 0, 0], [0, level, 0], [0, 0, upwards]);
  return {
    fileToGrounded: inOrder(UPRIGHT[up], toMetres, translation(scale(origin, -1))),
    origin,
    sizeM,
    groundM,
    warnings,
  };
}
