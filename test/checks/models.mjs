// The readers and the guesses, on the public models of ../shared.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { transformPoint, transformPoints } from '../../dist/solver/geometry/affine.js';
import { sizeOf } from '../../dist/solver/geometry/bounds.js';
import { toEastNorth } from '../../dist/solver/georef/tangent-plane.js';
import { METRES_PER_UNIT } from '../../dist/solver/model/guess/units.js';
import { boundsOf, surfaceArea } from '../../dist/solver/model/measure.js';
import { placeModel } from '../../dist/solver/model/placement.js';
import { shapeModel } from '../../dist/solver/model/shape.js';
import { UPRIGHT } from '../../dist/solver/model/upright-axes.js';
import { resolveSettings } from '../../dist/solver/settings/settings.js';
import { openBuilding } from '../bench/buildings.mjs';
import { sharedPath } from '../bench/shared.mjs';
import { sourcePoints } from './files/source-points.mjs';
import { check, finish, testModule } from './files/tally.mjs';

const DEFAULTS = resolveSettings({});
const open = (path) => openBuilding({ path: sharedPath(`data/${path}`) });

function assertBox(bounds, { min, max }, tolerance) {
  const [found, wanted] = [
    [...bounds.min, ...bounds.max],
    [...min, ...max],
  ];
  assert(
    found.every((value, at) => Math.abs(value - wanted[at]) <= tolerance),
    `the box is ${found}`,
  );
}

const dialects = JSON.parse(readFileSync(sharedPath('data/obj-dialects/expected.json'), 'utf8'));
for (const [file, { triangles, bbox, area }] of Object.entries(dialects)) {
  await check(file, async () => {
    if (triangles === 0) return assert.rejects(open(`obj-dialects/${file}`), /no faces/);
    const model = await open(`obj-dialects/${file}`);
    assert.equal(model.indices.length / 3, triangles);
    assertBox(model.bounds, bbox, 1e-5 * Math.max(...sizeOf(bbox)));
    if (area) assert(Math.abs(surfaceArea(model) / area - 1) < 1e-3, `the area is ${surfaceArea(model)}`);
    return undefined;
  });
}

// The counts and boxes are read from the list that comes with the models.
const sources = readFileSync(sharedPath('data/buildings/SOURCES.md'), 'utf8').split('\n## ').slice(1);
const TWINS = {
  'taj-mahal.glb': 'taj-mahal.obj',
  'montreal-two-buildings.city.json': 'montreal-two-buildings.obj',
};
const buildings = sources.flatMap((section) => {
  const [file] = section.split('\n');
  const [min, max] = /Bounding box: \((.*)\) to \((.*)\)/
    .exec(section)
    .slice(1)
    .map((text) => text.split(',').map(Number));
  const listed = {
    triangles: Number(/Triangles: ([\d,]+)/.exec(section)[1].replaceAll(',', '')),
    box: { min, max },
    up: /Up: (\w)/.exec(section)[1].toLowerCase(),
    units: { metres: 'm', centimetres: 'cm' }[/Units: (\w+)/.exec(section)[1]],
  };
  return [file, TWINS[file]].filter(Boolean).map((name) => ({ ...listed, file: name }));
});
buildings.push({ file: 'delft-church.obj', triangles: 1967, up: 'z', units: 'm' });

/** The model as a file with another up axis and unit would hold it, declaring nothing. */
function resaved(model, fromUp, toUp, factor) {
  const positions = new Float64Array(model.positions.length);
  transformPoints(UPRIGHT[fromUp], model.positions, positions);
  const inverse = UPRIGHT[toUp].map((_, at) => factor * UPRIGHT[toUp][4 * (at % 4) + (at >> 2)]);
  transformPoints(inverse, positions, positions);
  const turned = { ...model, positions, declared: undefined };
  return { ...turned, bounds: boundsOf(turned) };
}

const doubts = ({ warnings }) => warnings.some((warning) => /units|size/.test(warning));

for (const { file, triangles, box, up, units } of buildings) {
  const model = await open(`buildings/${file}`);
  await check(`${file} is read and placed`, async () => {
    // How many triangles an IFC makes depends on its reader.
    if (!file.endsWith('.ifc')) assert.equal(model.indices.length / 3, triangles);
    if (box) assertBox(model.bounds, box, 0.002);
    const placement = await placeModel(model, DEFAULTS);
    assert.equal(placement.up, up);
    assert(units ? placement.units === units : doubts(placement), `the units are ${placement.units}`);
    return `${up} up, ${placement.units}, ground ${placement.groundM.toFixed(2)} m above the lowest point`;
  });
  if (file in TWINS) continue;

  await check(`${file} stands up from all six axes`, async () => {
    for (const axis of Object.keys(UPRIGHT))
      assert.equal((await placeModel(resaved(model, up, axis, 1), DEFAULTS)).up, axis);
  });
  if (!units) continue;

  // Only storeys tell feet from metres. Any other wrong guess must come with a warning.
  await check(`${file} in other units`, async () => {
    const outcomes = [];
    for (const [unit, metres] of Object.entries(METRES_PER_UNIT)) {
      const placement = await placeModel(resaved(model, up, up, METRES_PER_UNIT[units] / metres), DEFAULTS);
      const mustBeRight = unit === 'm' || unit === 'mm';
      assert(
        placement.units === unit || (!mustBeRight && (doubts(placement) || unit === 'ft')),
        `${unit} is taken for ${placement.units}`,
      );
      outcomes.push(placement.units === unit ? unit : `${unit} taken for ${placement.units}`);
    }
    return outcomes.join(', ');
  });
}
await check('the misread models', () => {
  const run = spawnSync(
    process.execPath,
    [sharedPath('tools/check-inspect.mjs'), sharedPath('data/misread')],
    { encoding: 'utf8' },
  );
  assert.equal(run.status, 0, run.stdout);
  return run.stdout.trim();
});

