import { InputError } from '../errors.ts';
import { decodeText, excerpt } from './decode.ts';
import { BACKSLASH, CARRIAGE_RETURN, LINE_FEED } from './line-blocks.ts';

const SPACE = 0x20;
const HASH = 0x23;
const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;
const LOWER_E = 0x65;
const LOWER_CASE_BIT = 0x20;

/** Each is exact, so that dividing by it rounds a number of up to 15 digits correctly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Reads the fields of text lines straight from their bytes, making no string for a number. */
export class Scanner {
  readonly fileName: string;
  bytes: Uint8Array = new Uint8Array(0);
  at = 0;
  line = 1;
  /** Set while the block is a last line that has no ending. */
  unterminated = false;
  /** The latest lines with a decimal point and a decimal comma, or 0. */
  pointLine = 0;
  commaLine = 0;

  constructor(fileName: string) {
    this.fileName = fileName;
  }

  start(bytes: Uint8Array, unterminated: boolean): void {
    this.bytes = bytes;
    this.at = 0;
    this.unterminated = unterminated;
  }

  /** Moves to the line's next field. False at its end, or at a comment. */
  nextField(): boolean {
    const { bytes } = this;
    let { at } = this;
    let byte = bytes[at];
    while (byte <= SPACE && byte !== LINE_FEED && byte !== CARRIAGE_RETURN && byte !== 0) byte = bytes[++at];
    this.at = at;
    if (byte === BACKSLASH) return this.continueLine();
    return byte !== LINE_FEED && byte !== CARRIAGE_RETURN && byte !== HASH;
  }

  private continueLine(): boolean {
    this.at++;
    if (this.restOfLine() !== '') throw this.fault('has a stray backslash');
    const end = this.at;
    this.nextLine();
    if (this.at < this.bytes.length) return this.nextField();
    this.at = end;
    this.line--;
    throw this.fault('is continued on a line that is missing');
  }

  private endOfLine(): number {
    const { bytes } = this;
    let { at } = this;
    while (bytes[at] !== LINE_FEED && bytes[at] !== CARRIAGE_RETURN) at++;
    return at;
  }

  nextLine(): void {
    const { bytes } = this;
    let at = this.endOfLine();
    // A file converted twice ends its lines with CR CR LF.
    if (bytes[at] === CARRIAGE_RETURN && at + 1 < bytes.length) {
      if (bytes[at + 1] === LINE_FEED) at += 1;
      else if (bytes[at + 1] === CARRIAGE_RETURN && bytes[at + 2] === LINE_FEED) at += 2;
    }
    this.at = at + 1;
    this.line++;
  }

  /** Moves to the end of the line, or of the last line that continues it. */
  skipFields(): void {
    const { bytes } = this;
    let { at } = this;
    // Every byte that needs a closer look is a backslash, or sorts at or below the hash.
    for (let byte = bytes[at]; ; byte = bytes[++at]) {
      if (byte > HASH ? byte !== BACKSLASH : byte === SPACE) continue;
      this.at = at;
      if (!this.nextField()) return;
      at = this.at;
      if (bytes[at] === 0) throw this.fault('is damaged');
    }
  }

  restOfLine(): string {
    const start = this.at;
    this.at = this.endOfLine();
    return decodeText(this.bytes.subarray(start, this.at)).trim();
  }

  /** The next field in lower case, cut to the length of any keyword. */
  keyword(): string {
    let word = '';
    for (; this.bytes[this.at] > SPACE; this.at++) {
      if (word.length < 16) word += String.fromCharCode(this.bytes[this.at]);
    }
    return word.toLowerCase();
  }

  /** Digits with an optional sign. NaN when there are none. */
  integer(): number {
    const { bytes } = this;
    let { at } = this;
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    const first = at;
    let value = 0;
    for (let byte = bytes[at]; byte >= ZERO && byte <= NINE; byte = bytes[++at]) {
      value = value * 10 + (byte - ZERO);
    }
    this.at = at;
    if (at === first) return NaN;
    return negative ? -value : value;
  }

  atFieldEnd(): boolean {
    const byte = this.bytes[this.at];
    return (byte <= SPACE && byte !== 0) || byte === HASH || byte === BACKSLASH;
  }

  /** The field at hand, with a decimal point or comma. NaN when it is no number. */
  decimal(): number {
    const { bytes } = this;
    let { at } = this;
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    let first = at;
    let value = 0;
    let exponent = 0;
    let byte = bytes[at];
    for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) value = value * 10 + (byte - ZERO);
    if (byte === POINT || (byte === COMMA && bytes[at + 1] >= ZERO)) {
      if (byte === POINT) this.pointLine = this.line;
      else this.commaLine = this.line;
      const mark = at;
      for (byte = bytes[++at]; byte >= ZERO && byte <= NINE; byte = bytes[++at]) {
        value = value * 10 + (byte - ZERO);
      }
      exponent = mark + 1 - at;
      first++;
    }
    this.at = at;
    // Old Windows programs write infinity and NaN as 1.#INF and 1.#QNAN, which is no comment.
    if (at === first || (byte === HASH && bytes[at - 1] === POINT)) return NaN;
    if ((byte | LOWER_CASE_BIT) === LOWER_E) {
      this.at++;
      exponent += this.integer();
    }
    if (!this.atFieldEnd()) return NaN;
    value = exponent <= 0 && exponent >= -22 ? value / POWERS_OF_TEN[-exponent] : value * 10 ** exponent;
    return negative ? -value : value;
  }

  /** The line's next field, which must be a finite number. */
  coordinate(): number {
    if (!this.nextField()) throw this.fault('has too few numbers');
    const value = this.decimal();
    if (!Number.isFinite(value)) throw this.fault('has a value that is not a finite number');
    return value;
  }

  /** An error that quotes the line at hand. */
  fault(cause: string): InputError {
    const { bytes } = this;
    let start = this.at;
    while (start > 0 && bytes[start - 1] !== LINE_FEED && bytes[start - 1] !== CARRIAGE_RETURN) start--;
    const end = this.endOfLine();
    const quoted = excerpt(decodeText(bytes.subarray(start, Math.min(end, start + 200))));
    const remedy =
      this.unterminated && end === bytes.length - 1
        ? 'The file seems to be cut short. Copy or export it again.'
        : 'Correct that line, or export the model again.';
    return new InputError(`${this.fileName}, line ${this.line}, ${cause}: ${quoted}`, remedy);
  }

  /** Beside a decimal point, a comma may group thousands or part fields, so a mixture is refused. */
  checkDecimalMarks(): void {
    if (this.pointLine === 0 || this.commaLine === 0) return;
    throw new InputError(
      `${this.fileName} has a comma in a number on line ${this.commaLine}, but a decimal point on line ${this.pointLine}.`,
      'Use one decimal mark throughout, and no thousands separator.',
    );
  }
}
