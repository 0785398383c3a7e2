// The map, against a tile server on loopback. No test turns a public source on.
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, expect, it } from 'vitest';
import { sizeOf, boundsOfPoints } from '../../solver/geometry/bounds.ts';
import type { Vec2 } from '../../solver/geometry/vector.ts';
import { toEastNorth, toLatLon } from '../../solver/georef/tangent-plane.ts';
import { tilePlace, type Tile } from '../../solver/map/tiles.ts';
import { png, startTileServer } from '../map/tile-server.ts';
import { CHAPEL, ORIGIN, shareOfColour, type NamedFile } from './models.ts';
import { operatorForThisFile } from './operator.ts';

const SLOPE = 0.15;
const [RED, GREEN] = [0, 1];

/** A tile whose colours depend on the metres east and north of ORIGIN. */
function tileOf({ z, x, y }: Tile, colourAt: (place: Vec2) => number[]): Response {
  return new Response(
    png(32, (across, down) => colourAt(toEastNorth(ORIGIN, tilePlace([x + across, y + down], z)))),
  );
}

const server = await startTileServer({
  corner: (tile) => tileOf(tile, ([east, north]) => (east > 0 && north > 0 ? [220, 0, 0] : [0, 200, 0])),
  hill: (tile) =>
    tileOf(tile, ([east]) => {
      const value = 32_768 + 500 + SLOPE * east;
      return [value >> 8, value & 255, Math.floor((value % 1) * 256)];
    }),
  rubbish: () => new Response('<html>Sign in</html>'),
});
afterAll(() => server.close());

const app = operatorForThisFile();
const ORIGIN_TEXT = `${ORIGIN.latitude}, ${ORIGIN.longitude}`;
const shareOf = (channel: number) =>
  expect.poll(async () => shareOfColour(await app.picture(), channel), { timeout: 30_000 });

async function turnOn(kind: string): Promise<void> {
  await app.page.getByRole('combobox', { name: 'Map' }).selectOption('server');
  await app.field('Tile address').fill(server.address(kind));
  await app.field('Attribution').fill('© <b>Test</b> survey');
  await app.page.getByLabel('Its terms allow').check();
  await app.button('Turn it on').click();
}

async function give(button: string, { name, content }: NamedFile): Promise<void> {
  const [chooser] = await Promise.all([app.page.waitForEvent('filechooser'), app.button(button).click()]);
  await chooser.setFiles({
    name,
    mimeType: 'application/octet-stream',
    buffer: Buffer.from(content as string),
  });
}

