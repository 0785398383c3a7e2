// Draws assets/icon.png from assets/icon.svg. electron-builder makes each system's icon sizes from the PNG.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { launchChromium } from './app-in-browser.mjs';
import { ROOT } from './set-up.mjs';

const SIDE_PX = 1024;

const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: SIDE_PX, height: SIDE_PX } });
  await page.setContent(
    `<body style="margin: 0">${await readFile(join(ROOT, 'assets/icon.svg'), 'utf8')}</body>`,
  );
  await page.screenshot({ path: join(ROOT, 'assets/icon.png'), omitBackground: true });
} finally {
  await browser.close();
}
