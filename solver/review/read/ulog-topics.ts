// The topics of a PX4 .ulg log. The library decodes them. Its own reader gives up at the first damaged message, so
// the messages are walked here.
import { parseMessage, parseMessageDefinition, type MessageDefinition } from '@foxglove/ulog';

const MAGIC = [0x55, 0x4c, 0x6f, 0x67, 0x01, 0x12, 0x35];
const FILE_HEAD_BYTES = 16;
const HEAD_BYTES = 3;
const TYPES = new Set(Array.from('BFIMPQARDLCSO', (letter) => letter.charCodeAt(0)));
/** No topic that is read has a longer array, or a topic inside it. */
const MOST_ARRAY_LENGTH = 64;

export type Sample = Partial<Record<string, unknown>>;

export interface UlogTopics {
  /** The first instance of each topic, in the order of the file. */
  topics: Map<string, Sample[]>;
  skippedBytes: number;
}

export function isUlog(head: Uint8Array): boolean {
  return MAGIC.every((byte, index) => head[index] === byte);
}

function isPlain({ fields }: MessageDefinition): boolean {
  return fields.every(({ isComplex, arrayLength = 1 }) => !isComplex && arrayLength <= MOST_ARRAY_LENGTH);
}

export function ulogTopics(bytes: Uint8Array, wanted: readonly string[]): UlogTopics {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const topics = new Map(wanted.map((name): [string, Sample[]] => [name, []]));
  const definitions = new Map<string, MessageDefinition>();
  const subscriptions = new Map<number, MessageDefinition>();
  const text = (from: number, to: number): string => new TextDecoder().decode(bytes.subarray(from, to));
  const endOf = (at: number): number =>
    at + HEAD_BYTES <= bytes.length && TYPES.has(bytes[at + 2])
      ? at + HEAD_BYTES + view.getUint16(at, true)
      : Infinity;

  function take(type: string, from: number, to: number): void {
    if (type === 'F' && topics.has(text(from, Math.min(to, from + 100)).split(':')[0])) {
      const definition = parseMessageDefinition(text(from, to));
      if (definition && isPlain(definition)) definitions.set(definition.name, definition);
    } else if (type === 'A' && bytes[from] === 0) {
      const definition = definitions.get(text(from + 3, to));
      if (definition) subscriptions.set(view.getUint16(from + 1, true), definition);
    } else if (type === 'D') {
      const definition = subscriptions.get(view.getUint16(from, true));
      if (!definition) return;
      const data = new DataView(bytes.buffer, bytes.byteOffset + from + 2, to - from - 2);
      topics.get(definition.name)?.push(parseMessage(definition, definitions, data));
    }
  }

  /** A message has no mark of its own, so after damage it takes several in a row to find the thread again. */
  function startsMessages(start: number, count: number): boolean {
    let at = start;
    for (let found = 0; found < count && at !== bytes.length; found++) at = endOf(at);
    return at <= bytes.length;
  }

  let [skippedBytes, readTo] = [0, FILE_HEAD_BYTES];
  for (let at = FILE_HEAD_BYTES; at < bytes.length; at++) {
    if (!startsMessages(at, at === readTo ? 1 : 8)) continue;
    const end = endOf(at);
    // A damaged length would swallow sound messages.
    if (end - at > 1000 && !startsMessages(end, 2) && end + 1000 < bytes.length) continue;
    try {
      take(String.fromCharCode(bytes[at + 2]), at + HEAD_BYTES, end);
    } catch {
      // The library throws on a message that is shorter than its definition.
      continue;
    }
    skippedBytes += at - readTo;
    readTo = end;
    at = end - 1;
  }
  return { topics, skippedBytes };
}
