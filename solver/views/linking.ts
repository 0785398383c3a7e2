// Three photos of every surface are not yet one model. Structure from motion grows a model photo by photo, and a photo
// joins only through points that two others have already fixed. This plays that out, and adds shots where it stalls.
import { distance, type Vec3 } from '../geometry/vector.ts';
import type { Work } from '../parallel/work.ts';
import { yieldToEventLoop } from '../parallel/yield.ts';
import { aimLine, emptyLine, matchShare, solidAngle, type SightLine } from './matching.ts';
import type { Measure, Selection, Shot } from './selection.ts';
import type { Photo, Sighting, Worth } from './worth.ts';

/**
 * A photo joins when this much of its picture matches fixed points. That is about 100 features of a small picture, where
 * 30 are needed: bridges are placed at this very limit, and half of the predicted matches may fail.
 */
const JOINING_STERADIANS = 0.07;

/** Faint matches do not add up, since a pair with few of them fails its geometric check and gives none. */
const LEAST_MATCH_SHARE = 0.1;

/** An engine may start its model anywhere, and a link can hold one way only. So linking starts from several places. */
const STARTS = 3;

/** A photo of something slender joins with this share of all that it shows. */
const JOINING_SHARE = 0.4;

const MOST_SAMPLES_JUDGED = 500;
const FIRST_PHOTOS_TRIED = 3;
const MOST_FAILED_BRIDGES = 100;
const BRIDGES_PER_PHOTO = 8;
const CANDIDATES_PER_BRIDGE = 120;

/** Bridges are sought as far from a stranded photo as the nearest joined one is, and this many stand-offs more. */
const BRIDGE_REACH_IN_STANDOFFS = 0.6;

/** A bridge also takes in surface that matches nothing yet: the next bridge turns the corner on it. */
const WORTH_OF_UNMATCHED = 0.2;

/** The photos that have joined one model so far. */
class Reconstruction {
  readonly joined = new Set<Photo>();
  private readonly worth: Worth;
  private readonly line = emptyLine();
  /** Of the waiting photos round which nothing has joined since they were judged. */
  private readonly footings = new Map<Photo, number>();

  constructor(worth: Worth) {
    this.worth = worth;
  }

  /** How near a photo is to joining: 1 or more joins. */
  footing(photo: Photo): number {
    const { samples, sightings } = this.worth;
    const stride = Math.ceil(photo.samples.length / MOST_SAMPLES_JUDGED);
    const areaM2 = stride * samples.areaM2;
    let shown = 0;
    let matched = 0;
    for (let entry = 0; entry < photo.samples.length; entry += stride) {
      const sample = photo.samples[entry];
      const line = aimLine(this.line, samples, sample, photo.position);
      shown += solidAngle(line) * areaM2;
      matched += this.fixedShare(line, sightings[sample]) * areaM2;
      if (matched >= JOINING_STERADIANS) return 1;
    }
    return matched / Math.min(JOINING_STERADIANS, JOINING_SHARE * shown);
  }

  join(photo: Photo): void {
    this.joined.add(photo);
    // Only photos that share surface with this one can have come nearer to joining.
    for (const sample of photo.samples) {
      if (this.footings.size === 0) break;
      for (const other of this.worth.sightings[sample]) this.footings.delete(other.photo);
    }
  }

  /** Lets every photo join that can, and returns the others, the nearest to joining first. */
  grow(shots: Iterable<Shot>): Shot[] {
    const { joined, footings } = this;
    let waiting = [...shots].filter((shot) => !joined.has(shot));
    while (waiting.some((shot) => !footings.has(shot))) {
      for (const shot of waiting) {
        const footing = footings.get(shot) ?? this.footing(shot);
        if (footing >= 1) this.join(shot);
        else footings.set(shot, footing);
      }
      waiting = waiting.filter((shot) => !joined.has(shot));
    }
    return waiting.sort((a, b) => (footings.get(b) ?? 0) - (footings.get(a) ?? 0));
  }

  /** Starts from the pair that matches best, among the first few of `shots` and their partners. */
  start(shots: readonly Shot[]): void {
    let best: { pair: Photo[]; matched: number } = { pair: shots.slice(0, 1), matched: 0 };
    for (const shot of shots.slice(0, FIRST_PHOTOS_TRIED)) {
      const matchedBy = new Map<Photo, number>();
      for (const sample of shot.samples) {
        const line = aimLine(this.line, this.worth.samples, sample, shot.position);
        for (const other of this.worth.sightings[sample]) {
          if (other.photo !== shot)
            matchedBy.set(other.photo, (matchedBy.get(other.photo) ?? 0) + matchedAngle(line, other));
        }
      }
      for (const [partner, matched] of matchedBy)
        if (matched > best.matched) best = { pair: [shot, partner], matched };
    }
    for (const photo of best.pair) this.join(photo);
  }

