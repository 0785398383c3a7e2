import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { z } from 'zod';
import type { RecentProject } from '../renderer/host/host.ts';
import { writeFilesWhole } from '../solver/node/files.ts';

const MOST_RECENT = 8;
/** Of a remembered window, this much must be on a screen for the user to get hold of it. */
const LEAST_SHOWN_PX = 100;

const rectangleSchema = z.object({
  x: z.int(),
  y: z.int(),
  width: z.int().positive(),
  height: z.int().positive(),
});
export type Rectangle = z.infer<typeof rectangleSchema>;

const memorySchema = z.object({
  window: z.object({ bounds: rectangleSchema, maximized: z.boolean() }).optional(),
  recent: z.array(z.object({ path: z.string(), usedAt: z.number() })),
});
type Remembered = z.infer<typeof memorySchema>;

function isReachable(window: Rectangle, screen: Rectangle): boolean {
  const shownWidth =
    Math.min(window.x + window.width, screen.x + screen.width) - Math.max(window.x, screen.x);
  const titleBarShows = window.y >= screen.y && window.y <= screen.y + screen.height - LEAST_SHOWN_PX;
  return shownWidth >= LEAST_SHOWN_PX && titleBarShows;
}

function read(path: string): Remembered {
  try {
    return memorySchema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return { recent: [] };
  }
}

/** What the shell keeps between runs: the window's place and the recent projects. Losing it loses no work. */
export class Memory {
  readonly #path: string;
  #remembered: Remembered;
  #writing: Promise<void> = Promise.resolve();

  constructor(path: string) {
    this.#path = path;
    this.#remembered = read(path);
  }

  /** Undefined when there is none, or its screen has gone. */
  windowOn(screens: Rectangle[]): Remembered['window'] {
    const { window } = this.#remembered;
    return window && screens.some((screen) => isReachable(window.bounds, screen)) ? window : undefined;
  }

  recentProjects(): RecentProject[] {
    return this.#remembered.recent.map(({ path, usedAt }) => ({
      id: path,
      name: basename(path),
      place: dirname(path),
      usedAt,
    }));
  }

  rememberWindow(bounds: Rectangle, maximized: boolean): void {
    this.#change({ window: { bounds, maximized } });
  }

  rememberProject(path: string): void {
    const others = this.#remembered.recent.filter((project) => project.path !== path);
    this.#change({ recent: [{ path, usedAt: Date.now() }, ...others].slice(0, MOST_RECENT) });
  }

  /** Settles when every change so far is on disk. */
  written(): Promise<void> {
    return this.#writing;
  }

  #change(change: Partial<Remembered>): void {
    this.#remembered = { ...this.#remembered, ...change };
    const file = { path: this.#path, content: JSON.stringify(this.#remembered) };
    this.#writing = this.#writing.then(() => writeFilesWhole([file])).catch(console.error);
  }
}
