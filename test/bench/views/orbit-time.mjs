// How long orbits and a roof grid take without stopping. They are given every advantage: straight faces with photos
// between the waypoints, no time to aim, and free passage through the building from one orbit to the next.
import { Line3, Vector3 } from 'three';
import { timePath } from '../../../dist/solver/aircraft/moving-time.js';
import { distance } from '../../../dist/solver/geometry/vector.js';

/** A path may be straightened by this share of the stand-off. */
const STRAIGHTENING = 0.1;

/** Ramer, Douglas and Peucker's simplification. */
function straightened(points, toleranceM) {
  if (points.length < 3) return points;
  const line = new Line3(new Vector3(...points[0]), new Vector3(...points.at(-1)));
  const away = points.map((point) => {
    const place = new Vector3(...point);
    return line.distance() > 0
      ? line.closestPointToPoint(place, true, new Vector3()).distanceTo(place)
      : place.distanceTo(line.start);
  });
  const furthest = away.indexOf(Math.max(...away));
  if (away[furthest] <= toleranceM) return [points[0], points.at(-1)];
  const [head, tail] = [points.slice(0, furthest + 1), points.slice(furthest)].map((part) =>
    straightened(part, toleranceM),
  );
  return [...head, ...tail.slice(1)];
}

/** Each run of neighbouring photos is flown from the end that is nearer to the last, as in a lawnmower pattern. */
function inRuns(points, stepM) {
  const runs = [];
  for (const [index, point] of points.entries()) {
    if (index === 0 || distance(point, points[index - 1]) > 2.5 * stepM) runs.push([]);
    runs.at(-1).push(point);
  }
  const path = runs.shift();
  while (runs.length > 0) {
    const away = runs.flatMap((run) => [run[0], run.at(-1)].map((end) => distance(end, path.at(-1))));
    const nearest = away.indexOf(Math.min(...away));
    const [run] = runs.splice(nearest >> 1, 1);
    path.push(...(nearest % 2 === 0 ? run : run.toReversed()));
  }
  return path;
}

/** `poses` are one scan or grid, in the order that it was laid out. */
export function scanSeconds(poses, dynamics, standoffM) {
  if (poses.length < 2) return 0;
  const points = poses.map(({ position }) => position);
  const steps = points.slice(1).map((point, index) => distance(point, points[index]));
  const stepM = steps.sort((a, b) => a - b)[steps.length >> 1];
  const speed = Math.min(dynamics.speed, stepM / dynamics.moving.photoInterval);
  const corners = straightened(inRuns(points, stepM), STRAIGHTENING * standoffM).map((position) => ({
    position,
  }));
  return timePath(corners, { dynamics: { ...dynamics, speed }, stopSeconds: 0 }).at(-1).arrival;
}
