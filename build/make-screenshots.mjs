// Takes the manual's pictures from the built app, by planning the sample as a user would. Run `npm run build` first.
import { join } from 'node:path';
import { launchChromium, serveBuiltApp } from './app-in-browser.mjs';
import { ROOT } from './set-up.mjs';

const PATIENCE_MS = 600_000;
/** Software WebGL takes a while to draw a changed scene. */
const DRAWING_MS = 2000;

const [server, browser] = await Promise.all([serveBuiltApp(), launchChromium()]);
const page = await browser.newPage({ viewport: { width: 1600, height: 900 }, colorScheme: 'light' });
page.setDefaultTimeout(PATIENCE_MS);

/** @param {string | RegExp} name */
const press = (name) => page.getByRole('button', { name, exact: true }).click();

/** @param {string} title */
const step = (title) =>
  page.getByRole('navigation', { name: 'Steps' }).getByText(title, { exact: true }).click();

/**
 * @param {string} name
 * @param {string} text
 */
async function type(name, text) {
  await page.getByRole('textbox', { name, exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

/** @param {string} name of the button that starts it */
async function runJob(name) {
  await press(name);
  await page.waitForTimeout(DRAWING_MS);
  await page.getByRole('progressbar').waitFor({ state: 'detached' });
}

/** @param {string} name */
async function shoot(name) {
  await page.evaluate(() => document.activeElement instanceof HTMLElement && document.activeElement.blur());
  await page.mouse.move(600, 20);
  await page.locator('[aria-busy=true]').waitFor({ state: 'detached' });
  await page.waitForTimeout(DRAWING_MS);
  await page.screenshot({ path: join(ROOT, 'docs/images', `${name}.png`) });
  console.log(`docs/images/${name}.png`);
}

try {
  await page.goto(`${server.url}#sample`);
  await step('Freshness');
  await runJob('Plan');
  await page.emulateMedia({ colorScheme: 'dark' });
  await shoot('workbench');

  await page.emulateMedia({ colorScheme: 'light' });
  await step('Fleet');
  await page.getByRole('tab', { name: 'Fleet size' }).click();
  await runJob('Compare fleet sizes');
  await page.getByLabel('Colour the surface by').selectOption('views');
  await shoot('fleet-size');

  await step('Views');
  await page.getByLabel('Colour the surface by').selectOption('auto');
  await page.getByRole('tab', { name: 'Timeline' }).click();
  await page.getByRole('slider', { name: 'Time' }).fill('200');
  await page.keyboard.press('n');
  await shoot('viewpoint');

  await press('Back to the start');
  await step('Site');
  await press('Draw a cylinder');
  await page.getByRole('application').press('Enter');
  for (const [name, text] of Object.entries({
    Name: 'Crane',
    East: '72',
    North: '10',
    Radius: '9',
    Height: '60',
  })) {
    await type(name, text);
  }
  // Where the building that the sample is modelled on stands.
  await type('Origin', '27.1751, 78.0421');
  await runJob('Plan');
  await press(/^Crane/);
  await shoot('site');
} finally {
  await Promise.all([browser.close(), server.close()]);
}
