// Drives the built app as a person does: by the names on its controls, the pointer and the keyboard.
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import type { Browser, BrowserContext, Locator, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, vi } from 'vitest';
import { launchChromium, serveBuiltApp } from '../../build/app-in-browser.mjs';
import type { LoopbackServer } from '../../solver/node/loopback-server.ts';
import type { Plan } from '../../solver/plan/plan.ts';
import { parseProject, type Project } from '../../solver/project/project-file.ts';
import type { NamedFile } from './models.ts';

/** Guards against hangs on a busy machine. */
const PATIENCE_MS = 60_000;
const WAITING = { timeout: PATIENCE_MS, interval: 100 };

/** Shares of the scene's width and height, from its top left corner. */
export type Spot = [number, number];

export class Operator {
  page!: Page;
  context!: BrowserContext;
  url = '';
  /** Console errors, uncaught exceptions, and requests to anywhere but the app. */
  readonly complaints: string[] = [];

  /** Opens the app in a new page of the same browser profile. */
  async start(hash = ''): Promise<void> {
    const page = await this.context.newPage();
    this.page = page;
    page.on('console', (message) => message.type() === 'error' && this.complaints.push(message.text()));
    page.on('pageerror', (error) => this.complaints.push(String(error)));
    // Playwright catches file dialogs only while something listens, and it takes a moment to begin.
    page.on('filechooser', () => undefined);
    await page.goto(this.url + hash);
    await page.getByRole('heading', { name: 'Skyrounds', exact: true }).waitFor();
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  field(name: string, within: Locator | Page = this.page): Locator {
    return within.getByRole('textbox', { name, exact: true });
  }

  region(name: string): Locator {
    return this.page.getByRole('region', { name, exact: true });
  }

  stepButton(title: string): Locator {
    return this.page
      .getByRole('navigation', { name: 'Steps' })
      .getByRole('button', { name: new RegExp(`^${title}`) });
  }

  async step(title: string): Promise<void> {
    await this.stepButton(title).click();
  }

  async tab(name: string): Promise<void> {
    await this.page.getByRole('tab', { name }).click();
  }

  async menu(title: string, item: string): Promise<void> {
    await this.page.getByRole('navigation', { name: 'Menus' }).getByRole('button', { name: title }).click();
    await this.page.getByRole('menuitem', { name: item }).first().click();
  }

  async type(name: string, text: string, within?: Locator): Promise<void> {
    const field = this.field(name, within);
    await field.fill(text);
    // A dialog that has just opened may move the focus in between.
    await field.press('Enter');
  }

  /** Waits until `place`, or the page, shows the text. */
  async sees(text: string | RegExp, place = this.page.locator('body')): Promise<void> {
    const pattern = typeof text === 'string' ? new RegExp(text.replace(/[^\w\s]/g, '\\$&')) : text;
    await vi.waitFor(async () => assert.match(await place.innerText(), pattern), WAITING);
  }

  async holds(name: string, value: string, within?: Locator): Promise<void> {
    await vi.waitFor(async () => assert.equal(await this.field(name, within).inputValue(), value), WAITING);
  }

  async pick(...files: NamedFile[]): Promise<void> {
    const chooser = this.page.waitForEvent('filechooser');
    await this.menu('File', 'Open…');
    const mimeType = 'application/octet-stream';
    await (
      await chooser
    ).setFiles(
      files.map(({ name, content }) => ({ name, mimeType, buffer: Buffer.from(content as string) })),
    );
  }

  async closeProject(): Promise<void> {
    if (!(await this.region('Scene').isVisible())) return;
    const isUnsaved = (await this.page.title()).startsWith('•');
    await this.menu('File', 'Close project');
    if (isUnsaved) await this.button("Don't save").click();
    await this.sees('Try the sample');
  }

  /** Leaves whatever is open, opens the files, and waits until the scene has been drawn. */
  async open(...files: NamedFile[]): Promise<void> {
    await this.closeProject();
    await this.pick(...files);
    await this.sceneIsDrawn();
  }

  async sceneIsDrawn(): Promise<void> {
    await this.page.locator('.scene canvas').waitFor();
    await this.sees(/\d (m|ft)/, this.page.locator('.scale-bar'));
    await this.settle();
  }

  /** Lets a change of layout reach the canvas, and the canvas be drawn again. */
  async settle(): Promise<void> {
    await this.page.waitForFunction(() => {
      const [scene, canvas] = ['.scene', '.scene canvas'].map((part) => document.querySelector(part));
      return scene?.clientWidth === canvas?.clientWidth && scene?.clientHeight === canvas?.clientHeight;
    });
    await this.page.evaluate(async () => {
      for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
    });
  }

  /** Does something that starts a job, and waits for the job to come and go. */
  async work(begin: () => Promise<unknown>): Promise<void> {
    const watch = await this.page.evaluateHandle(() => {
      const job = { hasBegun: false };
      new MutationObserver((_changes, observer) => {
        job.hasBegun = document.querySelector('[role=progressbar]') !== null;
        if (job.hasBegun) observer.disconnect();
      }).observe(document.body, { childList: true, subtree: true });
      return job;
    });
    await begin();
    await this.page.waitForFunction(
      (job) => job.hasBegun && !document.querySelector('[role=progressbar]'),
      watch,
      { polling: 100 },
    );
  }

  async plan(): Promise<void> {
    await this.work(() => this.button('Plan').click());
    assert.deepEqual(await this.page.getByRole('alert').allInnerTexts(), []);
    await this.sees(/all checks pass/i, this.region('Results'));
    await this.settle();
  }

  async #pixelsOf([across, down]: Spot): Promise<[number, number]> {
    await this.settle();
    const box = await this.region('Scene').evaluate(
      (scene) => scene.getBoundingClientRect().toJSON() as DOMRect,
    );
    return [box.x + across * box.width, box.y + down * box.height];
  }

