import { expect, it } from 'vitest';
import { heatMapMesh, type SurfaceSamples } from '../../renderer/engine/heat-map-mesh.ts';
import { cross, distance, subtract, vectorAt } from '../../solver/geometry/vector.ts';
import type { Mesh } from '../../solver/model/types.ts';

/** A level sheet, wound to face up. */
function sheet(east: number, north: number): Mesh {
  const positions = Float32Array.of(0, 0, 0, east, 0, 0, east, north, 0, 0, north, 0);
  return { positions, indices: Uint32Array.of(0, 1, 2, 0, 2, 3) };
}

/** A sample on each side of each square metre. The even ones face up. */
function pointsOver(east: number, north: number): SurfaceSamples {
  const squares = Array.from({ length: east * north }, (_, square) => [
    (square % east) + 0.5,
    Math.floor(square / east) + 0.5,
    0,
  ]);
  const positions = Float32Array.from(squares.flatMap((middle) => [...middle, ...middle]));
  return { positions, normals: Float32Array.from(squares.flatMap(() => [0, 0, 1, 0, 0, -1])), spacingM: 1 };
}

function upwardArea(positions: Float32Array): number {
  let area = 0;
  for (let corner = 0; corner < positions.length / 3; corner += 3) {
    const [a, b, c] = [0, 1, 2].map((step) => vectorAt(positions, corner + step));
    area += cross(subtract(b, a), subtract(c, a))[2] / 2;
  }
  return area;
}

it('keeps the shape and winding, and colours each side from a near sample on that side', () => {
  const surface = pointsOver(20, 10);
  const { positions, samples } = heatMapMesh(sheet(20, 10), surface);
  expect(upwardArea(positions)).toBeCloseTo(200, 2);
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    const [front, back] = samples.subarray(2 * vertex);
    expect([front % 2, back % 2]).toEqual([0, 1]);
    expect(distance(vectorAt(positions, vertex), vectorAt(surface.positions, front))).toBeLessThan(0.75);
  }
});

it('cuts neither a wide ground plane nor a sliver into more pieces than it must', () => {
  const ground = heatMapMesh(sheet(5000, 5000), pointsOver(10, 10));
  expect(upwardArea(ground.positions) / 5000 ** 2).toBeCloseTo(1, 5);
  expect(ground.positions.length / 9).toBeLessThan(20_000);
  expect(heatMapMesh(sheet(200, 0.1), pointsOver(200, 1)).positions.length / 9).toBeLessThan(1000);
});

it('lays a tile at each sample of a mesh that is too heavy to copy', () => {
  const { positions, replacesModel } = heatMapMesh(sheet(4, 4), pointsOver(4, 4), 1);
  expect([replacesModel, positions.length / 9]).toEqual([false, 64]);
});
