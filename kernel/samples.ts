// The samples, the photos that show each, and the list of samples that a call works on.
import { add, all, div, dot, greatest, mul, sub, sumOf } from './lanes';

/** A sample is its position and its normal, each in a row whose last lane is zero, and then these. */
export const NORMAL: usize = 16;
export const VIEWS: usize = 32;
export const STRENGTH: usize = 36;
export const FIRST_BLOCK: usize = 40;
/** The block of the latest observation. */
export const LAST_BLOCK: usize = 44;
const SAMPLE: usize = 48;

/** A block is four observations of a sample, in rows. The photo of a lane that is not in use is 0. */
export const RAY_Y: usize = 16;
export const RAY_Z: usize = 32;
export const COSINE: usize = 48;
export const QUALITY: usize = 64;
export const SOLID_ANGLE: usize = 80;
export const PHOTO: usize = 96;
export const NEXT_BLOCK: usize = 112;
export const PREVIOUS_BLOCK: usize = 116;
export const BLOCK: usize = 128;

/** Nothing matches past this distortion, a squeeze by 2. */
const MOST_DISTORTION: f32 = 0.5;

const PAGE_BITS: usize = 16;

let free: usize = 1024;
let samples: usize = 0;

/** The entries of a call: the index of each one's sample, the bin of its direction, and its gain. */
export let entrySamples: usize = 0;
export let entryBins: usize = 0;
export let entryGains: usize = 0;

/** The latest viewing ray, in every lane: the unit direction from a sample to a camera, and its cosine to the normal. */
export let rayX = f32x4(0, 0, 0, 0);
export let rayY = f32x4(0, 0, 0, 0);
export let rayZ = f32x4(0, 0, 0, 0);
export let rayCosine: f32 = 0;
export let rayReach: f32 = 0;

/** Zeroed bytes that are never freed. The memory goes with its instance. */
export function allocate(bytes: usize): usize {
  const at = free;
  free += (bytes + 63) & ~63;
  const lacking = <i32>(free >> PAGE_BITS) + 1 - memory.size();
  if (lacking > 0 && memory.grow(max(lacking, memory.size() >> 1)) < 0) unreachable();
  return at;
}

export function loadSamples(count: u32, positions: usize, normals: usize): void {
  samples = allocate(count * SAMPLE);
  for (let sample: u32 = 0; sample < count; sample++) {
    v128.store(samples + sample * SAMPLE, f32x4.replace_lane(v128.load(positions + 12 * sample), 3, 0));
    v128.store(samples + sample * SAMPLE, f32x4.replace_lane(v128.load(normals + 12 * sample), 3, 0), NORMAL);
  }
}

export function setEntries(samplesAt: usize, binsAt: usize, gainsAt: usize): void {
  entrySamples = samplesAt;
  entryBins = binsAt;
  entryGains = gainsAt;
}

export function sampleOf(entry: u32): usize {
  return samples + load<u32>(entrySamples + 4 * entry) * SAMPLE;
}

export function setRay(sample: usize, camera: v128): void {
  const offset = sub(camera, v128.load(sample));
  rayReach = sqrt(sumOf(mul(offset, offset)));
  const unit = div(offset, all(rayReach));
  rayX = v128.shuffle<f32>(unit, unit, 0, 0, 0, 0);
  rayY = v128.shuffle<f32>(unit, unit, 1, 1, 1, 1);
  rayZ = v128.shuffle<f32>(unit, unit, 2, 2, 2, 2);
  rayCosine = sumOf(mul(unit, v128.load(sample, NORMAL)));
}

/** Takes the ray of an observation, given as the address of its lane. */
export function setRayOf(observation: usize): void {
  rayX = v128.load32_splat(observation);
  rayY = v128.load32_splat(observation, RAY_Y);
  rayZ = v128.load32_splat(observation, RAY_Z);
  rayCosine = load<f32>(observation, COSINE);
}

/** How much of a picture a square metre of the surface fills, in steradians. */
export function raySolidAngle(): f32 {
  return rayCosine / (rayReach * rayReach);
}

export function cosinesTo(block: usize, x: v128, y: v128, z: v128): v128 {
  return dot(x, y, z, v128.load(block), v128.load(block, RAY_Y), v128.load(block, RAY_Z));
}

/**
 * The share of features that match between a ray and each of a block's: a half at a squeeze by about 1.55. The
 * distortion is t + 1/t - 2, where one picture of the surface is the other squeezed by the factor t. Two grazing views
 * can be near in angle and still far apart by this measure. docs/views.md says how the curve was fitted.
 */
export function matchShares(block: usize, between: v128, cosine: f32): v128 {
  const slant = div(sub(all(1), mul(between, between)), mul(all(cosine), v128.load(block, COSINE)));
  const distortion = mul(add(slant, sub(add(between, between), all(2))), all(1 / MOST_DISTORTION));
  // A lane that was never used gives NaN, and so zero here.
  const left = greatest(all(0), sub(all(1), mul(distortion, distortion)));
  const squared = mul(left, left);
  return mul(squared, squared);
}
