import { Matrix4 } from 'three';
import { describe, expect, it } from 'vitest';
import { transformPoint } from '../../solver/geometry/affine.ts';
import { sizeOf } from '../../solver/geometry/bounds.ts';
import { add, scale, type Vec3 } from '../../solver/geometry/vector.ts';
import { localMesh, placeModel } from '../../solver/model/placement.ts';
import type { Placement } from '../../solver/model/types.ts';
import { UPRIGHT } from '../../solver/model/upright-axes.ts';
import { UP_AXES, type UpAxis } from '../../solver/settings/choices.ts';
import { resolveSettings, type Settings } from '../../solver/settings/settings.ts';
import { building, KINDS } from './buildings.ts';
import { block, HALL, joined, moved, objText, read, type Polygons } from './model-fixtures.ts';

async function place(shape: Polygons, settings: Settings = {}): Promise<Placement> {
  return placeModel(await read({ 'a.obj': objText(shape) }), resolveSettings(settings));
}

/** The same shape as a file with `up` would hold it. */
function savedWith(shape: Polygons, up: UpAxis, perMetre = 1): Polygons {
  const inverse = new Matrix4().fromArray(UPRIGHT[up]).transpose().invert().transpose().toArray();
  return moved(shape, (point) => scale(transformPoint(inverse, point), perMetre));
}

const near = (values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 6));

describe('the guesses', () => {
  it.each(Object.keys(KINDS))(
    'stand a %s up from z or y, and say so when they may be wrong otherwise',
    async (kind) => {
      for (const [seed, up] of [...UP_AXES, 'z', 'y'].entries()) {
        const placement = await place(savedWith(building(kind, seed), up as UpAxis));
        const mayDoubt = up !== 'z' && up !== 'y';
        const doubts = placement.warnings.some((warning) => warning.includes('up axis'));
        expect(placement.up === up || (mayDoubt && doubts), `${up} was taken for ${placement.up}`).toBe(true);
      }
    },
  );

  // A tower in centimetres has the size of a house in millimetres, which no guess can tell.
  it.each(Object.keys(KINDS).filter((kind) => kind !== 'tower'))(
    'find a %s in metres, centimetres and millimetres',
    async (kind) => {
      for (const [units, perMetre] of Object.entries({ m: 1, cm: 100, mm: 1000 })) {
        const placement = await place(savedWith(building(kind, 11), 'z', perMetre));
        expect(placement.units).toBe(units);
        expect(placement.warnings.some((warning) => warning.includes('units are guessed'))).toBe(
          units !== 'm',
        );
      }
    },
  );

  it('know feet and inches by the height of a storey', async () => {
    expect((await place(savedWith(building('offices', 2), 'z', 1 / 0.3048))).units).toBe('ft');
    expect((await place(savedWith(building('offices', 2), 'z', 1 / 0.0254))).units).toBe('in');
  });

  it('put the ground at the floor over foundations, unless the model shows its own ground', async () => {
    const founded = joined(building('offices', 5), block([0, 0, -2], [12, 12, 2]));
    const onZero = joined(block([0, 0, 0], [20, 15, 9]), block([0, 0, -2], [20, 15, 2]));
    expect(await place(onZero, { up: 'z' })).toMatchObject({
      groundM: 2,
      bounds: { min: near([-10, -7.5, -2]) },
    });
    expect((await place(joined(onZero, block([-30, -30, -2], [80, 80, 0.1])), { up: 'z' })).groundM).toBe(0);
    expect((await place(founded, { up: 'z', ground: 0.5 })).bounds.min[2]).toBeCloseTo(-0.5);
  });

  it('ask for even a guess of metres to be confirmed, once the model has a place on Earth', async () => {
    const origin = { latitude: 47, longitude: 8 };
    expect((await place(HALL, { up: 'z', origin })).warnings).toEqual([
      expect.stringContaining('guessed to be metres,'),
    ]);
    expect((await place(HALL, { up: 'z', origin, units: 'm' })).warnings).toEqual([]);
  });

  it.each([0.01, 300])('warn of a size that no building has, at %d times', async (factor) => {
    const { warnings } = await place(savedWith(HALL, 'z', factor), { up: 'z', units: 'm' });
    expect(warnings).toEqual([expect.stringContaining('no likely size')]);
  });
});

describe('placeModel', () => {
  it.each(UP_AXES)('stands a model with %s up on the origin, and never mirrors it', async (up) => {
    const placement = await place(savedWith(HALL, up, 100), { up, units: 'cm' });
    expect(placement.bounds).toEqual({ min: near([-15, -10, 0]), max: near([15, 10, 8]) });
    expect(new Matrix4().fromArray(placement.modelToLocal).determinant()).toBeGreaterThan(0);
    expect(placement.georeference).toBeNull();
  });

  it('scales to a height, whatever the units', async () => {
    const { bounds } = await place(HALL, { up: 'z', units: 'mm', height: 16 });
    expect(sizeOf(bounds)).toEqual(near([60, 40, 16]));
  });

  it("turns the model's north clockwise by the heading", async () => {
    const origin = { latitude: -33.9, longitude: 151.2, altitude: 40 };
    const { modelToLocal, georeference } = await place(HALL, { up: 'z', origin, heading: 90 });
    expect(transformPoint(modelToLocal, [15, 20, 0])).toEqual(near([10, 0, 0]));
    expect(georeference).toMatchObject(origin);
  });

  it('keeps millimetres of map coordinates in the float32 mesh', async () => {
    const corner: Vec3 = [300578.235, 5041258.061, 13.688];
    const model = await read({ 'a.obj': objText(moved(HALL, (point) => add(point, corner))) });
    const mesh = localMesh(model, await placeModel(model, resolveSettings({})));
    expect([...mesh.positions]).toEqual(near(HALL.points.flatMap((point) => add(point, [-15, -10, 0]))));
    expect([...mesh.indices]).toEqual([...model.indices]);
  });

  it.each<[Polygons, Settings, string | undefined]>([
    [{ ...HALL, faces: [[0, 1, 2]] }, { up: 'z', height: 10 }, 'height'],
    [HALL, { up: 'z', ground: 9 }, 'ground'],
    [HALL, { origin: { latitude: 1, longitude: 1 }, crs: 'EPSG:32631' }, 'origin'],
    [HALL, { height: 10, crs: 'EPSG:32631' }, 'height'],
    [{ ...HALL, faces: [[0, 0, 1]] }, {}, undefined],
  ])('refuses what cannot be placed, case %#', async (shape, settings, setting) => {
    await expect(place(shape, settings)).rejects.toMatchObject({ name: 'InputError', setting });
  });
});
