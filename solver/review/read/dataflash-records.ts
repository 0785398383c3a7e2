// The records of an ArduPilot .BIN log. The log describes its own records, so columns are found by name.

const LEAD = [0xa3, 0x95];
const HEAD_BYTES = 3;
const FORMAT_TYPE = 128;
const FORMAT_BYTES = 89;

type ReadNumber = (view: DataView, at: number) => number;

/** Each letter's size, and for a number, how to read it. */
const LETTERS: Partial<Record<string, [bytes: number, read?: ReadNumber]>> = {
  b: [1, (view, at) => view.getInt8(at)],
  B: [1, (view, at) => view.getUint8(at)],
  M: [1, (view, at) => view.getUint8(at)],
  h: [2, (view, at) => view.getInt16(at, true)],
  H: [2, (view, at) => view.getUint16(at, true)],
  i: [4, (view, at) => view.getInt32(at, true)],
  I: [4, (view, at) => view.getUint32(at, true)],
  q: [8, (view, at) => Number(view.getBigInt64(at, true))],
  Q: [8, (view, at) => Number(view.getBigUint64(at, true))],
  f: [4, (view, at) => view.getFloat32(at, true)],
  d: [8, (view, at) => view.getFloat64(at, true)],
  c: [2, (view, at) => view.getInt16(at, true) / 100],
  C: [2, (view, at) => view.getUint16(at, true) / 100],
  e: [4, (view, at) => view.getInt32(at, true) / 100],
  E: [4, (view, at) => view.getUint32(at, true) / 100],
  L: [4, (view, at) => view.getInt32(at, true) / 1e7],
  g: [2],
  n: [4],
  N: [16],
  Z: [64],
  a: [64],
};

interface Format {
  name: string;
  bytes: number;
  columns: { name: string; at: number; read: ReadNumber }[];
}

export type DataflashRecord = Partial<Record<string, number>>;

export interface DataflashRecords {
  /** By the name of their type, in the order of the file. */
  records: Map<string, DataflashRecord[]>;
  skippedBytes: number;
}

/** A log begins with formats, though its first bytes may be lost. */
export function isDataflash(head: Uint8Array): boolean {
  const isFormatAt = (at: number): boolean => startsRecord(head, at) && head[at + 2] === FORMAT_TYPE;
  return head.some((_, at) => isFormatAt(at) && startsRecord(head, at + FORMAT_BYTES));
}

function startsRecord(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === LEAD[0] && bytes[at + 1] === LEAD[1];
}

/** Undefined for a format whose letters do not add up to its length. */
function formatOf(record: Uint8Array): Format | undefined {
  const text = (from: number, to: number): string =>
    String.fromCharCode(...record.subarray(from, to)).split('\0')[0];
  const format: Format = { name: text(5, 9), bytes: record[4], columns: [] };
  const names = text(25, FORMAT_BYTES).split(',');
  let at = HEAD_BYTES;
  for (const [column, letter] of text(9, 25).split('').entries()) {
    const [bytes, read] = LETTERS[letter] ?? [];
    // A later firmware's letter hides the columns after it, but the record can still be stepped over.
    if (bytes === undefined) return at <= format.bytes ? format : undefined;
    if (read) format.columns.push({ name: names[column], at, read });
    at += bytes;
  }
  return at === format.bytes ? format : undefined;
}

/** Reads the records of the `wanted` types. After damage it takes up again at the next whole record. */
export function dataflashRecords(bytes: Uint8Array, wanted: readonly string[]): DataflashRecords {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const formats = new Map<number, Format>([[FORMAT_TYPE, { name: 'FMT', bytes: FORMAT_BYTES, columns: [] }]]);
  const records = new Map(wanted.map((name): [string, DataflashRecord[]] => [name, []]));
  // Flash that was never written is all zeros or all ones.
  const isBlank = (at: number): boolean =>
    bytes[at] === bytes[at + 1] && (bytes[at] === 0 || bytes[at] === 0xff);
  let [skippedBytes, readTo] = [0, 0];
  for (let at = 0; at + HEAD_BYTES <= bytes.length;) {
    const format = startsRecord(bytes, at) ? formats.get(bytes[at + 2]) : undefined;
    const end = at + (format?.bytes ?? Infinity);
    if (
      !format ||
      end > bytes.length ||
      !(end + 2 > bytes.length || startsRecord(bytes, end) || isBlank(end))
    ) {
      at++;
      continue;
    }
    if (bytes[at + 2] === FORMAT_TYPE) {
      const described = formatOf(bytes.subarray(at, end));
      if (described && !formats.has(bytes[at + 3])) formats.set(bytes[at + 3], described);
    }
    const start = at;
    records
      .get(format.name)
      ?.push(
        Object.fromEntries(
          format.columns.map((column) => [column.name, column.read(view, start + column.at)]),
        ),
      );
    skippedBytes += at - readTo;
    at = readTo = end;
  }
  return { records, skippedBytes };
}
