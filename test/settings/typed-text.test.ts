import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Unit } from '../../solver/settings/field.ts';
import { formatPlace, parsePlace } from '../../solver/settings/place-text.ts';
import { parseQuantity } from '../../solver/settings/quantity.ts';
import { parseSettings } from '../../solver/settings/settings.ts';

describe('a quantity', () => {
  it.each<[Unit, number, string[]]>([
    ['s', 480, ['480', '8m', '8 mins', '8 Minutes', '480 sec', '8:00', '7min 60s']],
    ['s', 5400, ['1,5h', '1.5hr', '1h30m', '1:30:00']],
    ['m', 2.5, ['2,5', '2.5M', '250 cm', ' 25e-1 ']],
    ['m', 121.92, ['400ft', '400 feet', "400'"]],
    ['deg', -20, ['-20°', '−20 deg']],
    ['cm/px', 0.6, ['0.6cm', '6 mm/px', '0,600']],
    ['m/s²', 2, ['2m/s²', '2 m/s2']],
  ])('in %s is %d', (unit, value, texts) => {
    expect(texts.map((text) => parseQuantity(text, unit))).toEqual(texts.map(() => expect.closeTo(value, 9)));
  });

  it.each(['1,500', '1,5,0', '5 s', '5 m m', 'm', '', '1..2', 'NaN'])(
    'is not read from "%s" as a length',
    (text) => {
      expect(parseQuantity(text, 'm')).toBeUndefined();
    },
  );
});

describe('a place', () => {
  it.each([
    '-33.8568, 151.2153',
    '(-33.8568 151.2153)',
    '−33,8568; 151,2153',
    '33.8568° S, 151.2153° E',
    '33.8568s151.2153e',
    'S33.8568 E151.2153',
    '151.2153 E, 33.8568 S',
    `33°51'24.48"S 151°12'55.08"E`,
    '33°51′24.48″S, 151°12′55.08″E',
    "S 33° 51.408' E 151° 12.918'",
    '33 51 24.48 S 151 12 55.08 E',
    'geo:-33.8568,151.2153',
    'https://www.openstreetmap.org/#map=17/-33.8568/151.2153',
    'https://maps.example/place/@-33.9,151.3,17z/data=!3d-33.8568!4d151.2153',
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
    '52,0116',
    '52,0116,4,3571',
    '52N 4N',
    '-52 S 4 E',
    `52°70'N 4°E`,
  ])('is refused as %s', (text) => expect(parsePlace(text)).toBeTypeOf('string'));

  it('is written so that it reads back', () => {
    const degrees = (most: number) =>
      fc.integer({ min: -most * 1e7, max: most * 1e7 }).map((count) => count / 1e7);
    const places = fc.record({ latitude: degrees(90), longitude: degrees(180), altitude: fc.nat(9000) });
    fc.assert(
      fc.property(places, (place) => void expect(parsePlace(formatPlace(place))).toEqual(place)),
      { seed: 1 },
    );
  });
});

it('a choice may be spelled out', () => {
  expect(parseSettings({ units: 'Feet', aircraft: 'DJI Mavic 3E', up: '-Z' })).toEqual({
    units: 'ft',
    aircraft: 'mavic-3e',
    up: '-z',
  });
});

it.each([
  [{ origin: { latitude: 151.21, longitude: -33.86 } }, /latitude comes first/],
  [{ keepOuts: [{ shape: 'Cylinder' }] }, /the shape of item 1 must be "box" or "cylinder"/],
  [
    { keepOuts: [{ shape: 'cylinder', base: [0, 0, 0], radius: 0, height: 3 }] },
    /the radius of item 1 must be above 0/,
  ],
])('%j is refused in plain words', (settings, words) => {
  expect(() => parseSettings(settings)).toThrow(words);
});
