import { visit } from 'jsonc-parser';
import { InputError } from '../errors.ts';
import { decodeText, excerpt, garbledLine, splitLines } from './decode.ts';

/** JSON.parse does not say where every fault is, and words it differently in each engine. */
function firstFaultOffset(text: string): number {
  let found = 0;
  const stop = new Error();
  const onError = (_code: unknown, offset: number): never => {
    found = offset;
    throw stop;
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch (error) {
    if (error !== stop && !(error instanceof RangeError)) throw error;
  }
  return found;
}

function syntaxError(text: string, fileName: string): InputError {
  const offset = firstFaultOffset(text);
  const line = splitLines(text.slice(0, offset)).length;
  if (offset >= text.length) {
    const cause = `${fileName} ends at line ${line}, before its JSON is complete.`;
    return new InputError(cause, 'It may have been cut short. Copy or save it again.');
  }
  const found = excerpt(splitLines(text.slice(offset, offset + 30))[0]);
  return new InputError(
    `${fileName} is not valid JSON at line ${line}, near: ${found}`,
    'Correct that line. JSON takes straight double quotes and decimal points, and no comments or trailing commas.',
  );
}

function jsonText(bytes: Uint8Array, fileName: string): string {
  // Old DOS tools end a file with Ctrl-Z.
  const text = decodeText(bytes.at(-1) === 0x1a ? bytes.subarray(0, -1) : bytes).trimEnd();
  if (text === '') throw new InputError(`${fileName} is empty.`, 'Copy or save it again.');
  return text;
}

/** Undefined when the text is not JSON. */
function tryParse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Reads JSON in any encoding that `decodeText` takes. */
export function parseJson(bytes: Uint8Array, fileName: string): unknown {
  const text = jsonText(bytes, fileName);
  const value = tryParse(text);
  if (value === undefined) throw syntaxError(text, fileName);
  return value;
}

/** The one value of a JSON file, or the value on each line of JSON Lines or of an RFC 7464 sequence. */
export function parseJsonSequence(bytes: Uint8Array, fileName: string): unknown[] {
  const text = jsonText(bytes, fileName);
  const whole = tryParse(text);
  if (whole !== undefined) return [whole];
  const values: unknown[] = [];
  for (const [index, line] of splitLines(text.replaceAll('\x1e', '')).entries()) {
    if (line.trim() === '') continue;
    const value = tryParse(line);
    if (value === undefined)
      throw syntaxError(values.length === 0 ? text : '\n'.repeat(index) + line, fileName);
    values.push(value);
  }
  return values;
}

/** For files that hold the operator's own names. A model may lose the spelling of its labels, but these may not. */
export function parseJsonKeepingNames(bytes: Uint8Array, fileName: string): unknown {
  const line = garbledLine(bytes);
  if (line === undefined) return parseJson(bytes, fileName);
  throw new InputError(
    `${fileName} is not UTF-8, and line ${line} holds text in a code page that cannot be told.`,
    'Save it as UTF-8.',
  );
}
