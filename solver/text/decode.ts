// The one place where the bytes of a user's file become text.

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

/** UTF-32 comes first, because its little-endian mark begins like that of UTF-16. */
const BYTE_ORDER_MARKS: [Encoding, number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
];

const SNIFFED_BYTES = 512;

/** With no mark, UTF-16 shows by the zero that goes with each ASCII character. */
function sniff(head: Uint8Array): { encoding: Encoding; markLength: number } {
  for (const [encoding, mark] of BYTE_ORDER_MARKS) {
    if (mark.every((byte, index) => head[index] === byte)) return { encoding, markLength: mark.length };
  }
  const pairs = Math.min(head.length, SNIFFED_BYTES) >> 1;
  let littleEndian = 0;
  let bigEndian = 0;
  for (let pair = 0; pair < pairs; pair++) {
    const [first, second] = [head[2 * pair], head[2 * pair + 1]];
    if (first !== 0 && second === 0) littleEndian++;
    if (first === 0 && second !== 0) bigEndian++;
  }
  if (littleEndian > 0.6 * pairs) return { encoding: 'utf-16le', markLength: 0 };
  return { encoding: bigEndian > 0.6 * pairs ? 'utf-16be' : 'utf-8', markLength: 0 };
}

/** Decodes a file piece by piece. TextDecoder has no UTF-32. */
function streamDecoder(encoding: Encoding): (bytes: Uint8Array) => string {
  if (encoding !== 'utf-32le' && encoding !== 'utf-32be') {
    const decoder = new TextDecoder(encoding);
    return (bytes) => decoder.decode(bytes, { stream: true });
  }
  const unit = new DataView(new ArrayBuffer(4));
  let filled = 0;
  return (bytes) => {
    let text = '';
    for (const byte of bytes) {
      unit.setUint8(filled, byte);
      filled = (filled + 1) % 4;
      if (filled > 0) continue;
      const codePoint = unit.getUint32(0, encoding === 'utf-32le');
      text += String.fromCodePoint(codePoint <= 0x10ffff ? codePoint : 0xfffd);
    }
    return text;
  };
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/**
 * Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. Anything else is taken for Windows-1252:
 * in another code page only the accents of names come out wrong, never a number or a keyword.
 */
export function decodeText(bytes: Uint8Array): string {
  const { encoding, markLength } = sniff(bytes);
  const body = bytes.subarray(markLength);
  if (encoding !== 'utf-8') return streamDecoder(encoding)(body);
  // Some Node releases take this label for Latin-1, unless they are streaming.
  return asUtf8(body) ?? new TextDecoder('windows-1252').decode(body, { stream: true });
}

/** Western words never have so many accents in a row, nor the pairs of bytes that make a letter of UTF-8. */
const NOT_WESTERN = /[\x80-\xff]{4}|[\xc2-\xc5][\x80-\xbf]|\xe2\x80/;

/** The first line that `decodeText` would plainly garble by taking it for Windows-1252, if there is one. */
export function garbledLine(bytes: Uint8Array): number | undefined {
  if (sniff(bytes).encoding !== 'utf-8' || asUtf8(bytes) !== undefined) return undefined;
  const byteText = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  const offset = byteText.search(NOT_WESTERN);
  return offset < 0 ? undefined : splitLines(byteText.slice(0, offset)).length;
}

export function concatenate(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let filled = 0;
  for (const piece of pieces) {
    whole.set(piece, filled);
    filled += piece.length;
  }
  return whole;
}

async function* withFullHead(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array(0);
  for await (const chunk of chunks) {
    if (!head) {
      yield chunk;
      continue;
    }
    head = head.length === 0 && chunk.length >= SNIFFED_BYTES ? chunk : concatenate([head, chunk]);
    if (head.length < SNIFFED_BYTES) continue;
    yield head;
    head = undefined;
  }
  if (head) yield head;
}

/** The file without its byte-order mark, and with one byte for each ASCII character, for parsers of bytes. */
export async function* asciiCompatible(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  let convert: ((bytes: Uint8Array) => Uint8Array) | undefined;
  for await (const chunk of withFullHead(chunks)) {
    if (convert) {
      yield convert(chunk);
      continue;
    }
    const { encoding, markLength } = sniff(chunk);
    const decode = streamDecoder(encoding);
    convert = encoding === 'utf-8' ? (bytes) => bytes : (bytes) => encoder.encode(decode(bytes));
    yield convert(chunk.subarray(markLength));
  }
}

export function splitLines(text: string): string[] {
  return text.split(/\r*\n|\r/);
}

/** A user's text, made short and safe to print on a terminal. */
export function excerpt(text: string, mostCharacters = 60): string {
  const plain = text.replace(/[\p{Cc}\p{Cf}]+/gu, ' ').trim();
  return plain.length > mostCharacters ? `${plain.slice(0, mostCharacters)}…` : plain;
}
