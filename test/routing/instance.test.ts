import { describe, expect, it } from 'vitest';
import { InputError } from '../../solver/errors.ts';
import { problemOfInstance } from '../../solver/routing/instance.ts';

const travel = [
  [0, 1],
  [2, 0],
];
const latency = [5, 6];

describe('problemOfInstance', () => {
  it('reads a matrix row by row and ignores unknown keys', () => {
    const problem = problemOfInstance({ travel, latency, note: 'x', depot: 0 });
    expect([...problem.travel]).toEqual([0, 1, 2, 0]);
    expect(problem).toMatchObject({ size: 2, depot: undefined, metric: false });
  });

  it('measures between points in three dimensions', () => {
    const problem = problemOfInstance({
      points: [
        [0, 0, 0],
        [2, 3, 6],
      ],
      latency,
    });
    expect([...problem.travel]).toEqual([0, 7, 7, 0]);
  });

  it('reads a depot, whose own limit may be anything', () => {
    const { depot } = problemOfInstance({ travel, latency: [0, 6], depot: { vertex: 0, endurance: 9 } });
    expect(depot).toEqual({ vertex: 0, endurance: 9, turnaround: 0 });
  });

  it.each([
    [[], 'neither "travel" nor "points"'],
    [null, 'neither "travel" nor "points"'],
    [{ travel }, '"latency" is missing'],
    [{ travel: [], latency: [] }, '0 vertices'],
    [{ travel, latency: [5] }, '2 rows'],
    [{ travel: [[0, 1], [2]], latency }, '"travel[1]" has 1 entries'],
    [
      {
        travel: [
          [0, null],
          [2, 0],
        ],
        latency,
      },
      '"travel[0][1]" is null',
    ],
    [
      {
        travel: [
          [0, -1],
          [2, 0],
        ],
        latency,
      },
      'from vertex 0 to vertex 1 is -1',
    ],
    [
      {
        travel: [
          [0, 1],
          [2, 3],
        ],
        latency,
      },
      'vertex 1 to itself is 3',
    ],
    [{ travel, latency: [5, 0] }, 'limit of vertex 1 is 0'],
    [{ travel, latency: [5, '6'] }, '"latency[1]" is "6"'],
    [
      {
        points: [
          [0, 0],
          [1, 1, 1],
        ],
        latency,
      },
      '"points[1]" has 3 coordinates',
    ],
    [
      {
        points: [
          [0, 0],
          [1e300, 0],
        ],
        latency,
      },
      'is Infinity',
    ],
    [{ travel, latency, depot: { vertex: 2, endurance: 9 } }, 'vertex 2, which does not exist'],
    [{ travel, latency, depot: { vertex: 0, endurance: 0 } }, 'endurance is 0'],
  ])('refuses %j, saying %s', (instance, cause) => {
    expect(() => problemOfInstance(instance)).toThrow(InputError);
    expect(() => problemOfInstance(instance)).toThrow(cause);
  });
});
