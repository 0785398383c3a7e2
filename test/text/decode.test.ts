import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeText } from '../../solver/text/decode.ts';
import { parseJson, parseJsonKeepingNames } from '../../solver/text/json.ts';
import { Scanner } from '../../solver/text/scanner.ts';
import { ENCODINGS } from './encodings.ts';

const json = (text: string): unknown => parseJson(Buffer.from(text), 'site.json');

describe('decodeText', () => {
  it.each(Object.keys(ENCODINGS))('reads %s', (encoding) => {
    const text = '{ "name": "Église für Søren" }';
    expect(decodeText(ENCODINGS[encoding](text))).toBe(text);
  });

  it('reads the part of Windows-1252 that Latin-1 lacks', () => {
    expect(decodeText(Uint8Array.of(0x80, 0x20, 0x93, 0x61, 0x94))).toBe('€ “a”');
  });
});

describe('parseJson', () => {
  it.each([
    ['', 'site.json is empty'],
    ['{\n"a": [1,\n2', 'ends at line 3'],
    ['{\r\n"a": 1,5\r\n}', 'line 2'],
    ['{\r"a": 1,\r"b": NaN\r}', 'line 3, near: NaN'],
    ['{\n\n“a”: 1}', 'line 3'],
    ['{"a": 1,\n}', 'line 2'],
    ['['.repeat(100_000), 'site.json'],
  ])('names the place of fault %#', (text, expected) => {
    expect(() => json(text)).toThrow(expected);
  });

  it('agrees with JSON.parse, or throws an InputError', () => {
    const outcome = (read: () => unknown, failure: (error: Error) => string): unknown => {
      try {
        return read();
      } catch (error) {
        return failure(error as Error);
      }
    };
    const property = fc.property(fc.json(), fc.nat(200), (whole, cut) => {
      const text = whole.slice(0, cut);
      const reference = outcome(
        () => JSON.parse(text),
        () => 'InputError',
      );
      expect(
        outcome(
          () => json(text),
          (error) => error.name,
        ),
      ).toEqual(reference);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('parseJsonKeepingNames', () => {
  const named = (...name: number[]) =>
    Buffer.concat([Buffer.from('{\n"name": "'), Buffer.from(name), Buffer.from('"}')]);

  it.each(Object.keys(ENCODINGS))('reads Western names in %s', (encoding) => {
    const text = '{ "name": "Größe à l\'Église" }';
    expect(parseJsonKeepingNames(ENCODINGS[encoding](text), 'site.json')).toEqual(JSON.parse(text));
  });

  it.each([
    ['Windows-1251', named(0xca, 0xf0, 0xe0, 0xed)],
    ['GBK', named(0xc6, 0xf0, 0xd6, 0xd8, 0xbb, 0xfa)],
    ['UTF-8 with a stray byte', named(0xc3, 0xa9, 0x20, 0xeb)],
  ])('refuses a name in %s, which it would garble', (_, bytes) => {
    expect(() => parseJsonKeepingNames(bytes, 'site.json')).toThrow('not UTF-8, and line 2');
  });
});

describe('Scanner', () => {
  const read = (text: string): number => {
    const scanner = new Scanner('numbers');
    scanner.start(Buffer.from(`${text}\n`), false);
    return scanner.decimal();
  };

  it('rounds a number of up to 15 digits as the language does, with either decimal mark', () => {
    const property = fc.property(
      fc.double({ min: -1e7, max: 1e7, noNaN: true }),
      fc.nat(7),
      (value, decimals) => {
        const text = value.toFixed(decimals);
        expect(read(text)).toBe(Number(text));
        expect(read(text.replace('.', ','))).toBe(Number(text));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it.each(['.8e-001', '-.7E+02', '+5.', '5.048709793414476e-28', '27.05347061157227'])('reads %s', (text) => {
    expect(read(text) / Number(text)).toBeCloseTo(1, 14);
  });

  it.each(['-', '.', '1e', 'nan', '1.#INF', '1.2.3', '1,2,3', '1,234.5', '0x10', '5m'])(
    'refuses %s',
    (text) => {
      expect(read(text)).toBeNaN();
    },
  );
});
