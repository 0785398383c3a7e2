import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeEach, expect, it } from 'vitest';
import { SOURCE_HEADER } from '../../solver/map/tile-sources.ts';
import { lifeMs } from '../../solver/node/tile-cache.ts';
import { TileRoute } from '../../solver/node/tile-route.ts';
import { png, startTileServer } from './tile-server.ts';

const PICTURE = png(2, () => [0, 200, 0]);
const other = await startTileServer({ good: () => new Response(PICTURE) });
const server = await startTileServer({
  good: () => new Response(PICTURE, { headers: { 'Set-Cookie': 'a=b' } }),
  unkept: () => new Response(PICTURE, { headers: { 'Cache-Control': 'no-store' } }),
  moved: () => new Response(null, { status: 302, headers: { Location: '/good/1/0/0' } }),
  away: () => new Response(null, { status: 302, headers: { Location: `${other.url}good/1/0/0` } }),
  missing: () => new Response('no', { status: 404 }),
  busy: () => new Response('later', { status: 429 }),
  page: () => new Response('<html>', { headers: { 'Content-Type': 'image/png' } }),
  huge: () => new Response(new Uint8Array(5e6)),
  silent: () => new Promise(() => undefined),
});
const folder = await mkdtemp(join(tmpdir(), 'skyrounds-tiles-'));
const route = new TileRoute(folder);

const ask = (path: string, init?: RequestInit, by = route): Promise<Response> =>
  by.serve(new Request(`skyrounds://app/tiles/${path}`, init));

async function open(address: string, by = route): Promise<string> {
  const headers = { [SOURCE_HEADER]: encodeURIComponent(address) };
  return (await ask('', { method: 'POST', headers }, by)).json() as Promise<string>;
}

const tileOf = async (kind: string, by = route): Promise<Response> =>
  ask(`${await open(server.address(kind), by)}/2/1/3`, undefined, by);

beforeEach(() => void server.requests.splice(0));
afterAll(() => Promise.all([server.close(), other.close(), rm(folder, { recursive: true })]));

it('names the app, passes on the picture alone, and keeps it for the next run', async () => {
  const response = await tileOf('good');
  expect(new Uint8Array(await response.arrayBuffer())).toEqual(PICTURE);
  expect(response.headers.has('Set-Cookie')).toBe(false);
  expect((await tileOf('good', new TileRoute(folder))).status).toBe(200);

  expect(server.requests.map(({ url }) => url)).toEqual([`${server.url}good/2/1/3`]);
  const [{ headers }] = server.requests;
  expect(headers.get('User-Agent')).toMatch(/^Skyrounds/);
  expect([headers.get('Cache-Control'), headers.get('Pragma')]).toEqual([null, null]);
});

it('keeps a tile as long as its server says, or else a week', async () => {
  await tileOf('unkept');
  await tileOf('unkept');
  expect(server.requests).toHaveLength(2);
  expect(lifeMs(new Headers({ 'Cache-Control': 'public, max-age=100', Age: '40' }))).toBe(60_000);
  expect(lifeMs(new Headers({ Expires: 'soon' }))).toBe(0);
  expect(lifeMs(new Headers())).toBe(7 * 86_400_000);
});

it('asks for nothing but a tile of an open source', async () => {
  const token = await open(server.address('unkept'));
  for (const path of [
    'guess/2/1/3',
    `${token}/2/4/0`,
    `${token}/2/1/3/4`,
    `${token}/2/1/x`,
    `${token}/25/0/0`,
  ])
    expect((await ask(path)).status).toBe(404);
  expect((await ask(`${token}/2/1/3`, { headers: { 'Sec-Fetch-Site': 'cross-site' } })).status).toBe(403);
  for (const method of ['POST', 'OPTIONS']) expect((await ask('', { method })).status).toBe(405);
  await ask(token, { method: 'DELETE' });
  expect((await ask(`${token}/2/1/3`)).status).toBe(404);
  expect(server.requests).toEqual([]);
});

it('follows a redirect on the same server only', async () => {
  expect((await tileOf('moved')).status).toBe(200);
  expect(await (await tileOf('away')).text()).toContain('sends the request on');
  expect(other.requests).toEqual([]);
});

it('names what is wrong with a source', async () => {
  expect((await tileOf('missing')).status).toBe(204);
  expect(await (await tileOf('busy')).text()).toContain('status 429');
  expect(await (await tileOf('page')).text()).toContain('not a picture');
  expect(await (await tileOf('huge')).text()).toContain('over 4 MB');
  expect(await (await tileOf('silent', new TileRoute(folder, 50))).text()).toContain('did not answer');
});
