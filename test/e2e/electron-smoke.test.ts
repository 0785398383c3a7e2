// Runs wherever Electron's runtime has been downloaded, and is reported as skipped elsewhere.
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { SOFTWARE_WEBGL } from '../../build/app-in-browser.mjs';
import { findElectron, hasDisplay } from '../../build/runtimes.mjs';
import { parseProject } from '../../solver/project/project-file.ts';

const executablePath = findElectron();
const canRun = executablePath !== undefined && hasDisplay();

it.runIf(canRun || process.env.REQUIRE_ELECTRON)(
  'plans the sample in the Electron window, and saves it from the menu',
  async () => {
    expect(executablePath).toBeDefined();
    const folder = await mkdtemp(join(tmpdir(), 'skyrounds-'));
    const args = ['dist/electron/main.mjs', '--sample', `--user-data-dir=${folder}`, ...SOFTWARE_WEBGL];
    const electron = await _electron.launch({ executablePath, args });
    onTestFinished(async () => {
      // Quitting would wait for an answer about unsaved work.
      await electron
        .evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].destroy())
        .catch(() => undefined);
      await electron.close();
      await rm(folder, { recursive: true, maxRetries: 5 });
    });

    const page = await electron.firstWindow();
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(String(error)));
    page.setDefaultTimeout(150_000);
    await page.getByRole('button', { name: 'Plan', exact: true }).click();
    await page.getByText('all checks pass').waitFor();
    expect(await page.evaluate(() => [location.origin, 'require' in window])).toEqual([
      'skyrounds://app',
      false,
    ]);

    const filePath = join(folder, 'smoke.skyrounds');
    await electron.evaluate(({ dialog, Menu }, path) => {
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: path });
      Menu.getApplicationMenu()?.getMenuItemById('save')?.click({ triggeredByAccelerator: false });
    }, filePath);
    await page.getByText('Project saved').waitFor();
    expect(
      (await parseProject(await readFile(filePath), filePath)).planned?.plan.drones.length,
    ).toBeGreaterThan(1);
    expect(errors).toEqual([]);
  },
);
