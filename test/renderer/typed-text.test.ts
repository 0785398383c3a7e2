import { describe, expect, it } from 'vitest';
import { formatPlace, parsePlace } from '../../renderer/features/site/place-text.ts';
import {
  formatClock,
  formatMeasure,
  formatShare,
  parseQuantity,
  shownUnit,
} from '../../renderer/ui/quantity.ts';
import { reworded } from '../../renderer/ui/reworded.ts';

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
    ['5 m', undefined],
    ['1e3', undefined],
    ['', undefined],
  ])('reads "%s" in a field of minutes as %s s', (text, seconds) => {
    expect(parseQuantity(text, 's', minutes)).toBe(seconds);
  });

  it('takes a typed unit over the one shown', () => {
    expect(['100', '100 m', '−10ft', '3 yd'].map((text) => parseQuantity(text, 'm', feet))).toEqual([
      30.48,
      100,
      -3.048,
      undefined,
    ]);
  });

  it('takes plain digits for the powers in a unit', () => {
    expect(parseQuantity('10 ft/s3', 'm/s³', shownUnit('m/s³', 'metric'))).toBe(3.048);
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

describe('a place', () => {
  it.each([
    '-33.8568, 151.2153',
    '-33.8568 151.2153',
    '−33,8568; 151,2153',
    '33.8568° S, 151.2153° E',
    `33°51'24.48"S 151°12'55.08"E`,
  ])('is read from %s', (text) => {
    expect(parsePlace(text)).toMatchObject({
      latitude: expect.closeTo(-33.8568, 8),
      longitude: expect.closeTo(151.2153, 8),
    });
  });

  it.each([
    '52.0116',
    'Delft',
    '151.2, -33.8',
    '52, 190',
    '52, 4, 12000',
    '4.3 E, 52.0 N',
    '52,0116',
    '52,0116,4,3571',
  ])('is refused as %s', (text) => {
    expect(parsePlace(text)).toBeTypeOf('string');
  });

  it('is written so that it reads back', () => {
    const place = { latitude: 50, longitude: -0.00000012, altitude: 12.5 };
    expect(parsePlace(formatPlace(place))).toEqual(place);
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
