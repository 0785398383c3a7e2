const MARK = '\uFEFF';

function utf32(text: string): Buffer {
  return Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0) ?? 0).buffer);
}

/** The ways in which editors save text. */
export const ENCODINGS: Record<string, (text: string) => Uint8Array> = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(MARK + text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16LE with a mark': (text) => Buffer.from(MARK + text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'UTF-16BE with a mark': (text) => Buffer.from(MARK + text, 'utf16le').swap16(),
  'UTF-32LE with a mark': (text) => utf32(MARK + text),
  'UTF-32BE with a mark': (text) => utf32(MARK + text).swap32(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
};
