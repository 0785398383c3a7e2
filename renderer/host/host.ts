import type { Tile } from '../../solver/map/tiles.ts';

export interface ModelFile {
  /** With forward slashes. */
  path: string;
  data: Blob;
}

/** Files to open: in memory, or on disk behind an address that the desktop shell serves. */
export type Picked =
  { kind: 'files'; files: ModelFile[] } | { kind: 'granted'; url: string; token: string; name: string };

export interface OutputFile {
  path: string;
  content: Uint8Array | string;
}

export interface RecentProject {
  id: string;
  name: string;
  place: string;
  /** Milliseconds since 1970. */
  usedAt: number;
}

/** Where a project is kept. */
export interface SavedFile {
  fileName: string;
  /** Lets the host write there again without asking. */
  token?: string;
}

export type Theme = 'system' | 'light' | 'dark';

export type MenuTitle = 'File' | 'Edit' | 'View' | 'Mission' | 'Help';

/** `recent` stands for the list of recent projects. */
export type MenuEntry<Item> = Item | 'separator' | 'recent';

/** A command as a native menu shows it. */
export interface MenuItem {
  id: string;
  label: string;
  /** In Electron's notation. */
  shortcut?: string;
  isEnabled: boolean;
  /** Undefined for a command that never has a tick. */
  isChecked?: boolean;
  /** Whether it also acts on text that is being typed, whatever `isEnabled` says. */
  editsText: boolean;
}

export interface WindowState {
  unsaved: boolean;
  theme: Theme;
  menus: { title: MenuTitle; entries: MenuEntry<MenuItem>[] }[];
}

export interface HostListener {
  onCommand(id: string, isFromShortcut: boolean): void;
  onFiles(picked: Picked): void;
  /** Resolves to whether the window may close. */
  onCloseRequest(): Promise<boolean>;
}

/** A source of tiles that the operator has turned on. */
export interface OnlineTiles {
  /** A picture, or undefined where the source has none. */
  read(tile: Tile, signal?: AbortSignal): Promise<Blob | undefined>;
  close(): void;
}

/** The page's only way to the outside. An answer of undefined means that the user cancelled. */
export interface Host {
  /** The desktop app has native menus, and finds a model's textures and sidecars by itself. */
  readonly isDesktop: boolean;
  chooseFiles(): Promise<Picked | undefined>;
  /** One file that is no model, such as terrain. It is read from disk only where it is needed. */
  chooseDataFile(extensions: readonly string[]): Promise<File | undefined>;
  openTiles(address: string): Promise<OnlineTiles>;
  /** Call it during the drop event: the browser takes the data back afterwards. */
  acceptDrop(dropped: DataTransfer): Promise<Picked>;
  recentProjects(): Promise<RecentProject[]>;
  openRecent(id: string): Promise<Picked>;
  /** Tells the host that what was picked is a project that opened without fault. */
  adoptProject(picked: Picked): Promise<SavedFile>;
  saveProject(bytes: Uint8Array, name: string, over?: SavedFile): Promise<SavedFile | undefined>;
  /** Answers with where the files went, in words. */
  saveExports(files: OutputFile[], name: string): Promise<string | undefined>;
  showState(state: WindowState): void;
  listen(listener: HostListener): Promise<void>;
}
