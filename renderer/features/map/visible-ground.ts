// The parts of the ground that the camera sees. Only their tiles are asked for.
import { Raycaster, Vector2, type Ray } from 'three';
import { horizontalDistance, type Bounds, type Vec2 } from '../../../solver/geometry/vector.ts';
import { camera, onGround, viewportBox } from '../../ui/scene/viewport.ts';

const SCREEN_CORNERS: Vec2[] = [
  [-1, -1],
  [1, -1],
  [-1, 1],
  [1, 1],
];
/** The map ends at this many times the distance of the nearest ground in view. */
const WIDE_REACH = 9;
const NEAR_REACH = 2.4;
const FURTHEST_M = 10_000;
const MOST_SIDE_PX = 1400;

export interface VisibleArea {
  area: Bounds<Vec2>;
  widthPx: number;
  heightPx: number;
}

function rayThrough([x, y]: Vec2): Ray {
  const caster = new Raycaster();
  caster.setFromCamera(new Vector2(x, y), camera);
  return caster.ray;
}

function areaWithin(reachM: number): VisibleArea {
  const points = SCREEN_CORNERS.map((corner): Vec2 => {
    const ray = rayThrough(corner);
    const [from, met] = [ray.origin.toArray(), onGround(ray)];
    if (met && horizontalDistance(from, met) <= reachM) return [met[0], met[1]];
    const level = new Vector2(ray.direction.x, ray.direction.y).setLength(reachM);
    return [from[0] + level.x, from[1] + level.y];
  });
  const [min, max] = [Math.min, Math.max].map(
    (extreme) => [0, 1].map((axis) => extreme(...points.map((point) => point[axis]))) as Vec2,
  );
  const { width, height } = viewportBox();
  // A margin keeps the edge out of sight where the ground is uneven.
  const marginM = 0.03 * horizontalDistance(min, max) + 1;
  const area: Bounds<Vec2> = {
    min: [min[0] - marginM, min[1] - marginM],
    max: [max[0] + marginM, max[1] + marginM],
  };
  const sizeM = [area.max[0] - area.min[0], area.max[1] - area.min[1]];
  const pxPerM = Math.min(1.2 * Math.max(width, height), MOST_SIDE_PX) / Math.max(...sizeM);
  const [widthPx, heightPx] = sizeM.map((sideM) => Math.max(Math.round(sideM * pxPerM), 8));
  return { area, widthPx, heightPx };
}

/** All that is in view; and where the view is slanted, the nearer part too, which needs finer tiles. */
export function visibleAreas(): VisibleArea[] {
  const nearest = onGround(rayThrough([0, -1]));
  const nearestM = Math.max(
    nearest ? camera.position.distanceTo({ x: nearest[0], y: nearest[1], z: nearest[2] }) : 0,
    30,
  );
  const [wide, near] = [WIDE_REACH, NEAR_REACH].map((times) =>
    areaWithin(Math.min(times * nearestM, FURTHEST_M)),
  );
  const spanOf = ({ area }: VisibleArea): number => horizontalDistance(area.min, area.max);
  return spanOf(near) < 0.7 * spanOf(wide) ? [wide, near] : [wide];
}
