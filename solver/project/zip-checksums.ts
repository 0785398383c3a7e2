// fflate unpacks a ZIP archive without checking it, and a changed bit can unpack to other numbers without any error.

const END_SIGNATURE = 0x06054b50;
const END_BYTES = 22;
const ENTRY_BYTES = 46;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder & 1 ? 0xedb88320 : 0) ^ (remainder >>> 1);
  return remainder;
});

export function crc32(bytes: Uint8Array): number {
  let remainder = -1;
  for (let index = 0; index < bytes.length; index++) {
    remainder = CRC_TABLE[(remainder ^ bytes[index]) & 255] ^ (remainder >>> 8);
  }
  return ~remainder >>> 0;
}

/** The checksum that the archive's directory gives for each path. Throws a RangeError if it has no sound directory. */
export function listedChecksums(archive: Uint8Array): Map<string, number> {
  const view = new DataView(archive.buffer, archive.byteOffset, archive.length);
  const short = (at: number): number => view.getUint16(at, true);
  let end = archive.length - END_BYTES;
  while (view.getUint32(end, true) !== END_SIGNATURE) end--;

  const checksums = new Map<string, number>();
  let entry = view.getUint32(end + 16, true);
  for (let left = short(end + 10); left > 0; left--) {
    const [nameBytes, extraBytes, commentBytes] = [28, 30, 32].map((field) => short(entry + field));
    const name = archive.subarray(entry + ENTRY_BYTES, entry + ENTRY_BYTES + nameBytes);
    checksums.set(new TextDecoder().decode(name), view.getUint32(entry + 16, true));
    entry += ENTRY_BYTES + nameBytes + extraBytes + commentBytes;
  }
  return checksums;
}
