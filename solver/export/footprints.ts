import { cos, sin, toRadians } from '../geometry/angle.ts';
import type { Vec2, Vec3 } from '../geometry/vector.ts';
import type { Volume } from '../geometry/volume.ts';
import type { Drone } from '../plan/plan.ts';

const CIRCLE_CORNERS = 36;

/** The outline of a volume from above, anticlockwise. */
export function footprintOf(volume: Volume): Vec2[] {
  const [x, y] = volume.base;
  if (volume.shape === 'cylinder') {
    return Array.from({ length: CIRCLE_CORNERS }, (_, corner) => {
      const angle = (2 * Math.PI * corner) / CIRCLE_CORNERS;
      return [x + volume.radius * Math.cos(angle), y + volume.radius * Math.sin(angle)];
    });
  }
  const sine = sin(toRadians(volume.heading));
  const cosine = cos(toRadians(volume.heading));
  const corner = (side: number, end: number): Vec2 => {
    const across = (side * volume.size[0]) / 2;
    const along = (end * volume.size[1]) / 2;
    return [x + across * cosine + along * sine, y - across * sine + along * cosine];
  };
  return [corner(-1, -1), corner(1, -1), corner(1, 1), corner(-1, 1)];
}

export function anticlockwise(polygon: readonly Vec2[]): Vec2[] {
  const twiceArea = polygon.reduce((sum, [x, y], index) => {
    const [nextX, nextY] = polygon[(index + 1) % polygon.length];
    return sum + x * nextY - nextX * y;
  }, 0);
  return twiceArea < 0 ? polygon.toReversed() : [...polygon];
}

/** Everywhere that a drone flies, in order, from its pad and back. */
export function routeOf({ approach = [], track, retreat = [] }: Drone): Vec3[] {
  const points = [...approach, ...track.map((point) => point.position), ...retreat];
  return points.filter(
    (point, index) => index === 0 || point.some((value, axis) => value !== points[index - 1][axis]),
  );
}

export function padOf({ approach, track }: Drone): Vec3 | undefined {
  return track.find((point) => point.pad)?.position ?? approach?.[0];
}
