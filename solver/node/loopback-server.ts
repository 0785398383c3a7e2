import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { refusal } from './serve-app.ts';

const LOOPBACK = '127.0.0.1';
/** Any other name is a web site that has pointed its own domain at this machine. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

export type Handler = (request: Request) => Promise<Response>;

export interface LoopbackServer {
  url: string;
  close(): Promise<void>;
}

async function answer(handler: Handler, { headers, method, url }: IncomingMessage): Promise<Response> {
  if (!LOOPBACK_HOST.test(headers.host ?? '')) return refusal(403, 'Served to this machine only');
  const given = Object.entries(headers).map(([name, value]): [string, string] => [name, String(value)]);
  return handler(new Request(`http://${headers.host}${url}`, { method, headers: given }));
}

/** Port 0 takes any free one. Rejects with the system's error when the port cannot be had. */
export async function listenOnLoopback(handler: Handler, port: number): Promise<LoopbackServer> {
  const server = createServer(async (incoming, outgoing) => {
    const response = await answer(handler, incoming).catch(() => refusal(400, 'Bad request'));
    outgoing.writeHead(response.status, Object.fromEntries(response.headers));
    outgoing.end(new Uint8Array(await response.arrayBuffer()));
  });
  await once(server.listen(port, LOOPBACK), 'listening');
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
    },
  };
}
