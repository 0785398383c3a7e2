// Serves the built app to Electron and to `skyrounds ui` alike, so the page that is tested is the page that ships.
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

const CONTENT_TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

/** Names no other origin, so the page can neither load from the network nor send to it. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  // glpk.js starts its solver from a blob.
  "worker-src 'self' blob:",
  // Mantine writes its theme into a style element.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' blob: data:",
  "font-src 'self'",
  "connect-src 'self' blob: data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const APP_HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  // These two isolate the page, which lets its workers share the mesh's memory.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-cache',
};

/** The build names its files plainly. No part of a path may begin with a dot, so none leads out of the folder. */
const BUILT_FILE = /^(\/[\w-][\w.-]*)+$/;

export function refusal(status: number, reason: string): Response {
  return new Response(reason, { status, headers: { ...APP_HEADERS, 'Content-Type': 'text/plain' } });
}

export async function serveApp(appFolder: string, request: Request): Promise<Response> {
  if (request.method !== 'GET' && request.method !== 'HEAD') return refusal(405, 'Method not allowed');
  const { pathname } = new URL(request.url);
  const path = pathname === '/' ? '/index.html' : pathname;
  const content = BUILT_FILE.test(path) && (await readFile(join(appFolder, path)).catch(() => undefined));
  if (!content) return refusal(404, 'Not found');

  const headers = {
    ...APP_HEADERS,
    'Content-Type': CONTENT_TYPES[extname(path)] ?? 'application/octet-stream',
  };
  return new Response(request.method === 'HEAD' ? null : content, { headers });
}