const site = JSON.parse(readFileSync(sharedPath('data/site/expected.json'), 'utf8'));
const { pointsAboveMesh } = await testModule('model/clouds.ts');

/** How far the placement puts a point of the file from its longitude and latitude by GDAL. */
function misplacementM({ georeference, modelToLocal }, point, [longitude, latitude]) {
  const [x, y] = transformPoint(modelToLocal, point);
  const [east, north] = toEastNorth(georeference, { latitude, longitude });
  return Math.hypot(x - east, y - north);
}

for (const file of Object.keys(site).filter((name) => /\.la[sz]$|dsm\.tif$/.test(name))) {
  await check(`${file} is placed, and its envelopes hold every point`, async () => {
    const { points: count, classes, size, nodataCells, places = {} } = site[file];
    const [model, points] = [await open(`site/${file}`), await sourcePoints(sharedPath(`data/site/${file}`))];
    assert.equal(points.length, size ? size[0] * size[1] - nodataCells : count - (classes[7] ?? 0));
    assert.deepEqual(pointsAboveMesh(model, points), []);
    if (!size)
      assert.deepEqual(pointsAboveMesh(await shapeModel(model, { underOverhangs: true }), points), []);
    const placement = await placeModel(model, DEFAULTS);
    const errors = Object.values(places).map(({ xyz, xy, value, lonLat }) =>
      misplacementM(placement, xyz ?? [...xy, value], lonLat),
    );
    assert(Math.max(...errors) < 0.05, `placed ${Math.max(...errors)} m out`);
    return `${points.length} points in ${model.indices.length / 3} triangles`;
  });
}

await check("the ground that is found in a surface model, against the city's own terrain model", async () => {
  const { positions, indices, objects } = await open('site/gothenburg-dsm.tif');
  const cellOf = (x, y) => `${Math.floor(x + 0.01)} ${Math.floor(y + 0.01)}`;
  const terrain = new Map(
    (await sourcePoints(sharedPath('data/site/gothenburg-dtm.tif'))).map(([x, y, z]) => [cellOf(x, y), z]),
  );
  const { firstTriangle, triangleCount } = objects.find(({ role }) => role === 'ground');
  const errors = [...new Set(indices.subarray(3 * firstTriangle, 3 * (firstTriangle + triangleCount)))]
    .map((vertex) =>
      Math.abs(
        positions[3 * vertex + 2] - terrain.get(cellOf(positions[3 * vertex], positions[3 * vertex + 1])),
      ),
    )
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const [median, most] = [0.5, 0.99].map((share) => errors[Math.floor(share * errors.length)]);
  const verdict = `half within ${median.toFixed(2)} m, 99% within ${most.toFixed(2)} m`;
  assert(median < 0.3 && most < 2, verdict);
  return verdict;
});

const { footprints } = Object.values(site).find((entry) => entry.footprints);
for (const file of [
  'houses-footprints.geojson',
  'houses-footprints-lambert93.geojson',
  'houses-footprints.kml',
]) {
  await check(file, async () => {
    const model = await shapeModel(await open(`site/${file}`), { height: 8 });
    const placement = await placeModel(model, DEFAULTS);
    assert.equal(model.objects.length, footprints.length);
    for (const [index, { firstTriangle, triangleCount }] of model.objects.entries()) {
      const { corners, areaM2, centroidLambert93, centroidLonLat } = footprints[index];
      const positions = new Float64Array(model.positions.length);
      transformPoints(placement.modelToLocal, model.positions, positions);
      const roof = model.indices.subarray(
        3 * (firstTriangle + 2 * corners),
        3 * (firstTriangle + triangleCount),
      );
      assert(
        Math.abs(surfaceArea({ positions, indices: roof }) - areaM2) < 0.5,
        `outline ${index + 1} has the wrong area`,
      );
      const centroid = file.includes('lambert') ? centroidLambert93 : centroidLonLat;
      assert(misplacementM(placement, [...centroid, 0], centroidLonLat) < 0.05);
    }
  });
}
finish();
