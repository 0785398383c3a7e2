// Small generated buildings, in metres with z up.
import fc from 'fast-check';
import { Triangle, Vector3 } from 'three';
import type { Vec3 } from '../solver/geometry/vector.ts';
import { memorySource } from '../solver/model/memory-source.ts';
import { readModel } from '../solver/model/read-model.ts';
import type { Mesh, Model } from '../solver/model/types.ts';
import { Run } from '../solver/pipeline/run.ts';
import { Stages } from '../solver/pipeline/stages.ts';
import type { Settings } from '../solver/settings/settings.ts';

export interface Block {
  min: Vec3;
  max: Vec3;
  name?: string;
  /** A roof alone is what an aerial scan gives. */
  faces?: 'all' | 'roof' | 'inside-out';
}

const QUADS = [
  [4, 5, 7, 6],
  [0, 2, 3, 1],
  [0, 1, 5, 4],
  [1, 3, 7, 5],
  [3, 2, 6, 7],
  [2, 0, 4, 6],
];

export function objOf(blocks: readonly Block[]): string {
  const lines = blocks.flatMap(({ min, max, name, faces }, block) => {
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) =>
      [0, 1, 2].map((axis) => ((corner >> axis) & 1 ? max : min)[axis]),
    );
    const quads =
      faces === 'roof'
        ? QUADS.slice(0, 1)
        : faces === 'inside-out'
          ? QUADS.map((quad) => quad.toReversed())
          : QUADS;
    return [
      `o ${name ?? `Block ${block + 1}`}`,
      ...corners.map((corner) => `v ${corner.join(' ')}`),
      ...quads.map((quad) => `f ${quad.map((corner) => 8 * block + corner + 1).join(' ')}`),
    ];
  });
  return `${lines.join('\n')}\n`;
}

export function modelOf(blocks: readonly Block[]): Promise<Model> {
  return readModel(memorySource([{ path: 'scene.obj', data: new TextEncoder().encode(objOf(blocks)) }]));
}

/** Switches off the guesses, so that a scene centred on its origin keeps its coordinates. */
export const AS_DRAWN: Settings = { up: 'z', units: 'm', ground: 0 };

export const TOWER: Block = { min: [-10, -8, 0], max: [10, 8, 25] };

export function groundPlane(halfWidth: number): Block {
  return { min: [-halfWidth, -halfWidth, 0], max: [halfWidth, halfWidth, 0], faces: 'roof', name: 'Ground' };
}

export async function sampledSubjectOf(blocks: readonly Block[], settings: Settings = {}) {
  const stages = new Stages(await modelOf(blocks));
  const run = new Run({ ...AS_DRAWN, viewpoints: 20, ...settings });
  return { ...(await stages.sampled(run)), ...(await stages.placed(run)) };
}

const wing = fc
  .record({
    x: fc.integer({ min: -25, max: 15 }),
    y: fc.integer({ min: -25, max: 15 }),
    z: fc.constantFrom(0, 0, 14),
    size: fc.tuple(
      fc.integer({ min: 1, max: 25 }),
      fc.integer({ min: 1, max: 25 }),
      fc.integer({ min: 3, max: 30 }),
    ),
    faces: fc.constantFrom('all', 'roof', 'inside-out'),
  })
  .map(({ x, y, z, size, faces }): Block => ({
    min: [x, y, z],
    max: [x + size[0], y + size[1], z + size[2]],
    faces,
  }));

/** A tower with wings that may be thin, overhang, lack their walls or be wound inside out. */
export const anyBuilding = fc.array(wing, { minLength: 1, maxLength: 4 }).map((wings) => [TOWER, ...wings]);

/** Tight enough that most plans need several drones. */
export const anySettings = fc.record({
  seed: fc.integer({ min: 1, max: 1000 }),
  viewpoints: fc.integer({ min: 12, max: 36 }),
  clearance: fc.constantFrom(2, 5),
  separation: fc.constantFrom(3, 5, 8),
  timingMargin: fc.constantFrom(5, 15),
  minLatency: fc.constantFrom(150, 240),
  meanLatency: fc.constantFrom(300, 420),
  endurance: fc.constantFrom(400, 900, null),
  turnaround: fc.constantFrom(60, 180),
});

export function trianglesOf({ positions, indices }: Mesh): Triangle[] {
  const corner = (index: number) => new Vector3().fromArray(positions, 3 * indices[index]);
  return Array.from(
    { length: indices.length / 3 },
    (_, at) => new Triangle(corner(3 * at), corner(3 * at + 1), corner(3 * at + 2)),
  );
}

/** By trying every triangle. */
export function distanceToModel(triangles: readonly Triangle[], point: Vec3): number {
  const [from, nearest] = [new Vector3(...point), new Vector3()];
  return Math.min(
    ...triangles.map((triangle) => triangle.closestPointToPoint(from, nearest).distanceTo(from)),
  );
}
