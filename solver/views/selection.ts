import type { Optics } from '../aircraft/optics.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { Pose } from '../settings/site.ts';
import { AimSearch, type Aim } from './aim.ts';
import { Reconstruction } from './linking/reconstruction.ts';
import { Nearby } from './nearby.ts';
import type { CoverageObjective, Photo } from './objective.ts';
import type { ViewParameters } from './parameters.ts';
import type { EntryGains } from './sample-scores.ts';
import type { Visibility } from './visibility.ts';

/** A candidate with a heading and pitch, and the samples that its photo shows. */
export interface AimedCandidate extends Pose, Pick<Photo, 'samples'> {
  candidate: number;
}

/** The viewpoints chosen so far, and the search for the best aim from any other candidate position. */
export class Selection {
  readonly viewpoints = new Set<AimedCandidate>();
  /** The same, by place. */
  readonly placed: Nearby<AimedCandidate>;
  readonly objective: CoverageObjective;
  /** The kernel holds one simulation at a time. */
  readonly reconstruction: Reconstruction;
  readonly candidates: readonly Visibility[];
  readonly optics: Optics;
  readonly parameters: ViewParameters;
  private readonly search: AimSearch;
  private readonly leastGapM: number;
  /** How many viewpoints are too near each candidate for it to be used. */
  private readonly crowding: Uint16Array;
  /** The candidates' positions, packed. */
  private readonly places: Float64Array;

  constructor(
    candidates: readonly Visibility[],
    objective: CoverageObjective,
    optics: Optics,
    parameters: ViewParameters,
  ) {
    this.candidates = candidates;
    this.placed = new Nearby(parameters.seams.widthM);
    this.objective = objective;
    this.optics = optics;
    this.parameters = parameters;
    const { leastGapM, leastGapInStandoffs } = parameters.selection;
    this.leastGapM = Math.max(leastGapM, leastGapInStandoffs * optics.standoffM);
    this.search = new AimSearch(objective.scores, optics, parameters.aim);
    this.crowding = new Uint16Array(candidates.length);
    this.places = Float64Array.from(candidates.flatMap((candidate) => candidate.position));
    this.reconstruction = new Reconstruction(objective, parameters.linking);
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

  /** About what the best aim from a candidate would add. */
  estimate(candidate: number): number {
    return this.isFree(candidate) ? this.coarseAim(candidate).gain : 0;
  }

  /** Aims a candidate so that it adds most to the objective, or to `gains` if that is given. */
  aimFrom(candidate: number, gains?: EntryGains): AimedCandidate {
    const { position, samples } = this.candidates[candidate];
    const start = this.coarseAim(candidate, gains);
    this.search.lookFrom(position, samples.length);
    const { heading, pitch } = this.search.refine(start);
    return { candidate, position, heading, pitch, samples: this.search.shownBy({ heading, pitch }) };
  }

  add(viewpoint: AimedCandidate): void {
    this.viewpoints.add(viewpoint);
    this.placed.add(viewpoint);
    this.objective.add(viewpoint);
    for (const candidate of this.candidatesNear(viewpoint.position, this.leastGapM))
      this.crowding[candidate]++;
  }

  remove(viewpoint: AimedCandidate): void {
    this.viewpoints.delete(viewpoint);
    this.placed.delete(viewpoint);
    this.objective.remove(viewpoint);
    for (const candidate of this.candidatesNear(viewpoint.position, this.leastGapM))
      this.crowding[candidate]--;
  }

  private coarseAim(candidate: number, gains?: EntryGains): Aim {
    const { position, samples, bins } = this.candidates[candidate];
    const { scores } = this.objective;
    const count = scores.enter(samples, bins);
    if (gains) gains(count, position);
    else scores.kernel.photoGains(count, ...position);
    return this.search.coarse(count);
  }
}
