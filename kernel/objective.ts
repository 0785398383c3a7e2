// What a photo gains at each sample. solver/views/parameters.ts says what the weights mean.
import { add, all, greatest, least, mul, sumOf } from './lanes';
import {
  allocate,
  BLOCK,
  COSINE,
  cosinesTo,
  entryGains,
  FIRST_BLOCK,
  LAST_BLOCK,
  matchShares,
  NEXT_BLOCK,
  PHOTO,
  PREVIOUS_BLOCK,
  QUALITY,
  RAY_Y,
  RAY_Z,
  rayCosine,
  rayReach,
  raySolidAngle,
  rayX,
  rayY,
  rayZ,
  sampleOf,
  setRay,
  setRayOf,
  SOLID_ANGLE,
  STRENGTH,
  VIEWS,
} from './samples';

/** Adding this to a small number leaves the nearest whole number in its low bits. */
const ROUNDER: f32 = 8388608;

let wantedViews: u32 = 0;
let standoff: f32 = 0;
let enough: f32 = 0;
let firstPhotoBonus: f32 = 0;
let pairGain: f32 = 0;
let sharpnessWeight: f32 = 0;
let parallaxWeights: usize = 0;
let parallaxSteps: f32 = 0;

/** `weights` is a table of the parallax weight, at `steps` + 1 cosines from 0 to 1. */
export function setObjective(
  views: u32,
  standoffM: f32,
  enoughStrength: f32,
  bonus: f32,
  pairWeight: f32,
  sharpness: f32,
  weights: usize,
  steps: f32,
): void {
  wantedViews = views;
  standoff = standoffM;
  enough = enoughStrength;
  firstPhotoBonus = bonus;
  pairGain = (pairWeight * <f32>views) / enoughStrength;
  sharpnessWeight = sharpness;
  parallaxWeights = weights;
  parallaxSteps = steps;
}

function rayQuality(): f32 {
  return rayReach > standoff ? (rayCosine * standoff) / rayReach : rayCosine;
}

function weightsAt(cosines: v128): v128 {
  const places = add(mul(least(greatest(all(0), cosines), all(1)), all(parallaxSteps)), all(ROUNDER));
  const offsets = i32x4.shl(i32x4.sub(places, all(ROUNDER)), 2);
  let weights = v128.load32_zero(parallaxWeights + i32x4.extract_lane(offsets, 0));
  weights = v128.load32_lane(parallaxWeights + i32x4.extract_lane(offsets, 1), weights, 1);
  weights = v128.load32_lane(parallaxWeights + i32x4.extract_lane(offsets, 2), weights, 2);
  return v128.load32_lane(parallaxWeights + i32x4.extract_lane(offsets, 3), weights, 3);
}

/** The summed strength of the stereo pairs that the ray makes with a sample's first `count` observations. */
function pairStrength(sample: usize, quality: f32, count: i32): f32 {
  let total = all(0);
  for (
    let block = load<u32>(sample, FIRST_BLOCK);
    count > 0;
    count -= 4, block = load<u32>(block, NEXT_BLOCK)
  ) {
    const between = cosinesTo(block, rayX, rayY, rayZ);
    const matching = mul(
      inline.always(weightsAt(between)),
      inline.always(matchShares(block, between, rayCosine)),
    );
    const strengths = mul(matching, least(all(quality), v128.load(block, QUALITY)));
    total = add(total, v128.and(strengths, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count))));
  }
  return sumOf(total);
}

/** Writes what each entry would gain from a photo at a place, and returns the sum. */
export function photoGains(count: u32, x: f32, y: f32, z: f32): f64 {
  const camera = f32x4(x, y, z, 0);
  let total: f64 = 0;
  for (let entry: u32 = 0; entry < count; entry++) {
    const sample = sampleOf(entry);
    const views = load<u32>(sample, VIEWS);
    const lacking = enough - load<f32>(sample, STRENGTH);
    const tieBreak = sharpnessWeight / <f32>(<i32>((views + 1) * (views + 1)));
    let gain = tieBreak / 2;
    if (views < wantedViews || lacking > 0) {
      inline.always(setRay(sample, camera));
      const quality = inline.always(rayQuality());
      gain = tieBreak * quality;
      if (views < wantedViews) gain += views === 0 ? 1 + firstPhotoBonus * quality : 1;
      if (views > 0 && lacking > 0) {
        const strength = inline.always(pairStrength(sample, quality, views));
        gain += pairGain * f32x4.extract_lane(least(all(lacking), all(strength)), 0);
      }
    }
    store<f32>(entryGains + 4 * entry, gain);
    total += gain;
  }
  return total;
}

