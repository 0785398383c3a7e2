import type { Optics } from '../aircraft/optics.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { Pose } from '../settings/site.ts';
import { AimSearch, TRUSTED_FRAME, type Aim } from './aim.ts';
import { Frustum } from './frustum.ts';
import type { Sight } from './sight.ts';
import type { Photo, Worth } from './worth.ts';

/** A photo from one of the candidate positions. */
export interface Shot extends Pose, Photo {
  candidate: number;
}

/** What showing a sample from a position is worth. */
export type Measure = (sample: number, position: Vec3) => number;

/** The shots chosen so far, and the search for the best shot from any other candidate position. */
export class Selection {
  readonly shots = new Set<Shot>();
  readonly worth: Worth;
  readonly sights: readonly Sight[];
  readonly optics: Optics;
  private readonly search: AimSearch;
  private readonly leastGapM: number;
  /** How many shots are too near each candidate for it to be used. */
  private readonly crowding: Uint16Array;
  /** The candidates' positions, packed. */
  private readonly places: Float64Array;
  private readonly gains: Float64Array;
  private readonly directions: Float64Array;

  constructor(sights: readonly Sight[], worth: Worth, optics: Optics, leastGapM: number) {
    this.sights = sights;
    this.worth = worth;
    this.optics = optics;
    this.leastGapM = leastGapM;
    this.search = new AimSearch(optics.camera);
    this.crowding = new Uint16Array(sights.length);
    this.places = Float64Array.from(sights.flatMap((sight) => sight.position));
    this.gains = new Float64Array(worth.samples.count);
    this.directions = new Float64Array(3 * worth.samples.count);
  }

  candidatesNear([x, y, z]: Vec3, radiusM: number): number[] {
    const { places } = this;
    const found: number[] = [];
    for (let at = 0; at < places.length; at += 3) {
      const east = places[at] - x;
      if (east > radiusM || east < -radiusM) continue;
      if (east ** 2 + (places[at + 1] - y) ** 2 + (places[at + 2] - z) ** 2 < radiusM ** 2)
        found.push(at / 3);
    }
    return found;
  }

  isFree(candidate: number): boolean {
    return this.crowding[candidate] === 0;
  }

  /** About what the best shot from a candidate would add. */
  estimate(candidate: number): number {
    return this.isFree(candidate) ? this.coarseAim(candidate).gain : 0;
  }

  /** The aim that adds most to the worth of the photos, or that is best by another `measure`. */
  bestShot(candidate: number, measure?: Measure): Shot {
    const { position, samples } = this.sights[candidate];
    const { directions, gains } = this;
    const start = this.coarseAim(candidate, measure);
    for (let entry = 0; entry < samples.length; entry++) {
      for (let axis = 0; axis < 3; axis++) {
        directions[3 * entry + axis] =
          this.worth.samples.positions[3 * samples[entry] + axis] - position[axis];
      }
    }
    const { heading, pitch } = this.search.refine(start, directions, gains, samples.length);
    const frustum = new Frustum(this.optics.camera, heading, pitch, TRUSTED_FRAME);
    const shown = samples.filter((_, entry) =>
      frustum.holds(directions[3 * entry], directions[3 * entry + 1], directions[3 * entry + 2]),
    );
    return { candidate, position, heading, pitch, samples: shown };
  }

  add(shot: Shot): void {
    this.shots.add(shot);
    this.worth.add(shot);
    for (const candidate of this.candidatesNear(shot.position, this.leastGapM)) this.crowding[candidate]++;
  }

  remove(shot: Shot): void {
    this.shots.delete(shot);
    this.worth.remove(shot);
    for (const candidate of this.candidatesNear(shot.position, this.leastGapM)) this.crowding[candidate]--;
  }

  private coarseAim(candidate: number, measure?: Measure): Aim {
    const { position, samples, bins } = this.sights[candidate];
    for (let entry = 0; entry < samples.length; entry++) {
      this.gains[entry] = measure
        ? measure(samples[entry], position)
        : this.worth.gainAt(samples[entry], position);
    }
    return this.search.coarse(bins, this.gains);
  }
}
