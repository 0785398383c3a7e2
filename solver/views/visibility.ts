import { gimbalSines, LEAST_COSINE, type Optics } from '../aircraft/optics.ts';
import type { Degrees } from '../geometry/angle.ts';
import type { Vec3 } from '../geometry/vector.ts';
import { rayKernel, type RayKernel } from '../kernel/modules.ts';
import { takeWorkspace } from '../kernel/workspace.ts';
import type { Bvh } from '../model/packed-tree.ts';
import { Frustum } from './frustum.ts';
import type { Samples } from './surface.ts';

/** A camera position. With a heading it sees one photo's frame; without, all that the gimbal can turn to. */
export interface CameraStation {
  position: Vec3;
  heading?: Degrees;
  pitch?: Degrees;
}

/** The samples that a camera station sees: in range, facing it, and not hidden. */
export interface Visibility {
  position: Vec3;
  samples: Uint32Array;
  /** The direction to each, as a cell of the grid in kernel/bins.ts. */
  bins: Uint16Array;
}

export interface VisibilityTask {
  bvh: Bvh;
  optics: Optics;
  samples: Samples;
  stations: CameraStation[];
}

/** The kernel reads whole groups of this many samples. */
const GROUP_SAMPLES = 64;

const ANY_VIEWS = 2 ** 16;
const EVERY_DIRECTION = [0, 0, 0, 0, 0, 0, 0, 0];

/** Casts the rays from all samples to a camera as one batch. What it returns holds only until the next call. */
export class Sight {
  /** The number of photos that each sample is in, which the caller may keep up. */
  readonly views: Uint16Array;
  /** Gives back its part of the tree's memory. */
  readonly release: () => void;
  private readonly kernel: RayKernel;
  private readonly sines: [number, number];
  private readonly seen: Uint32Array;
  private readonly bins: Uint16Array;

  constructor({ memory }: Bvh, optics: Optics, { count, positions, normals }: Samples) {
    this.kernel = rayKernel(memory);
    this.sines = gimbalSines(optics.camera);
    const room = GROUP_SAMPLES * Math.ceil(count / GROUP_SAMPLES);
    const { at, release } = takeWorkspace(memory, 32 * room + this.kernel.sightBytes(count));
    this.release = release;
    const [positionsAt, normalsAt, seenAt, binsAt, viewsAt, groupsAt] = [0, 12, 24, 28, 30, 32].map(
      (bytes) => at + bytes * room,
    );
    const { buffer } = memory;
    new Float32Array(buffer, positionsAt, 3 * count).set(positions);
    new Float32Array(buffer, normalsAt, 3 * count).set(normals);
    this.seen = new Uint32Array(buffer, seenAt, count);
    this.bins = new Uint16Array(buffer, binsAt, count);
    this.views = new Uint16Array(buffer, viewsAt, count).fill(0);
    this.kernel.loadSamples(groupsAt, count, positionsAt, normalsAt, viewsAt);
    this.kernel.setSight(optics.rangeM, LEAST_COSINE, seenAt, binsAt);
  }

  /** All that the gimbal can turn to, of the samples that are in fewer than `enoughViews` photos. */
  around(position: Vec3, enoughViews = ANY_VIEWS): Visibility {
    this.kernel.setFrustum(...EVERY_DIRECTION);
    return this.first(this.kernel.sight(...position, ...this.sines, enoughViews), position);
  }

  through(position: Vec3, frustum: Frustum): Visibility {
    this.kernel.setFrustum(...frustum.axes);
    return this.first(this.kernel.sight(...position, -2, 2, ANY_VIEWS), position);
  }

  private first(count: number, position: Vec3): Visibility {
    return { position, samples: this.seen.subarray(0, count), bins: this.bins.subarray(0, count) };
  }
}

export function findVisibility({ bvh, optics, samples, stations }: VisibilityTask): Visibility[] {
  const sight = new Sight(bvh, optics, samples);
  try {
    return stations.map(({ position, heading, pitch = 0 }) => {
      const seen =
        heading === undefined
          ? sight.around(position)
          : sight.through(position, new Frustum(optics.camera, heading, pitch));
      return { position, samples: seen.samples.slice(), bins: seen.bins.slice() };
    });
  } finally {
    sight.release();
  }
}
