import { describe, expect, it } from 'vitest';
import { transformPoint } from '../../solver/geometry/affine.ts';
import { sizeOf } from '../../solver/geometry/bounds.ts';
import { distance, lerp, vectorAt, type Vec3 } from '../../solver/geometry/vector.ts';
import { memorySource } from '../../solver/model/memory-source.ts';
import { placeModel } from '../../solver/model/placement.ts';
import { readModel } from '../../solver/model/read-model.ts';
import { shapeModel, subjectNames } from '../../solver/model/shape.ts';
import type { Model } from '../../solver/model/types.ts';
import { Planner } from '../../solver/pipeline/planner.ts';
import { seededRandom } from '../../solver/random.ts';
import { resolveSettings, type Settings } from '../../solver/settings/settings.ts';
import { airborneSite, lasFile, MAP_ORIGIN, pointsAboveMesh, type Point } from './clouds.ts';
import { plyBinary, plyText, read } from './model-fixtures.ts';
import { geoTiff, UTM_32N } from './rasters.ts';

const place = async (model: Model, settings: Settings = {}) =>
  placeModel(await shapeModel(model, settings), resolveSettings(settings));
const asPly = (points: number[][]) => ({
  points: points.map((point) => point.slice(0, 3) as Vec3),
  faces: [],
});

function cornersOf({ positions, indices, objects }: Model, name: string): Vec3[] {
  const { firstTriangle = 0, triangleCount = 0 } = objects.find((object) => object.name === name) ?? {};
  return [...new Set(indices.subarray(3 * firstTriangle, 3 * (firstTriangle + triangleCount)))].map(
    (vertex) => vectorAt(positions, vertex),
  );
}

describe('the envelope of a cloud', () => {
  it.each([1, 2, 3, 4, 5, 6])('holds every point of a rough cloud, either way (seed %d)', async (seed) => {
    const random = seededRandom(seed);
    const points = Array.from({ length: 40 * 2 ** seed }, (): Point => {
      const [x, y] = [20 * random(), 20 * random()];
      return [x, y, 2 * Math.sin(x * y * 0.05) + 20 * random() ** 12, Math.floor(7 * random())];
    });
    const model = await read({ 'rough.las': lasFile(points, []) });
    expect(pointsAboveMesh(model, points)).toEqual([]);
    expect(pointsAboveMesh(await shapeModel(model, { underOverhangs: true }), points)).toEqual([]);
  });

  it.each([
    [0, true],
    [0.6, true],
    [0, false],
    [0.3, false],
  ])('has the ground at its own height on a slope of %d, with classes: %s', async (slope, isClassed) => {
    const model = await read({ 'site.las': lasFile(airborneSite(1, slope, isClassed)) });
    const inside = cornersOf(model, 'Ground').filter((point) =>
      [0, 1].every((axis) => Math.abs(point[axis] - MAP_ORIGIN[axis] - 20) < 17),
    );
    const errors = inside.map(([x, , z]) => z - MAP_ORIGIN[2] - slope * (x - MAP_ORIGIN[0]));
    expect(inside.length).toBeGreaterThan(3500);
    expect(Math.min(...errors)).toBeGreaterThan(-0.05);
    expect(Math.max(...errors)).toBeLessThan(0.2);
  });

  it('makes the buildings the subject, and keeps every other class but noise as an obstacle', async () => {
    const noise: Point[] = [7, 18, 0x81].map((pointClass) => [
      MAP_ORIGIN[0] + 5,
      MAP_ORIGIN[1] + 5,
      900,
      pointClass,
    ]);
    const model = await read({ 'site.las': lasFile([...airborneSite(1, 0), ...noise]) });
    expect(model.objects.map(({ name }) => name)).toEqual([
      'Ground',
      'Other objects',
      'Vegetation',
      'Building 1',
    ]);
    expect(model.bounds.max[2]).toBeCloseTo(312, 1);
    expect(subjectNames(model.objects, { subjectObjects: [], includeGround: false })).toEqual(['Building 1']);
    expect(
      subjectNames(model.objects, { subjectObjects: [], includeGround: false, subjectBox: {} }),
    ).toHaveLength(3);
  });

  it('comes down to the ground under a roof, unless drones may fly under it', async () => {
    const model = await read({ 'site.las': lasFile(airborneSite(1, 0)) });
    const foot = (shaped: Model): number =>
      Math.min(...cornersOf(shaped, 'Building 1').map(([, , z]) => z)) - MAP_ORIGIN[2];
    expect(foot(model)).toBeLessThan(0.2);
    expect(foot(await shapeModel(model, { underOverhangs: true }))).toBeGreaterThan(8);
  });

  it('closes a hole in a roof, as glass leaves', async () => {
    const middle = [MAP_ORIGIN[0] + 20, MAP_ORIGIN[1] + 20, MAP_ORIGIN[2] + 8.9];
    const points = airborneSite(1, 0).filter(([x, y]) => Math.hypot(x - middle[0], y - middle[1]) > 3);
    expect(pointsAboveMesh(await read({ 'site.las': lasFile(points) }), [middle])).toEqual([]);
  });

  it('is not drawn down by a stray echo below the ground', async () => {
    const points: Point[] = [...airborneSite(1, 0, false), [MAP_ORIGIN[0] + 5, MAP_ORIGIN[1] + 5, 270, 0]];
    expect((await read({ 'site.las': lasFile(points) })).bounds.min[2]).toBeCloseTo(300, 0);
  });

  it('keeps a plan clear of the points themselves', async () => {
    const points = airborneSite(2, 0.1);
    const file = { 'site.las': lasFile(points) };
    const { plan } = await new Planner(await read(file)).plan({
      viewpoints: 4,
      quality: 'draft',
      clearance: 3,
      standoff: 8,
      once: true,
    });
    const standing = points
      .filter((point) => point[3] !== 2)
      .map(([x, y, z]) => transformPoint(plan.modelToLocal, [x, y, z]));
    const flown = plan.drones.flatMap(({ track }) =>
      track
        .slice(1)
        .flatMap(({ position }, leg) =>
          Array.from({ length: 30 }, (_, step) => lerp(track[leg].position, position, step / 30)),
        ),
    );
    const nearest = flown.reduce(
      (least, spot) => Math.min(least, ...standing.map((point) => distance(spot, point))),
      Infinity,
    );
    expect(nearest).toBeGreaterThan(3);
    expect((await new Planner(await read(file)).verify(plan)).passed).toBe(true);
  });
});

