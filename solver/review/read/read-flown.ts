// Photos and logs to recordings. A file is known by what it holds, whatever its name. Files are only ever read.
import { InputError } from '../../errors.ts';
import type { Work } from '../../parallel/work.ts';
import { decodeText, excerpt } from '../../text/decode.ts';
import { MOST_FLOWN_FILES, type Flown, type FlownFile, type Recording } from '../recording.ts';
import { isCsvLog, readCsvLog } from './csv-log.ts';
import { isDataflash } from './dataflash-records.ts';
import { readDataflash } from './dataflash.ts';
import { readJpeg, type TaggedPhoto } from './jpeg.ts';
import { isTelemetryLog } from './mavlink-frames.ts';
import { isMrk, readMrk } from './mrk.ts';
import { tidy, Unreadable } from './tidy.ts';
import { readTelemetryLog } from './tlog.ts';
import { isUlog } from './ulog-topics.ts';
import { readUlog } from './ulog.ts';

/** A log is read whole. A photo may have any size, since only its header is read. */
export const MOST_LOG_BYTES = { binary: 1e9, text: 200e6 };

const HEAD_BYTES = 8192;
/** Enough to keep a disk busy. */
const FILES_AT_ONCE = 8;

const FOREIGN = 'It is not a JPEG, .MRK, .BIN, .tlog or .ulg, nor a CSV log from Airdata or Litchi.';
const DJI_RECORD =
  "It is DJI's own flight record, which is encrypted. Give the photos, or export it as CSV from Airdata.";

type LogReader = (name: string, bytes: Uint8Array) => Recording | Recording[];

function logReader(head: Uint8Array): { read: LogReader; mostBytes: number } | undefined {
  const { binary, text } = MOST_LOG_BYTES;
  if (isUlog(head)) return { read: readUlog, mostBytes: binary };
  if (isDataflash(head)) return { read: readDataflash, mostBytes: binary };
  const start = decodeText(head);
  if (isCsvLog(start)) return { read: (name, bytes) => readCsvLog(name, decodeText(bytes)), mostBytes: text };
  if (isMrk(start)) return { read: (name, bytes) => readMrk(name, decodeText(bytes)), mostBytes: text };
  return isTelemetryLog(head) ? { read: readTelemetryLog, mostBytes: binary } : undefined;
}

async function bytesOf(data: Blob): Promise<Uint8Array> {
  return new Uint8Array(await data.arrayBuffer());
}

async function readLog(path: string, data: Blob, head: Uint8Array): Promise<Recording[]> {
  const reader = logReader(head);
  if (!reader) throw new Unreadable(/FlightRecord.*\.txt$/i.test(path) ? DJI_RECORD : FOREIGN);
  if (data.size > reader.mostBytes)
    throw new Unreadable(
      `It has ${Math.round(data.size / 1e6)} MB, and such a log may have ${reader.mostBytes / 1e6} MB.`,
    );
  const recordings = [reader.read(path, await bytesOf(data))].flat().map(tidy);
  const flown = recordings.filter(({ track, photos }) => track.length + photos.length > 0);
  if (flown.length === 0)
    throw new Unreadable('It holds no position: it is damaged, or the aircraft had no fix.');
  return flown;
}

function reasonOf(error: unknown): string {
  if (error instanceof Unreadable) return error.message;
  // A card that is pulled out, or a file that may not be opened.
  if (error instanceof DOMException) return 'It could not be read from the disk.';
  throw error;
}

/** One recording for each camera. Cameras with no serial number are told apart by their folders. */
function recordingsOfPhotos(tagged: readonly (TaggedPhoto & { folder: string })[]): Recording[] {
  const cameras = new Map<string, (typeof tagged)[number][]>();
  for (const one of tagged) {
    const key = JSON.stringify([one.model, one.serialNumber || one.folder, one.clock]);
    cameras
      .set(key, cameras.get(key) ?? [])
      .get(key)
      ?.push(one);
  }
  return [...cameras.values()].map((own) => {
    const [{ folder, model, clock }] = own;
    const name = own.length === 1 ? (own[0].photo.name ?? '') : folder || `${excerpt(model)} photos`.trim();
    return tidy({
      name,
      source: 'jpeg',
      clock,
      track: [],
      photos: own.map(({ photo }) => photo),
      warnings: [],
    });
  });
}

/** A file that cannot be used is named in `skipped`, and the rest are still read. */
export async function readFlown(files: readonly FlownFile[], work: Work = {}): Promise<Flown> {
  if (files.length > MOST_FLOWN_FILES) {
    const cause = `There are ${files.length} files, and a review takes ${MOST_FLOWN_FILES}.`;
    throw new InputError(cause, 'Give the photos and logs of this site alone.');
  }
  const inOrder = files.toSorted((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }));
  const flown: Flown = { recordings: [], skipped: [] };
  const tagged: (TaggedPhoto & { folder: string })[] = [];
  for (let first = 0; first < inOrder.length; first += FILES_AT_ONCE) {
    work.signal?.throwIfAborted();
    work.onProgress?.({
      stage: 'model',
      fraction: first / inOrder.length,
    });
    const batch = inOrder.slice(first, first + FILES_AT_ONCE).map(async ({ path, data: given }) => {
      const data = given instanceof Uint8Array ? new Blob([given as Uint8Array<ArrayBuffer>]) : given;
      if (data.size === 0) throw new Unreadable('It is empty, or cannot be opened.');
      const head = await bytesOf(data.slice(0, HEAD_BYTES));
      const isJpeg = head[0] === 0xff && head[1] === 0xd8;
      // Logs are large, so they wait their turn.
      return isJpeg ? readJpeg(path.replace(/^.*\//, ''), data) : () => readLog(path, data, head);
    });
    for (const [index, outcome] of (await Promise.allSettled(batch)).entries()) {
      const { path } = inOrder[first + index];
      try {
        if (outcome.status === 'rejected') throw outcome.reason;
        if (typeof outcome.value === 'function') flown.recordings.push(...(await outcome.value()));
        else tagged.push({ ...outcome.value, folder: path.replace(/\/?[^/]*$/, '') });
      } catch (error) {
        flown.skipped.push({ name: path, reason: reasonOf(error) });
      }
    }
  }
  return { ...flown, recordings: [...flown.recordings, ...recordingsOfPhotos(tagged)] };
}
