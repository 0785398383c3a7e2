// Tiles on disk, for as long as their server allows. A file's date of change is when it expires.
import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** What OpenStreetMap asks for, where a server does not say. */
const USUAL_LIFE_MS = 7 * 86_400_000;
const MOST_TILES = 5000;
const TILE_NAME = /^[\da-f]{64}\.tile$/;

/** The system's own place for what can be fetched again. */
export function usualCacheFolder(): string {
  const { LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  const own = process.platform === 'darwin' ? join(homedir(), 'Library/Caches') : join(homedir(), '.cache');
  return join(XDG_CACHE_HOME || LOCALAPPDATA || own, 'skyrounds', 'tiles');
}

/** How long a response may be kept. */
export function lifeMs(headers: Headers): number {
  const control = headers.get('Cache-Control') ?? '';
  if (/\bno-(store|cache)\b/i.test(control)) return 0;
  const maxAge = /\bmax-age=(\d{1,9})/i.exec(control);
  if (maxAge) return 1000 * (Number(maxAge[1]) - (Number(headers.get('Age')) || 0));
  const expires = headers.get('Expires');
  return expires === null ? USUAL_LIFE_MS : Date.parse(expires) - Date.now() || 0;
}

/** A disk that is full or read-only loses only the cache, so no call fails. */
export class TileCache {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  #pathOf(url: string): string {
    return join(this.#folder, `${createHash('sha256').update(url).digest('hex')}.tile`);
  }

  async read(url: string): Promise<Uint8Array | undefined> {
    try {
      const path = this.#pathOf(url);
      return (await stat(path)).mtimeMs > Date.now() ? await readFile(path) : undefined;
    } catch {
      return undefined;
    }
  }

  async write(url: string, bytes: Uint8Array, keepMs: number): Promise<void> {
    if (keepMs <= 0) return;
    const partial = join(this.#folder, `${randomUUID()}.part`);
    try {
      await mkdir(this.#folder, { recursive: true, mode: 0o700 });
      await writeFile(partial, bytes);
      await utimes(partial, new Date(), new Date(Date.now() + keepMs));
      await rename(partial, this.#pathOf(url));
    } catch {
      await rm(partial, { force: true }).catch(() => undefined);
    }
  }

  /** Removes the tiles that have expired, and past the limit, those that expire first. */
  async prune(): Promise<void> {
    const names = (await readdir(this.#folder).catch(() => [])).filter((name) => TILE_NAME.test(name));
    const tiles = await Promise.all(
      names.map(async (name) => {
        const path = join(this.#folder, name);
        return { path, expiresAt: (await stat(path).catch(() => undefined))?.mtimeMs ?? 0 };
      }),
    );
    tiles.sort((a, b) => b.expiresAt - a.expiresAt);
    const unwanted = tiles.filter(({ expiresAt }, rank) => rank >= MOST_TILES || expiresAt <= Date.now());
    await Promise.allSettled(unwanted.map(({ path }) => rm(path)));
  }
}
