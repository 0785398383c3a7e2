// Directions are binned in a grid of headings (columns) and pitches (rows), of 7.5 degrees each.
import { add, all, div, greatest, least, mul, sub } from './lanes';

export const COLUMNS: i32 = 48;
export const ROWS: i32 = 24;

/** The angle of a point from the x axis, to a thousandth of a degree. */
function angleOf(y: v128, x: v128): v128 {
  const width = f32x4.abs(x);
  const height = f32x4.abs(y);
  const ratio = div(least(width, height), greatest(greatest(width, height), all(1e-30)));
  const squared = mul(ratio, ratio);
  // Abramowitz and Stegun, formula 4.4.47.
  let series = add(all(-0.085133), mul(squared, all(0.0208351)));
  series = add(all(0.180141), mul(squared, series));
  series = add(all(-0.3302995), mul(squared, series));
  let angle = mul(ratio, add(all(0.999866), mul(squared, series)));
  angle = v128.bitselect(sub(all(Mathf.PI / 2), angle), angle, f32x4.gt(height, width));
  angle = v128.bitselect(sub(all(Mathf.PI), angle), angle, f32x4.lt(x, all(0)));
  return v128.bitselect(f32x4.neg(angle), angle, f32x4.lt(y, all(0)));
}

export function binsOf(east: v128, north: v128, up: v128): v128 {
  const perRadian = all(<f32>ROWS / Mathf.PI);
  const level = f32x4.sqrt(add(mul(east, east), mul(north, north)));
  const turn = f32x4.floor(mul(inline.always(angleOf(east, north)), perRadian));
  const column = add(turn, v128.and(all(<f32>COLUMNS), f32x4.lt(turn, all(0))));
  const tilt = add(f32x4.floor(mul(inline.always(angleOf(up, level)), perRadian)), all(<f32>ROWS / 2));
  const row = least(greatest(tilt, all(0)), all(<f32>ROWS - 1));
  return i32x4.trunc_sat_f32x4_s(add(mul(row, all(<f32>COLUMNS)), column));
}
