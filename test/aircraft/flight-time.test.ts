import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  legSeconds,
  shareFlown,
  stillAirSeconds,
  turnDegrees,
  turnSeconds,
  type Dynamics,
} from '../../solver/aircraft/flight-time.ts';
import type { Vec3 } from '../../solver/geometry/vector.ts';
import { parsePlan } from '../../solver/plan/read-plan.ts';
import { checkSpeeds } from '../../solver/verify/speeds.ts';

const STOCK: Dynamics = {
  speed: 5,
  climbRate: 2.5,
  descentRate: 1.5,
  acceleration: 2,
  jerk: 1,
  landingSpeed: 0.5,
  yawRate: 45,
  reserve: 0,
};

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const anyPoint = fc.tuple(between(-80, 80), between(-80, 80), between(5, 90));
const anyDynamics = fc.record({
  speed: between(0.5, 25),
  climbRate: between(0.2, 10),
  descentRate: between(0.2, 10),
  acceleration: between(0.2, 10),
  jerk: between(0.1, 100),
  landingSpeed: between(0.2, 3),
  reserve: between(0, 1),
});

describe('flight times', () => {
  it('count the cruise, the S-curves at its ends, and settling', () => {
    // 20 s of cruise, and a ramp of 5/2 + 2/1 + 0.3 s.
    expect(stillAirSeconds([0, 0, 0], [100, 0, 0], STOCK)).toBeCloseTo(20 + 4.8 + 0.26);
    expect(legSeconds([0, 0, 0], [100, 0, 0], { ...STOCK, reserve: 0.1 })).toBeCloseTo(1.1 * 25.06);
  });

  it('are set by the jerk on a short leg, whatever the acceleration', () => {
    // A peak of 1 m/s takes 2.3 s to reach, over 1.15 m.
    for (const acceleration of [1, 2, 8]) {
      expect(stillAirSeconds([0, 0, 0], [2.3, 0, 0], { ...STOCK, acceleration })).toBeCloseTo(4.6 + 0.26);
    }
  });

  it('fly the last ten metres of a landing slowly, and a take-off at the stock jerk', () => {
    expect(stillAirSeconds([0, 0, 25], [0, 0, 0], STOCK, 'landing')).toBeCloseTo(10 + 20 + 3.5);
    const takeOff = (jerk: number) => stillAirSeconds([0, 0, 0], [0, 0, 6], { ...STOCK, jerk }, 'take-off');
    expect(takeOff(4)).toBe(takeOff(1));
  });

  it('take the shorter turn, and let it settle', () => {
    expect([turnDegrees(350, 10), turnDegrees(10, 350)]).toEqual([20, -20]);
    expect([turnSeconds(350, 80, STOCK), turnSeconds(80, 80, STOCK)]).toEqual([5, 0]);
  });

  it('are never shortened by a stop on the way', () => {
    const property = fc.property(anyPoint, anyPoint, anyPoint, anyDynamics, (a, b, c, dynamics) => {
      const byWayOf = legSeconds(a, b, dynamics) + legSeconds(b, c, dynamics);
      expect(legSeconds(a, c, dynamics)).toBeLessThanOrEqual(byWayOf + 1e-9);
    });
    fc.assert(property, { seed: 2, numRuns: 2000 });
  });

  it("agree with the verifier's own, on every kind of leg", () => {
    const property = fc.property(anyPoint, anyPoint, anyDynamics, fc.nat(3), (a, b, dynamics, hurried) => {
      fc.pre(Math.hypot(a[0] - b[0], a[1] - b[1]) > 0.1);
      const points: Vec3[] = [[a[0], a[1], 0], a, b, a, [a[0], a[1], 0]];
      const kinds = ['take-off', 'flight', 'flight', 'landing'] as const;
      const faultsWith = (savedSeconds: number) => {
        let t = 0;
        const track = points.map((position, index) => {
          if (index > 0) t += legSeconds(points[index - 1], position, dynamics, kinds[index - 1]);
          if (index === hurried + 1) t -= savedSeconds;
          return { t, position, pad: index % 4 === 0 };
        });
        const plan = parsePlan({
          format: 'skyrounds-plan',
          version: 1,
          modelToLocal: Array.from({ length: 16 }, () => 0),
          camera: { horizontalFov: 70, verticalFov: 55 },
          limits: { ...dynamics, clearance: 5, minAltitude: 5 },
          viewpoints: [],
          drones: [{ period: t, offset: 0, track }],
        });
        return checkSpeeds(plan).faults.length;
      };
      expect([faultsWith(0), faultsWith(0.01)]).toEqual([0, 1]);
    });
    fc.assert(property, { seed: 3, numRuns: 300 });
  });

  it('move a drone from one end of a leg to the other, never backwards', () => {
    const anyKind = fc.constantFrom('flight' as const, 'take-off' as const, 'landing' as const);
    const property = fc.property(between(0.5, 80), anyDynamics, anyKind, (heightM, dynamics, kind) => {
      const ends: Vec3[] = [
        [0, 0, 0],
        [0, 0, heightM],
      ];
      const [from, to] = kind === 'landing' ? ends.toReversed() : ends;
      const shares = Array.from({ length: 51 }, (_, step) => shareFlown(from, to, step / 50, dynamics, kind));
      expect([shares[0], shares[50]]).toEqual([0, expect.closeTo(1, 9)]);
      expect(shares.every((share, step) => step === 0 || share >= shares[step - 1] - 1e-12)).toBe(true);
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });
});
