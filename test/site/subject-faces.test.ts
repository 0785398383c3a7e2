import { expect, it } from 'vitest';
import { boundsOfPoints } from '../../solver/geometry/bounds.ts';
import { vectorAt, type Vec3 } from '../../solver/geometry/vector.ts';
import { memorySource } from '../../solver/model/memory-source.ts';
import { readModel } from '../../solver/model/read-model.ts';
import type { Mesh } from '../../solver/model/types.ts';
import { Planner } from '../../solver/pipeline/planner.ts';
import { faceAt } from '../../solver/site/subject-faces.ts';
import { block, objText } from '../model/model-fixtures.ts';

/** Squares that share no vertex, as the tiles of a scan. `at` gives the corner at two whole numbers. */
function sheet(columns: number, rows: number, at: (column: number, row: number) => Vec3): number[] {
  return Array.from({ length: columns * rows }, (_, cell) => {
    const corner = (right: number, up: number): Vec3 =>
      at((cell % columns) + right, Math.floor(cell / columns) + up);
    return [corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 0), corner(0, 1), corner(1, 1)].flat();
  }).flat();
}

function meshOf(...sheets: number[][]): Mesh {
  const positions = Float32Array.from(sheets.flat());
  return { positions, indices: Uint32Array.from({ length: positions.length / 3 }, (_, corner) => corner) };
}

it('takes all of a long rough wall, and neither its roof nor the next house in the row', () => {
  const bump = (x: number, z: number): number => 0.08 * Math.sin(12.9 * x + 78.2 * z);
  const wall = sheet(120, 16, (x, z) => [x / 2, bump(x, z), z / 2]);
  const roof = sheet(120, 16, (x, y) => [x / 2, y / 2, 8]);
  const neighbour = sheet(1, 1, (x, z) => [63 + 10 * x, 0, 8 * z]);
  const mesh = meshOf(wall, roof, neighbour);
  for (const x of [1.2, 17.7, 44.1]) {
    const face = faceAt(mesh, [x, -1, 3.3]);
    expect(face.filter((triangle) => triangle < wall.length / 9)).toHaveLength(wall.length / 9);
    const { max } = boundsOfPoints(face.map((triangle) => vectorAt(mesh.positions, 3 * triangle)));
    expect(max[0]).toBeLessThan(61);
    expect(max[1]).toBeLessThan(0.7);
  }
});

it('plans one wall from its own side, and the roof from above', async () => {
  const data = Buffer.from(objText(block([0, 0, 0], [20, 12, 9])));
  const planner = new Planner(await readModel(memorySource([{ path: 'hall.obj', data }])));
  const viewsOf = (point: Vec3) =>
    planner.views({ up: 'z', units: 'm', quality: 'draft', subjectFaces: [point] });

  // The point is above the eave, so the roof is as near as the wall.
  const wall = await viewsOf([0, -100, 12]);
  expect(wall.viewpoints.filter(({ position }) => position[1] > -6)).toEqual([]);
  expect(wall.coverage.coveredShare).toBeGreaterThan(0.8);
  const roof = await viewsOf([0, 0, 100]);
  expect(roof.viewpoints.filter(({ position }) => position[2] < 9)).toEqual([]);
});
