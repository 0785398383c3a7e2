// Passes tiles to the app's page, which may reach no other server. `skyrounds ui` and the desktop shell share it.
import { randomUUID } from 'node:crypto';
import { describeFailure } from '../failure.ts';
import { checkedAddress, pictureType, SOURCE_HEADER, TILES_PATH, tileUrl } from '../map/tile-sources.ts';
import { isTile } from '../map/tiles.ts';
import { fetchTile } from './fetch-tile.ts';
import { APP_HEADERS, refusal } from './serve-app.ts';
import { TileCache } from './tile-cache.ts';

const PATIENCE_MS = 15_000;
/** A window that is closed cannot close its sources, so the oldest are dropped. */
const MOST_OPEN_SOURCES = 16;

const noContent = (): Response => new Response(null, { status: 204, headers: APP_HEADERS });

/**
 * Under TILES_PATH, a POST opens the source that its SOURCE_HEADER names, and answers with a token. GET TOKEN/Z/X/Y is
 * a tile of that source, and DELETE TOKEN closes it.
 *
 * This is no proxy: a request for a tile holds three numbers and no address, and only pictures come back. Another site's
 * page can neither send the header, which needs a preflight that is refused, nor guess a token.
 */
export class TileRoute {
  readonly #addresses = new Map<string, string>();
  readonly #cache: TileCache;
  readonly #patienceMs: number;
  #pruned: Promise<void> | undefined;

  constructor(cacheFolder: string, patienceMs = PATIENCE_MS) {
    this.#cache = new TileCache(cacheFolder);
    this.#patienceMs = patienceMs;
  }

  takes(request: Request): boolean {
    return new URL(request.url).pathname.startsWith(TILES_PATH);
  }

  async serve(request: Request): Promise<Response> {
    const { method, headers } = request;
    if ((headers.get('Sec-Fetch-Site') ?? 'same-origin') !== 'same-origin')
      return refusal(403, "Served to the app's own page only");
    const [token, ...numbers] = new URL(request.url).pathname.slice(TILES_PATH.length).split('/');
    const wanted = headers.get(SOURCE_HEADER);
    try {
      if (method === 'POST' && wanted !== null) return this.#open(decodeURIComponent(wanted));
      if (method === 'GET') return await this.#serveTile(token, numbers);
      if (method !== 'DELETE') return refusal(405, 'Method not allowed');
      this.#addresses.delete(token);
      return noContent();
    } catch (error) {
      return Response.json(describeFailure(error), { status: 422, headers: APP_HEADERS });
    }
  }

  #open(address: string): Response {
    const token = randomUUID();
    this.#addresses.set(token, checkedAddress(address));
    for (const old of [...this.#addresses.keys()].slice(0, -MOST_OPEN_SOURCES)) this.#addresses.delete(old);
    this.#pruned ??= this.#cache.prune();
    return Response.json(token, { headers: APP_HEADERS });
  }

  async #serveTile(token: string, numbers: string[]): Promise<Response> {
    const address = this.#addresses.get(token);
    const [z, x, y] = numbers.map((text) => (/^\d+$/.test(text) ? Number(text) : NaN));
    if (!address || numbers.length !== 3 || !isTile({ z, x, y })) return refusal(404, 'Not found');

    const url = tileUrl(address, { z, x, y });
    await this.#pruned;
    let bytes = await this.#cache.read(url);
    if (!bytes) {
      const fetched = await fetchTile(new URL(url), this.#patienceMs);
      bytes = fetched.bytes;
      await this.#cache.write(url, bytes, fetched.keepMs);
    }
    const type = pictureType(bytes);
    return type
      ? new Response(new Uint8Array(bytes), { headers: { ...APP_HEADERS, 'Content-Type': type } })
      : noContent();
  }
}
