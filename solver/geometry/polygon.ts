import { clamp, type Vec2 } from './vector.ts';

function turnsLeft(a: Vec2, b: Vec2, c: Vec2): boolean {
  return (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
}

function hullSide(sorted: readonly Vec2[]): Vec2[] {
  const side: Vec2[] = [];
  for (const point of sorted) {
    while (side.length > 1 && !turnsLeft(side[side.length - 2], side[side.length - 1], point)) side.pop();
    side.push(point);
  }
  return side.slice(0, -1);
}

/** Anticlockwise, by Andrew's monotone chain. */
export function convexHull(points: readonly Vec2[]): Vec2[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return sorted.length < 2 ? sorted : [...hullSide(sorted), ...hullSide(sorted.toReversed())];
}

/** The distance from a point to a polygon's edge; negative inside it. */
export function polygonDistance(polygon: readonly Vec2[], x: number, y: number): number {
  let inside = false;
  let leastSquared = Infinity;
  for (let corner = 0; corner < polygon.length; corner++) {
    const from = polygon[corner];
    const to = polygon[(corner + 1) % polygon.length];
    const edgeX = to[0] - from[0];
    const edgeY = to[1] - from[1];
    const pointX = x - from[0];
    const pointY = y - from[1];
    const along = clamp((pointX * edgeX + pointY * edgeY) / (edgeX ** 2 + edgeY ** 2 || 1), 0, 1);
    leastSquared = Math.min(leastSquared, (pointX - along * edgeX) ** 2 + (pointY - along * edgeY) ** 2);
    if (from[1] > y !== to[1] > y && pointX < (pointY / edgeY) * edgeX) inside = !inside;
  }
  return (inside ? -1 : 1) * Math.sqrt(leastSquared);
}
