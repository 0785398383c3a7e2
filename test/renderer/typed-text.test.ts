import { describe, expect, it } from 'vitest';
import { formatClock, formatMeasure, formatShare, shownUnit } from '../../renderer/ui/quantity.ts';
import { reworded } from '../../renderer/ui/reworded.ts';
import { parseQuantity } from '../../solver/settings/quantity.ts';

describe('a quantity', () => {
  const [minutes, feet] = [shownUnit('s', 'metric', 480), shownUnit('m', 'imperial')];

  it.each([
    ['5', 300],
    ['1,5', 90],
    ['90s', 90],
    ['1.5 H', 5400],
    ['12:34', 754],
    ['12:74', undefined],
    ['7 days', 604_800],
    ['soon', undefined],
    ['5 ft', undefined],
    ['', undefined],
  ])('reads "%s" in a field of minutes as %s s', (text, seconds) => {
    expect(parseQuantity(text, 's', minutes.size)).toBe(seconds);
  });

  it('takes a typed unit over the one shown', () => {
    expect(['100', '100 m', '−10ft', '3 yd'].map((text) => parseQuantity(text, 'm', feet.size))).toEqual([
      30.48,
      100,
      -3.048,
      undefined,
    ]);
  });

  it('takes plain digits for the powers in a unit', () => {
    expect(parseQuantity('10 ft/s3', 'm/s³')).toBe(3.048);
  });

  it('is shown in either system', () => {
    expect([formatMeasure(73.14, 'm', 'metric'), formatMeasure(73.14, 'm', 'imperial')]).toEqual([
      '73.1 m',
      '240 ft',
    ]);
    expect([formatMeasure(Infinity, 's', 'metric'), formatClock(3845), formatShare(0.99999)]).toEqual([
      'never',
      '1:04:05',
      '99.9%',
    ]);
  });
});

describe("one of the engine's messages", () => {
  it('loses the flags of the command line', () => {
    const remedy = 'Give an endurance of 9 min or more (--endurance 9min), or a site 30 m nearer.';
    expect(reworded(remedy, 'metric')).toBe('Give an endurance of 9 min or more, or a site 30 m nearer.');
  });

  it('gains imperial figures, and keeps times and names as they are', () => {
    expect(reworded('It is 3.048 m from "Crane 5 m (--old)" for 2 min, at 15 m/s.', 'imperial')).toBe(
      'It is 10 ft (3.048 m) from "Crane 5 m (--old)" for 2 min, at 49.2 ft/s (15 m/s).',
    );
  });
});
