import { element, type Content, type Markup } from '../markup.ts';

const ROWS_IN_A_COLUMN = 16;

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

/** A long table in blocks of two columns. A block stays on one page, so that the rows read in order. */
export function inColumns(header: readonly string[], rows: readonly Content[][]): Markup[] {
  const blocks: Markup[] = [];
  for (let start = 0; start < rows.length; start += 2 * ROWS_IN_A_COLUMN) {
    const block = rows.slice(start, start + 2 * ROWS_IN_A_COLUMN);
    const half = Math.ceil(block.length / 2);
    const columns = pair(
      table(header, block.slice(0, half)),
      block.length > 1 && table(header, block.slice(half)),
    );
    blocks.push(element('div', columns, { class: 'whole' }));
  }
  return blocks;
}
