// A tile server on loopback, which stands in for every public one.
import { crc32 } from 'node:zlib';
import { zlibSync } from 'fflate';
import type { Tile } from '../../solver/map/tiles.ts';
import { listenOnLoopback } from '../../solver/node/loopback-server.ts';

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** A square picture. `colourAt` gets shares of its width and height, and gives red, green and blue. */
export function png(
  side: number,
  colourAt: (across: number, down: number) => number[],
): Uint8Array<ArrayBuffer> {
  const shares = Array.from({ length: side }, (_, pixel) => (pixel + 0.5) / side);
  const rows = shares.flatMap((down) => [0, ...shares.flatMap((across) => colourAt(across, down))]);
  const header = Buffer.from([0, 0, side >> 8, side & 255, 0, 0, side >> 8, side & 255, 8, 2, 0, 0, 0]);
  const chunks = [
    chunk('IHDR', header),
    chunk('IDAT', zlibSync(Uint8Array.from(rows))),
    chunk('IEND', new Uint8Array()),
  ];
  return new Uint8Array(Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), ...chunks]));
}

export type TileAnswer = (tile: Tile) => Response | Promise<Response>;

/** Serves each kind of tile under its own name. */
export async function startTileServer(kinds: Record<string, TileAnswer>) {
  const requests: Request[] = [];
  const server = await listenOnLoopback(async (request) => {
    requests.push(request);
    const [, kind, z, x, y] = new URL(request.url).pathname.split('/');
    return kinds[kind]({ z: Number(z), x: Number(x), y: Number(y) });
  }, 0);
  return { ...server, requests, address: (kind: string): string => `${server.url}${kind}/{z}/{x}/{y}` };
}
