// Finds a JPEG's EXIF and XMP segments, and never reads its picture.
import { concatenate } from '../../text/decode.ts';
import { Unreadable } from './tidy.ts';

/** The largest segment and a little more, so that one read nearly always finds both. */
const WINDOW_BYTES = 80_000;
/** Thermal cameras put their raw data in a few dozen segments. */
const MOST_SEGMENTS = 1000;
const MARKER = { app1: 0xe1, startOfScan: 0xda, endOfImage: 0xd9, fill: 0xff };
const EXIF_MARK = 'Exif\0';
const XMP_MARK = 'http://ns.adobe.com/xap/1.0/\0';

export interface JpegHeaders {
  /** A JPEG that holds the EXIF segment alone. */
  exif?: Uint8Array<ArrayBuffer>;
  xmp?: string;
}

export async function jpegHeaders(data: Blob): Promise<JpegHeaders> {
  let window = { start: 0, bytes: new Uint8Array(0) };
  async function bytesAt(start: number, length: number): Promise<Uint8Array> {
    if (start + length > window.start + window.bytes.length) {
      const end = Math.min(data.size, start + WINDOW_BYTES);
      window = {
        start,
        bytes: new Uint8Array(start < end ? await data.slice(start, end).arrayBuffer() : []),
      };
    }
    return window.bytes.subarray(start - window.start, start - window.start + length);
  }

  const headers: JpegHeaders = {};
  const text = new TextDecoder();
  for (let at = 2, segments = 0; segments < MOST_SEGMENTS && !(headers.exif && headers.xmp); segments++) {
    const [lead, marker, high, low] = await bytesAt(at, 4);
    if (marker === MARKER.startOfScan || marker === MARKER.endOfImage) break;
    const length = marker === MARKER.fill ? 1 : 2 + 256 * high + low;
    // Without its XMP a photo would lose its angles and its true height, and nothing would show that.
    if (lead !== 0xff || !(at + length <= data.size))
      throw new Unreadable('Its header is damaged or cut short.');
    if (marker === MARKER.app1) {
      const segment = await bytesAt(at, length);
      const start = text.decode(segment.subarray(4, 4 + XMP_MARK.length));
      if (start.startsWith(EXIF_MARK))
        headers.exif ??= concatenate([Uint8Array.of(0xff, 0xd8), segment, Uint8Array.of(0xff, 0xd9)]);
      if (start === XMP_MARK) headers.xmp ??= text.decode(segment.subarray(4 + XMP_MARK.length));
    }
    at += length;
  }
  return headers;
}
