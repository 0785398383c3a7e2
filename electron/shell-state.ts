import { existsSync, readFileSync } from 'node:fs';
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

const stateSchema = z.object({
  window: z.object({ bounds: rectangleSchema, maximized: z.boolean() }).optional(),
  folders: z.object({ open: z.string().optional(), export: z.string().optional() }).optional(),
  recent: z.array(z.object({ path: z.string(), usedAt: z.number() })),
});
type Stored = z.infer<typeof stateSchema>;

/** `open` is for models and projects, opened or saved. */
type FolderUse = 'open' | 'export';

function isReachable(window: Rectangle, screen: Rectangle): boolean {
  const shownWidth =
    Math.min(window.x + window.width, screen.x + screen.width) - Math.max(window.x, screen.x);
  const titleBarShows = window.y >= screen.y && window.y <= screen.y + screen.height - LEAST_SHOWN_PX;
  return shownWidth >= LEAST_SHOWN_PX && titleBarShows;
}

function read(path: string): Stored {
  try {
    return stateSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return { recent: [] };
  }
}

/** What the shell keeps between runs: the window's place, the last folders and the recent projects. Losing it loses no work. */
export class ShellState {
  readonly #path: string;
  readonly #firstFolder: string;
  #remembered: Stored;
  #writing: Promise<void> = Promise.resolve();

  /** `firstFolder` is where dialogs open until a file has been picked. */
  constructor(path: string, firstFolder: string) {
    this.#firstFolder = firstFolder;
    this.#path = path;
    this.#remembered = read(path);
  }

  /** Undefined when there is none, or its screen has gone. */
  windowOn(screens: Rectangle[]): Stored['window'] {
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

  /** Where a dialog should open. Exports start beside the model, until one has been written. */
  lastFolder(use: FolderUse): string {
    const { folders } = this.#remembered;
    return (
      [folders?.[use], folders?.open].find((folder) => folder && existsSync(folder)) ?? this.#firstFolder
    );
  }

  rememberFolder(use: FolderUse, folder: string): void {
    this.#change({ folders: { ...this.#remembered.folders, [use]: folder } });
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

  #change(change: Partial<Stored>): void {
    this.#remembered = { ...this.#remembered, ...change };
    const file = { path: this.#path, content: JSON.stringify(this.#remembered) };
    this.#writing = this.#writing.then(() => writeFilesWhole([file])).catch(console.error);
  }
}
