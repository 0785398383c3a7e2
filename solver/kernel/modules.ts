// The two WebAssembly modules of kernel/, which documents each function. Addresses are bytes into a module's memory.
import { RAYS, SCORING } from './binaries.ts';

type Place = [x: number, y: number, z: number];
type Ray = [...origin: Place, dx: number, dy: number, dz: number, far: number];

interface FrustumKernel {
  setFrustum(...axes: number[]): void;
}

export interface RayKernel extends FrustumKernel {
  firstHit(...ray: Ray): number;
  firstHits(rays: number, count: number, reaches: number, triangles: number, firstPack: number): void;
  blocked(...ray: Ray): 0 | 1;
  hitTriangle(firstPack: number): number;
  distanceTo(...query: [...Place, limit: number]): number;
  sightBytes(samples: number): number;
  loadSamples(at: number, samples: number, positions: number, normals: number, views: number): void;
  setSight(range: number, leastCosine: number, seen: number, bins: number): void;
  sight(...query: [...Place, leastSine: number, greatestSine: number, enoughViews: number]): number;
}

/** The number of entries, and the camera's position. */
type Entries = [count: number, ...Place];

export interface ScoringKernel extends FrustumKernel {
  memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  loadSamples(count: number, positions: number, normals: number): void;
  setEntries(samples: number, bins: number, gains: number): void;

  setObjective(
    wantedViews: number,
    standoff: number,
    enough: number,
    firstPhotoBonus: number,
    pairWeight: number,
    sharpnessWeight: number,
    parallaxWeights: number,
    steps: number,
  ): void;
  photoGains(...entries: Entries): number;
  addPhoto(...photo: [...Entries, photo: number]): number;
  removePhoto(count: number, photo: number): number;
  countWithAtMost(count: number, views: number): number;

  binGains(count: number, totals: number): void;
  sumBins(totals: number, sums: number): void;
  scoreTurns(sums: number, runs: number, runCount: number, scores: number): void;
  directionsFrom(...query: [...Entries, at: number]): void;
  gainInFrustum(): number;
  middleOfFrustum(axis: number): number;
  listInFrustum(list: number): number;

  setLinking(registered: number, row: number, leastMatchShare: number): void;
  registrationScore(...query: [...Entries, stride: number, enoughAngle: number, enoughShare: number]): number;
  markOverlapping(count: number, marks: number): void;
  matchPartners(...query: [...Entries, totals: number]): void;
  linkGains(...query: [...Entries, unregistered: number, unmatchedWeight: number]): void;
}

const compiled = new Map<string, WebAssembly.Module>();

function moduleOf(base64: string): WebAssembly.Module {
  const module =
    compiled.get(base64) ??
    new WebAssembly.Module(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
  compiled.set(base64, module);
  return module;
}

/** An instance on a memory that holds a tree. */
export function rayKernel(memory: WebAssembly.Memory): RayKernel {
  return new WebAssembly.Instance(moduleOf(RAYS), { env: { memory } }).exports as unknown as RayKernel;
}

/** An instance with a memory of its own. */
export function scoringKernel(): ScoringKernel {
  return new WebAssembly.Instance(moduleOf(SCORING)).exports as unknown as ScoringKernel;
}