/** The address of the lane for one more than a sample's `views` observations. A block is made when it is first needed. */
function nextObservation(sample: usize, views: u32): usize {
  const last = load<u32>(sample, LAST_BLOCK);
  if (views % 4 !== 0) return last + 4 * (views % 4);
  const link = views === 0 ? sample + FIRST_BLOCK : last + NEXT_BLOCK;
  if (load<u32>(link) === 0) store<u32>(link, allocate(BLOCK));
  const block = load<u32>(link);
  store<u32>(block, last, PREVIOUS_BLOCK);
  store<u32>(sample, block, LAST_BLOCK);
  return block;
}

/** Photos are numbered from 1. Returns how many samples this one brings to the wanted number of photos. */
export function addPhoto(count: u32, x: f32, y: f32, z: f32, photo: u32): u32 {
  let covered: u32 = 0;
  for (let entry: u32 = 0; entry < count; entry++) {
    const sample = sampleOf(entry);
    const views = load<u32>(sample, VIEWS);
    inline.always(setRay(sample, f32x4(x, y, z, 0)));
    const quality = rayQuality();
    const strength = load<f32>(sample, STRENGTH);
    if (strength < enough) store<f32>(sample, strength + pairStrength(sample, quality, views), STRENGTH);

    const observation = nextObservation(sample, views);
    store<f32>(observation, f32x4.extract_lane(rayX, 0));
    store<f32>(observation, f32x4.extract_lane(rayY, 0), RAY_Y);
    store<f32>(observation, f32x4.extract_lane(rayZ, 0), RAY_Z);
    store<f32>(observation, rayCosine, COSINE);
    store<f32>(observation, quality, QUALITY);
    store<f32>(observation, raySolidAngle(), SOLID_ANGLE);
    store<u32>(observation, photo, PHOTO);
    store<u32>(sample, views + 1, VIEWS);
    if (views + 1 === wantedViews) covered++;
  }
  return covered;
}

/** Returns how many samples fall below the wanted number of photos. */
export function removePhoto(count: u32, photo: u32): u32 {
  let uncovered: u32 = 0;
  for (let entry: u32 = 0; entry < count; entry++) {
    const sample = sampleOf(entry);
    const views = load<u32>(sample, VIEWS) - 1;
    const last = load<u32>(sample, LAST_BLOCK) + 4 * (views % 4);
    if (views % 4 === 0) store<u32>(sample, load<u32>(last, PREVIOUS_BLOCK), LAST_BLOCK);
    for (let block = load<u32>(sample, FIRST_BLOCK); block !== 0; block = load<u32>(block, NEXT_BLOCK)) {
      const lanes = i32x4.bitmask(i32x4.eq(v128.load(block, PHOTO), i32x4.splat(photo)));
      if (lanes === 0) continue;
      for (let row: usize = 0; row <= PHOTO; row += 16)
        store<u32>(block + row + 4 * ctz(lanes), load<u32>(last + row));
      break;
    }
    store<u32>(last, 0, PHOTO);
    store<u32>(sample, views, VIEWS);
    if (views + 1 === wantedViews) uncovered++;

    let strength: f32 = 0;
    for (
      let slot: u32 = 1, block = load<u32>(sample, FIRST_BLOCK);
      slot < views && strength < enough;
      slot++
    ) {
      if (slot % 4 === 0) block = load<u32>(block, NEXT_BLOCK);
      const observation = block + 4 * (slot % 4);
      setRayOf(observation);
      strength += pairStrength(sample, load<f32>(observation, QUALITY), slot);
    }
    store<f32>(sample, strength, STRENGTH);
  }
  return uncovered;
}

export function countWithAtMost(count: u32, views: u32): u32 {
  let found: u32 = 0;
  for (let entry: u32 = 0; entry < count; entry++) found += <u32>(load<u32>(sampleOf(entry), VIEWS) <= views);
  return found;
}
