// Places a model by points of it whose latitude and longitude are known.
import { InputError } from '../errors.ts';
import { transformPoint, turning } from '../geometry/affine.ts';
import { atan2, toDegrees, type Degrees } from '../geometry/angle.ts';
import { horizontalDistance, type Vec2, type Vec3 } from '../geometry/vector.ts';
import type { Anchor } from './anchor.ts';
import { toEastNorth, toLatLon, type LatLon } from './tangent-plane.ts';

const LEAST_SPREAD_M = 1;
const WARN_RESIDUAL_M = 0.5;

/** A point of the upright, centred model, and where it really is. */
export interface GroundControlPoint extends LatLon {
  position: Vec3;
}

export interface Fit {
  origin: LatLon;
  /** Anticlockwise. */
  turnDegrees: Degrees;
  /** The scale that would fit best. It is measured, and not applied. */
  scale: number;
  residualsM: number[];
  /** The root-mean-square distance of the points from their middle, on the ground. */
  spreadM: number;
}

function middleOf(points: readonly (Vec2 | Vec3)[]): Vec2 {
  const mean = (axis: number): number => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return [mean(0), mean(1)];
}

/** The least-squares turn and shift, in the plane that touches the Earth at `near`. */
function fitNear(controls: readonly GroundControlPoint[], near: LatLon): Fit {
  const onGround = controls.map((control) => toEastNorth(near, control));
  const groundMiddle = middleOf(onGround);
  const modelMiddle = middleOf(controls.map((control) => control.position));
  const sums = { dot: 0, cross: 0, model: 0, ground: 0 };
  for (const [index, { position }] of controls.entries()) {
    const [x, y] = [position[0] - modelMiddle[0], position[1] - modelMiddle[1]];
    const [east, north] = [onGround[index][0] - groundMiddle[0], onGround[index][1] - groundMiddle[1]];
    sums.dot += x * east + y * north;
    sums.cross += x * north - y * east;
    sums.model += x * x + y * y;
    sums.ground += east * east + north * north;
  }
  const turnDegrees = toDegrees(atan2(sums.cross, sums.dot));
  const turn = turning(turnDegrees);
  const [turnedX, turnedY] = transformPoint(turn, [...modelMiddle, 0]);
  const shift: Vec2 = [groundMiddle[0] - turnedX, groundMiddle[1] - turnedY];
  const residualsM = controls.map(({ position }, index) => {
    const [east, north] = onGround[index];
    return horizontalDistance(transformPoint(turn, position), [east - shift[0], north - shift[1]]);
  });
  const scale = Math.hypot(sums.dot, sums.cross) / sums.model;
  return {
    origin: toLatLon(near, shift),
    turnDegrees,
    scale,
    residualsM,
    spreadM: Math.sqrt(sums.ground / controls.length),
  };
}

/** North differs from place to place, so the fit is made again at the origin that the first finds. */
export function fitControlPoints(controls: readonly GroundControlPoint[]): Fit {
  const fit = fitNear(controls, fitNear(controls, controls[0]).origin);
  if (fit.spreadM >= LEAST_SPREAD_M / 2 && fit.scale > 0 && fit.scale < 1e6) return fit;
  const cause = 'The control points are too close together, seen from above, to give a direction.';
  throw new InputError(cause, 'Choose points at opposite ends of the model.', 'controlPoints');
}

export interface Extent {
  reachM: number;
  heightM: number;
  clearanceM: number;
}

export function anchorByControlPoints(
  controls: readonly GroundControlPoint[],
  { reachM, heightM, clearanceM }: Extent,
): Anchor {
  const { origin, turnDegrees, scale, residualsM, spreadM } = fitControlPoints(controls);
  const worstM = Math.max(...residualsM);
  const worst = `Control point ${residualsM.indexOf(worstM) + 1} lies ${worstM.toFixed(2)} m from its fitted place.`;
  const resized = `the points would make the model ${(heightM * scale).toFixed(1)} m high, not ${heightM.toFixed(1)} m`;
  // An error at the points grows towards the edge of the model.
  const atEdgeM = worstM * Math.max(1, reachM / spreadM);
  if (atEdgeM > clearanceM) {
    const size = Math.abs(scale - 1) > 0.01 ? ` Or set the real height: ${resized}.` : '';
    throw new InputError(
      `${worst} At the model's edge that could be ${atEdgeM.toFixed(1)} m, more than the clearance.`,
      `Check each point, and that latitude comes first.${size}`,
      'controlPoints',
    );
  }
  const warnings = worstM > WARN_RESIDUAL_M ? [`${worst} Allow for that in the clearance.`] : [];
  if (spreadM < reachM / 5) {
    warnings.push('The control points span little of the model, so a small error in one turns all of it.');
  }
  const georeference = {
    ...origin,
    altitude: null,
    source: `${controls.length} control points`,
    residuals: residualsM,
  };
  return { toLocal: turning(turnDegrees), georeference, warnings };
}
