// One ray against eight boxes or four triangles at a time. The ray is in globals, which belong to one instance, and
// the traversal is recursive. So a query writes nothing to the memory that the threads share.
import { add, all, crossed, div, dot, firstLane, greatest, least, leastLane, mul, sub } from './lanes';
import { childOf, CORNER, HALF, PACK, PACK_COUNT_BITS, ROOT, ROW } from './tree';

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
let leavePerX = f32x4(0, 0, 0, 0);
let leavePerY = f32x4(0, 0, 0, 0);
let leavePerZ = f32x4(0, 0, 0, 0);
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

/** Set when this ray or the one before it has hit. To a ray that meets nothing, the order of the boxes is all one. */
let expectsHit = false;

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
  leavePerX = mul(perX, all(BOX_SLACK));
  leavePerY = mul(perY, all(BOX_SLACK));
  leavePerZ = mul(perZ, all(BOX_SLACK));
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

/** Where the ray enters each box of a half, or would if it met it. */
function entries(half: usize): v128 {
  const enterX = mul(sub(v128.load(half + nearX), originX), perX);
  const enterY = mul(sub(v128.load(half + nearY), originY), perY);
  const enterZ = mul(sub(v128.load(half + nearZ), originZ), perZ);
  return greatest(greatest(enterX, enterY), greatest(enterZ, all(0)));
}

function isMet(half: usize, enter: v128): v128 {
  const leaveX = mul(sub(v128.load(half + (nearX ^ ROW)), originX), leavePerX);
  const leaveY = mul(sub(v128.load(half + (nearY ^ ROW)), originY), leavePerY);
  const leaveZ = mul(sub(v128.load(half + (nearZ ^ ROW)), originZ), leavePerZ);
  return f32x4.le(enter, least(least(leaveX, leaveY), least(leaveZ, reach)));
}

/** A bit for each child whose box the ray meets. */
function childrenMet(node: usize): i32 {
  const first = inline.always(isMet(node, inline.always(entries(node))));
  const second = inline.always(isMet(node + HALF, inline.always(entries(node + HALF))));
  return i32x4.bitmask(first) | (i32x4.bitmask(second) << 4);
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
  expectsHit = true;
  hitLane = firstLane(f32x4.eq(hits, reach));
  return true;
}

function meetsAny(node: usize): bool {
  let lanes = inline.always(childrenMet(node));
  while (lanes !== 0) {
    const link = childOf(node, ctz(lanes));
    lanes &= lanes - 1;
    let packs = link & PACK_COUNT_BITS;
    if (packs !== 0) {
      for (let pack = link - packs; packs > 0; packs--, pack += PACK)
        if (inline.always(meets(pack))) return true;
    } else if (lanes === 0) {
      node = link;
      lanes = inline.always(childrenMet(node));
    } else if (meetsAny(link)) return true;
  }
  return false;
}

/** Of the children in `lanes`, the one that the ray enters first, or -1 if that is past its reach. */
function nearestChild(first: v128, second: v128, lanes: i32): i32 {
  const isFirst = i32x4.ne(v128.and(i32x4.splat(lanes), i32x4(1, 2, 4, 8)), i32x4.splat(0));
  const isSecond = i32x4.ne(v128.and(i32x4.splat(lanes), i32x4(16, 32, 64, 128)), i32x4.splat(0));
  const nearest = leastLane(
    least(v128.bitselect(first, reach, isFirst), v128.bitselect(second, reach, isSecond)),
  );
  if (!v128.any_true(f32x4.lt(nearest, reach))) return -1;
  return ctz(
    lanes & (i32x4.bitmask(f32x4.eq(first, nearest)) | (i32x4.bitmask(f32x4.eq(second, nearest)) << 4)),
  );
}

function findNearest(node: usize): void {
  let first = all(0);
  let second = all(0);
  let lanes = 0;
  let isNew = true;
  while (true) {
    if (isNew) {
      first = inline.always(entries(node));
      second = inline.always(entries(node + HALF));
      lanes =
        i32x4.bitmask(inline.always(isMet(node, first))) |
        (i32x4.bitmask(inline.always(isMet(node + HALF, second))) << 4);
    }
    if (lanes === 0) return;
    const needsOrder = expectsHit && (lanes & (lanes - 1)) !== 0;
    const lane = needsOrder ? inline.always(nearestChild(first, second, lanes)) : ctz(lanes);
    if (lane < 0) return;
    lanes ^= 1 << lane;
    const link = childOf(node, lane);
    let packs = link & PACK_COUNT_BITS;
    // The last child takes its parent's place, which saves a call.
    isNew = packs === 0 && lanes === 0;
    if (isNew) node = link;
    else if (packs === 0) findNearest(link);
    for (let pack = link - packs; packs > 0; packs--, pack += PACK) inline.always(meets(pack));
  }
}

export function firstHit(x: f32, y: f32, z: f32, dx: f32, dy: f32, dz: f32, far: f32): f32 {
  inline.always(aim(x, y, z, dx, dy, dz, far));
  findNearest(ROOT);
  const nearest = f32x4.extract_lane(reach, 0);
  expectsHit = nearest < far;
  return expectsHit ? nearest : Infinity;
}

/** Casts rays of seven numbers each, as `firstHit` takes them. Writes the reach of each, and the triangle that it hits. */
export function firstHits(rays: usize, count: u32, reaches: usize, triangles: usize, firstPack: usize): void {
  for (let ray: u32 = 0; ray < count; ray++, rays += 28) {
    const nearest = inline.always(
      firstHit(
        load<f32>(rays),
        load<f32>(rays, 4),
        load<f32>(rays, 8),
        load<f32>(rays, 12),
        load<f32>(rays, 16),
        load<f32>(rays, 20),
        load<f32>(rays, 24),
      ),
    );
    store<f32>(reaches + 4 * ray, nearest);
    store<u32>(triangles + 4 * ray, expectsHit ? hitTriangle(firstPack) : 0);
  }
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
