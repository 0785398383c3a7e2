import type { Vec3 } from '../geometry/vector.ts';
import { scoringKernel, type ScoringKernel } from '../kernel/modules.ts';
import type { Samples } from './surface.ts';

/** Has the kernel write what each of its `count` entries gains by being shown from a position. */
export type EntryGains = (count: number, position: Vec3) => void;

/** The kernel reads four entries at a time. */
const SPARE_ENTRIES = 4;

/** A set of samples in the scoring kernel, and the list of them, the entries, that its next call works on. */
export class SampleScores {
  readonly kernel: ScoringKernel = scoringKernel();
  readonly samples: Samples;
  private readonly samplesAt: number;
  private readonly binsAt: number;
  private readonly gainsAt: number;
  private views = this.viewsOfMemory();

  constructor(samples: Samples) {
    const { count, positions, normals } = samples;
    this.samples = samples;
    this.kernel.loadSamples(count, this.copyOf(positions), this.copyOf(normals));
    [this.samplesAt, this.binsAt, this.gainsAt] = [4, 2, 4].map((bytes) => this.allocateEach(bytes));
    this.kernel.setEntries(this.samplesAt, this.binsAt, this.gainsAt);
  }

  /** The whole memory. It may grow at any call, which ends the use of an earlier view of it. */
  get memory(): { bytes: Uint8Array; shorts: Uint16Array; words: Uint32Array; numbers: Float32Array } {
    if (this.views.bytes.length === 0) this.views = this.viewsOfMemory();
    return this.views;
  }

  /** Room for so many bytes for each sample. */
  allocateEach(bytes: number): number {
    return this.kernel.allocate(bytes * (this.samples.count + SPARE_ENTRIES));
  }

  /** Returns the copy's address. */
  copyOf(values: Float32Array | Uint32Array): number {
    const at = this.kernel.allocate(values.byteLength);
    this.memory.bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), at);
    return at;
  }

  /** Makes these samples the entries, and returns their number. */
  enter(samples: Uint32Array, bins?: Uint16Array): number {
    const { words, shorts } = this.memory;
    words.set(samples, this.samplesAt / 4);
    if (bins) shorts.set(bins, this.binsAt / 2);
    return samples.length;
  }

  /** Of the entries, for a caller that works them out itself. */
  get gains(): Float32Array {
    return this.memory.numbers.subarray(this.gainsAt / 4, this.gainsAt / 4 + this.samples.count);
  }

  private viewsOfMemory(): SampleScores['memory'] {
    const { buffer } = this.kernel.memory;
    return {
      bytes: new Uint8Array(buffer),
      shorts: new Uint16Array(buffer),
      words: new Uint32Array(buffer),
      numbers: new Float32Array(buffer),
    };
  }
}
