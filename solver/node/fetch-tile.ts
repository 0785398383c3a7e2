// The only request that Skyrounds makes to the network.
import { InputError } from '../errors.ts';
import { pictureType } from '../map/tile-sources.ts';
import { lifeMs } from './tile-cache.ts';

/** OpenStreetMap asks that an app name itself. */
const USER_AGENT = 'Skyrounds (desktop drone mission planner)';
const MOST_TILE_BYTES = 4e6;
const MOST_REDIRECTS = 3;
const NO_SUCH_TILE = [204, 404];
const REDIRECTS = [301, 302, 303, 307, 308];
const CHECK_ADDRESS = 'Check the address, or choose another source.';
const TRY_LATER = 'Try again later, or choose another source.';

/** Redirects are followed only on the server that was chosen. */
async function ask(url: URL, signal: AbortSignal, redirects = 0): Promise<Response> {
  const headers = { 'User-Agent': USER_AGENT, Accept: 'image/png, image/jpeg, image/webp' };
  const response = await fetch(url, { headers, signal, redirect: 'manual' });
  if (!REDIRECTS.includes(response.status)) return response;
  await response.body?.cancel();
  const next = new URL(response.headers.get('Location') ?? '', url);
  if (next.origin === url.origin && redirects < MOST_REDIRECTS) return ask(next, signal, redirects + 1);
  throw new InputError(
    `${url.host} sends the request on to ${next.origin}.`,
    'If you trust that server, give its address.',
  );
}

async function bodyOf(response: Response, server: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > MOST_TILE_BYTES)
      throw new InputError(`${server} sent a tile of over ${MOST_TILE_BYTES / 1e6} MB.`, CHECK_ADDRESS);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The bytes are a picture's, or none for a tile that the source lacks. Anything else is an InputError. */
export async function fetchTile(
  url: URL,
  patienceMs: number,
): Promise<{ bytes: Uint8Array; keepMs: number }> {
  const signal = AbortSignal.timeout(patienceMs);
  try {
    const response = await ask(url, signal);
    const { status, headers } = response;
    if (status !== 200) {
      await response.body?.cancel();
      // A source may gain the tile, so its lack is kept for an hour at most.
      if (NO_SUCH_TILE.includes(status))
        return { bytes: new Uint8Array(), keepMs: Math.min(lifeMs(headers), 3.6e6) };
      const isPassing = status === 429 || status >= 500;
      throw new InputError(
        `${url.host} refused the request, with status ${status}.`,
        isPassing ? TRY_LATER : CHECK_ADDRESS,
      );
    }
    const bytes = await bodyOf(response, url.host);
    if (pictureType(bytes)) return { bytes, keepMs: lifeMs(headers) };
    throw new InputError(`${url.host} sent something that is not a picture.`, CHECK_ADDRESS);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (signal.aborted)
      throw new InputError(`${url.host} did not answer within ${patienceMs / 1000} s.`, TRY_LATER);
    throw new InputError(
      `${url.host} cannot be reached.`,
      'Check the connection and the address, or open a map file.',
    );
  }
}
