// What the app shows of one plan of several drones.
import { beforeAll, expect, it } from 'vitest';
import type { Plan } from '../../solver/plan/plan.ts';
import { CHAPEL } from './models.ts';
import { difference, operatorForThisFile } from './operator.ts';

const app = operatorForThisFile();
const planTabs = () => app.region('The plan in detail');
let plan: Plan;

async function colourSurfaceBy(mode: string, legend: string): Promise<void> {
  await app.page.getByLabel('Colour the surface by').selectOption(mode);
  await app.page.locator(`figure[aria-label="${legend}"][aria-busy=false]`).waitFor();
}

async function toggleLayers(...layers: string[]): Promise<void> {
  await app.button('Layers').click();
  for (const layer of layers) await app.page.getByRole('checkbox', { name: layer }).click();
  await app.button('Layers').click();
}

async function setLatencies(shortest: string, mean: string): Promise<void> {
  await app.type('Shortest latency', shortest);
  await app.type('Mean latency', mean);
}

beforeAll(async () => {
  await app.open(CHAPEL);
  await app.step('Views');
  await app.page.getByText('More settings').click();
  await app.type('Viewpoints', '12');
  await app.step('Freshness');
  await setLatencies('3min', '5min');
  await app.plan();
  plan = await app.savedPlan();
});

it('has a timeline with a row for each drone, tied to the scene', async () => {
  expect(plan.drones.length).toBeGreaterThan(1);
  expect(
    await planTabs()
      .getByRole('img', { name: /^Drone \d+: [1-9]\d* photos/ })
      .count(),
  ).toBe(plan.drones.length);
  const positions = () =>
    Promise.all(plan.drones.map((_, drone) => app.middleOf(app.page.locator('.drone-label').nth(drone))));
  const start = await positions();
  await app.page.getByRole('slider', { name: 'Time' }).fill('45');
  await app.sees('0:45', app.page.getByRole('timer'));
  expect(await positions()).not.toEqual(start);
  await app.button('Back to the start').click();
  expect(await positions()).toEqual(start);
});

it("plots the selected viewpoint's age, which stays under its limit", async () => {
  await app.page.keyboard.press('n');
  const plot = planTabs().getByRole('img', { name: 'Age of viewpoint 1 against its limit' });
  const topOf = (part: string) => plot.locator(part).evaluate((path: SVGPathElement) => path.getBBox().y);
  // Down is positive, and the plot is one unit high.
  expect(await topOf('.age-line')).toBeGreaterThanOrEqual((await topOf('.age-limit')) - 1e-4);
  expect(await topOf('.age-line')).toBeLessThan(0.9);
  await app.page.keyboard.press('Escape');
});

it('shows staleness on the surface, which changes as photos land', async () => {
  const withLayers = await app.picture();
  await toggleLayers('Viewpoints', 'Routes and pads', 'Drones');
  const bare = await app.picture();
  expect(difference(withLayers, bare)).toBeGreaterThan(0.003);

  await app.page.getByRole('slider', { name: 'Time' }).fill('10');
  await colourSurfaceBy('auto', 'Surface age');
  const early = await app.picture();
  expect(difference(bare, early)).toBeGreaterThan(0.01);
  await app.page.getByRole('slider', { name: 'Time' }).fill('55');
  expect(difference(early, await app.picture())).toBeGreaterThan(0.005);
  await app.button('Back to the start').click();
});

it('has a heat map for each measure of coverage', async () => {
  const maps = {
    views: 'Photos of each surface',
    resolution: 'Resolution',
    reconstructability: 'Reconstructability',
    'worst-age': 'Worst age',
    unseen: 'What no photo shows',
  };
  let previous = await app.picture();
  for (const [mode, legend] of Object.entries(maps)) {
    await colourSurfaceBy(mode, legend);
    const picture = await app.picture();
    expect({ mode, differs: difference(previous, picture) > 0.005 }).toEqual({ mode, differs: true });
    previous = picture;
  }
  await app.page.getByLabel('Colour the surface by').selectOption('auto');
  await toggleLayers('Viewpoints', 'Routes and pads', 'Drones');
});

it('follows a drone, and looks through its camera', async () => {
  const overview = await app.picture();
  await app.button('Follow drone 2').click();
  const middle = await app.middleOf(app.region('Scene'));
  for (const seconds of ['20', '50']) {
    await app.page.getByRole('slider', { name: 'Time' }).fill(seconds);
    const [x, y] = await app.middleOf(app.page.locator('.drone-label').nth(1));
    expect(Math.hypot(x - middle[0], y - middle[1])).toBeLessThan(25);
  }
  await app.button('Look through drone 2').click();
  await app.sees('Through the camera of drone 2');
  expect(difference(overview, await app.picture())).toBeGreaterThan(0.05);
  await app.page.keyboard.press('Escape');
  await app.button('Back to the start').click();
});

