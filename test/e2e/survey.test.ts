// A job that is flown once, a calendar of days, and a plan from the first release.
import { readFile } from 'node:fs/promises';
import { beforeAll, expect, it } from 'vitest';
import { horizontalDistance } from '../../solver/geometry/vector.ts';
import { sortiesOf } from '../../solver/plan/track.ts';
import { CHAPEL } from './models.ts';
import { difference, operatorForThisFile } from './operator.ts';

const app = operatorForThisFile();
const results = () => app.region('Results');
const timer = () => app.page.getByRole('timer');
const site = (number: number) => app.page.getByRole('group', { name: `Launch site ${number}` });

beforeAll(async () => {
  await app.open(CHAPEL);
  await app.step('Views');
  await app.page.getByText('More settings').click();
  await app.type('Viewpoints', '12');
});

it('adds, drags and removes launch sites, in the scene and in the panel', async () => {
  await app.menu('View', 'From above');
  await app.step('Site');
  for (const [index, across] of [0.5, 0.1, 0.9].entries()) {
    await app.button('Add a launch site').click();
    await app.clickScene([across, 0.75]);
    await site(index + 1).waitFor();
  }
  const east = async () => Number(await app.field('East', site(2)).inputValue());
  await app.region('Scene').getByRole('button', { name: 'Remove launch site 1' }).click();
  const before = await east();
  expect(before).toBeGreaterThan(0);
  await app.dragHandle('Drag launch site 2', -40, 0);
  await expect.poll(east).toBeLessThan(before - 1);
  await app.page.keyboard.press('Delete');
  await site(2).waitFor({ state: 'detached' });
  await app.button('Undo').click();
  await app.type('East', '-40', site(1));
  await app.type('East', '40', site(2));
});

it('plans a survey from both sites, with no word of latency, and leads with what the crew asks', async () => {
  await app.step('Freshness');
  await app.button('Mark a part').click();
  await app.clickScene([0.5, 0.5]);
  await app.sees('Zone 1');
  // A conflict between fields that a survey hides must not stand in its way.
  await app.type('Mean latency', '1');
  await app.page.getByRole('radio', { name: 'Once' }).check();
  const onFreshness = await app.page.locator('body').innerText();
  await app.step('Fleet');
  await app.sees('unmeasured');
  await app.type('Drones', '2');
  await app.plan();
  await app.sees(/^2 drones\s+2 flights\s+\d+ min in the air\s+2 batteries\s+12 photos/, results());
  await app.page.keyboard.press('n');
  await app.tab('Viewpoints');
  await app.sees('Shot at', app.region('Selection'));
  expect(onFreshness + (await app.page.locator('body').innerText())).not.toMatch(
    /latenc|stale|\bage\b|zone/i,
  );
  await app.page.keyboard.press('Escape');

  const pads = (await app.savedPlan()).drones.map((drone) => sortiesOf(drone)[0][0].position);
  expect(horizontalDistance(pads[0], pads[1])).toBeGreaterThan(60);
});

it('shows the chosen drone clearly, and stops playing when the survey ends', async () => {
  await app.page.getByLabel('Flights to show clearly').selectOption({ label: 'Drone 1' });
  const first = await app.picture();
  await app.button(/^Drone 2/).click();
  expect(difference(first, await app.picture())).toBeGreaterThan(0.003);

  await app.page.getByLabel('Playback speed').selectOption('200');
  await app.button('Play').click();
  await app.sees('Photos so far', app.page.locator('.legends'));
  await app.button('Play').waitFor();
  await app.tab('Timetable');
  await app.sees(await timer().innerText(), app.page.getByRole('table', { name: 'Launches' }));
});

it('fits the aircraft to a stopwatch, and refuses a time that no aircraft could fly', async () => {
  await app.page.getByText('Fit to a stopwatch').click();
  await app.type('Stopwatch time', '0:11');
  await app.sees('No aircraft flies this sortie');
  await app.type('Stopwatch time', '2:00');
  await app.sees(/Once fitted\s+2:00/);
  const before = (await app.savedPlan()).limits;
  await app.work(() => app.button('Use these and plan again').click());
  expect((await app.savedPlan()).limits.jerk).toBeLessThan(before.jerk ?? 0);
  await app.sees('your own acceleration and jerk');
});

it('plays a calendar of days without its idle hours', async () => {
  await app.type('Drones', '');
  await app.step('Freshness');
  await app.page.getByRole('radio', { name: 'Keep it fresh' }).check();
  await app.button('Remove Zone 1').click();
  await app.type('Mean latency', '72h');
  await app.type('Shortest latency', '24h');
  await app.plan();
  await app.sees(/For every \d/, results());
  await app.button('Play').click();
  await app.sees(/Day [2-9]/, timer());
  await app.button('Pause').click();

  await app.button('Back to the start').click();
  await app.tab('Timeline');
  await app.button('Later').click();
  await app.sees(/^(23:5|Day 2, 0:00)/, timer());
  await app.page.getByRole('img', { name: /^Drone 1: [1-9]\d* photos/ }).waitFor();
  await app.button('Earlier').click();
  await app.sees(/^0:00$/, timer());
});

it("warns of a first-release plan's times, until it is planned again", async () => {
  const name = 'version-1.skyrounds';
  await app.open({ name, content: await readFile(`test/project/fixtures/${name}`) });
  await app.sees('times are too short', results());
  await app.step('Export');
  await app.sees('times are too short', app.region('Export step'));
  await app.plan();
  expect(await app.page.locator('body').innerText()).not.toContain('too short');
});