  /** The worth of an aim for a bridge: surface on which it matches a joined photo, and that the stranded one shows. */
  bridgeMeasure(stranded: Shot): Measure {
    const { samples, sightings } = this.worth;
    return (sample, position) => {
      const line = aimLine(this.line, samples, sample, position);
      let toJoined = 0;
      let toStranded = 0;
      for (const other of sightings[sample]) {
        if (other.photo === stranded) toStranded = WORTH_OF_UNMATCHED + matchShare(line, other);
        else if (this.joined.has(other.photo)) toJoined = Math.max(toJoined, matchShare(line, other));
      }
      return solidAngle(line) * (toJoined + WORTH_OF_UNMATCHED) * (toStranded + WORTH_OF_UNMATCHED);
    };
  }

  /** The picture area, for each square metre, through which a line matches a joined photo that matches another. */
  private fixedShare(line: SightLine, sightings: readonly Sighting[]): number {
    let best = 0;
    for (const first of sightings) {
      if (!this.joined.has(first.photo)) continue;
      const direct = matchedAngle(line, first);
      if (direct <= best) continue;
      for (const second of sightings) {
        const chained = second === first ? 0 : direct * firmShare(first, second);
        if (chained > best && this.joined.has(second.photo)) best = chained;
      }
    }
    return best;
  }
}

function firmShare(one: SightLine, other: SightLine): number {
  return Math.max(0, matchShare(one, other) - LEAST_MATCH_SHARE) / (1 - LEAST_MATCH_SHARE);
}

function matchedAngle(one: SightLine, other: SightLine): number {
  return firmShare(one, other) * Math.min(solidAngle(one), solidAngle(other));
}

/** The shot nearest to a stranded photo that can join the model. */
function bridgeTo(stranded: Shot, model: Reconstruction, selection: Selection): Shot | undefined {
  const measure = model.bridgeMeasure(stranded);
  const away = ({ position }: { position: Vec3 }): number => distance(position, stranded.position);
  const reachM =
    Math.min(...[...model.joined].map(away)) + BRIDGE_REACH_IN_STANDOFFS * selection.optics.standoffM;
  const near = selection
    .candidatesNear(stranded.position, reachM)
    .filter((candidate) => selection.isFree(candidate));
  near.sort((a, b) => away(selection.sights[a]) - away(selection.sights[b]));

  for (let tried = 0; tried < near.length; tried += Math.ceil(near.length / CANDIDATES_PER_BRIDGE)) {
    const shot = selection.bestShot(near[tried], measure);
    if (model.footing(shot) >= 1) return shot;
  }
  return undefined;
}

/** Places that lie far apart: that of the first shot, then each time the one farthest from those taken. */
function startingPlaces(shots: ReadonlySet<Shot>): Vec3[] {
  const positions = [...shots].map(({ position }) => position);
  const places = positions.slice(0, 1);
  const away = (position: Vec3): number => Math.min(...places.map((place) => distance(place, position)));
  while (places.length < Math.min(STARTS, positions.length))
    places.push(positions.reduce((far, position) => (away(position) > away(far) ? position : far)));
  return places;
}

function startedNear(place: Vec3, { worth, shots }: Selection): Reconstruction {
  const model = new Reconstruction(worth);
  model.start([...shots].sort((a, b) => distance(a.position, place) - distance(b.position, place)));
  return model;
}

/** How many shots are left out of a model that starts near `place`. */
export function unlinkedCount(selection: Selection, place: Vec3): number {
  return startedNear(place, selection).grow(selection.shots).length;
}

/** Gives a test of whether the selection has come to leave more shots out of some model than it does now. */
export function watchLinks(selection: Selection): () => boolean {
  const starts = startingPlaces(selection.shots).map((place) => ({
    place,
    left: unlinkedCount(selection, place),
  }));
  return () => starts.some(({ place, left }) => unlinkedCount(selection, place) > left);
}

/** Adds bridging shots, up to `most` shots in all. */
export async function linkShots(selection: Selection, most: number, work: Work): Promise<void> {
  for (const place of startingPlaces(selection.shots)) await linkFrom(place, selection, most, work);
}

async function linkFrom(place: Vec3, selection: Selection, most: number, work: Work): Promise<void> {
  const { shots } = selection;
  const model = startedNear(place, selection);
  const bridges = new Map<Shot, Shot[]>();
  const hopeless = new Set<Shot>();
  let failures = 0;

  for (
    let left = model.grow(shots);
    left.length > 0 && shots.size < most && failures < MOST_FAILED_BRIDGES;
  ) {
    await yieldToEventLoop();
    work.signal?.throwIfAborted();
    const stranded = left.find((shot) => !hopeless.has(shot));
    if (!stranded) {
      // What is left may be another building, which is then linked by itself.
      const before = left.length;
      model.start(left);
      hopeless.clear();
      left = model.grow(shots);
      if (before - left.length <= 2) break;
      continue;
    }

    const built = bridges.get(stranded) ?? [];
    const bridge = built.length < BRIDGES_PER_PHOTO ? bridgeTo(stranded, model, selection) : undefined;
    if (!bridge) {
      hopeless.add(stranded);
      failures++;
      continue;
    }
    bridges.set(stranded, [...built, bridge]);
    selection.add(bridge);
    model.join(bridge);
    left = model.grow(shots);
  }
}
