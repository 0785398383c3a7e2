// Reads the name of a coordinate system: an EPSG code, OpenDroneMap's UTM line, or a PROJ or WKT string.
import { InputError } from '../errors.ts';
import { excerpt } from '../text/decode.ts';
import { isDatumNamed, loadEpsg, shiftsByName, type Area, type DatumShift, type EpsgTable } from './epsg.ts';

export interface Definition {
  name: string;
  text: string;
  /** Undefined when the text gives its own shift. */
  shifts: DatumShift[] | undefined;
  area?: Area;
  metresPerHeightUnit?: number;
}

/** The datums of the common systems that add a height to latitude and longitude. */
const GEOGRAPHIC_3D: Record<string, string | undefined> = {
  4979: '4326',
  9518: '4326',
  9707: '4326',
  4937: '4258',
  5498: '4269',
  6319: '6318',
  6349: '6318',
  6697: '6668',
};

export function refusal(cause: string, remedy: string): InputError {
  return new InputError(cause, remedy, 'crs');
}

function byCode(table: EpsgTable, code: string, verticalCode?: string): Definition | undefined {
  const [horizontal, vertical] = table.compounds[code] ?? [code, verticalCode];
  const system = table.systems[horizontal];
  if (!system) return undefined;
  const [name, text, datum, area] = system;
  const metresPerHeightUnit = vertical === undefined ? undefined : table.heightUnits[vertical];
  return {
    name: `EPSG:${code}, ${name}`,
    text,
    shifts: table.datums[datum].shifts,
    area,
    metresPerHeightUnit,
  };
}

/** The first element of a WKT string that opens with `keyword`, up to its closing bracket. */
function wktElement(wkt: string, keyword: RegExp): string | undefined {
  const start = wkt.search(keyword);
  if (start < 0) return undefined;
  let depth = 0;
  for (const { 0: token, index } of wkt.slice(start).matchAll(/"[^"]*"|[[\]]/g)) {
    if (token === '[') depth++;
    if (token === ']' && --depth === 0) return wkt.slice(start, start + index + 1);
  }
  return undefined;
}

function datumNameIn(wkt: string): string {
  return /(?:DATUM|ENSEMBLE)\s*\[\s*"([^"]*)"/i.exec(wkt)?.[1] ?? '';
}

