// One ray against four boxes or four triangles at a time. The ray is in globals, which belong to one instance, and
// the traversal is recursive. So a query writes nothing to the memory that the threads share.
import {
  add,
  all,
  crossed,
  div,
  dot,
  firstLane,
  greatest,
  laneMask,
  least,
  leastLane,
  mul,
  sub,
} from './lanes';
import { childOf, CORNER, PACK, PACK_COUNT_BITS, ROOT, ROW } from './tree';

/** Stands in for the reciprocal of zero, whose product with zero would be NaN. */
const HUGE: f32 = 1e30;

/** Rounding must not let a ray miss the box of a triangle that it meets. */
const BOX_SLACK: f32 = 1.000001;

let originX = f32x4(0, 0, 0, 0);
let originY = f32x4(0, 0, 0, 0);
let originZ = f32x4(0, 0, 0, 0);
let perX = f32x4(0, 0, 0, 0);
let perY = f32x4(0, 0, 0, 0);
let perZ = f32x4(0, 0, 0, 0);
let reach = f32x4(0, 0, 0, 0);

/** The row of the side of a box that the ray meets first, on each axis. */
let nearX: usize = 0;
let nearY: usize = 0;
let nearZ: usize = 0;

/** The ray's longest axis is its depth, and the other two are sheared until the ray is a point. */
let rowAcross: usize = 0;
let rowUp: usize = 0;
let rowDepth: usize = 0;
let originAcross = f32x4(0, 0, 0, 0);
let originUp = f32x4(0, 0, 0, 0);
let originDepth = f32x4(0, 0, 0, 0);
let shearAcross = f32x4(0, 0, 0, 0);
let shearUp = f32x4(0, 0, 0, 0);
let perDepth = f32x4(0, 0, 0, 0);

let hitPack: usize = 0;
let hitLane: u32 = 0;

function shear(across: v128, up: v128, depth: v128, dAcross: f32, dUp: f32, per: v128): void {
  originAcross = across;
  originUp = up;
  originDepth = depth;
  shearAcross = mul(all(dAcross), per);
  shearUp = mul(all(dUp), per);
  perDepth = per;
}

function aim(x: f32, y: f32, z: f32, dx: f32, dy: f32, dz: f32, far: f32): void {
  const direction = f32x4(dx, dy, dz, 1);
  const per = v128.bitselect(
    all(HUGE),
    div(all(1), direction),
    f32x4.lt(f32x4.abs(direction), all(1 / HUGE)),
  );
  const backward = <usize>i32x4.bitmask(per);
  originX = all(x);
  originY = all(y);
  originZ = all(z);
  perX = v128.shuffle<f32>(per, per, 0, 0, 0, 0);
  perY = v128.shuffle<f32>(per, per, 1, 1, 1, 1);
  perZ = v128.shuffle<f32>(per, per, 2, 2, 2, 2);
  reach = all(far);
  nearX = (backward & 1) * ROW;
  nearY = (2 + ((backward >> 1) & 1)) * ROW;
  nearZ = (4 + ((backward >> 2) & 1)) * ROW;

  if (abs(dx) > abs(dy) && abs(dx) > abs(dz)) {
    rowDepth = 0;
    inline.always(shear(originY, originZ, originX, dy, dz, perX));
  } else if (abs(dy) > abs(dz)) {
    rowDepth = ROW;
    inline.always(shear(originZ, originX, originY, dz, dx, perY));
  } else {
    rowDepth = 2 * ROW;
    inline.always(shear(originX, originY, originZ, dx, dy, perZ));
  }
  rowAcross = (rowDepth + ROW) % CORNER;
  rowUp = (rowAcross + ROW) % CORNER;
}

/** Where the ray enters each of a node's boxes; Infinity for those that it misses. */
function entries(node: usize): v128 {
  const enterX = mul(sub(v128.load(node + nearX), originX), perX);
  const enterY = mul(sub(v128.load(node + nearY), originY), perY);
  const enterZ = mul(sub(v128.load(node + nearZ), originZ), perZ);
  const leaveX = mul(sub(v128.load(node + (nearX ^ ROW)), originX), perX);
  const leaveY = mul(sub(v128.load(node + (nearY ^ ROW)), originY), perY);
  const leaveZ = mul(sub(v128.load(node + (nearZ ^ ROW)), originZ), perZ);
  const enter = greatest(greatest(enterX, enterY), greatest(enterZ, all(0)));
  const leave = mul(least(least(leaveX, leaveY), leaveZ), all(BOX_SLACK));
  return v128.bitselect(enter, all(Infinity), f32x4.le(enter, leave));
}

