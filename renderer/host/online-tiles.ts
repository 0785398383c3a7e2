// The page's end of the tile route, which `skyrounds ui` and the desktop shell both serve.
import { InputError } from '../../solver/errors.ts';
import { errorOf } from '../../solver/failure.ts';
import { SOURCE_HEADER, TILES_PATH } from '../../solver/map/tile-sources.ts';
import { tileKey } from '../../solver/map/tiles.ts';
import type { OnlineTiles } from './host.ts';

async function ask(path: string, init: RequestInit): Promise<Response> {
  const response = await fetch(TILES_PATH + path, init).catch(() => init.signal?.throwIfAborted());
  if (response && response.status === 422) throw errorOf(await response.json());
  if (response && response.ok) return response;
  throw new InputError(
    "Skyrounds' own server has stopped, or has been restarted.",
    'See that it runs, and try again.',
  );
}

export async function openTiles(address: string): Promise<OnlineTiles> {
  const opened = await ask('', { method: 'POST', headers: { [SOURCE_HEADER]: encodeURIComponent(address) } });
  const token: string = await opened.json();
  return {
    async read(tile, signal) {
      const response = await ask(`${token}/${tileKey(tile)}`, { signal });
      return response.status === 204 ? undefined : response.blob();
    },
    // A server that has stopped holds no source open.
    close: () => void ask(token, { method: 'DELETE' }).catch(() => undefined),
  };
}
