import { element, Markup, type Content } from '../markup.ts';
import { STYLE } from './style.ts';

const HEAD = new Markup(`<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">`);

/** One file that needs nothing else, laid out for print. */
export function page(title: string, body: Markup): string {
  const head = element('head', [HEAD, element('title', title), element('style', STYLE)]);
  return `<!doctype html>\n${element('html', [head, element('body', [body])], { lang: 'en' }).text}\n`;
}

export function table(header: readonly string[], rows: readonly Content[][]): Markup {
  const row = (tag: string, cells: readonly Content[]): Markup =>
    element(
      'tr',
      cells.map((cell) => element(tag, cell)),
    );
  const body = rows.map((cells) => row('td', cells));
  return element('table', [element('thead', [row('th', header)]), element('tbody', body)]);
}

/** A name and a value on each row. */
export function facts(rows: readonly (readonly [string, Content])[]): Markup {
  const body = rows.map(([name, value]) =>
    element('tr', [element('th', name, { scope: 'row' }), element('td', value)]),
  );
  return element('table', [element('tbody', body)]);
}

export function list(items: readonly string[], className: string): Markup {
  const members = items.map((item) => element('li', item));
  return element('ul', members, { class: className });
}

export function figure(picture: Markup, caption: string): Markup {
  return element('figure', [picture, element('figcaption', caption)]);
}

export function pair(left: Content, right: Content): Markup {
  return element('div', [element('div', left), element('div', right)], { class: 'pair' });
}

/** Kept on one printed page where it fits, unless it `mayBreak`. */
export function section(title: string, content: Content[], mayBreak = false): Markup {
  return element('section', [element('h2', title), content], mayBreak ? {} : { class: 'whole' });
}
