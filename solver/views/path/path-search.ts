// Shortens a closed path while its photos still cover the surface. Time goes into corners, and a photo along a straight
// leg is free. So each corner in turn is dropped or moved, its legs get the photos that best make up for it, and the
// change is kept if what it shows is worth what it takes.
import { add, distance, lerp, scale, type Vec3 } from '../../geometry/vector.ts';
import type { Random } from '../../random.ts';
import type { Pose } from '../../settings/site.ts';
import { Nearby } from '../nearby.ts';
import type { PathParameters } from '../parameters.ts';
import { toMillimetres } from '../positions.ts';
import { isUsable, type SampledSubject } from '../sampled-subject.ts';
import { detourSeconds } from './first-tour.ts';
import {
  aimBetween,
  aimsBetween,
  flyingSeconds,
  photoToPhotoSeconds,
  stationsAlong,
  type PathFlying,
} from './legs.ts';
import type { Shortfall, Shot } from './shortfall.ts';

/** A corner's photo, and those along the leg that leaves it. */
export interface Corner {
  shot: Shot;
  along: Shot[];
}

/** A new way from one corner to the next but one: the photos along its first leg, and any corner between. */
interface Trial {
  along: Shot[];
  corner?: Corner;
}

export interface SearchInputs {
  sampled: SampledSubject;
  shortfall: Shortfall;
  flying: PathFlying;
  parameters: PathParameters;
  random: Random;
  /** How many samples must stay covered. */
  goal: number;
}

interface Limits {
  mayDrop?: boolean;
  /** Has the last word on putting some photos in the place of others. */
  accepts?(old: readonly Shot[], made: readonly Shot[]): boolean;
}

/** A photo that helps fewer samples than this fits the samples, not the surface. */
const FEWEST_SAMPLES_HELPED = 3;
const FEWEST_CORNERS = 3;

/** Of the places for one more corner, this many of those that add the least distance are timed. */
const PLACES_TIMED = 60;

/** Photos that are nearer to each other than this share of their spacing along a leg add little parallax. */
const LEAST_GAP_IN_SPACINGS = 0.5;

function shotsOf({ along, corner }: Trial): Shot[] {
  return corner ? [...along, corner.shot, ...corner.along] : along;
}

export class PathSearch {
  readonly corners: Corner[];
  readonly spacingM: number;
  private readonly inputs: SearchInputs;
  private readonly taken: Nearby<Shot>;

  constructor(shots: readonly Shot[], inputs: SearchInputs) {
    const { inStandoffs, leastSeconds, mostInStandoffs } = inputs.parameters.spacing;
    const { standoffM } = inputs.sampled.optics;
    const leastSpacingM = leastSeconds * inputs.flying.dynamics.speed;
    this.inputs = inputs;
    this.spacingM = Math.max(inStandoffs * standoffM, Math.min(leastSpacingM, mostInStandoffs * standoffM));
    this.taken = new Nearby(2 * this.spacingM);
    this.corners = shots.map((shot) => ({ shot, along: [] }));
    this.take(shots);
  }

  get seconds(): number {
    return this.corners.reduce(
      (sum, { shot }, index) => sum + this.legSeconds(shot, this.cornerAt(index + 1).shot),
      0,
    );
  }

  /**
   * Tries other ways past one corner, at `price` for each second. True if the corner was dropped.
   */
  improve(index: number, price: number, { mayDrop = true, accepts }: Limits = {}): boolean {
    const { shortfall, goal } = this.inputs;
    const [before, corner, after] = [-1, 0, 1].map((step) => this.cornerAt(index + step));
    const present: Trial = { along: before.along, corner };
    const leastCovered = Math.min(goal, shortfall.coveredCount);
    const score = (trial: Trial): number =>
      shortfall.value - price * this.trialSeconds(before.shot, trial, after.shot);
    let best = { trial: present, score: score(present) };

    this.release(shotsOf(present));
    for (const place of this.placesFor(before.shot, corner.shot, after.shot, mayDrop)) {
      const trial = this.tryWay(before.shot, place && { ...corner.shot, position: place }, after.shot);
      if (!trial) continue;
      if (shortfall.coveredCount >= leastCovered && score(trial) > best.score)
        best = { trial, score: score(trial) };
      this.release(shotsOf(trial));
    }

    const whole = (shot: Shot): Shot => shortfall.wholeShot(shot);
    const { along, corner: moved } = best.trial;
    const made = best.trial !== present && {
      along: along.map(whole),
      corner: moved && { shot: whole(moved.shot), along: moved.along.map(whole) },
    };
    const kept = made && (accepts?.(shotsOf(present), shotsOf(made)) ?? true) ? made : present;
    before.along = kept.along;
    this.corners.splice(index, 1, ...(kept.corner ? [kept.corner] : []));
    this.take(shotsOf(kept));
    return !kept.corner;
  }

  /** Whether a photo may be taken at a place: near the surface, and not beside another. */
  isOpen(position: Vec3): boolean {
    const { shortfall, sampled, parameters } = this.inputs;
    if (this.taken.hasWithin(position, LEAST_GAP_IN_SPACINGS * this.spacingM)) return false;
    return (
      shortfall.isNearSurface(position, parameters.furthestInStandoffs * sampled.optics.standoffM) &&
      isUsable(sampled, position)
    );
  }

  take(shots: readonly Shot[]): void {
    for (const shot of shots) {
      this.inputs.shortfall.add(shot);
      this.taken.add(shot);
    }
  }

  get shots(): Shot[] {
    return this.corners.flatMap(({ shot, along }) => [shot, ...along]);
  }