function byWkt(table: EpsgTable, wkt: string): Definition {
  const projected = wktElement(wkt, /\b(BOUNDCRS|PROJCS|PROJCRS)\s*\[/i);
  const vertical = wktElement(wkt, /\b(VERT_CS|VERTCS|VERTCRS)\s*\[/i) ?? '';
  const metresPerHeightUnit = Number(/UNIT\s*\[\s*"[^"]*"\s*,\s*([\d.]+)/i.exec(vertical)?.[1]) || undefined;
  if (!projected) {
    const isGeographic = /^(COMP\w+\s*\[\s*"[^"]*"\s*,\s*)?GEOG(CS|CRS)\b/i.test(wkt);
    const datum = Object.keys(table.datums).find((code) => isDatumNamed(table, code, datumNameIn(wkt)));
    const geographic = isGeographic && datum !== undefined ? inDegrees(table, datum) : undefined;
    if (geographic) return { ...geographic, metresPerHeightUnit };
    const cause = `The WKT holds no complete projected coordinate system: ${excerpt(wkt)}`;
    throw refusal(cause, 'Give a projected system, such as a UTM zone, or place the model by its origin.');
  }
  const ownShift = /TOWGS84|BOUNDCRS/i.test(projected);
  const code = /(?:AUTHORITY|ID)\s*\[\s*"EPSG"\s*,\s*"?(\d+)"?\s*\]\s*\]$/i.exec(projected)?.[1];
  const known = code === undefined ? undefined : byCode(table, code);
  if (known && !ownShift) return { ...known, metresPerHeightUnit };
  if (/AXIS\s*\[\s*"[^"]*"\s*,\s*(west|south)/i.test(projected)) {
    if (known) return { ...known, metresPerHeightUnit };
    throw refusal('The WKT has an axis that points west or south.', 'Give its EPSG code instead.');
  }
  const name = excerpt(/"([^"]*)"/.exec(projected)?.[1] ?? 'a WKT string');
  const shifts = ownShift ? undefined : shiftsByName(table, datumNameIn(projected));
  return { name, text: projected, shifts, area: known?.area, metresPerHeightUnit };
}

/** Longitude and latitude on the datum of that code. The table keeps its ellipsoid in the systems that use it. */
function inDegrees(table: EpsgTable, code: string): Definition | undefined {
  const datum = GEOGRAPHIC_3D[code] ?? code;
  const user = Object.values(table.systems).find((system) => String(system?.[2]) === datum);
  if (!user) return undefined;
  const ellipsoid = user[1].match(/\+(ellps|a|b|rf|R|pm)=\S+/g) ?? [];
  const { names, shifts } = table.datums[datum];
  const name = names.find((known) => !known.startsWith('D_')) ?? names[0];
  return { name: `EPSG:${code}, ${name}`, text: `+proj=longlat ${ellipsoid.join(' ')}`, shifts };
}

/** With `+init=epsg:N`, that code gives whatever the rest of the string does not. */
async function byProjString(given: string): Promise<Definition> {
  const text = given.replace(/\s+/g, ' ');
  const verticalUnit = /\+vunits=(\S+)/.exec(text)?.[1];
  const namedHeightUnit = verticalUnit ? (verticalUnit.endsWith('ft') ? 0.3048 : 1) : undefined;
  const metresPerHeightUnit = Number(/\+vto_meter=(\S+)/.exec(text)?.[1]) || namedHeightUnit;
  const shifts = /\+(towgs84|datum|nadgrids)=/.test(text) ? undefined : [];
  const init = /\+init=(epsg:\d+)/i.exec(text);
  if (!init) return { name: excerpt(text), text, shifts, metresPerHeightUnit };

  const base = await definitionOf(init[1]);
  const own = text.replace(init[0], '');
  const keys = new Set(own.match(/\+\w+/g));
  if (keys.has('+to_meter') || keys.has('+units')) keys.add('+units').add('+to_meter');
  const inherited = base.text.split(' ').filter((parameter) => !keys.has(parameter.split('=')[0]));
  return {
    name: keys.has('+proj') ? `a projection on ${base.name}` : base.name,
    text: `${inherited.join(' ')} ${own}`.trim(),
    shifts: shifts && base.shifts,
    area: base.area,
    metresPerHeightUnit: metresPerHeightUnit ?? base.metresPerHeightUnit,
  };
}

export async function definitionOf(text: string): Promise<Definition> {
  if (/^\+\w+=/.test(text)) return byProjString(text);
  const table = await loadEpsg();
  if (/^[A-Z_]+\s*\[/i.test(text)) return byWkt(table, text);
  if (/^(urn:ogc:def:crs:)?OGC:[\d.:]*CRS84h?$|\/CRS84h?$/i.test(text)) return definitionOf('EPSG:4326');

  const utm = /^WGS\s?84 UTM (\d\d?)\s?([NS])$/i.exec(text);
  const coded =
    /^(?:EPSG[:\s_-]*|urn:ogc:def:crs:EPSG:[\d.]*:|https?:\S+\/EPSG\/\d+\/)?(\d+)(?:\+(?:EPSG:)?(\d+))?$/i.exec(
      text,
    );
  const isZone = utm !== null && Number(utm[1]) >= 1 && Number(utm[1]) <= 60;
  const code = isZone ? String((utm[2].toUpperCase() === 'N' ? 32600 : 32700) + Number(utm[1])) : coded?.[1];
  if (code === undefined) {
    throw refusal(`"${excerpt(text)}" is not a coordinate system.`, 'Give EPSG:N, or a PROJ or WKT string.');
  }
  const definition = byCode(table, code, coded?.[2]) ?? inDegrees(table, code);
  if (definition) return definition;
  throw refusal(
    `EPSG:${code} is not a projected coordinate system that Skyrounds knows.`,
    'Check the code, or paste its PROJ or WKT string. A model in degrees must first be projected, as to a UTM zone.',
  );
}
