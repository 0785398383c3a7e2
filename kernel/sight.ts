// The batch of rays from every sample to one camera. Samples are culled in groups, then four at a time.
import { binsOf } from './bins';
import { blocked } from './cast';
import { isInFrustum } from './frustum';
import { all, div, dot, greatest, least, mul, sub } from './lanes';
import { ROW } from './tree';

/** A group is its bounding box in two rows, and then packs of four samples in six rows: position and normal. */
const GROUP_SAMPLES: u32 = 64;
const BOX: usize = 2 * ROW;
const PACK: usize = 6 * ROW;
const GROUP: usize = BOX + (GROUP_SAMPLES / 4) * PACK;

let count: u32 = 0;
let groups: usize = 0;
let views: usize = 0;
let seen: usize = 0;
let seenBins: usize = 0;
/** Five rows, through which the lanes of a pack's rays are read one by one. */
let rays: usize = 0;

let range: f32 = 0;
let leastCosine: f32 = 0;

export function sightBytes(samples: u32): usize {
  return 5 * ROW + ((samples + GROUP_SAMPLES - 1) / GROUP_SAMPLES) * GROUP;
}

/** Copies samples into groups at `at`. `viewsAt` has a count for each, and room up to the end of the last group. */
export function loadSamples(at: usize, samples: u32, positions: usize, normals: usize, viewsAt: usize): void {
  rays = at;
  groups = at + 5 * ROW;
  count = samples;
  views = viewsAt;
  for (let first: u32 = 0, group = groups; first < count; first += GROUP_SAMPLES, group += GROUP) {
    let low = all(Infinity);
    let high = all(-Infinity);
    for (let place: u32 = 0; place < GROUP_SAMPLES; place++) {
      // Past the last sample come copies of it with no normal, which face no camera.
      const from = 12 * min(first + place, count - 1);
      const to = group + BOX + (place >> 2) * PACK + 4 * (place & 3);
      for (let axis: usize = 0; axis < 3; axis++) {
        store<f32>(to + axis * ROW, load<f32>(positions + from + 4 * axis));
        store<f32>(to + (3 + axis) * ROW, first + place < count ? load<f32>(normals + from + 4 * axis) : 0);
      }
      const position = f32x4.replace_lane(v128.load(positions + from), 3, 0);
      low = least(low, position);
      high = greatest(high, position);
    }
    v128.store(group, low);
    v128.store(group, high, ROW);
  }
}

export function setSight(rangeM: f32, cosine: f32, seenAt: usize, binsAt: usize): void {
  range = rangeM;
  leastCosine = cosine;
  seen = seenAt;
  seenBins = binsAt;
}

function isInRange(group: usize, camera: v128): bool {
  const gap = greatest(greatest(sub(v128.load(group), camera), sub(camera, v128.load(group, ROW))), all(0));
  const squared = mul(gap, gap);
  const sum =
    f32x4.extract_lane(squared, 0) + f32x4.extract_lane(squared, 1) + f32x4.extract_lane(squared, 2);
  return sum <= range * range;
}

/**
 * Lists the samples that a camera sees, and the bins of their directions, and returns their number. A sample must be
 * in the frustum, at an elevation whose sine is within the two given, and in fewer than `enoughViews` photos.
 */
export function sight(x: f32, y: f32, z: f32, leastSine: f32, greatestSine: f32, enoughViews: u32): u32 {
  let found: u32 = 0;
  for (let first: u32 = 0, group = groups; first < count; first += GROUP_SAMPLES, group += GROUP) {
    if (!isInRange(group, f32x4(x, y, z, 0))) continue;
    for (let sample = first, pack = group + BOX; sample < first + GROUP_SAMPLES; sample += 4, pack += PACK) {
      let isSought = i32x4.lt_s(v128.load16x4_u(views + 2 * sample), i32x4.splat(enoughViews));
      if (!v128.any_true(isSought)) continue;
      const east = sub(v128.load(pack), all(x));
      const north = sub(v128.load(pack, ROW), all(y));
      const up = sub(v128.load(pack, 2 * ROW), all(z));
      const reach = f32x4.sqrt(dot(east, north, up, east, north, up));
      const facing = dot(
        east,
        north,
        up,
        v128.load(pack, 3 * ROW),
        v128.load(pack, 4 * ROW),
        v128.load(pack, 5 * ROW),
      );
      isSought = v128.and(isSought, f32x4.le(reach, all(range)));
      isSought = v128.and(isSought, f32x4.lt(facing, mul(reach, all(-leastCosine))));
      if (!v128.any_true(isSought)) continue;
      isSought = v128.and(isSought, f32x4.ge(up, mul(reach, all(leastSine))));
      isSought = v128.and(isSought, f32x4.le(up, mul(reach, all(greatestSine))));
      let lanes = i32x4.bitmask(v128.and(isSought, inline.always(isInFrustum(east, north, up))));
      if (lanes === 0) continue;

      // From the surface outwards, because what hides a point is mostly near it.
      const back = div(all(-1), reach);
      v128.store(rays, mul(east, back));
      v128.store(rays, mul(north, back), ROW);
      v128.store(rays, mul(up, back), 2 * ROW);
      v128.store(rays, reach, 3 * ROW);
      v128.store(rays, binsOf(east, north, up), 4 * ROW);
      for (; lanes !== 0; lanes &= lanes - 1) {
        const lane = <u32>ctz(lanes);
        const from = pack + 4 * lane;
        const ray = rays + 4 * lane;
        const isHidden = blocked(
          load<f32>(from),
          load<f32>(from, ROW),
          load<f32>(from, 2 * ROW),
          load<f32>(ray),
          load<f32>(ray, ROW),
          load<f32>(ray, 2 * ROW),
          load<f32>(ray, 3 * ROW),
        );
        if (isHidden) continue;
        store<u32>(seen + 4 * found, sample + lane);
        store<u16>(seenBins + 2 * found, load<u32>(ray, 4 * ROW));
        found++;
      }
    }
  }
  return found;
}
