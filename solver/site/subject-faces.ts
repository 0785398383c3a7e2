// One wall or roof of a model: the flat, connected stretch of surface at a point.
import { Triangle, Vector3 } from 'three';
import { InputError } from '../errors.ts';
import {
  add,
  cross,
  distance,
  dot,
  length,
  lerp,
  normalize,
  scale,
  subtract,
  vectorAt,
  type Vec3,
} from '../geometry/vector.ts';
import type { Mesh } from '../model/types.ts';

/** What stays this near to a face's plane is part of it: sills, reveals, and the roughness of a scan. */
const FACE_DEPTH_M = 0.6;
/** The plane is fitted to the surface this near to the point, since one triangle of a scan may lean any way. */
const FITTING_RADIUS_M = 2;
/** Parts that touch one cube of this size are connected, whether or not they share a vertex. */
const CELL_M = 0.5;
const SAME_DISTANCE_M = 1e-3;
const FURTHEST_POINT_M = 1000;

type Corners = [Vec3, Vec3, Vec3];

function cornersAt({ positions, indices }: Mesh, triangle: number): Corners {
  return [0, 1, 2].map((corner) => vectorAt(positions, indices[3 * triangle + corner])) as Corners;
}

/** As long as twice the triangle's area. */
const areaNormal = ([a, b, c]: Corners): Vec3 => cross(subtract(b, a), subtract(c, a));

/** Of two triangles that are as near, as at an eave, the one that faces the point. */
function nearestTriangle(mesh: Mesh, point: Vec3): { triangle: number; at: Vec3 } | undefined {
  const [shape, from, closest] = [new Triangle(), new Vector3(...point), new Vector3()];
  let best: { triangle: number; at: Vec3; awayM: number; facingM: number } | undefined;
  for (let triangle = 0; triangle < mesh.indices.length / 3; triangle++) {
    shape.a.fromArray(mesh.positions, 3 * mesh.indices[3 * triangle]);
    shape.b.fromArray(mesh.positions, 3 * mesh.indices[3 * triangle + 1]);
    shape.c.fromArray(mesh.positions, 3 * mesh.indices[3 * triangle + 2]);
    const awayM = shape.closestPointToPoint(from, closest).distanceTo(from);
    if (!(awayM <= (best?.awayM ?? FURTHEST_POINT_M) + SAME_DISTANCE_M) || shape.getArea() === 0) continue;
    const at = closest.toArray();
    const facingM = Math.abs(dot(normalize(areaNormal(cornersAt(mesh, triangle))), subtract(point, at)));
    if (!best || awayM < best.awayM - SAME_DISTANCE_M || facingM > best.facingM)
      best = { triangle, at, awayM, facingM };
  }
  return best;
}

/** The triangles whose corners all pass a test. */
function trianglesWithin({ positions, indices }: Mesh, isWithin: (vertex: Vec3) => boolean): number[] {
  const passes = new Uint8Array(positions.length / 3).map((_, vertex) =>
    Number(isWithin(vectorAt(positions, vertex))),
  );
  const found: number[] = [];
  for (let at = 0; at < indices.length; at += 3) {
    if (passes[indices[at]] && passes[indices[at + 1]] && passes[indices[at + 2]]) found.push(at / 3);
  }
  return found;
}

/** The mean of the triangles' normals, by area. Faces are wound either way, and those round a corner are left out. */
function meanNormal(mesh: Mesh, triangles: readonly number[], guess: Vec3): Vec3 {
  let sum = scale(guess, 1e-9);
  for (const triangle of triangles) {
    const normal = areaNormal(cornersAt(mesh, triangle));
    const agreement = dot(normal, guess);
    if (Math.abs(agreement) > 0.7 * length(normal)) sum = add(sum, scale(normal, Math.sign(agreement)));
  }
  return normalize(sum);
}

function cellsAlongSides(corners: Corners): Set<string> {
  const cells = new Set<string>();
  for (const [side, from] of corners.entries()) {
    const to = corners[(side + 1) % 3];
    const steps = Math.ceil((2 * distance(from, to)) / CELL_M);
    // Walls are often drawn on round numbers, where rounding errors would decide the cell.
    const cellAt = (step: number): string =>
      lerp(from, to, step / steps)
        .map((metres) => Math.floor(metres / CELL_M + 0.37))
        .join();
    for (let step = 0; step < steps; step++) cells.add(cellAt(step));
  }
  return cells;
}

function connectedTo(mesh: Mesh, first: number, among: readonly number[]): number[] {
  const byCell = new Map<string, number[]>();
  for (const triangle of among) {
    for (const cell of cellsAlongSides(cornersAt(mesh, triangle))) {
      if (!byCell.get(cell)?.push(triangle)) byCell.set(cell, [triangle]);
    }
  }
  const reached = new Set([first]);
  for (const triangle of reached) {
    for (const cell of cellsAlongSides(cornersAt(mesh, triangle))) {
      for (const other of byCell.get(cell) ?? []) reached.add(other);
      byCell.delete(cell);
    }
  }
  return [...reached];
}

/** The triangles of the wall or roof that is nearest to a point, with the nearest of them first. */
export function faceAt(mesh: Mesh, point: Vec3): number[] {
  const nearest = nearestTriangle(mesh, point);
  if (!nearest) {
    const cause = `No wall or roof is within ${FURTHEST_POINT_M} m of ${point.join(', ')}.`;
    throw new InputError(
      cause,
      'Give metres east, north and up from the middle of the model.',
      'subjectFaces',
    );
  }
  const { triangle, at } = nearest;
  const faceAcross = (normal: Vec3): number[] =>
    connectedTo(
      mesh,
      triangle,
      trianglesWithin(mesh, (vertex) => Math.abs(dot(subtract(vertex, at), normal)) <= FACE_DEPTH_M),
    );
  const near = trianglesWithin(mesh, (vertex) => distance(vertex, at) <= FITTING_RADIUS_M);
  const rough = meanNormal(mesh, [triangle, ...near], normalize(areaNormal(cornersAt(mesh, triangle))));
  // A small error in the plane loses the far end of a long wall, so it is fitted again to what has been found.
  return faceAcross(meanNormal(mesh, faceAcross(rough), rough));
}
