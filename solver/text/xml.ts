import { Parser } from 'htmlparser2';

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
