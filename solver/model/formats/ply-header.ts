import { InputError } from '../../errors.ts';
import { decodeText, excerpt, splitLines } from '../../text/decode.ts';

export type ScalarType = 'Int8' | 'Uint8' | 'Int16' | 'Uint16' | 'Int32' | 'Uint32' | 'Float32' | 'Float64';

const TYPES = new Map<string, ScalarType>(
  (
    [
      ['char', 'Int8'],
      ['uchar', 'Uint8'],
      ['short', 'Int16'],
      ['ushort', 'Uint16'],
      ['int', 'Int32'],
      ['uint', 'Uint32'],
      ['float', 'Float32'],
      ['double', 'Float64'],
    ] as const
  ).flatMap(([name, type]) => [[name, type] as const, [type.toLowerCase(), type] as const]),
);

const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;

export interface PlyProperty {
  name: string;
  type: ScalarType;
  /** Set for a list. */
  countType?: ScalarType;
}

export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
}

export interface PlyHeader {
  format: (typeof FORMATS)[number];
  elements: PlyElement[];
  /** MeshLab's and Metashape's way to name a texture. */
  textures: string[];
  lineCount: number;
}

function propertyOf(words: string[]): PlyProperty | undefined {
  const isList = words[1] === 'list';
  const [typeName, name] = words.slice(isList ? 3 : 1);
  const type = TYPES.get(typeName);
  const countType = isList ? TYPES.get(words[2]) : undefined;
  return type && name && (countType || !isList) ? { name, type, countType } : undefined;
}

export function parsePlyHeader(head: Uint8Array, fileName: string): PlyHeader {
  const lines = splitLines(decodeText(head)).map((line) => line.trim());
  const end = lines.findIndex((line) => line.toLowerCase() === 'end_header');
  if (lines.find(Boolean)?.toLowerCase() !== 'ply' || end < 0) {
    throw new InputError(`${fileName} is not PLY, or its header is cut short.`, 'Copy or export it again.');
  }
  const header: PlyHeader = { format: 'ascii', elements: [], textures: [], lineCount: end + 1 };
  for (const [index, line] of lines.slice(0, end).entries()) {
    const words = line.toLowerCase().split(/\s+/);
    const format = words[0] === 'format' && FORMATS.find((name) => name === words[1]);
    const property = words[0] === 'property' && propertyOf(words);
    const element = header.elements.at(-1);
    if (format) header.format = format;
    else if (property && element) element.properties.push(property);
    else if (words[0] === 'element' && /^\d+$/.test(words[2])) {
      header.elements.push({ name: words[1], count: Number(words[2]), properties: [] });
    } else if (words[0] === 'comment' && words[1] === 'texturefile') {
      header.textures.push(line.replace(/^\S+\s+\S+\s*/, ''));
    } else if (!['', 'ply', 'comment', 'obj_info'].includes(words[0])) {
      throw new InputError(
        `${fileName}, line ${index + 1}, is not PLY: ${excerpt(line)}`,
        'Export the model again.',
      );
    }
  }
  return header;
}

/** Where the data of a binary file starts. */
export function plyBodyOffset(bytes: Uint8Array): number {
  const head = String.fromCharCode(...bytes.subarray(0, 2 ** 15));
  // The data may begin with a line feed, so the header's first line shows how its last one ends.
  const ending = /\r?\n|\r/.exec(head)?.[0] ?? '\n';
  const last = /^end_header[ \t]*/im.exec(head);
  return last ? last.index + last[0].length + ending.length : bytes.length;
}
