// The tiles of one map that are in memory, and those that are on their way.
import { InputError } from '../../../solver/errors.ts';
import { ancestorOf, TILE_PX, tileKey, type Tile } from '../../../solver/map/tiles.ts';
import type { Imagery, TilePicture } from './imagery.ts';

/** A browser makes six requests to a server at once, and the planner's own files must not wait for a slow map. */
const MOST_AT_ONCE = 3;
const MOST_KEPT_TILES = 400;
/** Where a source lacks a tile, this many coarser ones are tried. */
const MOST_FALLBACKS = 4;

async function decode(name: string, picture: TilePicture): Promise<ImageBitmap> {
  return createImageBitmap(picture instanceof Blob ? picture : new ImageData(picture, TILE_PX)).catch(() => {
    throw new InputError(`${name} has a picture that is damaged.`, 'Try again, or choose another map.');
  });
}

/** Only tiles that are wanted now are asked for. After the first failure it asks for no more. */
export class TileStore {
  readonly imagery: Imagery;
  /** Null where the source has no tile. The least lately used come first. */
  readonly #kept = new Map<string, ImageBitmap | null>();
  readonly #loading = new Set<string>();
  readonly #wanted = new Map<() => void, readonly Tile[]>();
  readonly #stopped = new AbortController();
  readonly #onFailure: (error: unknown) => void;

  constructor(imagery: Imagery, onFailure: (error: unknown) => void) {
    this.imagery = imagery;
    this.#onFailure = onFailure;
  }

  /** `onChange` is called as each tile arrives, and when the store stops. Returns the way to want them no longer. */
  want(tiles: readonly Tile[], onChange: () => void): () => void {
    this.#wanted.set(onChange, tiles);
    this.#loadMore();
    return () => void this.#wanted.delete(onChange);
  }

  /** Whether nothing more will come for these tiles. */
  isSettled(tiles: readonly Tile[]): boolean {
    return this.#stopped.signal.aborted || tiles.every((tile) => !this.#toLoadFor(tile));
  }

  /** The finest picture in memory that shows this tile. */
  best(tile: Tile): { picture: ImageBitmap; of: Tile } | undefined {
    for (let zoom = Math.min(tile.z, this.imagery.maxZoom); zoom >= 0; zoom--) {
      const of = ancestorOf(tile, zoom);
      const picture = this.#kept.get(tileKey(of));
      if (!picture) continue;
      this.#kept.delete(tileKey(of));
      this.#kept.set(tileKey(of), picture);
      return { picture, of };
    }
    return undefined;
  }

  stop(): void {
    this.#stopped.abort();
    this.#announce();
  }

  #announce(): void {
    for (const onChange of this.#wanted.keys()) onChange();
  }

  #toLoadFor(tile: Tile): Tile | undefined {
    const finest = Math.min(tile.z, this.imagery.maxZoom);
    for (let zoom = finest; zoom >= Math.max(this.imagery.minZoom, finest - MOST_FALLBACKS); zoom--) {
      const candidate = ancestorOf(tile, zoom);
      const kept = this.#kept.get(tileKey(candidate));
      if (kept !== null) return kept ? undefined : candidate;
    }
    return undefined;
  }

  #loadMore(): void {
    for (const wanted of [...this.#wanted.values()].flat()) {
      if (this.#loading.size >= MOST_AT_ONCE || this.#stopped.signal.aborted) return;
      const tile = this.#toLoadFor(wanted);
      if (tile && !this.#loading.has(tileKey(tile))) void this.#load(tile);
    }
  }

  async #load(tile: Tile): Promise<void> {
    const key = tileKey(tile);
    this.#loading.add(key);
    try {
      const picture = await this.imagery.read(tile, this.#stopped.signal);
      this.#kept.set(key, picture ? await decode(this.imagery.name, picture) : null);
    } catch (error) {
      if (!this.#stopped.signal.aborted) this.#onFailure(error);
      return this.stop();
    } finally {
      this.#loading.delete(key);
    }
    this.#forgetOldest();
    this.#announce();
    this.#loadMore();
  }

  /** A tile that is still wanted stays, or it would be asked for again without end. */
  #forgetOldest(): void {
    const pictures = [...this.#kept].filter(([, picture]) => picture !== null);
    if (pictures.length <= MOST_KEPT_TILES) return;
    const shown = new Set([...this.#wanted.values()].flat().map((tile) => this.best(tile)?.picture));
    for (const [key, picture] of pictures.slice(0, -MOST_KEPT_TILES)) {
      if (!picture || shown.has(picture)) continue;
      picture.close();
      this.#kept.delete(key);
    }
  }
}