it('turns the north arrow with the standard views, and rescales the bar with the zoom', async () => {
  const turn = () =>
    app.page.locator('.north-arrow').evaluate((arrow) => Number.parseFloat(arrow.style.rotate));
  await app.menu('View', 'From the south');
  await expect.poll(turn).toBeCloseTo(0, 2);
  // From the east, north is to the right.
  await app.menu('View', 'From the east');
  await expect.poll(turn).toBeCloseTo(Math.PI / 2, 2);

  const metresPerPixel = () =>
    app.page
      .locator('.scale-bar')
      .evaluate((bar: HTMLElement) => Number.parseFloat(bar.innerText) / bar.offsetWidth);
  const near = await metresPerPixel();
  for (let press = 0; press < 4; press++) await app.page.getByRole('application').press('-');
  await expect.poll(async () => (await metresPerPixel()) / near).toBeCloseTo(1 / 0.85 ** 4, 0);
});

it('gives the launch timetable and the batteries', async () => {
  await app.tab('Timetable');
  await app.sees(/Shift\s+8 h[^]*Batteries\s+[1-9]/, planTabs());
  await app.sees(/0:00\s+Drone \d.*\d+ times, every/s, planTabs().getByRole('table', { name: 'Launches' }));
});

it('compares the algorithms on the open model, and plans with Algorithm 3', async () => {
  // Tighter latencies leave Algorithm 3 no detour to choose, and it would never call GLPK.
  await setLatencies('5min', '8min');
  await app.tab('Algorithms');
  await app.work(() => app.button('Compare algorithms').click());
  for (const name of ['Best', 'Algorithm 1', 'Algorithm 2', 'Algorithm 3', 'Simple greedy']) {
    await app.sees(new RegExp(`${name}[^\\n\\d]*\\s+[1-9]\\d*\\s+\\d+%`), planTabs());
  }
  // glpk.js solves in a worker that it makes from a blob.
  expect(app.page.workers().filter((worker) => worker.url().startsWith('blob:'))).not.toEqual([]);
  await app.work(() => app.button('Use Algorithm 3: orienteering').click());
  expect((await app.savedPlan()).fleet?.algorithm).toBe('orienteering');
  await app.work(() => app.button('Use Best (Skyrounds)').click());
  await setLatencies('3min', '5min');
  await app.plan();
});

it('says what goes stale if a drone is lost, and replans with the rest', async () => {
  await app.tab('Lost drone');
  await app.page.getByLabel('What if we lose').selectOption('1');
  await app.sees(/[1-9]\d* of 12 viewpoints go stale/, planTabs());
  await app.sees('Goes stale', app.region('Scene'));
  await app.work(() => app.button(/^Replan with \d+ drones?$/).click());
  expect((await app.savedPlan()).drones).toHaveLength(plan.drones.length - 1);
});

it('charts fleet size against freshness, and adopts the fleet that is clicked', async () => {
  await app.tab('Fleet size');
  await app.work(() => app.button('Compare fleet sizes').click());
  const factors = (await planTabs().locator('.fleet-bar').allInnerTexts()).map(Number.parseFloat);
  expect(factors[0]).toBeGreaterThan(1);
  expect(factors.at(-1)).toBeLessThan(1);

  await app.work(() => app.button(/× 1 drone$/).click());
  await app.sees(/^1 drone[^]*times as long as you asked/, app.region('Results'));
  await app.work(() => app.button('Back to the fewest drones').click());
  await app.sees(new RegExp(`^${plan.drones.length} drones`), app.region('Results'));
});

it('ends a long search on request, with the best fleet so far', async () => {
  await app.step('Views');
  await app.page.getByText('More settings').click();
  await app.type('Viewpoints', '');
  await app.step('Fleet');
  await app.page.getByText('More settings').click();
  // With a fixed fleet the search has no bound to stop at, so it takes all of its time.
  await app.type('Drones', '3');
  await app.type('Search time', '1h');
  await app.work(async () => {
    await app.button('Plan').click();
    await app.button('Use best so far').click();
  });
  await app.sees(/^3 drones[^]*all checks pass/i, app.region('Results'));
});
