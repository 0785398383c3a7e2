// Where two flights come within the separation, whenever they are flown.
import { Line3, Vector3 } from 'three';
import type { Dynamics } from '../../aircraft/flight-time.ts';
import { boundsOfPoints, within } from '../../geometry/bounds.ts';
import { distance, lerp, type Bounds, type Vec3 } from '../../geometry/vector.ts';
import type { Hop } from '../network.ts';

/** Seconds from a hop's departure. A start of -Infinity takes in the stay before it. */
export interface Span {
  start: number;
  end: number;
}

/** The parts of two hops that are too near each other. */
export interface Contact {
  one: Span;
  other: Span;
}

interface Piece extends Span {
  line: Line3;
  bounds: Bounds;
}

const LONGEST_PIECE_M = 5;

/** Covers rounding, so that a checker with other arithmetic agrees. */
const SPARE_M = 0.02;

const NONE: readonly Contact[] = [];

function pieceOf(from: Vec3, to: Vec3, start: number, end: number): Piece {
  return {
    line: new Line3(new Vector3(...from), new Vector3(...to)),
    bounds: boundsOfPoints([from, to]),
    start,
    end,
  };
}

export class ContactFinder {
  private readonly separationM: number;
  /** The most by which speeding up and braking put a drone ahead of or behind an even pace. */
  private readonly unevenSeconds: number;
  private readonly pieces = new WeakMap<Hop, Piece[]>();
  private readonly found = new WeakMap<Hop, WeakMap<Hop, readonly Contact[]>>();

  constructor(separationM: number, { speed, climbRate, descentRate, acceleration }: Dynamics) {
    this.separationM = separationM + SPARE_M;
    this.unevenSeconds = Math.hypot(speed, Math.max(climbRate, descentRate)) / acceleration / 2;
  }

  between(one: Hop, other: Hop): readonly Contact[] {
    if (!within(one.bounds, other.bounds, this.separationM)) return NONE;
    const known = this.found.get(one) ?? new WeakMap<Hop, readonly Contact[]>();
    let contacts = known.get(other);
    if (!contacts) {
      contacts = this.search(one, other);
      this.found.set(one, known.set(other, contacts));
    }
    return contacts;
  }

  private search(one: Hop, other: Hop): Contact[] {
    const { separationM } = this;
    const contacts: Contact[] = [];
    const others = this.piecesOf(other);
    for (const mine of this.piecesOf(one)) {
      if (!within(mine.bounds, other.bounds, separationM)) continue;
      for (const theirs of others) {
        const isNear =
          within(mine.bounds, theirs.bounds, separationM) &&
          mine.line.distanceSqToLine3(theirs.line) < separationM ** 2;
        if (isNear) contacts.push({ one: mine, other: theirs });
      }
    }
    return contacts;
  }

  private piecesOf(hop: Hop): Piece[] {
    const known = this.pieces.get(hop);
    if (known) return known;
    const { points, times } = hop;
    const pieces = [pieceOf(points[0], points[0], -Infinity, points.length > 1 ? 0 : hop.seconds)];
    for (let leg = 1; leg < points.length; leg++) {
      const [from, to] = [points[leg - 1], points[leg]];
      const count = Math.max(1, Math.ceil(distance(from, to) / LONGEST_PIECE_M));
      const seconds = (times[leg] - times[leg - 1]) / count;
      for (let piece = 0; piece < count; piece++) {
        const start = Math.max(times[leg - 1], times[leg - 1] + piece * seconds - this.unevenSeconds);
        const end = Math.min(times[leg], times[leg - 1] + (piece + 1) * seconds + this.unevenSeconds);
        pieces.push(pieceOf(lerp(from, to, piece / count), lerp(from, to, (piece + 1) / count), start, end));
      }
    }
    this.pieces.set(hop, pieces);
    return pieces;
  }
}
