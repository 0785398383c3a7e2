// The frames of a telemetry log: each is 8 bytes of big-endian microseconds, and one MAVLink 1 or 2 frame.

const STAMP_BYTES = 8;
const MAGIC = { one: 0xfe, two: 0xfd };
const CHECKSUM_BYTES = 2;
const SIGNATURE_BYTES = 13;
/** The first 32 bits of a stamp before the year 2100. */
const MOST_STAMP_HIGH_WORD = 955_000;

/** The id of each message that is read, and the byte that its definition adds to its checksum. */
const MESSAGES = {
  systemTime: [2, 137],
  attitude: [30, 39],
  globalPosition: [33, 104],
  mountStatus: [158, 134],
  cameraFeedback: [180, 52],
  imageCaptured: [263, 133],
  mountOrientation: [265, 26],
  gimbalAttitude: [285, 137],
} as const;

/** More than the fields that are read of any message. */
const PAYLOAD_BYTES = 64;

export interface Frame {
  message: keyof typeof MESSAGES;
  /** Seconds since 1970, by the ground station's clock. */
  stamp: number;
  system: number;
  /** With the zeros that MAVLink 2 drops from the end. */
  payload: DataView;
}

const BY_ID = new Map<number, { message: Frame['message']; extra: number }>(
  Object.entries(MESSAGES).map(([message, [id, extra]]) => [
    id,
    { message: message as Frame['message'], extra },
  ]),
);

/** CRC-16/MCRF4XX. */
export function mavlinkChecksum(bytes: Iterable<number>): number {
  let sum = 0xffff;
  for (const byte of bytes) {
    let mixed = (byte ^ sum) & 0xff;
    mixed = (mixed ^ (mixed << 4)) & 0xff;
    sum = (sum >> 8) ^ (mixed << 8) ^ (mixed << 3) ^ (mixed >> 4);
  }
  return sum;
}

/** Where the record that starts at `at` ends; undefined if none starts there. */
function recordEnd(bytes: Uint8Array, at: number): number | undefined {
  const start = at + STAMP_BYTES;
  const isStamp =
    bytes[at] === 0 && ((bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) < MOST_STAMP_HIGH_WORD;
  if (!isStamp || start + 2 >= bytes.length) return undefined;
  if (bytes[start] === MAGIC.one) return start + 6 + bytes[start + 1] + CHECKSUM_BYTES;
  if (bytes[start] !== MAGIC.two) return undefined;
  return start + 10 + bytes[start + 1] + CHECKSUM_BYTES + (bytes[start + 2] & 1) * SIGNATURE_BYTES;
}

/** Three records in a row are no accident. */
export function isTelemetryLog(head: Uint8Array): boolean {
  const after = (at: number | undefined): number | undefined => (at === undefined ? at : recordEnd(head, at));
  return head.some((_, at) => after(after(after(at))) !== undefined);
}

/** Calls `take` for each sound frame of a message that is read. After damage it takes up again at the next record. */
export function readFrames(bytes: Uint8Array, take: (frame: Frame) => void): { skippedBytes: number } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let [skippedBytes, readTo] = [0, 0];
  for (let at = 0; at < bytes.length; at++) {
    const end = recordEnd(bytes, at);
    if (end === undefined || end > bytes.length) continue;
    const start = at + STAMP_BYTES;
    const isTwo = bytes[start] === MAGIC.two;
    const payloadAt = start + (isTwo ? 10 : 6);
    const payloadEnd = payloadAt + bytes[start + 1];
    const known = BY_ID.get(isTwo ? view.getUint32(start + 6, true) >>> 8 : bytes[start + 5]);
    // Other messages cannot be checked without their definitions, so they are known by the record that follows.
    const isSound = known
      ? mavlinkChecksum([...bytes.subarray(start + 1, payloadEnd), known.extra]) ===
        view.getUint16(payloadEnd, true)
      : end + STAMP_BYTES + 2 >= bytes.length || recordEnd(bytes, end) !== undefined;
    if (!isSound) continue;
    if (known) {
      const payload = new Uint8Array(PAYLOAD_BYTES);
      payload.set(bytes.subarray(payloadAt, Math.min(payloadEnd, payloadAt + PAYLOAD_BYTES)));
      const stamp = Number(view.getBigUint64(at)) / 1e6;
      take({
        message: known.message,
        stamp,
        system: bytes[start + (isTwo ? 5 : 3)],
        payload: new DataView(payload.buffer),
      });
    }
    skippedBytes += at - readTo;
    readTo = end;
    at = end - 1;
  }
  return { skippedBytes };
}
