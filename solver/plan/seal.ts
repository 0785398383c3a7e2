import type { Plan } from './plan.ts';

const FNV_OFFSET = 0xcbf29ce484222325n;
const FNV_PRIME = 0x100000001b3n;

/**
 * A digest (64-bit FNV-1a) of all that the checks against the model depend on. It shows accidents and edits to a
 * reader that has no model at hand. It is not a signature. What it covers is part of the plan format.
 */
export function sealOf({ modelToLocal, limits, drones }: Plan): string {
  const flying = drones.map(({ track, returnAltitude, approach, retreat }) => [
    track.map(({ position, pad }) => [position, pad === true]),
    returnAltitude ?? null,
    approach ?? null,
    retreat ?? null,
  ]);
  const text = JSON.stringify([modelToLocal, limits.clearance, limits.underOverhangs, flying]);
  let hash = FNV_OFFSET;
  for (let index = 0; index < text.length; index++) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(text.charCodeAt(index))) * FNV_PRIME);
  }
  return hash.toString(16).padStart(16, '0');
}