/**
 * The watertight test of Woop, Benthin and Wald (2013): two triangles compute the very same number for the edge that
 * they share, so no ray slips between them. A hit shortens the ray to it.
 */
function meets(pack: usize): bool {
  const across = pack + rowAcross;
  const up = pack + rowUp;
  const depth = pack + rowDepth;
  const az = sub(v128.load(depth), originDepth);
  const bz = sub(v128.load(depth, CORNER), originDepth);
  const cz = sub(v128.load(depth, 2 * CORNER), originDepth);
  const ax = sub(sub(v128.load(across), originAcross), mul(shearAcross, az));
  const bx = sub(sub(v128.load(across, CORNER), originAcross), mul(shearAcross, bz));
  const cx = sub(sub(v128.load(across, 2 * CORNER), originAcross), mul(shearAcross, cz));
  const ay = sub(sub(v128.load(up), originUp), mul(shearUp, az));
  const by = sub(sub(v128.load(up, CORNER), originUp), mul(shearUp, bz));
  const cy = sub(sub(v128.load(up, 2 * CORNER), originUp), mul(shearUp, cz));
  const u = crossed(cx, by, cy, bx);
  const v = crossed(ax, cy, ay, cx);
  const w = crossed(bx, ay, by, ax);
  const isOutside = v128.and(
    f32x4.lt(least(least(u, v), w), all(0)),
    f32x4.gt(greatest(greatest(u, v), w), all(0)),
  );
  if (i32x4.bitmask(isOutside) === 15) return false;

  // A triangle with no area gives NaN here, which is no hit.
  const along = div(mul(dot(u, v, w, az, bz, cz), perDepth), add(add(u, v), w));
  const isHit = v128.andnot(v128.and(f32x4.ge(along, all(0)), f32x4.lt(along, reach)), isOutside);
  if (!v128.any_true(isHit)) return false;
  const hits = v128.bitselect(along, all(Infinity), isHit);
  reach = leastLane(hits);
  hitPack = pack;
  hitLane = firstLane(f32x4.eq(hits, reach));
  return true;
}

function meetsAny(node: usize): bool {
  let lanes = i32x4.bitmask(f32x4.lt(inline.always(entries(node)), reach));
  while (lanes !== 0) {
    const link = childOf(node, ctz(lanes));
    lanes &= lanes - 1;
    let packs = link & PACK_COUNT_BITS;
    if (packs !== 0) {
      for (let pack = link - packs; packs > 0; packs--, pack += PACK)
        if (inline.always(meets(pack))) return true;
    } else if (lanes === 0) {
      node = link;
      lanes = i32x4.bitmask(f32x4.lt(inline.always(entries(node)), reach));
    } else if (meetsAny(link)) return true;
  }
  return false;
}

function findNearest(node: usize): void {
  let enter = inline.always(entries(node));
  for (
    let lanes = i32x4.bitmask(f32x4.lt(enter, reach));
    lanes !== 0;
    lanes = i32x4.bitmask(f32x4.lt(enter, reach))
  ) {
    const isLast = (lanes & (lanes - 1)) === 0;
    const lane: u32 = isLast ? ctz(lanes) : firstLane(f32x4.eq(enter, leastLane(enter)));
    const link = childOf(node, lane);
    let packs = link & PACK_COUNT_BITS;
    if (packs !== 0) {
      for (let pack = link - packs; packs > 0; packs--, pack += PACK) inline.always(meets(pack));
      if (isLast) return;
    } else if (isLast) {
      node = link;
      enter = inline.always(entries(node));
      continue;
    } else findNearest(link);
    enter = v128.bitselect(all(Infinity), enter, laneMask(lane));
  }
}

export function firstHit(x: f32, y: f32, z: f32, dx: f32, dy: f32, dz: f32, far: f32): f32 {
  inline.always(aim(x, y, z, dx, dy, dz, far));
  findNearest(ROOT);
  const nearest = f32x4.extract_lane(reach, 0);
  return nearest < far ? nearest : Infinity;
}

export function blocked(x: f32, y: f32, z: f32, dx: f32, dy: f32, dz: f32, far: f32): bool {
  inline.always(aim(x, y, z, dx, dy, dz, far));
  // Successive rays are neighbours, and often meet the same triangles.
  return (hitPack !== 0 && meets(hitPack)) || meetsAny(ROOT);
}

/** The place of the latest hit among the triangles that start at `firstPack`. */
export function hitTriangle(firstPack: usize): u32 {
  return <u32>((hitPack - firstPack) / PACK) * 4 + hitLane;
}
