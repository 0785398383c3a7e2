// The distance from a point to the mesh.
import { add, all, crossed, div, dot, greatest, laneMask, least, leastLane, mul, sub } from './lanes';
import { childOf, CORNER, HALF, PACK, PACK_COUNT_BITS, ROOT, ROW } from './tree';

let pointX = f32x4(0, 0, 0, 0);
let pointY = f32x4(0, 0, 0, 0);
let pointZ = f32x4(0, 0, 0, 0);
let nearestSquared = f32x4(0, 0, 0, 0);

/** From the origin to the edge that starts at `a` and runs along `e`. */
function edgeSquared(ax: v128, ay: v128, az: v128, ex: v128, ey: v128, ez: v128): v128 {
  const back = div(dot(ax, ay, az, ex, ey, ez), greatest(dot(ex, ey, ez, ex, ey, ez), all(1e-30)));
  const share = least(greatest(back, all(-1)), all(0));
  const x = sub(ax, mul(share, ex));
  const y = sub(ay, mul(share, ey));
  const z = sub(az, mul(share, ez));
  return dot(x, y, z, x, y, z);
}

/** Whether the origin is on the inner side of that edge, in a triangle whose normal is `n`. */
function isWithin(
  ax: v128,
  ay: v128,
  az: v128,
  ex: v128,
  ey: v128,
  ez: v128,
  nx: v128,
  ny: v128,
  nz: v128,
): v128 {
  return f32x4.gt(
    dot(crossed(ay, ez, az, ey), crossed(az, ex, ax, ez), crossed(ax, ey, ay, ex), nx, ny, nz),
    all(0),
  );
}

function measure(pack: usize): void {
  const ax = sub(v128.load(pack), pointX);
  const ay = sub(v128.load(pack, ROW), pointY);
  const az = sub(v128.load(pack, 2 * ROW), pointZ);
  const bx = sub(v128.load(pack, CORNER), pointX);
  const by = sub(v128.load(pack, CORNER + ROW), pointY);
  const bz = sub(v128.load(pack, CORNER + 2 * ROW), pointZ);
  const cx = sub(v128.load(pack, 2 * CORNER), pointX);
  const cy = sub(v128.load(pack, 2 * CORNER + ROW), pointY);
  const cz = sub(v128.load(pack, 2 * CORNER + 2 * ROW), pointZ);
  const abx = sub(bx, ax);
  const aby = sub(by, ay);
  const abz = sub(bz, az);
  const bcx = sub(cx, bx);
  const bcy = sub(cy, by);
  const bcz = sub(cz, bz);
  const cax = sub(ax, cx);
  const cay = sub(ay, cy);
  const caz = sub(az, cz);
  const nx = crossed(aby, bcz, abz, bcy);
  const ny = crossed(abz, bcx, abx, bcz);
  const nz = crossed(abx, bcy, aby, bcx);

  let toEdges = inline.always(edgeSquared(ax, ay, az, abx, aby, abz));
  toEdges = least(toEdges, inline.always(edgeSquared(bx, by, bz, bcx, bcy, bcz)));
  toEdges = least(toEdges, inline.always(edgeSquared(cx, cy, cz, cax, cay, caz)));
  let isOver = inline.always(isWithin(ax, ay, az, abx, aby, abz, nx, ny, nz));
  isOver = v128.and(isOver, inline.always(isWithin(bx, by, bz, bcx, bcy, bcz, nx, ny, nz)));
  isOver = v128.and(isOver, inline.always(isWithin(cx, cy, cz, cax, cay, caz, nx, ny, nz)));
  const height = dot(ax, ay, az, nx, ny, nz);
  const toPlane = div(mul(height, height), dot(nx, ny, nz, nx, ny, nz));
  const squared = v128.bitselect(least(toEdges, toPlane), toEdges, isOver);
  nearestSquared = leastLane(least(nearestSquared, squared));
}

function gapSquared(sides: usize, point: v128): v128 {
  const gap = greatest(greatest(sub(v128.load(sides), point), sub(point, v128.load(sides, ROW))), all(0));
  return mul(gap, gap);
}

function gapsTo(half: usize): v128 {
  const level = add(
    inline.always(gapSquared(half, pointX)),
    inline.always(gapSquared(half + 2 * ROW, pointY)),
  );
  return add(level, inline.always(gapSquared(half + 4 * ROW, pointZ)));
}

function findNearest(node: usize): void {
  let first = inline.always(gapsTo(node));
  let second = inline.always(gapsTo(node + HALF));
  while (true) {
    const gap = leastLane(least(first, second));
    if (!v128.any_true(f32x4.lt(gap, nearestSquared))) return;
    const lane = <u32>ctz(i32x4.bitmask(f32x4.eq(first, gap)) | (i32x4.bitmask(f32x4.eq(second, gap)) << 4));
    const link = childOf(node, lane);
    let packs = link & PACK_COUNT_BITS;
    if (packs === 0) findNearest(link);
    for (let pack = link - packs; packs > 0; packs--, pack += PACK) measure(pack);
    first = v128.bitselect(all(Infinity), first, laneMask(lane));
    second = v128.bitselect(all(Infinity), second, laneMask(lane - 4));
  }
}

export function distanceTo(x: f32, y: f32, z: f32, limit: f32): f32 {
  pointX = all(x);
  pointY = all(y);
  pointZ = all(z);
  nearestSquared = all(limit * limit);
  findNearest(ROOT);
  return sqrt(f32x4.extract_lane(nearestSquared, 0));
}
