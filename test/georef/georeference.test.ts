import fc from 'fast-check';
import proj4 from 'proj4';
import { describe, expect, it } from 'vitest';
import { transformPoint, turning } from '../../solver/geometry/affine.ts';
import { add, horizontalDistance, scale, type Vec3 } from '../../solver/geometry/vector.ts';
import { toEastNorth, toLatLon, type LatLon } from '../../solver/georef/tangent-plane.ts';
import { placeModel } from '../../solver/model/placement.ts';
import type { Placement } from '../../solver/model/types.ts';
import { resolveSettings, type Settings } from '../../solver/settings/settings.ts';
import type { ControlPoint } from '../../solver/settings/site.ts';
import { block, HALL, ifcText, moved, objText, read, type Files } from '../model/model-fixtures.ts';

async function place(files: Files, settings: Settings = {}): Promise<Placement> {
  return placeModel(await read(files), resolveSettings({ up: 'z', ...settings }));
}

/** How far a point of the file is placed from where it should be, in metres. */
function errorM(
  { modelToLocal, georeference }: Placement,
  point: [number, number, number],
  truth: LatLon,
): number {
  if (!georeference) return Infinity;
  return horizontalDistance(transformPoint(modelToLocal, point), toEastNorth(georeference, truth));
}

function fromMap(definition: string, [x, y]: Vec3): LatLon {
  const [longitude, latitude] = proj4(definition, 'WGS84', [x, y]);
  return { latitude, longitude };
}

const hallAt = (corner: Vec3): Files => ({ 'a.obj': objText(moved(HALL, (point) => add(point, corner))) });
const places = fc.record({
  latitude: fc.integer({ min: -80, max: 80 }),
  longitude: fc.integer({ min: -180, max: 180 }),
});

