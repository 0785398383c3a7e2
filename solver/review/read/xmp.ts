import { Parser } from 'htmlparser2';

/**
 * The values of an XMP packet, which may be attributes or elements. Names are in lower case with their prefixes, such as
 * `drone-dji:gimbalyawdegree`. A member of a structure is `drone-skydio:cameraorientationned/yaw`.
 */
export function xmpValues(xml: string): Map<string, string> {
  const values = new Map<string, string>();
  const open: { key: string | undefined; text: string }[] = [];
  const keyOf = (name: string, parent: string | undefined): string =>
    parent === undefined ? name : `${parent.slice(0, 100)}/${name.replace(/^.*:/, '')}`;
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        const parent = open.at(-1)?.key;
        const key = /^(rdf|x):/.test(name) ? parent : keyOf(name, parent);
        for (const [attribute, value] of Object.entries(attributes)) values.set(keyOf(attribute, key), value);
        open.push({ key, text: '' });
      },
      ontext(text) {
        const innermost = open.at(-1);
        if (innermost) innermost.text += text;
      },
      onclosetag() {
        const { key, text = '' } = open.pop() ?? {};
        if (key !== undefined && text.trim() !== '') values.set(key, text.trim());
      },
    },
    { xmlMode: true, lowerCaseTags: true, lowerCaseAttributeNames: true },
  );
  parser.end(xml);
  return values;
}

/** Such as `+92.90`, or the fraction `11485529/262144`. */
export function xmpNumber(text: string | undefined): number | undefined {
  if (!text?.trim()) return undefined;
  const [numerator, denominator = '1'] = text.split('/');
  const value = Number(numerator) / Number(denominator);
  return Number.isFinite(value) ? value : undefined;
}
