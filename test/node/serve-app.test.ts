// The one handler behind both Electron's protocol and `skyrounds ui`.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { get, type IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { listenOnLoopback } from '../../solver/node/loopback-server.ts';
import { serveApp } from '../../solver/node/serve-app.ts';

const folder = await mkdtemp(join(tmpdir(), 'skyrounds-'));
await mkdir(join(folder, 'app'));
await writeFile(join(folder, 'app/index.html'), 'the page');
await writeFile(join(folder, 'private.txt'), 'private');
const serve = (request: Request) => serveApp(join(folder, 'app'), request);
const server = await listenOnLoopback(serve, 0);

afterAll(async () => {
  await server.close();
  await rm(folder, { recursive: true });
});

async function statusOf(path: string, host = new URL(server.url).host): Promise<number | undefined> {
  const [response]: IncomingMessage[] = await once(get(server.url, { path, headers: { host } }), 'response');
  return response.resume().statusCode;
}

it('serves the page isolated, under a policy that names no other origin', async () => {
  const response = await serve(new Request('skyrounds://app/'));
  expect(await response.text()).toBe('the page');
  expect(response.headers.get('Cross-Origin-Embedder-Policy')).toBe('require-corp');
  expect(response.headers.get('Content-Security-Policy')).toMatch(/^default-src 'none'/);
  expect(response.headers.get('Content-Security-Policy')).not.toMatch(/http|\*|'unsafe-eval'/);
});

it.each([
  '/../private.txt',
  '/%2e%2e/private.txt',
  '/..%2fprivate.txt',
  '/..\\private.txt',
  '/%00',
  '/missing.js',
])('does not serve %s', async (path) => {
  expect(await statusOf(path)).toBe(404);
});

it('answers only to loopback names, and only reads', async () => {
  expect([
    await statusOf('/'),
    await statusOf('/', 'localhost:1'),
    await statusOf('/', 'site.example'),
  ]).toEqual([200, 200, 403]);
  expect((await fetch(server.url, { method: 'POST' })).status).toBe(405);
});

it('skyrounds ui prints its address, and serves the built app there', async () => {
  const ui = spawn(process.execPath, ['dist/solver/cli/main.js', 'ui', '--port', '0', '--no-open']);
  onTestFinished(() => void ui.kill());
  const [url = ''] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String((await once(ui.stdout, 'data'))[0])) ?? [];
  expect(await (await fetch(url)).text()).toContain('<title>Skyrounds</title>');
});

it.each([
  [new URL(server.url).port, /another program is using it/],
  ['eighty', /The port cannot be eighty/],
])('skyrounds ui explains a port that it cannot have', (port, cause) => {
  const ui = spawnSync(process.execPath, ['dist/solver/cli/main.js', 'ui', '--port', port, '--no-open'], {
    encoding: 'utf8',
  });
  expect([ui.status, ui.stderr]).toEqual([2, expect.stringMatching(cause)]);
});