describe('the tangent plane', () => {
  it('agrees with geodesics to a millimetre over a kilometre, anywhere, both ways', () => {
    const metres = fc.integer({ min: -1000, max: 1000 });
    const property = fc.property(places, metres, metres, (origin, x, y) => {
      const truth = fromMap(`+proj=aeqd +lat_0=${origin.latitude} +lon_0=${origin.longitude} +datum=WGS84`, [
        x,
        y,
        0,
      ]);
      expect(horizontalDistance(toEastNorth(origin, truth), [x, y])).toBeLessThan(0.001);
      expect(horizontalDistance(toEastNorth(truth, toLatLon(origin, [x, y])), [0, 0])).toBeLessThan(0.001);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('a coordinate system', () => {
  it('places every corner of a site a kilometre wide to 2 cm, in any UTM zone', async () => {
    const eastings = fc.integer({ min: 330_000, max: 670_000 });
    const northings = fc.integer({ min: 3_500_000, max: 6_500_000 });
    const property = fc.asyncProperty(
      fc.integer({ min: 1, max: 60 }),
      fc.boolean(),
      eastings,
      northings,
      async (zone, south, x, y) => {
        const site = block([x, y, 900], [1000, 1000, 40]);
        const placement = await place(
          { 'a.obj': objText(site) },
          { crs: `EPSG:${(south ? 32700 : 32600) + zone}` },
        );
        const definition = `+proj=utm +zone=${zone} ${south ? '+south' : ''} +datum=WGS84`;
        for (const point of site.points)
          expect(errorM(placement, point, fromMap(definition, point))).toBeLessThan(0.02);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 12 });
  });

  it('turns grid north to true north', async () => {
    const { modelToLocal } = await place(hallAt([736_000, 4_987_000, 0]), { crs: 'epsg:32632' });
    // At 45° N on the eastern edge of a zone, grid north is 2.1° east of true north.
    expect((Math.atan2(modelToLocal[1], modelToLocal[5]) * 180) / Math.PI).toBeCloseTo(2.12, 1);
  });

  it('shifts the datum: the origin of the Dutch grid is the tower of Amersfoort', async () => {
    const placement = await place(hallAt([155_000, 463_000, 0]), { crs: 'EPSG:7415' });
    expect(
      errorM(placement, [155_000, 463_000, 0], { latitude: 52.1551744, longitude: 5.3872062 }),
    ).toBeLessThan(0.5);
    expect(placement.warnings).toEqual([expect.stringContaining('only to about 1 m')]);
  });

  it("takes the system's units, and those of its heights", async () => {
    const manhattan = hallAt([987_000, 212_000, 0]);
    const inFeet = await place(manhattan, { crs: 'EPSG:2263' });
    expect([inFeet.units, inFeet.bounds.max[2]]).toEqual(['ft', expect.closeTo(8 * 0.3048, 4)]);
    expect((await place(manhattan, { crs: 'EPSG:2263', units: 'ft' })).georeference).toEqual(
      inFeet.georeference,
    );
    expect((await place(manhattan, { crs: 'EPSG:2263+5703' })).bounds.max[2]).toBeCloseTo(8);
  });

  it.each([
    ['EPSG:4326', 'not a projected'],
    ['EPSG:99999', 'not a projected'],
    ['somewhere', 'not a coordinate system'],
    ['+proj=longlat +datum=WGS84', 'in degrees'],
    ['+proj=utm +zone=32 +ellps=besel +towgs84=1,2,3', '+ellps=besel is not known'],
    ['+proj=utm +zone=32 +datum=WGS84 +units=feet', '+units=feet is not known'],
    ['+proj=nothing', 'cannot be read'],
    ['+proj=utm +zone=32 +ellps=intl', 'No shift to WGS 84'],
    ['+proj=utm +zone=17 +datum=NAD27', 'needs a grid file'],
    ['PROJCS["cut short",GEOGCS[', 'no complete projected'],
    ['EPSG:28992', 'far outside'],
    ['ENU:95,10', 'not a latitude'],
  ])('refuses %s', async (crs, cause) => {
    await expect(place(hallAt([442_710, 5_444_300, 0]), { crs })).rejects.toMatchObject({
      name: 'InputError',
      setting: 'crs',
      message: expect.stringContaining(cause),
    });
  });

  it('refuses local coordinates, and a system that would mirror the model', async () => {
    for (const crs of ['EPSG:32633', 'EPSG:32733', 'EPSG:28992']) {
      await expect(place(hallAt([0, 0, 0]), { crs })).rejects.toMatchObject({ setting: 'crs' });
    }
    await expect(place(hallAt([1_043_000, 743_000, 0]), { crs: 'EPSG:5513' })).rejects.toThrow(
      'mirror image',
    );
  });

  it('turns and shifts an IFC file by its map conversion', async () => {
    const conversion =
      "#50=IFCPROJECTEDCRS('EPSG:32632',$,$,$,$,$,$);\n#51=IFCMAPCONVERSION(#3,#50,442710000.,5444300000.,0.,0.,1.,$);";
    const placement = await place({ 'a.ifc': ifcText(conversion) });
    expect(
      errorM(placement, [10, 0, 0], fromMap('+proj=utm +zone=32 +datum=WGS84', [442_710, 5_444_310, 0])),
    ).toBeLessThan(0.002);
  });
});

describe('control points', () => {
  const origin = { latitude: -33.4, longitude: -70.6 };
  const pointsFor = (
    corners: number[],
    metresPerUnit = 1,
    centre: LatLon = origin,
    degrees = 25,
  ): ControlPoint[] =>
    corners.map((corner) => {
      const local = transformPoint(
        turning(degrees),
        scale(add(HALL.points[corner], [-15, -10, 0]), metresPerUnit),
      );
      const model: [number, number, number] = HALL.points[corner];
      return { model, ...toLatLon(centre, local) };
    });
  const hall = hallAt([0, 0, 0]);

  it('find the origin and the turn, anywhere', async () => {
    const property = fc.asyncProperty(places, fc.nat(359), async (centre, degrees) => {
      const placement = await place(hall, { controlPoints: pointsFor([3, 5], 1, centre, degrees) });
      const [unused] = pointsFor([0], 1, centre, degrees);
      expect(errorM(placement, unused.model, unused)).toBeLessThan(0.001);
    });
    await fc.assert(property, { seed: 1, numRuns: 12 });
  });

  it('show their residuals, and warn of a large one', async () => {
    const controlPoints = pointsFor([3, 1, 4, 5]);
    controlPoints[1].latitude += 1.5 / 111_000;
    const { georeference, warnings } = await place(hall, { controlPoints });
    expect(Math.max(...(georeference?.residuals ?? []))).toBe(georeference?.residuals?.[1]);
    expect(warnings).toEqual([expect.stringContaining('Control point 2 lies')]);
  });

  it('set the scale when two match a unit or three agree, and are refused otherwise', async () => {
    expect(await place(hall, { controlPoints: pointsFor([3, 5], 0.3048) })).toMatchObject({ units: 'ft' });
    expect((await place(hall, { controlPoints: pointsFor([0, 3, 5], 2) })).bounds.max[2]).toBeCloseTo(16, 3);
    await expect(place(hall, { controlPoints: pointsFor([3, 5], 2) })).rejects.toMatchObject({
      setting: 'controlPoints',
      remedy: expect.stringContaining('16.0 m high'),
    });
  });

  it('are refused when they coincide from above, or fit only a mirror image', async () => {
    await expect(place(hall, { controlPoints: pointsFor([0, 6]) })).rejects.toThrow('too close together');
    const mirrored = pointsFor([3, 4, 5]).map((point) => ({
      ...point,
      longitude: 2 * origin.longitude - point.longitude,
    }));
    await expect(place(hall, { controlPoints: mirrored })).rejects.toMatchObject({
      setting: 'controlPoints',
    });
  });

  it('place nothing when there is only one', async () => {
    const placement = await place(hall, { controlPoints: pointsFor([0]) });
    expect(placement).toMatchObject({
      georeference: null,
      warnings: [expect.stringContaining('Add a second')],
    });
  });
});