it('goes from an outline on the map to a mission, with the map in the briefing', async () => {
  await app.button(/^Draw it on the map/).click();
  await app.type('Go to', ORIGIN_TEXT);
  const sheet = app.page.getByRole('application', { name: /^Map/ });
  const { x, y, width, height } = (await sheet.boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
  for (const [right, down] of [
    [-50, -30],
    [50, -30],
    [50, 30],
    [-50, 30],
  ])
    await app.page.mouse.click(x + width / 2 + right, y + height / 2 + down);
  await app.sees('20 m', app.page.getByRole('dialog'));
  expect(server.requests).toEqual([]);

  await turnOn('corner');
  await app.sees('© <b>Test</b> survey');
  await app.type('Height', '8');
  await app.button('Use this outline').click();
  await app.sceneIsDrawn();
  await app.sees('20 m × 12 m');
  await app.menu('View', 'From above');
  await shareOf(RED).toBeGreaterThan(0.03);
  // The picture is 96 by 64, so these lie near its corners.
  const picture = await app.picture();
  const isRed = (column: number, row: number): boolean => picture[96 * row + column][RED] > 150;
  expect([isRed(93, 2), isRed(2, 2), isRed(93, 61), isRed(2, 61)]).toEqual([true, false, false, false]);
  const urls = server.requests.map(({ url }) => url);
  expect(new Set(urls).size).toBe(urls.length);

  await app.button('Pick a wall or roof').click();
  await app.clickScene([0.5, 0.5]);
  await app.sees('1 picked');
  await app.plan();
  const { viewpoints } = await app.savedPlan();
  expect(boundsOfPoints(viewpoints.map(({ position }) => position)).min[2]).toBeGreaterThan(8);
  await app.step('Export');
  const files = unzipSync((await app.download(() => app.button(/^Export \d/).click())).content);
  const briefing = strFromU8(files['Outline-report.html']);
  expect(briefing).toContain('href="data:image/jpeg;base64,/9j/');
  expect(briefing).toContain('Map: © &lt;b&gt;Test');
});

it('drags and turns a model into place, or places it by points on the map', async () => {
  await app.open(CHAPEL);
  await app.step('Site');
  await app.type('Go to', ORIGIN_TEXT);
  await app.sees('Not placed yet');
  await app.menu('View', 'From above');
  await app.dragHandle('Drag the model', 80, 0);
  await app.sees('from origin and heading');
  await app.dragHandle('Turn the model', 0, 80);
  const { origin = ORIGIN, heading } = (await app.saved()).settings;
  const [east, north] = toEastNorth(ORIGIN, origin);
  expect(east).toBeGreaterThan(2);
  expect(north).toBeCloseTo(0, 1);
  expect(heading).toBeGreaterThan(5);
  expect(heading).toBeLessThan(45);

  await app.menu('View', 'From above');
  await app.page.getByText('Control points', { exact: true }).click();
  for (const [index, across] of [0.35, 0.6].entries()) {
    await app.button('Add a control point').click();
    await app.clickScene([across, 0.5]);
    await app.button('Find it on the map').click();
    await app.clickScene([across, 0.6]);
    await app.button(`Remove point ${index + 1}`).waitFor();
  }
  await app.sees('from 2 control points');
  await app.button('Undo').click();
  await app.button('Undo').click();
  await app.type('Origin', ORIGIN_TEXT);
  await app.type('Heading', '0');
});

it('gives one notice for a source that sends rubbish, and asks it no more', async () => {
  server.requests.splice(0);
  await turnOn('rubbish');
  await app.sees('not a picture', app.page.getByRole('status', { name: 'Map notice' }));
  await app.menu('View', 'Overview');
  await app.settle();
  expect(server.requests.length).toBeLessThanOrEqual(3);
  await app.button('Turn the map off').click();
  await shareOf(GREEN).toBe(0);
  // The browser logs each answer that is not a success.
  expect(app.complaints.splice(0).filter((text) => !text.includes('422'))).toEqual([]);
});

it('plans on ground from elevation tiles, with a clicked pad and imported marks, and keeps it all', async () => {
  await app.button('From tiles').click();
  await app.field('Address of Terrarium tiles').fill(server.address('hill'));
  await app.button('Fetch the heights').click();
  await app.sees('may be several metres off');

  const polygon = (name: string, west: number, east: number, half: number): NamedFile => {
    const corners: Vec2[] = [
      [west, -half],
      [east, -half],
      [east, half],
      [west, half],
    ];
    const places = corners
      .map((corner) => toLatLon(ORIGIN, corner))
      .map(({ longitude, latitude }) => `${longitude},${latitude}`);
    const ring = `<outerBoundaryIs><LinearRing><coordinates>${places.join(' ')}</coordinates></LinearRing></outerBoundaryIs>`;
    return {
      name: `${name}.kml`,
      content: `<kml><Placemark><name>${name}</name><Polygon>${ring}</Polygon></Placemark></kml>`,
    };
  };
  await give('Import areas…', polygon('Road', -60, -50, 40));
  await app.sees('up to the ceiling');
  await give('Import a fence…', polygon('Plot', -90, 90, 90));
  await app.sees('4 corners');

  // From the south and nearly level, a click at height zero would land far from where the slope is met.
  await app.menu('View', 'From the south');
  await app.page.locator('.scene-input').focus();
  for (const key of ['-', '-', '-', '-', '-', '-', 'ArrowUp', 'ArrowUp']) await app.page.keyboard.press(key);
  await app.button('Add a launch site').click();
  await app.clickScene([0.85, 0.62]);
  const scene = (await app.region('Scene').boundingBox()) ?? { y: 0, height: 0 };
  const [, flagY] = await app.middleOf(app.button('Drag launch site 1'));
  expect(Math.abs(flagY - scene.y - 0.62 * scene.height)).toBeLessThan(6);

  await app.step('Views');
  await app.page.getByText('More settings').click();
  await app.type('Viewpoints', '8');
  await app.plan();
  const { limits, drones } = await app.savedPlan();
  const [x, , z] = drones[0].track[0].position;
  expect(x).toBeGreaterThan(20);
  expect(Math.abs(z - SLOPE * x)).toBeLessThan(1);
  expect(limits.keepOuts.map(({ name }) => name)).toEqual(['Road']);
  expect(sizeOf(boundsOfPoints(limits.geofence?.map(([east, north]) => [east, north, 0]) ?? []))).toEqual([
    180, 180, 0,
  ]);

  server.requests.splice(0);
  await app.open(await app.save());
  await app.sees(/all checks pass/i, app.region('Results'));
  await app.step('Site');
  await app.sees('Cells of 30 m');
  expect(server.requests).toEqual([]);
});
