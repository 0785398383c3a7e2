import { Ray, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { buildBvh } from '../../solver/model/bvh.ts';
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
});
