// Work on the model itself. From above, the chapel's hall is in the middle of the scene, with north up.
import { beforeEach, expect, it } from 'vitest';
import { distance, type Vec3 } from '../../solver/geometry/vector.ts';
import { volumeContains } from '../../solver/geometry/volume.ts';
import { toLatLon } from '../../solver/georef/tangent-plane.ts';
import { CHAPEL, ORIGIN } from './models.ts';
import { difference, operatorForThisFile } from './operator.ts';

const app = operatorForThisFile();
const selection = () => app.region('Selection');
const figure = async (name: string): Promise<number> =>
  Number(await app.field(name, selection()).inputValue());

async function zoomOut(presses: number): Promise<void> {
  for (let press = 0; press < presses; press++) await app.page.getByRole('application').press('-');
}

beforeEach(async () => {
  await app.open(CHAPEL);
  await app.menu('View', 'From above');
});

it("gives views of a priority zone the zone's latency, and leaves an excluded part out", async () => {
  await app.step('Freshness');
  await app.button('Mark a part').click();
  await app.clickScene([0.4, 0.5]);
  await app.type('Name', 'Scaffold');
  await app.type('Photograph every', '6');
  await app.plan();
  const marked = await app.savedPlan();
  const zoned = marked.viewpoints.filter(({ latencySetBy }) => latencySetBy === 'zone');
  expect(new Set(zoned.map(({ latency }) => latency))).toEqual(new Set([360]));
  await app.sees(/Scaffold\s+every 6 min/, app.region('Freshness step'));

  await app.button(/^Scaffold/).click();
  await app.type('Width', '12');
  await app.page.getByLabel('Exclude it from the photos').check();
  await app.plan();
  const excluded = await app.savedPlan();
  expect(excluded.viewpoints.some(({ latencySetBy }) => latencySetBy)).toBe(false);
  expect(excluded.coverage?.visibleArea).toBeLessThan((marked.coverage?.visibleArea ?? 0) - 10);
});

it('draws, drags, resizes and deletes a keep-out volume, each as one step to undo', async () => {
  await app.step('Site');
  await app.button('Draw a box').click();
  await app.dragScene([0.3, 0.75], [0.45, 0.85]);
  const [east, width] = [await figure('East'), await figure('Width')];
  expect(await figure('North')).toBeLessThan(-3);

  await app.menu('View', 'Overview');
  await zoomOut(2);
  await app.dragHandle('Drag to move', 60, 0);
  await expect.poll(() => figure('East')).toBeGreaterThan(east + 1);
  await app.dragHandle('Drag to resize', 40, 0);
  await expect.poll(() => figure('Width')).toBeGreaterThan(width + 1);
  const height = await figure('Height');
  await app.dragHandle('Drag the top', 0, -30);
  await expect.poll(() => figure('Height')).toBeGreaterThan(height + 1);

  for (let step = 0; step < 3; step++) await app.page.keyboard.press('Control+z');
  expect([await figure('East'), await figure('Width'), await figure('Height')]).toEqual([
    east,
    width,
    height,
  ]);
  await app.page.keyboard.press('Control+Shift+z');
  expect(await figure('East')).toBeGreaterThan(east + 1);

  await app.page.keyboard.press('Delete');
  expect((await app.saved()).settings.keepOuts).toEqual([]);
  await app.page.keyboard.press('Control+z');
  await app.sees('Keep-out 1', app.region('Scene'));
});

it('plans from the launch site that was clicked, outside a cylinder and inside a fence', async () => {
  await zoomOut(6);
  await app.step('Site');
  await app.button('Add a launch site').click();
  await app.clickScene([0.3, 0.75]);
  await app.button('Drag launch site 1').waitFor();
  await app.button('Draw the fence').click();
  for (const [index, corner] of (
    [
      [0.04, 0.04],
      [0.96, 0.04],
      [0.96, 0.85],
      [0.04, 0.96],
    ] as const
  ).entries()) {
    await app.clickScene([corner[0], Math.max(corner[1], 0.08)]);
    await app.page.locator('.scene-dot').nth(index).waitFor();
  }
  await app.button('Close the fence').click();
  await app.button('Draw a cylinder').click();
  await app.dragScene([0.5, 0.33], [0.55, 0.33]);
  await app.plan();

  const { settings, planned } = await app.saved();
  const track = planned?.plan.drones.flatMap((drone) => drone.track) ?? [];
  const [x, y] = settings.launch ?? [NaN, NaN];
  expect(x).toBeLessThan(-15);
  expect(
    Math.min(...track.filter(({ pad }) => pad).map(({ position }) => distance(position, [x, y, 0]))),
  ).toBeLessThan(10);
  expect(planned?.plan.limits.geofence).toHaveLength(4);
  expect(settings.keepOuts).toMatchObject([{ shape: 'cylinder' }]);
  expect(
    track.filter(({ position }) => settings.keepOuts?.some((volume) => volumeContains(volume, position))),
  ).toEqual([]);
});

