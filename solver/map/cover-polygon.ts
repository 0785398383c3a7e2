// Covers an area with a few rectangles, or one circle, since those are the footprints that a volume can have.
import { atan2, toDegrees, type Degrees } from '../geometry/angle.ts';
import { convexHull } from '../geometry/polygon.ts';
import { horizontalDistance, modulo, type Vec2 } from '../geometry/vector.ts';

const MOST_RECTANGLES = 24;
/** A cover is good enough when it is larger than the area by no more than this share. */
const SPARE_SHARE = 0.08;

export interface Rectangle {
  middle: Vec2;
  /** Across the heading, and along it. */
  size: Vec2;
  heading: Degrees;
}

export type Cover = { rectangles: Rectangle[] } | { middle: Vec2; radius: number };

/** A part of the area, as convex polygons, and the least rectangle round it. */
interface Piece {
  parts: Vec2[][];
  rectangle: Rectangle;
  /** The direction of the rectangle's heading. */
  along: Vec2;
  spareM2: number;
}

const dot2 = (a: Vec2, b: Vec2): number => a[0] * b[0] + a[1] * b[1];
const rightOf = ([east, north]: Vec2): Vec2 => [north, -east];

function areaOf(parts: readonly Vec2[][]): number {
  const twice = (ring: Vec2[]): number =>
    ring.reduce((sum, from, at) => sum + dot2(from, rightOf(ring[(at + 1) % ring.length])), 0);
  return parts.reduce((sum, ring) => sum + Math.abs(twice(ring)) / 2, 0);
}

/** What lies of convex polygons no further than `limit` along `direction`. */
export function clipParts(parts: readonly Vec2[][], direction: Vec2, limit: number): Vec2[][] {
  const clip = (ring: Vec2[]): Vec2[] =>
    ring.flatMap((from, at) => {
      const to = ring[(at + 1) % ring.length];
      const [before, after] = [from, to].map((corner) => dot2(corner, direction) - limit);
      const share = before / (before - after);
      const crossing: Vec2 = [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
      return [...(before <= 0 ? [from] : []), ...(before * after < 0 ? [crossing] : [])];
    });
  return parts.map(clip).filter((ring) => ring.length > 1);
}

function rectangleAlong(hull: readonly Vec2[], along: Vec2): Rectangle {
  const axes = [rightOf(along), along];
  const [lows, highs] = [Math.min, Math.max].map((extreme) =>
    axes.map((axis) => hull.reduce((end, corner) => extreme(end, dot2(corner, axis)), dot2(hull[0], axis))),
  );
  const [across, ahead] = [(lows[0] + highs[0]) / 2, (lows[1] + highs[1]) / 2];
  return {
    middle: [across * axes[0][0] + ahead * along[0], across * axes[0][1] + ahead * along[1]],
    size: [highs[0] - lows[0], highs[1] - lows[1]],
    heading: modulo(toDegrees(atan2(along[0], along[1])), 360),
  };
}

/** The least rectangle has a side along one of the hull's. Of a fine curve, some sides are enough to try. */
function pieceOf(parts: Vec2[][]): Piece {
  const found = convexHull(parts.flat());
  const hull = found.length > 1 ? found : parts.flat();
  let best: Piece | undefined;
  const areaM2 = areaOf(parts);
  for (let at = 0; at < hull.length; at += Math.ceil(hull.length / 64)) {
    const [from, to] = [hull[at], hull[(at + 1) % hull.length]];
    const sideM = horizontalDistance(from, to);
    const along: Vec2 = sideM > 0 ? [(to[0] - from[0]) / sideM, (to[1] - from[1]) / sideM] : [0, 1];
    const rectangle = rectangleAlong(hull, along);
    const spareM2 = rectangle.size[0] * rectangle.size[1] - areaM2;
    if (!best || spareM2 < best.spareM2) best = { parts, rectangle, along, spareM2 };
  }
  return best as Piece;
}

/** The best of several cuts across the piece's rectangle, each way. */
function halvesOf({ parts, rectangle: { middle, size }, along }: Piece): Piece[] {
  const cuts = [rightOf(along), along].flatMap((axis, side) =>
    [0, -0.2, 0.2, -0.35, 0.35].map((share) => {
      const limit = dot2(middle, axis) + share * size[side];
      const sides = [clipParts(parts, axis, limit), clipParts(parts, [-axis[0], -axis[1]], -limit)];
      return sides.filter((kept) => kept.length > 0).map(pieceOf);
    }),
  );
  return cuts.reduce((best, cut) => (spareOf(cut) < spareOf(best) ? cut : best));
}

function spareOf(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, { spareM2 }) => sum + spareM2, 0);
}

/** `parts` are convex and do not overlap. The cover holds all of them. */
export function coverOf(parts: Vec2[][]): Cover {
  const allowedM2 = SPARE_SHARE * areaOf(parts) + 1;
  let pieces = [pieceOf(parts)];
  const { middle } = pieces[0].rectangle;
  const radius = parts.flat().reduce((most, corner) => Math.max(most, horizontalDistance(corner, middle)), 0);
  if (Math.PI * radius ** 2 - areaOf(parts) < Math.min(allowedM2, spareOf(pieces))) return { middle, radius };

  for (let cuts = 1; cuts < MOST_RECTANGLES && spareOf(pieces) > allowedM2; cuts++) {
    const [loosest, ...others] = pieces.toSorted((a, b) => b.spareM2 - a.spareM2);
    pieces = [...others, ...halvesOf(loosest)];
  }
  return { rectangles: pieces.map(({ rectangle }) => rectangle) };
}
