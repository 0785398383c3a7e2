import fc from 'fast-check';
import proj4 from 'proj4';
import { expect, it } from 'vitest';
import { toEastNorth } from '../../solver/georef/tangent-plane.ts';
import { parsePlace } from '../../solver/settings/place-text.ts';

function missM(text: string, latitude: number, longitude: number): number {
  const place = parsePlace(text);
  return typeof place === 'string' ? Infinity : Math.hypot(...toEastNorth({ latitude, longitude }, place));
}

it.each([
  'Lat: 47.36559, Lon: 8.524997',
  'Longitude 8.524997 E Latitude 47.36559 N',
  '{"lng": 8.524997, "lat": 47.36559}',
  'POINT (8.524997 47.36559)',
  'https://maps.invalid/place/47.36559,+8.524997',
  'https://maps.invalid/?cp=47.36559~8.524997&lvl=17',
  'https://maps.invalid/?mlat=47.36559&mlon=8.524997#map=17/47/8',
  'https://maps.invalid/#map=17.5/47.36559/8.524997',
  '8FVC9G8F+6XQ',
])('reads %s', (text) => expect(missM(text, 47.36559, 8.524997)).toBeLessThan(3));

it('reads UTM as proj4 writes it', () => {
  const degrees = (most: number) =>
    fc.integer({ min: -1000 * most, max: 1000 * most }).map((value) => value / 1000);
  const property = fc.property(degrees(79), degrees(179), (latitude, longitude) => {
    const zone = Math.floor(longitude / 6) + 31;
    const [east, north] = proj4(`+proj=utm +zone=${zone} +datum=WGS84 ${latitude < 0 ? '+south' : ''}`, [
      longitude,
      latitude,
    ]);
    expect(
      missM(
        `UTM ${zone} ${latitude < 0 ? 'south' : 'north'} ${east.toFixed(3)} mE, ${north.toFixed(3)} mN`,
        latitude,
        longitude,
      ),
    ).toBeLessThan(0.005);
  });
  fc.assert(property, { seed: 1 });
  expect(missM('31U 448252 5411933', 48.8582, 2.2945)).toBeLessThan(30);
  expect(missM('56S 334900 6252290', -33.8568, 151.2153)).toBeLessThan(30);
});

it.each([
  ['33S 500000 4100000', '33 north or 33 south'],
  ['31U 448252 1411933', 'band U'],
  ['9G8F+6X Zurich', 'short one'],
  ['https://short.invalid/abc', 'no coordinates'],
])('refuses %s', (text, cause) => expect(parsePlace(text)).toContain(cause));
