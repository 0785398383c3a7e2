// XML and HTML in which a user's text can only ever be text.

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Markup that is already safe. Everything else that goes into an element is escaped. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];
export type Attributes = Record<string, string | number>;

function escape(text: string): string {
  // XML cannot hold control characters or half a surrogate pair, even escaped.
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ')
    .replace(/[&<>"']/g, (special) => ENTITIES[special]);
}

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === 'string') return escape(content);
  if (typeof content === 'number') return String(content);
  return content ? content.map(render).join('') : '';
}

function isList(content: Content): content is readonly Content[] {
  return Array.isArray(content);
}

/** A list puts each of its members on a line of its own. */
export function element(name: string, content: Content, attributes: Attributes = {}): Markup {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${render(value)}"`);
  const lines = (members: Content): string[] =>
    isList(members) ? members.flatMap(lines) : [render(members)];
  const inner = isList(content) ? ['', ...lines(content).filter(Boolean), ''].join('\n') : render(content);
  return new Markup(`<${name}${pairs.join('')}>${inner}</${name}>`);
}

export function xmlDocument(root: Markup): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root.text}\n`;
}
