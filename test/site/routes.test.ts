import fc from 'fast-check';
import { expect, it } from 'vitest';
import { legSeconds } from '../../solver/aircraft/flight-time.ts';
import { distance, type Vec3 } from '../../solver/geometry/vector.ts';
import { seededRandom } from '../../solver/random.ts';
import { CoarseHeights } from '../../solver/site/coarse-heights.ts';
import { segmentAbove } from '../../solver/site/grid.ts';
import { roadmapOver, routeBetween } from '../../solver/site/roadmap.ts';

it('coarse heights answer as the walk through every cell does', () => {
  const answers = new Set<boolean>();
  const side = fc.integer({ min: 1, max: 150 });
  const property = fc.property(side, side, fc.nat(), (columns, rows, seed) => {
    const random = seededRandom(seed);
    const grid = { west: -7, south: 3, cellM: 0.5, columns, rows };
    const heights = Float32Array.from({ length: columns * rows }, () =>
      random() < 0.004 ? 30 * random() : 1,
    );
    const coarse = new CoarseHeights(grid, heights);
    const anywhere = (): Vec3 => [-7 + 0.51 * columns * random(), 3 + 0.51 * rows * random(), 20 * random()];
    const legs = Array.from({ length: 1000 }, () => [anywhere(), anywhere()]);
    const expected = legs.map(([from, to]) => segmentAbove(grid, heights, from, to));
    expect(legs.map(([from, to]) => coarse.isUnder(from, to))).toEqual(expected);
    for (const answer of expected) answers.add(answer);
  });
  fc.assert(property, { seed: 2, numRuns: 40 });
  expect(answers.size).toBe(2);
});

it('a roadmap too large to turn at every place still has clear routes, with true times', async () => {
  const random = seededRandom(1);
  const dynamics = {
    speed: 5,
    climbRate: 2.5,
    descentRate: 1.5,
    acceleration: 2,
    jerk: 1,
    landingSpeed: 0.5,
    reserve: 0,
  };
  const nodes = Array.from({ length: 300 }, (): Vec3 => [100 * random(), 100 * random(), 10 * random()]);
  const isClear = (from: Vec3, to: Vec3): boolean => distance(from, to) < 25;
  const roadmap = await roadmapOver(nodes, nodes.length, isClear, dynamics, {});
  for (let trial = 0; trial < 500; trial++) {
    const [from, to] = [random(), random()].map((share) => Math.floor(share * nodes.length));
    const route = routeBetween(roadmap, from, to);
    const legs = route.slice(1).map((point, leg) => [route[leg], point]);
    expect(legs.every(([start, end]) => isClear(start, end))).toBe(true);
    const seconds = legs.reduce((sum, [start, end]) => sum + legSeconds(start, end, dynamics), 0);
    expect(roadmap.seconds[from * nodes.length + to]).toBeCloseTo(seconds, 9);
  }
});
