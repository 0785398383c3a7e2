import fc from 'fast-check';
import { DoubleSide, Ray, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { sharedMemory, takeWorkspace } from '../../solver/kernel/workspace.ts';
import { buildBvh, indexMesh } from '../../solver/model/bvh.ts';
import { RayCaster } from '../../solver/model/ray-caster.ts';
import { seededRandom } from '../../solver/random.ts';
import { trianglesOf } from '../scenes.ts';

describe('RayCaster', () => {
  it.each([1, 2, 3])('finds the hits that trying every triangle finds, seed %i', (seed) => {
    const random = seededRandom(seed);
    // Whole coordinates give flat boxes, and rays that lie in their faces.
    const positions = Float32Array.from(
      { length: 9 * 300 },
      (_, at) => Math.floor(at / 270) + Math.round(6 * random()),
    );
    const mesh = { positions, indices: Uint32Array.from({ length: 900 }, (_, at) => at) };
    const triangles = trianglesOf(mesh);
    const bvh = buildBvh(mesh);
    const caster = new RayCaster(bvh);
    let hits = 0;

    for (let ray = 0; ray < 400; ray++) {
      const origin = new Vector3(16 * random(), 16 * random(), 16 * random());
      const direction = new Vector3(
        random() - 0.5,
        ray % 3 ? random() - 0.5 : 0,
        ray % 4 ? random() - 0.5 : 0,
      ).normalize();
      const reaches = triangles.map(
        ({ a, b, c }) =>
          new Ray(origin, direction).intersectTriangle(a, b, c, false, new Vector3())?.distanceTo(origin) ??
          Infinity,
      );
      const nearest = Math.min(...reaches);

      expect(caster.blocked(...origin.toArray(), ...direction.toArray(), 3)).toBe(Number(nearest < 3));
      expect(caster.firstHit(...origin.toArray(), ...direction.toArray(), Infinity)).toBeCloseTo(nearest, 4);
      if (nearest === Infinity) continue;
      hits++;
      expect(reaches[bvh.meshTriangle[caster.triangle]]).toBeCloseTo(nearest, 4);
    }
    expect(hits).toBeGreaterThan(50);
  });

  it('lets no ray through the edge that two triangles share', () => {
    const positions = Float32Array.of(0, 0, 0, 0.7, 0, 0, 0.7, 0.7, 0, 0, 0.7, 0);
    const caster = new RayCaster(buildBvh({ positions, indices: Uint32Array.of(0, 1, 2, 0, 2, 3) }));
    for (let step = 1; step < 100; step++)
      expect(caster.firstHit(0.007 * step, 0.007 * step, 2, 0, 0, -1, 10)).toBeCloseTo(2);
  });

  it("agrees with three-mesh-bvh's rays and distances, on trees of every size", () => {
    const property = fc.property(fc.integer({ min: 1, max: 1500 }), fc.nat(), (count, seed) => {
      const random = seededRandom(seed);
      const anywhere = (): Vector3 =>
        new Vector3(random(), random(), random()).multiplyScalar(40).addScalar(500);
      const corners = Array.from({ length: count }, anywhere).flatMap((middle) =>
        [0, 1, 2].flatMap(() => [...middle].map((metres) => metres + 12 * random())),
      );
      const mesh = {
        positions: Float32Array.from(corners),
        indices: Uint32Array.from({ length: 3 * count }, (_, at) => at),
      };
      const index = indexMesh(mesh);
      const bvh = buildBvh(mesh, index);
      const caster = new RayCaster(bvh);
      const rays = Array.from({ length: 40 }, () => new Ray(anywhere()).lookAt(anywhere()));
      const { reaches, triangles } = caster.firstHits(
        Float32Array.from(rays.flatMap((ray) => [...ray.origin, ...ray.direction, 30])),
      );
      for (const [at, ray] of rays.entries()) {
        const hit = index.raycastFirst(ray, DoubleSide, 0, 30);
        expect(reaches[at]).toBeCloseTo(hit?.distance ?? Infinity, 2);
        expect(hit && bvh.meshTriangle[triangles[at]]).toBe(hit && hit.faceIndex);
        const nearestM = Math.min(8, index.closestPointToPoint(ray.origin)?.distance ?? Infinity);
        expect(caster.distanceTo(...ray.origin.toArray(), 8)).toBeCloseTo(nearestM, 3);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it('finds the one triangle that differs among hundreds with the same middle', () => {
    const positions = Float32Array.of(-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0);
    const indices = Uint32Array.from({ length: 3 * 400 }, (_, at) => (at === 3 * 333 ? 3 : at % 3));
    const bvh = buildBvh({ positions, indices });
    const caster = new RayCaster(bvh);
    expect(caster.firstHit(0.5, 0.5, 2, 0, 0, -1, 10)).toBeCloseTo(2);
    expect(bvh.meshTriangle[caster.triangle]).toBe(333);
  });

  it('measures the distance to triangles with no area', () => {
    const positions = Float32Array.of(0, 0, 0, 1, 0, 0, 2, 0, 0);
    const caster = new RayCaster(buildBvh({ positions, indices: Uint32Array.of(0, 1, 2, 2, 2, 2) }));
    expect(caster.distanceTo(1, 3, 4, 10)).toBeCloseTo(5);
    expect(caster.distanceTo(6, 0, 3, 10)).toBeCloseTo(5);
  });
});

it('a workspace is given to one user at a time, and used again once released', () => {
  const memory = sharedMemory(5000);
  const [one, other] = [takeWorkspace(memory, 100_000), takeWorkspace(memory, 100)];
  expect(other.at).toBeGreaterThanOrEqual(one.at + 100_000);
  one.release();
  expect(takeWorkspace(memory, 1e6).at).toBeGreaterThan(other.at);
  expect(takeWorkspace(memory, 90_000).at).toBe(one.at);
});