describe('a cloud file', () => {
  const points = airborneSite(1, 0);

  it('is placed by its keys, of which the unit outranks the code', async () => {
    const inFeet = points.map(([x, y, z, pointClass]): Point => [
      x / 0.3048,
      y / 0.3048,
      z / 0.3048,
      pointClass,
    ]);
    const [metres, feet] = await Promise.all(
      [
        lasFile(points),
        lasFile(inFeet, [
          [3072, 32632],
          [3076, 9002],
        ]),
      ].map(async (file) => place(await read({ 'a.las': file }))),
    );
    expect(feet.georeference?.latitude).toBeCloseTo(48.75319, 4);
    expect(feet.georeference?.altitude).toBeCloseTo(300, 0);
    expect(distance(sizeOf(feet.bounds), sizeOf(metres.bounds))).toBeLessThan(0.05);
  });

  it('is one cloud when it comes in tiles, or as PLY', async () => {
    const whole = await read({ 'a.las': lasFile(points) });
    const halves = {
      'a.las': lasFile(points.filter(([x]) => x < 500_020)),
      'b.las': lasFile(points.filter(([x]) => x >= 500_020)),
    };
    expect((await read(halves)).objects).toEqual(whole.objects);
    for (const file of [plyText(asPly(points)), plyBinary(asPly(points))]) {
      const model = await read({ 'a.ply': file });
      expect(pointsAboveMesh(model, points.slice(-500))).toEqual([]);
      expect(await place(model)).toMatchObject({ up: 'z', units: 'm', warnings: [] });
    }
  });

  it('is wrapped again in the axes and the units that are given', async () => {
    const turned = points.map(([x, y, z]) =>
      [x - MAP_ORIGIN[0], z - MAP_ORIGIN[2], MAP_ORIGIN[1] - y].map((metres) => 1000 * metres),
    );
    const size = sizeOf(
      (await place(await read({ 'a.ply': plyBinary(asPly(turned)) }), { up: 'y', units: 'mm' })).bounds,
    );
    expect(distance(size, [41.5, 41.5, 12])).toBeLessThan(1);
  });

  it('reports its progress, and can be cancelled', async () => {
    const stop = new AbortController();
    const work = {
      signal: stop.signal,
      onProgress: ({ detail = '' }) => detail.startsWith('wrapping') && stop.abort(),
    };
    await expect(
      readModel(memorySource([{ path: 'a.las', data: lasFile(points) }]), work),
    ).rejects.toMatchObject({ name: 'AbortError' });
  });

  const withHeader = (change: (file: Buffer) => unknown): Uint8Array => {
    const file = Buffer.from(lasFile(points.slice(0, 50)));
    change(file);
    return file;
  };
  it.each([
    ['cut short', lasFile(points).subarray(0, 5000)],
    ['limit of 60 million points', withHeader((file) => file.writeUInt32LE(7e7, 107))],
    ['damaged header', withHeader((file) => file.writeUInt16LE(3, 105))],
    ['damaged or cut short', withHeader((file) => file.fill(0, 297, 305).writeUInt8(0x80, 104))],
    [
      'over the limit of 20 km',
      lasFile([
        [0, 0, 0, 0],
        [90_000, 0, 0, 0],
      ]),
    ],
    ['nothing but noise', lasFile([[0, 0, 0, 7]])],
  ])('is refused as %s', async (cause, file) => {
    await expect(read({ 'a.las': file })).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(cause),
    });
  });
});

describe('a surface model', () => {
  it('is held by its envelope out to the corners of each cell, and a hole in it is not ground at zero', async () => {
    const heightAt = (column: number, row: number): number =>
      column === 3 && row === 3
        ? NaN
        : 300 + (column > 10 && column < 20 && row > 10 && row < 20 ? 8 + (row % 3) : 0);
    const model = await read({ 'dsm.tif': geoTiff(40, heightAt, UTM_32N) });
    const corners = Array.from({ length: 6400 }, (_, at) => {
      const [column, row] = [(at >> 2) % 40, Math.floor(at / 160)];
      return [500_000 + column + (at & 1), 5_400_000 - row - ((at >> 1) & 1), heightAt(column, row) || 300];
    });
    expect(pointsAboveMesh(model, corners)).toEqual([]);
    const { bounds, georeference } = await place(model);
    expect(sizeOf(bounds)[2]).toBeCloseTo(10, 1);
    expect(georeference?.altitude).toBeCloseTo(300, 1);
  });
});
