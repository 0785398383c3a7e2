import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { InputError } from '../errors.ts';
import { listenOnLoopback, type Handler, type LoopbackServer } from '../node/loopback-server.ts';
import { serveApp } from '../node/serve-app.ts';
import { usualCacheFolder } from '../node/tile-cache.ts';
import { TileRoute } from '../node/tile-route.ts';

const APP_FOLDER = fileURLToPath(new URL('../../app', import.meta.url));
/** A browser keeps recent projects and unsaved work by address, so the port stays the same when it can. */
const USUAL_PORT = 4719;

interface UiOptions {
  port?: string;
  open: boolean;
  sample?: boolean;
}

async function listen(handler: Handler, port: string | undefined): Promise<LoopbackServer> {
  if (port === undefined)
    return listenOnLoopback(handler, USUAL_PORT).catch(() => listenOnLoopback(handler, 0));
  if (!/^\d+$/.test(port) || Number(port) > 65535) {
    throw new InputError(
      `The port cannot be ${port}.`,
      'Give a whole number up to 65535, or 0 for any free port.',
    );
  }
  return listenOnLoopback(handler, Number(port)).catch(({ code, message }: NodeJS.ErrnoException) => {
    const cause = code === 'EADDRINUSE' ? 'another program is using it' : message;
    throw new InputError(`Cannot listen on port ${port}: ${cause}.`, 'Give another with --port.');
  });
}

function openInBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };
  spawn(openers[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('No browser could be started. Open the address above in one.'))
    .unref();
}

async function runUi({ port, open, sample }: UiOptions): Promise<void> {
  if (!existsSync(join(APP_FOLDER, 'index.html'))) {
    throw new InputError('The app has not been built.', 'Run npm run build.');
  }
  const tiles = new TileRoute(usualCacheFolder());
  const server = await listen(
    (request) => (tiles.takes(request) ? tiles.serve(request) : serveApp(APP_FOLDER, request)),
    port,
  );
  const url = sample ? `${server.url}#sample` : server.url;
  console.log(`Skyrounds is at ${url}`);
  console.log('Press Ctrl+C to stop.');
  if (open) openInBrowser(url);
}

export function addUiCommand(program: Command): void {
  program
    .command('ui')
    .description('serve the app to a browser on this machine')
    .option('--port <number>', `the port on 127.0.0.1 (default: ${USUAL_PORT}, or any free one)`)
    .option('--no-open', 'print the address without opening a browser')
    .option('--sample', 'start on the sample building')
    .action(runUi);
}
