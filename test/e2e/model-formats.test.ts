// The readers that load WebAssembly or more code on demand must work under the page's content security policy.
import { WebIO } from '@gltf-transform/core';
import { KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { expect, it } from 'vitest';
import { add } from '../../solver/geometry/vector.ts';
import { airborneSite, lasFile } from '../model/clouds.ts';
import * as fixtures from '../model/model-fixtures.ts';
import { geoTiff } from '../model/rasters.ts';
import { CHAPEL, PAINTED_CHAPEL, shareOfColour } from './models.ts';
import { operatorForThisFile } from './operator.ts';

const app = operatorForThisFile();
const hall = await fixtures.read({ 'hall.obj': fixtures.objText(fixtures.HALL) });

async function dracoGlb(): Promise<Uint8Array> {
  const io = new WebIO().registerExtensions([KHRDracoMeshCompression]);
  const document = fixtures.gltfDocument(hall);
  document.createExtension(KHRDracoMeshCompression).setRequired(true);
  return io
    .registerDependencies({ 'draco3d.encoder': await draco.createEncoderModule() })
    .writeBinary(document);
}

it.each([
  ['draco.glb', dracoGlb, 20],
  ['wall.ifc', fixtures.ifcText, 12],
  ['hall.stl', () => fixtures.stlBinary(hall), 20],
  ['hall.ply', () => fixtures.plyBinary(fixtures.HALL), 20],
  ['hall.city.json', () => fixtures.cityJson(fixtures.HALL), 20],
])('opens %s', async (name, content, triangles) => {
  await app.open({ name, content: await content() });
  expect(await app.region('Model step').innerText()).toMatch(new RegExp(`Triangles\\s+${triangles}\\s`));
});

it('opens a cloud and a surface model, and wraps the cloud again for flying under overhangs', async () => {
  const triangles = async (): Promise<string | undefined> =>
    /Triangles\s+(\S+)/.exec(await app.region('Model step').innerText())?.[1];
  await app.open({
    name: 'dsm.tif',
    content: geoTiff(20, (column, row) => (Math.hypot(column - 10, row - 10) < 4 ? 9 : 0)),
  });
  expect(await triangles()).toBe('968');
  await app.open({ name: 'site.las', content: lasFile(airborneSite(1, 0)) });
  const downToGround = await triangles();
  await app.step('Site');
  await app.region('Site step').getByText('More settings').click();
  await app.work(() => app.page.getByRole('switch', { name: 'Fly under overhangs' }).click());
  await app.step('Model');
  await app.sees(/only the points of site.las are avoided/);
  expect(await triangles()).not.toBe(downToGround);
});

it('runs the LAZ library, which finds that a file is damaged', async () => {
  const content = Buffer.from(lasFile(airborneSite(1, 0).slice(0, 50))).fill(0, 297, 305);
  content[104] = 0x80;
  await app.closeProject();
  await app.pick({ name: 'bad.laz', content });
  await app.sees(/bad.laz is damaged or cut short/);
  await app.page.keyboard.press('Escape');
});

it('opens an outline that has no height, and asks for one', async () => {
  const ring = '4,52 4.0004,52 4.0004,52.0002 4,52.0002 4,52';
  const content = `<kml><Placemark><LineString><coordinates>${ring}</coordinates></LineString></Placemark></kml>`;
  await app.open({ name: 'outline.kml', content });
  await app.sees(/No height is known/);
  await app.type('Real height', '17');
  await app.sees(/Height\s*17/, app.region('Model step'));
});

it('shows textures and colours, and keeps them in the project', async () => {
  await app.open(...PAINTED_CHAPEL, { name: 'unused.jpg', content: 'not part of the model' });
  const project = await app.save();
  await app.open(project);
  const picture = await app.picture();
  expect(shareOfColour(picture, 0)).toBeGreaterThan(0.05);
  expect(shareOfColour(picture, 2)).toBeGreaterThan(0.005);
  expect((await app.saved()).files.map(({ path }) => path).sort()).toEqual([
    'brick.png',
    'painted.mtl',
    'painted.obj',
  ]);
});

it('places a model by its EPSG code, and explains a code that it does not know', async () => {
  // The origin of the Dutch grid is the church tower of Amersfoort.
  const onGrid = fixtures.moved(fixtures.HALL, (point) => add(point, [154_985, 462_990, 0]));
  await app.open({ name: 'dutch.obj', content: fixtures.objText(onGrid) });
  await app.step('Site');
  await app.page.getByText('EPSG', { exact: true }).click();
  await app.type('Coordinate system', 'EPSG:1');
  await expect.poll(() => app.field('Coordinate system').getAttribute('aria-invalid')).toBe('true');
  await app.type('Coordinate system', 'EPSG:28992');
  await app.sees(/At 52\.1551\d+, 5\.3872\d*/);
});

it('opens a model whose sidecar names an unknown coordinate system, so that it can be placed by hand', async () => {
  const metadata =
    '<ModelMetadata version="1"><SRS>EPSG:1</SRS><SRSOrigin>154985,462993,0</SRSOrigin></ModelMetadata>';
  await app.open(CHAPEL, { name: 'metadata.xml', content: metadata });
  await app.sees(/EPSG:1 .*cannot place it/, app.region('Model step'));
  await app.step('Site');
  await app.page.getByText('EPSG', { exact: true }).click();
  await app.type('Coordinate system', 'EPSG:28992');
  await app.sees(/At 52\.1551\d+, 5\.3872\d*/);
});

it('opens a model that is dropped on the window', async () => {
  await app.closeProject();
  const dataTransfer = await app.page.evaluateHandle(
    ([name, content]) => {
      const dropped = new DataTransfer();
      dropped.items.add(new File([content], name));
      return dropped;
    },
    [CHAPEL.name, String(CHAPEL.content)],
  );
  await app.page.dispatchEvent('main', 'drop', { dataTransfer });
  await app.sceneIsDrawn();
  expect(await app.page.title()).toBe('chapel – Skyrounds');
});