it('chooses the subject by object, and by box', async () => {
  async function surfaceInSight(): Promise<number> {
    await app.step('Views');
    await app.work(() => app.button('Preview viewpoints').click());
    const text = await app.page.getByRole('group', { name: 'Preview' }).innerText();
    await app.step('Model');
    return Number(/in sight\s+([\d,]+) m²/.exec(text)?.[1].replace(',', ''));
  }
  const untinted = await app.picture();
  await app.button('Pick on the model').click();
  await app.clickScene([0.4, 0.5]);
  await app.sees('Hall', app.page.getByRole('group', { name: 'Subject objects' }));
  await app.button('Done').click();
  await expect.poll(async () => difference(untinted, await app.picture())).toBeGreaterThan(0.1);
  // The hall's roof and walls, less the part that the tower hides.
  const hallArea = await surfaceInSight();
  expect(hallArea).toBeGreaterThan(900);
  expect(hallArea).toBeLessThan(1100);

  await app.button('Undo').click();
  await app.menu('View', 'From above');
  await app.button('Draw the box').click();
  await app.dragScene([0.55, 0.3], [0.9, 0.7]);
  expect(await figure('East')).toBeGreaterThan(5);
  expect(await surfaceInSight()).toBeLessThan(900);
});

it('places the model by control points, shows their residuals, and turns the marks with it', async () => {
  await app.step('Freshness');
  await app.button('Mark a part').click();
  await app.clickScene([0.3, 0.5]);
  const east = await figure('East');
  await app.button('Clear the selection').click();

  await app.step('Site');
  await app.page.getByText('Control points', { exact: true }).click();
  for (const [index, across] of [0.3, 0.7].entries()) {
    await app.button('Add a control point').click();
    await app.clickScene([across, 0.5]);
    // On Earth the model's east points south: it is turned by a right angle.
    const { latitude, longitude } = toLatLon(ORIGIN, [0, index === 0 ? -east : east]);
    await app.type(`Point ${index + 1}`, `${latitude}, ${longitude}`);
  }
  await app.sees(/Residual [\d.]+ m[^]*Residual [\d.]+ m/, app.region('Site step'));
  await app.step('Model');
  await app.sees(/Footprint\s+14 m × 30 m/);
  const turned = (await app.saved()).settings.zones?.[0].volume.base ?? [NaN, NaN];
  expect([turned[0], turned[1] + east].map(Math.abs).every((off) => off < 0.3)).toBe(true);

  await app.button('Undo').click();
  await app.sees(/Footprint\s+30 m × 14 m/);
  expect((await app.saved()).settings.zones?.[0].volume.base[0]).toBeCloseTo(east, 0);
});

it('adds, moves, aims, pins and deletes viewpoints, and keeps those edits through replanning', async () => {
  const place = async (): Promise<Vec3> => [await figure('East'), await figure('North'), await figure('Up')];
  await app.plan();
  await app.menu('View', 'From above');
  await app.page.keyboard.press('n');
  await app.sees(/Viewpoint 1\s+Score[^]*Latency limit\s+8 min\s+Achieved[^]*Shot by\s+Drone/, selection());
  const deleted = await place();
  await app.button('Delete').click();

  // A click on a cone selects it.
  await app.page.keyboard.press('n');
  const cone = await app.middleOf(app.button('Drag to move'));
  await app.page.keyboard.press('Escape');
  await app.page.mouse.click(...cone);
  await app.sees(/^Viewpoint \d/, selection());
  await app.type('Its own latency', '7min');
  const pinned = await place();

  await app.step('Views');
  await app.button('Add a viewpoint').click();
  await app.clickScene([0.5, 0.5]);
  await app.sees('Edited viewpoint', selection());
  const [, , height] = await place();
  await app.button('Drag up or down').press('ArrowUp');
  await app.type('North', '-12');
  await app.button('Aim').click();
  await app.clickScene([0.5, 0.45]);
  await expect.poll(() => figure('Pitch')).toBeGreaterThan(-80);
  const added = await place();
  expect(added[2]).toBeCloseTo(height + 1, 1);

  await app.step('Freshness');
  await app.type('Mean latency', '30');
  await app.plan();
  const { viewpoints } = await app.savedPlan();
  const at = (position: Vec3) => viewpoints.filter((view) => distance(view.position, position) < 0.1);
  expect(at(deleted)).toEqual([]);
  expect(at(pinned)).toMatchObject([{ latency: 420, latencySetBy: 'operator' }]);
  expect(at(added)).toMatchObject([{ pitch: await figure('Pitch') }]);

  const outside = await app.picture();
  await app.button('Look through').click();
  await app.sees('Through the camera of viewpoint');
  expect(difference(outside, await app.picture())).toBeGreaterThan(0.2);
  await app.button('Leave').click();

  await app.type('Up', '500');
  await app.plan();
  await app.sees('1 viewpoint not served.', app.region('Results'));
  await app.sees(/Unserved viewpoint[^]*ceiling/i, selection());
});
