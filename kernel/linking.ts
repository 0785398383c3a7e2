// How well a photo matches those that are registered in a reconstruction. solver/views/linking runs the simulation.
import { all, greatest, greatestOf, laneMask, least, mul, sub } from './lanes';
import {
  COSINE,
  cosinesTo,
  entryGains,
  FIRST_BLOCK,
  matchShares,
  NEXT_BLOCK,
  PHOTO,
  RAY_Y,
  RAY_Z,
  rayCosine,
  raySolidAngle,
  rayX,
  rayY,
  rayZ,
  sampleOf,
  setRay,
  SOLID_ANGLE,
} from './samples';

/** For each photo's number, a word of ones if it is registered, or else zero. */
let registered: usize = 0;
let leastMatchShare: f32 = 0;
let perVerifiedShare: f32 = 0;
/** One row, through which lanes are read one by one. */
let row: usize = 0;

export function setLinking(registeredAt: usize, rowAt: usize, leastShare: f32): void {
  registered = registeredAt;
  row = rowAt;
  leastMatchShare = leastShare;
  perVerifiedShare = 1 / (1 - leastShare);
}

function isRegistered(block: usize): v128 {
  let mask = v128.load32_zero(registered + 4 * load<u32>(block, PHOTO));
  mask = v128.load32_lane(registered + 4 * load<u32>(block, PHOTO + 4), mask, 1);
  mask = v128.load32_lane(registered + 4 * load<u32>(block, PHOTO + 8), mask, 2);
  return v128.load32_lane(registered + 4 * load<u32>(block, PHOTO + 12), mask, 3);
}

/** The share of features that match, less what geometric verification would lose. */
function verifiedShares(block: usize, between: v128, cosine: f32): v128 {
  const shares = inline.always(matchShares(block, between, cosine));
  return mul(greatest(all(0), sub(shares, all(leastMatchShare))), all(perVerifiedShare));
}

/** The solid angle that matches between the ray's photo and each of a block's, for each square metre of surface. */
function matchedAngles(block: usize): v128 {
  const shares = inline.always(verifiedShares(block, cosinesTo(block, rayX, rayY, rayZ), rayCosine));
  return mul(shares, least(all(raySolidAngle()), v128.load(block, SOLID_ANGLE)));
}

/** The share of an observation's features that another registered photo has triangulated. */
function triangulatedShare(sample: usize, ownBlock: usize, lane: u32): f32 {
  const own = ownBlock + 4 * lane;
  let best = all(0);
  for (let block = load<u32>(sample, FIRST_BLOCK); block !== 0; block = load<u32>(block, NEXT_BLOCK)) {
    let partners = inline.always(isRegistered(block));
    if (block === ownBlock) partners = v128.andnot(partners, laneMask(lane));
    if (!v128.any_true(partners)) continue;
    const between = cosinesTo(
      block,
      v128.load32_splat(own),
      v128.load32_splat(own, RAY_Y),
      v128.load32_splat(own, RAY_Z),
    );
    best = greatest(
      best,
      v128.and(partners, inline.always(verifiedShares(block, between, load<f32>(own, COSINE)))),
    );
  }
  return greatestOf(best);
}

/** As `matchedAngles`, at its best, but counting only features that two registered photos have triangulated. */
function triangulatedAngle(sample: usize): f32 {
  let best: f32 = 0;
  for (let block = load<u32>(sample, FIRST_BLOCK); block !== 0; block = load<u32>(block, NEXT_BLOCK)) {
    const partners = inline.always(isRegistered(block));
    if (!v128.any_true(partners)) continue;
    let direct = v128.and(partners, inline.always(matchedAngles(block)));
    for (let most = greatestOf(direct); most > best; most = greatestOf(direct)) {
      const lane = ctz(i32x4.bitmask(f32x4.eq(direct, all(most))));
      const chained = most * triangulatedShare(sample, block, lane);
      if (chained > best) best = chained;
      direct = v128.andnot(direct, laneMask(lane));
    }
  }
  return best;
}

/** The share that a photo has of the matches that it needs, judged on every `stride`th entry. */
export function registrationScore(
  count: u32,
  x: f32,
  y: f32,
  z: f32,
  stride: u32,
  enoughAngle: f32,
  enoughShare: f32,
): f32 {
  let shown: f32 = 0;
  let matched: f32 = 0;
  for (let entry: u32 = 0; entry < count; entry += stride) {
    const sample = sampleOf(entry);
    inline.always(setRay(sample, f32x4(x, y, z, 0)));
    shown += raySolidAngle();
    matched += triangulatedAngle(sample);
    if (matched >= enoughAngle) return 1;
  }
  return matched / min(enoughAngle, enoughShare * shown);
}

/** Sets the byte in `marks` of every photo that shows any of the entries. */
export function markOverlapping(count: u32, marks: usize): void {
  for (let entry: u32 = 0; entry < count; entry++) {
    for (
      let block = load<u32>(sampleOf(entry), FIRST_BLOCK);
      block !== 0;
      block = load<u32>(block, NEXT_BLOCK)
    ) {
      for (let lane: usize = 0; lane < 4; lane++) store<u8>(marks + load<u32>(block + 4 * lane, PHOTO), 1);
    }
  }
}

/** Adds to each photo's number in `totals` the solid angle that matches between it and a photo of the entries. */
export function matchPartners(count: u32, x: f32, y: f32, z: f32, totals: usize): void {
  for (let entry: u32 = 0; entry < count; entry++) {
    const sample = sampleOf(entry);
    inline.always(setRay(sample, f32x4(x, y, z, 0)));
    for (let block = load<u32>(sample, FIRST_BLOCK); block !== 0; block = load<u32>(block, NEXT_BLOCK)) {
      v128.store(row, inline.always(matchedAngles(block)));
      for (let lane: usize = 0; lane < 4; lane++) {
        const total = totals + 4 * load<u32>(block + 4 * lane, PHOTO);
        store<f32>(total, load<f32>(total) + load<f32>(row + 4 * lane));
      }
    }
  }
}

/** Writes each entry's gain for a link, which is most where it matches both a registered photo and the unregistered one. */
export function linkGains(count: u32, x: f32, y: f32, z: f32, unregistered: u32, unmatchedWeight: f32): void {
  for (let entry: u32 = 0; entry < count; entry++) {
    const sample = sampleOf(entry);
    inline.always(setRay(sample, f32x4(x, y, z, 0)));
    let toRegistered = all(0);
    let toUnregistered = all(0);
    for (let block = load<u32>(sample, FIRST_BLOCK); block !== 0; block = load<u32>(block, NEXT_BLOCK)) {
      const shares = inline.always(matchShares(block, cosinesTo(block, rayX, rayY, rayZ), rayCosine));
      const isSought = i32x4.eq(v128.load(block, PHOTO), i32x4.splat(unregistered));
      toUnregistered = greatest(toUnregistered, v128.and(isSought, f32x4.add(shares, all(unmatchedWeight))));
      toRegistered = greatest(toRegistered, v128.and(inline.always(isRegistered(block)), shares));
    }
    const bothWays =
      (greatestOf(toRegistered) + unmatchedWeight) * (greatestOf(toUnregistered) + unmatchedWeight);
    store<f32>(entryGains + 4 * entry, raySolidAngle() * bothWays);
  }
}
