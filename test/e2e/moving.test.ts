// Photos on the move, which a new project starts with, and the formats that need something else.
import { expect, it } from 'vitest';
import { shutterOf } from '../../solver/plan/shutter.ts';
import { CHAPEL, ORIGIN } from './models.ts';
import { difference, operatorForThisFile } from './operator.ts';

const app = operatorForThisFile();
const exportButton = () => app.button(/^Export \d+ formats?$/);

it('plans a new project on the move, gives its shutter speed, and colours the route by speed', async () => {
  await app.open(CHAPEL);
  await app.step('Site');
  await app.type('Origin', `${ORIGIN.latitude}, ${ORIGIN.longitude}`);
  await app.step('Views');
  await app.page.getByText('More settings').click();
  await app.type('Viewpoints', '10');
  await app.step('Freshness');
  await app.page.getByRole('radio', { name: 'Once' }).check();
  await app.plan();
  await app.sees(`1/${shutterOf(await app.savedPlan())} s or faster`, app.region('Results'));

  const plain = await app.picture();
  await app.button('Colour the routes by speed').click();
  await app.sees('Speed in still air');
  expect(difference(plain, await app.picture())).toBeGreaterThan(0.003);
});

it.each([
  ['QGroundControl, PX4', 'Plan again to turn at waypoints'],
  ['Litchi', 'Plan again with stops for photos'],
])('answers the refusal of %s with one button', async (format, remedy) => {
  await app.step('Export');
  await app.page.getByLabel(format).check();
  await exportButton().click();
  await app.work(() => app.button(remedy).click());
  expect((await app.download(() => exportButton().click())).name).toMatch(/\.zip$/);
});