  async clickScene(spot: Spot): Promise<void> {
    await this.page.mouse.click(...(await this.#pixelsOf(spot)));
  }

  async #drag(from: [number, number], to: [number, number]): Promise<void> {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 3 });
    await this.page.mouse.up();
  }

  async dragScene(from: Spot, to: Spot): Promise<void> {
    await this.#drag(await this.#pixelsOf(from), await this.#pixelsOf(to));
  }

  async middleOf(target: Locator): Promise<[number, number]> {
    await this.settle();
    const box = await target.evaluate((element) => element.getBoundingClientRect().toJSON() as DOMRect);
    return [box.x + box.width / 2, box.y + box.height / 2];
  }

  async dragHandle(name: string, right: number, down: number): Promise<void> {
    const [x, y] = await this.middleOf(this.button(name));
    await this.#drag([x, y], [x + right, y + down]);
  }

  async download(begin: () => Promise<unknown>): Promise<{ name: string; content: Uint8Array }> {
    const [download] = await Promise.all([this.page.waitForEvent('download'), begin()]);
    return { name: download.suggestedFilename(), content: await readFile(await download.path()) };
  }

  async save(): Promise<{ name: string; content: Uint8Array }> {
    const file = await this.download(() => this.button('Save').click());
    await this.button('Dismiss').last().click();
    await this.page.getByText('Project saved').waitFor({ state: 'detached' });
    return file;
  }

  /** Saves the project, and reads the file. */
  async saved(): Promise<Project> {
    const { name, content } = await this.save();
    return parseProject(content, name);
  }

  async savedPlan(): Promise<Plan> {
    const { planned } = await this.saved();
    if (!planned) throw new Error('The project holds no plan.');
    return planned.plan;
  }

  /** The scene's pixels, without what is laid over it, as red, green and blue. */
  async picture(): Promise<number[][]> {
    await this.settle();
    const style = '.scene > :not(.scene-input), .scene-input::after { display: none !important }';
    const png = await this.page.locator('.scene canvas').screenshot({ style });
    return this.page.evaluate(async (base64) => {
      const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
      const [width, height] = [96, 64];
      const paper = new OffscreenCanvas(width, height).getContext('2d') as OffscreenCanvasRenderingContext2D;
      paper.drawImage(image, 0, 0, width, height);
      const { data } = paper.getImageData(0, 0, width, height);
      return Array.from({ length: width * height }, (_, pixel) =>
        Array.from(data.subarray(4 * pixel, 4 * pixel + 3)),
      );
    }, png.toString('base64'));
  }
}

/** The share of pixels that differ visibly between two pictures. */
export function difference(a: number[][], b: number[][]): number {
  return (
    a.filter((pixel, index) => pixel.some((channel, part) => Math.abs(channel - b[index][part]) > 12))
      .length / a.length
  );
}

interface Stage {
  serve?(): Promise<LoopbackServer>;
  prepare?(context: BrowserContext): Promise<unknown>;
}

/** One browser and page for a file's tests. Each test fails if the page has complained. */
export function operatorForThisFile({ serve = serveBuiltApp, prepare }: Stage = {}): Operator {
  const operator = new Operator();
  let browser: Browser | undefined;
  let server: LoopbackServer | undefined;

  beforeAll(async () => {
    server = await serve();
    browser = await launchChromium();
    operator.url = server.url;
    operator.context = await browser.newContext({
      viewport: { width: 1280, height: 720 },
      reducedMotion: 'reduce',
    });
    operator.context.setDefaultTimeout(PATIENCE_MS);
    operator.context.on('request', (request) => {
      const isLocal = request.url().startsWith(operator.url) || /^(blob|data):/.test(request.url());
      if (!isLocal) operator.complaints.push(`A request left the app: ${request.url()}`);
    });
    await prepare?.(operator.context);
    await operator.start();
  });
  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail') {
      await operator.page.screenshot({ path: `test-results/${task.name.replace(/\W+/g, '-')}.png` });
    }
    const complaints = operator.complaints.splice(0);
    if (complaints.length > 0) throw new Error(complaints.join('\n'));
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });
  return operator;
}
