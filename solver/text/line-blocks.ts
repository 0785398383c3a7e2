import { InputError } from '../errors.ts';
import { asciiCompatible } from './decode.ts';

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const BACKSLASH = 0x5c;
const SPACE = 0x20;
const MOST_LINE_BYTES = 64 * 2 ** 20;

/** Whole lines. The last byte always ends a line, so a parser needs no other test for the end. */
export interface LineBlock {
  bytes: Uint8Array;
  /** The file's own last line had no ending. */
  unterminated: boolean;
}

/** Just past the last line ending, from `from` on, that no backslash continues. 0 when there is none. */
function lastBreak(bytes: Uint8Array, from: number, length: number): number {
  for (let at = length - 2; at >= from; at--) {
    if (bytes[at] !== LINE_FEED && bytes[at] !== CARRIAGE_RETURN) continue;
    // What follows may be the rest of this ending.
    if (bytes[at + 1] === LINE_FEED || bytes[at + 1] === CARRIAGE_RETURN) continue;
    let last = at;
    while (last >= 0 && bytes[last] <= SPACE) last--;
    if (last < 0 || bytes[last] !== BACKSLASH) return at + 1;
    at = last;
  }
  return 0;
}

/** Cuts a text file of any size and encoding at line endings. Each block is valid until the next is asked for. */
export async function* lineBlocks(
  chunks: AsyncIterable<Uint8Array>,
  fileName: string,
): AsyncGenerator<LineBlock> {
  let buffer = new Uint8Array(1);
  let length = 0;
  for await (const chunk of asciiCompatible(chunks)) {
    if (length > MOST_LINE_BYTES) {
      throw new InputError(`${fileName} has a line of over 64 MB.`, 'Check that it is a text file.');
    }
    if (length + chunk.length >= buffer.length) {
      const larger = new Uint8Array(2 * (length + chunk.length) + 1);
      larger.set(buffer.subarray(0, length));
      buffer = larger;
    }
    buffer.set(chunk, length);
    const end = lastBreak(buffer, Math.max(0, length - 1), length + chunk.length);
    length += chunk.length;
    if (end === 0) continue;
    yield { bytes: buffer.subarray(0, end), unterminated: false };
    buffer.copyWithin(0, end, length);
    length -= end;
  }
  const unterminated = length > 0 && buffer[length - 1] > SPACE;
  buffer[length] = LINE_FEED;
  yield { bytes: buffer.subarray(0, length + 1), unterminated };
}
