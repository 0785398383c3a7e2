// One mission from the first screen to the exported files. The tests follow each other on one page.
import { strFromU8, unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { EXPORT_FORMATS } from '../../solver/export/formats.ts';
import { distance, type Vec3 } from '../../solver/geometry/vector.ts';
import { packProject } from '../../solver/project/project-file.ts';
import { CHAPEL, ORIGIN } from './models.ts';
import { difference, operatorForThisFile } from './operator.ts';

const app = operatorForThisFile();

/** On WGS 84, at the origin's latitude. */
const METRES_PER_DEGREE = { north: 111_267.6, east: 68_660.3 };
const MAV_CMD = { waypoint: 16, startCapture: 2000 };

const exportButton = () => app.button(/^Export \d+ formats?$/);

it('offers the sample on the first screen, and opens it', async () => {
  await app.sees('Recent projects');
  await app.button(/^Try the sample/).click();
  await app.sceneIsDrawn();
  await app.sees(/Height\s+7\d(\.\d)? m/, app.region('Model step'));
  await app.sees('not placed', app.stepButton('Site'));
});

it('cancels planning, and is ready to plan again', async () => {
  await app.step('Fleet');
  await app.page.getByText('More settings').click();
  // With a fixed fleet the search has no bound to stop at, so it takes all of its time.
  await app.type('Drones', '3');
  await app.type('Search time', '1h');
  await app.button('Plan').click();
  await app.sees(/Planning\s+(Preparing|Choosing|Finding)/);
  await app.button('Cancel').click();
  await expect.poll(() => app.button('Plan').isEnabled()).toBe(true);
  expect(await app.page.getByRole('alert').count()).toBe(0);
  expect(await app.region('Results').count()).toBe(0);
});

it('shows the guessed units and the size that follows, and warns of one that no building has', async () => {
  await app.open(CHAPEL);
  const panel = app.region('Model step');
  await app.sees(/Footprint\s+30 m × 14 m\s+Height\s+18 m/, panel);
  expect(await panel.getByLabel('Units').locator('option:checked').innerText()).toBe('Guessed: Metres');

  await panel.getByLabel('Units').selectOption('mm');
  await app.sees(/Height\s+0\.02 m/, panel);
  expect(await panel.locator('.note[data-tone=warn]').count()).toBeGreaterThan(0);
  await app.button('Undo').click();
  await app.sees(/Height\s+18 m/, panel);
});

it('puts an error and its remedy by the field, and does not plan past it', async () => {
  await app.step('Freshness');
  await app.type('Shortest latency', '0');
  await app.sees('This cannot be “0”. Give a value from 10 s to 7 days.', app.region('Freshness step'));
  await app.button('Plan').click();
  await expect
    .poll(() => app.field('Shortest latency').evaluate((field) => field === document.activeElement))
    .toBe(true);

  await app.type('Shortest latency', '2h');
  await app.step('Model');
  await app.button('Plan').click();
  await app.sees(/is less than the shortest.*Raise the mean latency/, app.region('Freshness step'));
  expect(await app.field('Mean latency').getAttribute('aria-invalid')).toBe('true');
  await app.type('Shortest latency', '5min');
  await app.type('Mean latency', '7');
});

it('takes the operator to the setting when no plan can meet the limits', async () => {
  await app.step('Fleet');
  await app.type('Endurance', '30s');
  await app.step('Model');
  await app.work(() => app.button('Plan').click());
  await app.sees(/endurance/i, app.page.getByRole('alert'));
  expect(await app.field('Endurance').getAttribute('aria-invalid')).toBe('true');
  await app.type('Endurance', '');
});

it('plans, and gives the drones, their periods and each latency against its limit', async () => {
  await app.step('Views');
  await app.page.getByRole('combobox', { name: 'Capture' }).selectOption('stop');
  await app.plan();
  const plan = await app.savedPlan();
  const results = app.region('Results');
  await app.sees(
    new RegExp(
      `^${plan.drones.length} drones?\\s+(and no fewer can do it|against a lower bound of ${plan.fleet?.lowerBound}\\b)`,
    ),
    results,
  );
  await app.sees(/Drone 1\s+every \d/, results);
  await app.sees(/Viewpoint latency\s+5 min/, app.region('Scene'));

  await app.tab('Viewpoints');
  const rows = await app.page.getByRole('table', { name: 'Viewpoints' }).locator('tbody tr').allInnerTexts();
  expect(rows).toHaveLength(Math.min(plan.viewpoints.length, 50));
  expect(Math.max(...rows.map((row) => Number(/(\d+)%/.exec(row)?.[1])))).toBeLessThanOrEqual(100);
});

it('plays the flight: the canvas is not blank, and a drone moves', async () => {
  const before = await app.picture();
  expect(
    difference(
      before,
      before.map(() => before[0]),
    ),
  ).toBeGreaterThan(0.05);

  const drone = app.page.locator('.drone-label').first();
  const start = await app.middleOf(drone);
  await app.page.getByLabel('Playback speed').selectOption('60');
  await app.button('Play').click();
  await expect.poll(() => app.middleOf(drone)).not.toEqual(start);
  await app.button('Pause').click();
  expect(await app.page.getByRole('timer').innerText()).not.toBe('0:00');
});

it('asks for the place before it exports a mission, and never invents one', async () => {
  await app.step('Export');
  await app.sees("These need the building's place on Earth.");
  expect(await app.page.getByLabel('QGroundControl, PX4').isDisabled()).toBe(true);
  await app.button('Give its place').click();
  await app.type('Origin', '152, 4');
  await app.sees('A latitude is from -90 to 90.');
  await app.type('Origin', `${ORIGIN.latitude}, ${ORIGIN.longitude}`);
  await app.sees('At 52.0116, 4.3571');
});

it('marks what a change outdates, and does not export an outdated plan', async () => {
  const states = () =>
    app.page.locator('.step-rail button').evaluateAll((steps) => steps.map((step) => step.dataset.state));
  await app.step('Export');
  expect(await exportButton().isDisabled()).toBe(true);
  await app.plan();
  expect(await states()).toEqual([...Array(6).fill('done'), 'to do']);

  await app.step('Fleet');
  await app.type('Turnaround', '4');
  expect(await states()).toEqual(['done', 'done', 'done', 'done', 'outdated', 'outdated', 'to do']);
  await app.step('Export');
  expect(await exportButton().isDisabled()).toBe(true);
  await app.button('Undo').click();
  expect(await exportButton().isEnabled()).toBe(true);
});

it('exports a photo waypoint at every viewpoint', async () => {
  await app.page.getByLabel('QGroundControl, PX4').check();
  const plan = await app.savedPlan();
  const files = unzipSync((await app.download(() => exportButton().click())).content);
  const padHeight = plan.drones[0].track.find(({ pad }) => pad)?.position[2] ?? NaN;

  const shots: Vec3[] = [];
  for (const name of Object.keys(files).filter((path) => path.endsWith('.plan'))) {
    const items: { command: number; params: number[] }[] = JSON.parse(strFromU8(files[name])).mission.items;
    let place: Vec3 = [NaN, NaN, NaN];
    for (const { command, params } of items) {
      const [latitude, longitude, height] = params.slice(4);
      if (command === MAV_CMD.startCapture) shots.push(place);
      if (command !== MAV_CMD.waypoint) continue;
      const east = (longitude - ORIGIN.longitude) * METRES_PER_DEGREE.east;
      place = [east, (latitude - ORIGIN.latitude) * METRES_PER_DEGREE.north, padHeight + height];
    }
  }
  const viewpoints = plan.viewpoints.map(({ position }) => position);
  const missBy = (from: Vec3[], to: Vec3[]) =>
    Math.max(...from.map((a) => Math.min(...to.map((b) => distance(a, b)))));
  expect(viewpoints.length).toBeGreaterThan(10);
  expect(missBy(viewpoints, shots)).toBeLessThan(0.05);
  expect(missBy(shots, viewpoints)).toBeLessThan(0.05);
});

it('exports every format, and keeps a typed name as text', async () => {
  await app.type('Mission name', '<b>St Anne</b> & co');
  for (const { label } of Object.values(EXPORT_FORMATS))
    await app.page.getByLabel(label, { exact: true }).check();
  const files = unzipSync((await app.download(() => exportButton().click())).content);

  const extensions = new Set(Object.keys(files).map((path) => path.replace(/^.*\./, '')));
  expect([...extensions].sort()).toEqual(
    expect.arrayContaining(['csv', 'html', 'kml', 'kmz', 'plan', 'txt', 'waypoints']),
  );
  const report = strFromU8(files[Object.keys(files).find((path) => path.endsWith('.html')) ?? '']);
  expect(report).toContain('St Anne');
  expect(report).not.toContain('<b>St Anne');
  await app.sees('<b>St Anne</b> & co', app.page.getByRole('banner'));
  await app.sees(/Wrote \d+ files/);
});

it('offers shorter sorties when a format cannot hold the ones that were planned', async () => {
  // About twice the 99 waypoints of a Litchi mission, and a turnaround that favours flying them all at once.
  const views = { quality: 'high', standoff: 5, clearance: 3 } as const;
  const settings = { ...views, origin: ORIGIN, minLatency: 7200, meanLatency: 7200, turnaround: 900 };
  const files = [{ path: CHAPEL.name, data: Buffer.from(CHAPEL.content as string) }];
  await app.open({ name: 'close.skyrounds', content: packProject({ files, settings }) });
  await app.plan();
  await app.step('Export');
  await app.page.getByLabel('Litchi').check();
  await exportButton().click();
  await app.work(() => app.button(/^Plan again with .* sorties$/).click());
  const written = unzipSync((await app.download(() => exportButton().click())).content);
  expect(Object.keys(written).filter((path) => /litchi.*\.csv$/.test(path)).length).toBeGreaterThan(1);
});
