// Photographs a mesh that is carved from mottled stone. The texture is a function of position, so it needs no
// unwrapping, never repeats, and looks the same from every side.
import { cameraAxes, halfExtent } from '../../../dist/solver/geometry/camera.js';
import { RayCaster } from '../../../dist/solver/model/ray-caster.js';
import { seededRandom } from '../../../dist/solver/random.js';

const LATTICE = 128;
const SKY = 235;
const SUN = [0.48, -0.36, 0.8];
const random = seededRandom(7);
const NOISE = Float32Array.from({ length: LATTICE ** 3 }, () => random() - 0.5);

function smooth(fraction) {
  return fraction * fraction * (3 - 2 * fraction);
}

function noise(x, y, z) {
  const [column, row, layer] = [Math.floor(x), Math.floor(y), Math.floor(z)];
  const [u, v, w] = [smooth(x - column), smooth(y - row), smooth(z - layer)];
  let value = 0;
  for (let corner = 0; corner < 8; corner++) {
    const [east, north, up] = [corner & 1, (corner >> 1) & 1, corner >> 2];
    const at =
      (((layer + up) & (LATTICE - 1)) * LATTICE + ((row + north) & (LATTICE - 1))) * LATTICE +
      ((column + east) & (LATTICE - 1));
    value += NOISE[at] * (east ? u : 1 - u) * (north ? v : 1 - v) * (up ? w : 1 - w);
  }
  return value;
}

/** Three octaves, each on axes of its own so that no wall lines up with the lattice. */
function stone(x, y, z) {
  const fine = noise(0.8 * x + 0.6 * y, 0.8 * z + 0.36 * x - 0.48 * y, 0.6 * z - 0.48 * x + 0.64 * y);
  const middle = noise(
    (0.6 * x - 0.8 * z) / 2.3,
    (0.8 * y + 0.48 * x + 0.36 * z) / 2.3,
    (0.6 * y - 0.64 * x - 0.48 * z) / 2.3,
  );
  return 0.5 + 0.55 * fine + 0.55 * middle + 0.3 * noise(x / 5.7, y / 5.7, z / 5.7);
}

/** A grey picture as a PGM file. `grainM` is the size of the finest detail in the stone. */
export function renderPhoto(bvh, { position, heading, pitch }, { width, height, horizontalFov }, grainM) {
  const caster = new RayCaster(bvh);
  const { forward, right, up } = cameraAxes(heading, pitch);
  const perPixel = (2 * halfExtent(horizontalFov)) / width;
  const [x, y, z] = position;
  const pixels = new Uint8ClampedArray(width * height).fill(SKY);
  let lit = { triangle: -1, light: 0 };

  for (let pixel = 0; pixel < pixels.length; pixel++) {
    const across = ((pixel % width) + 0.5 - width / 2) * perPixel;
    const above = (height / 2 - Math.floor(pixel / width) - 0.5) * perPixel;
    const norm = Math.sqrt(1 + across * across + above * above);
    const dx = (forward[0] + across * right[0] + above * up[0]) / norm;
    const dy = (forward[1] + across * right[1] + above * up[1]) / norm;
    const dz = (forward[2] + above * up[2]) / norm;
    const reach = caster.firstHit(x, y, z, dx, dy, dz, Infinity);
    if (reach === Infinity) continue;
    if (lit.triangle !== caster.triangle) {
      const facing = caster.normal().reduce((sum, value, axis) => sum + value * SUN[axis], 0);
      lit = { triangle: caster.triangle, light: 255 * (0.75 + 0.25 * Math.abs(facing)) };
    }
    pixels[pixel] =
      lit.light * stone((x + reach * dx) / grainM, (y + reach * dy) / grainM, (z + reach * dz) / grainM);
  }
  return Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), Buffer.from(pixels.buffer)]);
}

/** The share of the average photo that is not sky. */
export function filledShare(bvh, poses, horizontalFov) {
  const frame = { width: 40, height: 30, horizontalFov };
  const pixels = poses.flatMap((pose) => [
    ...renderPhoto(bvh, pose, frame, 1).subarray(-frame.width * frame.height),
  ]);
  return pixels.filter((pixel) => pixel !== SKY).length / pixels.length;
}
