import { Parser } from 'htmlparser2';
import { InputError } from '../errors.ts';
import { decodeText } from './decode.ts';

/**
 * The text of the first element of each name, by that name in lower case. It is undefined for an element that is
 * never closed, as in a file that is cut short. Faults elsewhere in the file are passed over.
 */
export function xmlElementTexts(xml: string): Map<string, string | undefined> {
  const texts = new Map<string, string | undefined>();
  const open: { text: string; startIndex: number }[] = [];
  const parser = new Parser(
    {
      onopentag(name) {
        open.push({ text: '', startIndex: parser.startIndex });
        if (!texts.has(name)) texts.set(name, undefined);
      },
      ontext(text) {
        const innermost = open.at(-1);
        if (innermost) innermost.text += text;
      },
      onclosetag(name, isImplied) {
        const element = open.pop();
        // The end of <name/> counts as implied too, but lies where the element starts.
        const isClosed = !isImplied || element?.startIndex === parser.startIndex;
        if (isClosed && texts.get(name) === undefined) texts.set(name, element?.text.trim());
      },
    },
    { xmlMode: true, lowerCaseTags: true },
  );
  // Ending the parser would close the elements that are still open.
  parser.write(xml);
  return texts;
}

const MOST_DEPTH = 200;

/** In the code page that its first line declares, if it is not Unicode. */
function decodeXml(bytes: Uint8Array): string {
  const declared = /^<\?xml[^>]*\bencoding\s*=\s*["']([\w-]+)/.exec(
    String.fromCharCode(...bytes.subarray(0, 200)),
  )?.[1];
  if (declared === undefined || /^(utf|iso-8859-1$|windows-1252)/i.test(declared)) return decodeText(bytes);
  try {
    return new TextDecoder(declared, { fatal: true }).decode(bytes);
  } catch {
    return decodeText(bytes);
  }
}

/** Names are in lower case, without their prefixes. */
export interface XmlElement {
  name: string;
  attributes: Partial<Record<string, string>>;
  children: XmlElement[];
  text: string;
}

/** A nameless element round the whole file. A file that is cut short is refused, since a part of it would be missing. */
export function parseXml(bytes: Uint8Array, fileName: string): XmlElement {
  const open: XmlElement[] = [{ name: '', attributes: {}, children: [], text: '' }];
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        const element = { name: name.replace(/^.*:/, ''), attributes, children: [], text: '' };
        open[open.length - 1].children.push(element);
        if (open.push(element) > MOST_DEPTH)
          throw new InputError(`${fileName} is nested too deeply.`, 'Export it again.');
      },
      ontext: (text) => void (open[open.length - 1].text += text),
      onclosetag: () => void open.pop(),
    },
    { xmlMode: true, lowerCaseTags: true },
  );
  parser.write(decodeXml(bytes));
  if (open.length === 1) return open[0];
  throw new InputError(
    `${fileName} ends before its XML is complete.`,
    'It may have been cut short. Copy or save it again.',
  );
}
