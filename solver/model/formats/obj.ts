import { InputError } from '../../errors.ts';
import type { LengthUnit } from '../../settings/choices.ts';
import { lineBlocks } from '../../text/line-blocks.ts';
import type { Reader } from '../reader.ts';
import type { ModelObject } from '../types.ts';
import { objAppearance } from './obj-appearance.ts';
import { ObjParser } from './obj-parser.ts';

/** People leave off the last line break, and programs hardly ever do. */
const MOST_TYPED_LINES = 200;

const UNIT_WORDS: [RegExp, LengthUnit][] = [
  [/\bmillimet(er|re)s?\b/i, 'mm'],
  [/\bcentimet(er|re)s?\b/i, 'cm'],
  [/\bmet(er|re)s?\b/i, 'm'],
  [/\bfeet\b/i, 'ft'],
  [/\binch(es)?\b/i, 'in'],
];

/** As in SketchUp's "File units = inches". Maya says centimetres whatever was modelled, so it is not believed. */
function declaredUnits(header: readonly string[]): LengthUnit | undefined {
  const comment = header.find((line) => /\bunits?\s*[=:]/i.test(line));
  return UNIT_WORDS.find(([word]) => word.test(comment ?? ''))?.[1];
}

/** Objects where the file has several, and otherwise its groups. */
function namedObjects({ objects, groups, mesh }: ObjParser): ModelObject[] {
  const byObject = objects.named(mesh.triangleCount);
  const byGroup = groups.named(mesh.triangleCount);
  return byObject.length > 1 || byGroup.length <= byObject.length ? byObject : byGroup;
}

function unusedVertices(indices: Uint32Array, vertexCount: number): number {
  const used = new Uint8Array(vertexCount);
  for (let at = 0; at < indices.length; at++) used[indices[at]] = 1;
  let unused = vertexCount;
  for (let vertex = 0; vertex < vertexCount; vertex++) unused -= used[vertex];
  return unused;
}

/** OBJ has no end mark. A file that is cut short shows by the vertices whose faces never come. */
function truncationWarnings(parser: ObjParser, indices: Uint32Array): string[] {
  const { fileName, line, unterminated } = parser.scanner;
  const { vertexCount } = parser.mesh;
  const unused = unusedVertices(indices, vertexCount);
  const suspect = !parser.hasLines && (parser.highestIndex < vertexCount || unused > 0.05 * vertexCount);
  if (!suspect) {
    const isDoubtful = unterminated && line > MOST_TYPED_LINES;
    return isDoubtful
      ? [
          `${fileName} ends with no line break, as a file that is cut short does. Check that no part is missing.`,
        ]
      : [];
  }
  const sign = `${unused} of its ${vertexCount} vertices belong to no face`;
  if (!unterminated) return [`${fileName} may be incomplete: ${sign}. Check that no part is missing.`];
  throw new InputError(
    `${fileName} seems to be cut short: it stops within line ${line - 1}, and ${sign}.`,
    'Copy or export it again. If it is complete, add a line break at its end.',
  );
}

export const readObj: Reader = async (file, context) => {
  const parser = new ObjParser(file.name, context.appearance);
  for await (const block of lineBlocks(file.chunks(), file.name)) parser.parse(block);
  parser.checkIndices();
  parser.scanner.checkDecimalMarks();

  const { positions, indices } = parser.mesh.finish(context.appearance ? parser.cornerUvs.values : undefined);
  const warnings = indices.length > 0 ? truncationWarnings(parser, indices) : [];
  if (parser.scanner.commaLine > 0) warnings.push(`The commas in ${file.name} were read as decimal marks.`);
  if (parser.strayCount > 0) {
    const { strayCount, strayLine } = parser;
    warnings.push(`${file.name} has lines that are not OBJ: ${strayCount} skipped, from line ${strayLine}.`);
  }
  return {
    positions,
    indices,
    objects: namedObjects(parser),
    appearance: context.appearance ? await objAppearance(parser, context) : undefined,
    declared: { units: declaredUnits(parser.header) },
    warnings,
  };
};
