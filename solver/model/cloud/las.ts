// LAS, and LAZ through laz-perf. COPC is LAZ with an index, which is not needed.
import { InputError } from '../../errors.ts';
import { concatenate } from '../../text/decode.ts';
import { IN_BROWSER } from '../formats/wasm.ts';
import { checkSize, MOST_BINARY_BYTES } from '../limits.ts';
import { cutShort, readHead, type CloudPart, type ReadContext } from '../reader.ts';
import type { SourceFile } from '../types.ts';
import { declaredByLas, LAS_HEADER_BYTES, parseLasHeader, viewOf, type LasHeader } from './las-header.ts';
import { isNoise, PointCloud } from './point-cloud.ts';

const FIRST_EXTENDED_FORMAT = 6;
const POINTS_PER_BATCH = 20_000;
/** The records before or after the points. More than this is waveforms. */
const MOST_RECORD_BYTES = 2 ** 24;

/** What is used of laz-perf, whose own types need Emscripten's. */
interface LazPerf {
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(at: number): void;
  LASZip: new () => {
    open(file: number, bytes: number): void;
    getPoint(record: number): void;
    delete(): void;
  };
}

/** Adds whole records, but for noise and points that are marked as deleted. */
function addRecords(cloud: PointCloud, bytes: Uint8Array, header: LasHeader): void {
  const { recordBytes, scale, offset } = header;
  const view = viewOf(bytes);
  const isExtended = header.pointFormat >= FIRST_EXTENDED_FORMAT;
  const withheldBit = isExtended ? 0x04 : 0x80;
  for (let at = 0; at + recordBytes <= bytes.length; at += recordBytes) {
    const pointClass = isExtended ? bytes[at + 16] : bytes[at + 15] & 0x1f;
    if (isNoise(pointClass) || bytes[at + 15] & withheldBit) continue;
    cloud.add(
      view.getInt32(at, true) * scale[0] + offset[0],
      view.getInt32(at + 4, true) * scale[1] + offset[1],
      view.getInt32(at + 8, true) * scale[2] + offset[2],
      pointClass,
    );
  }
}

/** Passes each chunk on with its place in the file, and returns the records that lie after the points. */
async function stream(
  file: SourceFile,
  { extendedAt }: LasHeader,
  take: (chunk: Uint8Array, at: number) => Promise<void>,
): Promise<Uint8Array> {
  const after: Uint8Array[] = [];
  let at = 0;
  for await (const chunk of file.chunks()) {
    await take(chunk, at);
    if (extendedAt > 0 && at < extendedAt + MOST_RECORD_BYTES)
      after.push(chunk.slice(Math.max(0, extendedAt - at)));
    at += chunk.length;
  }
  return concatenate(after);
}

function readPlain(
  file: SourceFile,
  header: LasHeader,
  cloud: PointCloud,
  { report }: ReadContext,
): Promise<Uint8Array> {
  const { pointsAt, pointCount, recordBytes } = header;
  const end = pointsAt + pointCount * recordBytes;
  let begun = new Uint8Array(0);
  return stream(file, header, (chunk, at) => {
    const records = concatenate([begun, chunk.subarray(Math.max(0, pointsAt - at), Math.max(0, end - at))]);
    addRecords(cloud, records, header);
    begun = records.slice(records.length - (records.length % recordBytes));
    return report(at / file.sizeBytes);
  });
}

/** Under Node an instance is never collected, so one serves all files. */
let shared: Promise<LazPerf> | undefined;

async function loadLazPerf(): Promise<LazPerf> {
  const { createLazPerf } = (await import('laz-perf')) as {
    createLazPerf(options: object): Promise<LazPerf>;
  };
  const locateFile = (): string => new URL('laz-perf/lib/web/laz-perf.wasm', import.meta.url).href;
  return createLazPerf({ printErr: () => undefined, ...(IN_BROWSER && { locateFile }) });
}

/** The library reports a fault by throwing a number or a string, and is of no use afterwards. */
function unpacking(fileName: string, step: () => void): void {
  try {
    step();
  } catch {
    shared = undefined;
    throw new InputError(
      `${fileName} is damaged or cut short, or is packed in a way that is not read, as with waveforms.`,
      'Copy it again, or export it as LAS.',
    );
  }
}

async function readPacked(
  file: SourceFile,
  header: LasHeader,
  cloud: PointCloud,
  context: ReadContext,
): Promise<Uint8Array> {
  const { pointsAt, pointCount, recordBytes } = header;
  checkSize(file.name, file.sizeBytes, MOST_BINARY_BYTES);
  const loading = (shared ??= loadLazPerf());
  const library = await loading;
  const { _malloc: allocate, _free: free } = library;
  const batchPoints = Math.min(POINTS_PER_BATCH, pointCount);
  const [packed, batch] = [allocate(file.sizeBytes), allocate(batchPoints * recordBytes)];
  const unpacker = new library.LASZip();
  try {
    if (packed === 0 || batch === 0)
      throw new InputError(`There is not enough memory to unpack ${file.name}.`, 'Crop it to the site.');
    const after = await stream(file, header, (chunk, at) => {
      library.HEAPU8.set(chunk, packed + at);
      return context.pause();
    });
    if (viewOf(library.HEAPU8).getBigInt64(packed + pointsAt, true) >= file.sizeBytes) {
      throw cutShort(file.name, 'its table of chunks is missing');
    }
    unpacking(file.name, () => unpacker.open(packed, file.sizeBytes));
    for (let done = 0; done < pointCount; done += batchPoints) {
      await context.report(done / pointCount);
      const end = batch + Math.min(batchPoints, pointCount - done) * recordBytes;
      unpacking(file.name, () => {
        for (let record = batch; record < end; record += recordBytes) unpacker.getPoint(record);
      });
      addRecords(cloud, library.HEAPU8.subarray(batch, end), header);
    }
    return after;
  } finally {
    if (shared === loading) {
      unpacker.delete();
      free(packed);
      free(batch);
    }
  }
}

export async function readLas(file: SourceFile, context: ReadContext): Promise<CloudPart> {
  const header = parseLasHeader(await readHead(file, LAS_HEADER_BYTES), file.name, file.sizeBytes);
  if (header.pointCount === 0) throw new InputError(`${file.name} holds no points.`, 'Export it again.');
  const before = await readHead(file, Math.min(header.pointsAt, MOST_RECORD_BYTES));
  const cloud = new PointCloud();
  const after = await (header.isCompressed ? readPacked : readPlain)(file, header, cloud, context);
  return { cloud, declared: await declaredByLas(header, before, after, file.name), warnings: [] };
}