  /** After which photo of which corner's leg one more corner costs least. */
  cheapestPlace(shot: Pose): { index: number; step: number; seconds: number } {
    const { flying } = this.inputs;
    const legs = this.corners.flatMap((corner, index) =>
      [corner.shot, ...corner.along].map((from, step) => {
        const to = corner.along[step] ?? this.cornerAt(index + 1).shot;
        const extraM =
          distance(from.position, shot.position) +
          distance(shot.position, to.position) -
          distance(from.position, to.position);
        return { index, step, from, to, extraM };
      }),
    );
    const mostM = Float64Array.from(legs.map(({ extraM }) => extraM)).sort()[PLACES_TIMED] ?? Infinity;
    const places = legs
      .filter(({ extraM }) => extraM <= mostM)
      .map(({ index, step, from, to }) => {
        const seconds =
          photoToPhotoSeconds(from, shot, flying) +
          photoToPhotoSeconds(shot, to, flying) -
          photoToPhotoSeconds(from, to, flying);
        return { index, step, seconds };
      });
    return places.reduce((best, place) => (place.seconds < best.seconds ? place : best));
  }

  insert(shot: Shot): void {
    const { index, step } = this.cheapestPlace(shot);
    // The photos on either side of it stay on their line, so the leg now turns at each.
    const { along } = this.corners[index];
    const [rest, last] = [along.splice(step), along.pop()];
    const added = [
      ...(last ? [{ shot: last, along: [] }] : []),
      { shot, along: [] },
      ...(rest.length > 0 ? [{ shot: rest[0], along: rest.slice(1) }] : []),
    ];
    this.corners.splice(index + 1, 0, ...added);
    this.take([shot]);
  }

  /** Undoes `insert`. The photos on either side stay corners. */
  removeInserted(shot: Shot | undefined): void {
    const index = this.corners.findIndex((corner) => corner.shot === shot);
    this.release(this.corners.splice(index, 1).map((corner) => corner.shot));
  }

  cornerAt(index: number): Corner {
    return this.corners[(index + this.corners.length) % this.corners.length];
  }

  private release(shots: readonly Shot[]): void {
    for (const shot of shots) {
      this.inputs.shortfall.remove(shot);
      this.taken.delete(shot);
    }
  }

  private legSeconds(from: Shot, to: Shot): number {
    const seconds = photoToPhotoSeconds(from, to, this.inputs.flying);
    return this.inputs.sampled.airspace.isClear(from.position, to.position)
      ? seconds
      : detourSeconds(seconds);
  }

  private trialSeconds(before: Shot, { corner }: Trial, after: Shot): number {
    return corner
      ? this.legSeconds(before, corner.shot) + this.legSeconds(corner.shot, after)
      : this.legSeconds(before, after);
  }

  /** No corner, its present place, and places that lie about it and towards its neighbours. */
  private placesFor(before: Shot, corner: Shot, after: Shot, mayDrop: boolean): (Vec3 | undefined)[] {
    const { random, parameters, sampled } = this.inputs;
    const scattered = Array.from({ length: parameters.placesPerCorner }, (): Vec3 => {
      const drawn = lerp(corner.position, lerp(before.position, after.position, random()), 0.6 * random());
      const offset: Vec3 = [2 * random() - 1, 2 * random() - 1, 2 * random() - 1];
      return toMillimetres(
        add(drawn, scale(offset, random() * parameters.scatterInStandoffs * sampled.optics.standoffM)),
      );
    });
    return [
      ...(mayDrop && this.corners.length > FEWEST_CORNERS ? [undefined] : []),
      corner.position,
      ...scattered,
    ];
  }

  /** Takes the photos of a way, by `via` if that is given; undefined if it cannot be flown. */
  private tryWay(before: Shot, via: Shot | undefined, after: Shot): Trial | undefined {
    const { shortfall, sampled, flying } = this.inputs;
    const isClear = (from: Shot, to: Shot): boolean => sampled.airspace.isClear(from.position, to.position);
    if (!via) return isClear(before, after) ? { along: this.takeAlong(before, after) } : undefined;
    if (!isClear(before, via) || !isClear(via, after) || !this.isOpen(via.position)) return undefined;

    const since = flyingSeconds(before.position, via.position, flying.dynamics);
    const until = flyingSeconds(via.position, after.position, flying.dynamics);
    const allows = aimsBetween(before, since, after, until, flying.dynamics);
    const usual = allows(via.heading, via.pitch) ? via : aimBetween(before, after, since / (since + until));
    const shot =
      shortfall.bestShot(via.position, usual, allows) ?? shortfall.bestShot(via.position, via, () => true);
    if (!shot) return undefined;
    this.take([shot]);
    return {
      along: this.takeAlong(before, shot),
      corner: { shot, along: this.takeAlong(shot, after) },
    };
  }

  private takeAlong(from: Shot, to: Shot): Shot[] {
    const {
      shortfall,
      flying: { dynamics },
    } = this.inputs;
    const legSeconds = flyingSeconds(from.position, to.position, dynamics);
    const along: Shot[] = [];
    let last = { shot: from, seconds: 0 };
    for (const { position, seconds } of stationsAlong(from.position, to.position, this.spacingM, dynamics)) {
      if (!this.isOpen(position)) continue;
      const allows = aimsBetween(last.shot, seconds - last.seconds, to, legSeconds - seconds, dynamics);
      const evenly = aimBetween(last.shot, to, (seconds - last.seconds) / (legSeconds - last.seconds));
      const usual = allows(last.shot.heading, last.shot.pitch) ? last.shot : evenly;
      const shot = dynamics.moving.turnsAtWaypoints
        ? shortfall.bestTilt(position, to.heading, allows)
        : shortfall.bestShot(position, usual, allows);
      if (!shot || shot.samples.length < FEWEST_SAMPLES_HELPED) continue;
      this.take([shot]);
      along.push(shot);
      last = { shot, seconds };
    }
    return along;
  }
}
