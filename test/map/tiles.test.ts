import { describe, expect, it } from 'vitest';
import { terrainFromTiles, type TilePixels } from '../../solver/map/elevation-tiles.ts';
import { checkedAddress, MAP_PRESETS, tileUrl } from '../../solver/map/tile-sources.ts';
import { tileKey, tilePlace, tilePoint, tilesOver, zoomFor, type Tile } from '../../solver/map/tiles.ts';

describe('tiles', () => {
  it('numbers a tile as GDAL does, and finds the place again', () => {
    const place = { latitude: 43.5936735, longitude: 3.87367 };
    expect(tilePoint(place, 19).map(Math.floor)).toEqual([267785, 191461]);
    expect(tilePlace(tilePoint(place, 19), 19).latitude).toBeCloseTo(place.latitude, 9);
    expect(zoomFor(0, 156_543.034)).toBeCloseTo(0, 6);
  });

  it('covers a site on the antimeridian with its two tiles', () => {
    const places = [179.999, -179.999].map((longitude) => ({ latitude: -16.8, longitude }));
    expect(tilesOver(places, 10).map(tileKey).sort()).toEqual(['10/0/560', '10/1023/560']);
  });
});

describe('addresses', () => {
  it('takes every preset, and the forms that people paste', () => {
    for (const { address } of Object.values(MAP_PRESETS)) expect(checkedAddress(address)).toBe(address);
    const pasted = checkedAddress(' https://{s}.tiles.invalid/%7Bz%7D/{X}/{-y}{r}.png ');
    expect(tileUrl(pasted, { z: 3, x: 1, y: 2 })).toBe('https://a.tiles.invalid/3/1/5.png');
  });

  it.each([
    ['tiles/{z}/{x}/{y}.png', 'not a web address'],
    ['https://tiles.invalid/3/1/2.png', 'lacks'],
    ['https://tiles.invalid/{z}/{x}/{y}?key={key}', 'has {key}'],
    ['https://me:word@tiles.invalid/{z}/{x}/{y}', 'password'],
    ['https://t{x}.invalid/{z}/{y}', "server's name"],
  ])('refuses %s', (address, cause) => expect(() => checkedAddress(address)).toThrow(cause));
});

describe('elevation tiles', () => {
  const box = { south: 46.49, north: 46.51, west: 7.99, east: 8.02 };
  const tilesOf =
    (heightAt: (longitude: number) => number) =>
    async (tile: Tile): Promise<TilePixels> => {
      const width = 32;
      const row = Array.from({ length: width }, (_, column) => {
        const value =
          heightAt(tilePlace([tile.x + (column + 0.5) / width, tile.y], tile.z).longitude) + 32_768;
        return [value >> 8, value & 255, Math.floor((value % 1) * 256), 255];
      }).flat();
      return { width, data: Array.from({ length: width }, () => row).flat() };
    };

  it('gives a slope without steps, across the edges of tiles', async () => {
    const slope = (longitude: number): number => 900 + 20_000 * (longitude - 8);
    const terrain = await terrainFromTiles('Tiles', box, tilesOf(slope));
    for (let longitude = box.west + 0.001; longitude < box.east - 0.001; longitude += 0.0003)
      expect(terrain.heightAt(46.5, longitude)).toBeCloseTo(slope(longitude), 1);
  });

  it('takes the water for the ground over the sea, and a missing tile for a hole', async () => {
    const coast = await terrainFromTiles(
      'Tiles',
      box,
      tilesOf((longitude) => (longitude > 8 ? 4 : -40)),
    );
    expect(coast.heightAt(46.5, 7.995)).toBe(0);
    expect((await terrainFromTiles('Tiles', box, async () => undefined)).heightAt(46.5, 8)).toBeNaN();
  });

  it('refuses a picture', async () => {
    await expect(
      terrainFromTiles(
        'Tiles',
        box,
        tilesOf(() => 28_000),
      ),
    ).rejects.toThrow('not heights');
  });
});
