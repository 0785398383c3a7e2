// Reads the name of a coordinate system: an EPSG code, OpenDroneMap's UTM line, or a PROJ or WKT string.
import { InputError } from '../errors.ts';
import { excerpt } from '../text/decode.ts';
import { loadEpsg, shiftsByName, type Area, type DatumShift, type EpsgTable } from './epsg.ts';

export interface Definition {
  name: string;
  text: string;
  /** Undefined when the text gives its own shift. */
  shifts: DatumShift[] | undefined;
  area?: Area;
  metresPerHeightUnit?: number;
}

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

function byWkt(table: EpsgTable, wkt: string): Definition {
  const projected = wktElement(wkt, /\b(BOUNDCRS|PROJCS|PROJCRS)\s*\[/i);
  if (!projected) {
    const cause = `The WKT holds no complete projected coordinate system: ${excerpt(wkt)}`;
    throw refusal(cause, 'Give a projected system, such as a UTM zone, or place the model by its origin.');
  }
  const vertical = wktElement(wkt, /\b(VERT_CS|VERTCS|VERTCRS)\s*\[/i) ?? '';
  const metresPerHeightUnit = Number(/UNIT\s*\[\s*"[^"]*"\s*,\s*([\d.]+)/i.exec(vertical)?.[1]) || undefined;
  const ownShift = /TOWGS84|BOUNDCRS/i.test(projected);
  const code = /(?:AUTHORITY|ID)\s*\[\s*"EPSG"\s*,\s*"?(\d+)"?\s*\]\s*\]$/i.exec(projected)?.[1];
  const known = code === undefined ? undefined : byCode(table, code);
  if (known && !ownShift) return { ...known, metresPerHeightUnit };
  if (/AXIS\s*\[\s*"[^"]*"\s*,\s*(west|south)/i.test(projected)) {
    if (known) return { ...known, metresPerHeightUnit };
    throw refusal('The WKT has an axis that points west or south.', 'Give its EPSG code instead.');
  }
  const datumName = /(?:DATUM|ENSEMBLE)\s*\[\s*"([^"]*)"/i.exec(projected)?.[1] ?? '';
  const name = excerpt(/"([^"]*)"/.exec(projected)?.[1] ?? 'a WKT string');
  const shifts = ownShift ? undefined : shiftsByName(table, datumName);
  return { name, text: projected, shifts, area: known?.area, metresPerHeightUnit };
}

export async function definitionOf(text: string): Promise<Definition> {
  if (/^\+\w+=/.test(text)) {
    const verticalUnit = /\+vunits=(\S+)/.exec(text)?.[1];
    const metresPerHeightUnit = verticalUnit ? (verticalUnit.endsWith('ft') ? 0.3048 : 1) : undefined;
    const shifts = /\+(towgs84|datum|nadgrids)=/.test(text) ? undefined : [];
    return { name: excerpt(text), text: text.replace(/\s+/g, ' '), shifts, metresPerHeightUnit };
  }
  const table = await loadEpsg();
  if (/^[A-Z_]+\s*\[/i.test(text)) return byWkt(table, text);

  const utm = /^WGS\s?84 UTM (\d\d?)\s?([NS])$/i.exec(text);
  const coded =
    /^(?:EPSG:+\s*|urn:ogc:def:crs:EPSG:[\d.]*:|https?:\S+\/EPSG\/\d+\/)?(\d+)(?:\+(?:EPSG:)?(\d+))?$/i.exec(
      text,
    );
  const isZone = utm !== null && Number(utm[1]) >= 1 && Number(utm[1]) <= 60;
  const code = isZone ? String((utm[2].toUpperCase() === 'N' ? 32600 : 32700) + Number(utm[1])) : coded?.[1];
  if (code === undefined) {
    throw refusal(`"${excerpt(text)}" is not a coordinate system.`, 'Give EPSG:N, or a PROJ or WKT string.');
  }
  const definition = byCode(table, code, coded?.[2]);
  if (definition) return definition;
  throw refusal(
    `EPSG:${code} is not a projected coordinate system that Skyrounds knows.`,
    'Check the code, or paste its PROJ or WKT string. A model in degrees must first be projected, as to a UTM zone.',
  );
}
