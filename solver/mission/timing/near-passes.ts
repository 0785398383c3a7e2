// Where two flights come within the separation, whenever they are flown.
import { Line3, Vector3 } from 'three';
import { mostUnevenSeconds, type Dynamics } from '../../aircraft/flight-time.ts';
import { boundsOfPoints, within } from '../../geometry/bounds.ts';
import { distance, lerp, type Bounds, type Vec3 } from '../../geometry/vector.ts';
import type { Route } from '../network.ts';

/** Seconds from a route's departure. A start of -Infinity takes in the stay before it. */
export interface Span {
  start: number;
  end: number;
}

/** The parts of two routes that are too near each other. */
export interface NearPass {
  one: Span;
  other: Span;
}

interface Piece extends Span {
  line: Line3;
  bounds: Bounds;
}

const LONGEST_PIECE_M = 5;

const NONE: readonly NearPass[] = [];

function pieceOf(from: Vec3, to: Vec3, start: number, end: number): Piece {
  return {
    line: new Line3(new Vector3(...from), new Vector3(...to)),
    bounds: boundsOfPoints([from, to]),
    start,
    end,
  };
}

export class NearPassFinder {
  private readonly separationM: number;
  private readonly unevenSeconds: number;
  private readonly pieces = new WeakMap<Route, Piece[]>();
  private readonly found = new WeakMap<Route, WeakMap<Route, readonly NearPass[]>>();

  constructor(separationM: number, dynamics: Dynamics) {
    this.separationM = separationM;
    this.unevenSeconds = mostUnevenSeconds(dynamics);
  }

  between(one: Route, other: Route): readonly NearPass[] {
    if (!within(one.bounds, other.bounds, this.separationM)) return NONE;
    const known = this.found.get(one) ?? new WeakMap<Route, readonly NearPass[]>();
    let nearPasses = known.get(other);
    if (!nearPasses) {
      nearPasses = this.search(one, other);
      this.found.set(one, known.set(other, nearPasses));
    }
    return nearPasses;
  }

  private search(one: Route, other: Route): NearPass[] {
    const { separationM } = this;
    const nearPasses: NearPass[] = [];
    const others = this.piecesOf(other);
    for (const mine of this.piecesOf(one)) {
      if (!within(mine.bounds, other.bounds, separationM)) continue;
      for (const theirs of others) {
        const isNear =
          within(mine.bounds, theirs.bounds, separationM) &&
          mine.line.distanceSqToLine3(theirs.line) < separationM ** 2;
        if (isNear) nearPasses.push({ one: mine, other: theirs });
      }
    }
    return nearPasses;
  }

  private piecesOf(route: Route): Piece[] {
    const known = this.pieces.get(route);
    if (known) return known;
    const { points, times, seconds: total } = route;
    const pieces = [pieceOf(points[0], points[0], -Infinity, points.length > 1 ? 0 : route.seconds)];
    for (let leg = 1; leg < points.length; leg++) {
      const [from, to] = [points[leg - 1], points[leg]];
      const count = Math.max(1, Math.ceil(distance(from, to) / LONGEST_PIECE_M));
      const seconds = (times[leg] - times[leg - 1]) / count;
      // A take-off or a landing is far from an even pace, so the drone counts as anywhere on an upright leg.
      const uneven = from[0] === to[0] && from[1] === to[1] ? Infinity : this.unevenSeconds;
      // After its last leg the drone may wait to finish its turn.
      const latest = leg === points.length - 1 ? total : times[leg];
      for (let piece = 0; piece < count; piece++) {
        const start = Math.max(times[leg - 1], times[leg - 1] + piece * seconds - uneven);
        const end =
          piece === count - 1
            ? latest
            : Math.min(times[leg], times[leg - 1] + (piece + 1) * seconds + uneven);
        pieces.push(pieceOf(lerp(from, to, piece / count), lerp(from, to, (piece + 1) / count), start, end));
      }
    }
    this.pieces.set(route, pieces);
    return pieces;
  }
}
