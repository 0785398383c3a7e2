// The keys by which GeoTIFF and LAS files name a coordinate system, as a string that `definitionOf` reads.
import { EARTH_CENTRED } from './declared-place.ts';
import { loadEpsg, type EpsgTable } from './epsg.ts';

/** By their names in GeoTIFF 1.0. */
export type GeoKeys = Partial<Record<string, unknown>>;

/** The library's own types do not resolve as Node's modules. */
interface KeyConverter {
  toProj4(keys: GeoKeys): { proj4: string; isGCS: boolean; conversionParameters: { x: number } };
}

const USER_DEFINED = 32767;
const MODEL_TYPE = { projected: 1, geographic: 2, earthCentred: 3 } as const;
const METRES_PER_UNIT_CODE: Record<number, number | undefined> = { 9001: 1, 9002: 0.3048, 9003: 1200 / 3937 };
/** EPSG numbers the older datums 2000 above their systems of latitude and longitude. */
const DATUM_CODE_OFFSET = 2000;
const VERTICAL_NAMES: Record<number, string | undefined> = {
  3855: 'EGM2008',
  4979: 'the WGS 84 ellipsoid',
  5030: 'the WGS 84 ellipsoid',
  5703: 'NAVD88',
  5773: 'EGM96',
  6360: 'NAVD88',
};

function codeIn(value: unknown): number | undefined {
  return typeof value === 'number' && value > 0 && value < USER_DEFINED ? value : undefined;
}

function metresPerUnit(keys: GeoKeys): number | undefined {
  const size = keys.ProjLinearUnitSizeGeoKey;
  return (
    METRES_PER_UNIT_CODE[Number(keys.ProjLinearUnitsGeoKey)] ?? (typeof size === 'number' ? size : undefined)
  );
}

/** The unit's own key outranks a code, since files in feet often carry the code of a system in metres. */
export async function metresPerHeightUnitIn(keys: GeoKeys): Promise<number | undefined> {
  const code = codeIn(keys.VerticalCSTypeGeoKey);
  const named = METRES_PER_UNIT_CODE[Number(keys.VerticalUnitsGeoKey)];
  return named ?? (code === undefined ? undefined : (await loadEpsg()).heightUnits[code]);
}

/** What zero height means, where the file says. */
export function verticalDatumIn(keys: GeoKeys): string | undefined {
  const code = codeIn(keys.VerticalCSTypeGeoKey);
  if (code !== undefined) return VERTICAL_NAMES[code] ?? `EPSG:${code}`;
  const datum = codeIn(keys.VerticalDatumGeoKey);
  const citation = /^(?:VCS Name = )?([^|]+)/.exec(String(keys.VerticalCitationGeoKey ?? ''))?.[1].trim();
  if (citation && !/^unk|^unn/i.test(citation)) return citation;
  return datum === undefined ? undefined : `EPSG:${datum}`;
}

function datumCode(keys: GeoKeys, table: EpsgTable): number | undefined {
  const byDatum = (codeIn(keys.GeogGeodeticDatumGeoKey) ?? NaN) - DATUM_CODE_OFFSET;
  return [codeIn(keys.GeographicTypeGeoKey), byDatum].find(
    (code) => code !== undefined && code in table.datums,
  );
}

/** A system that is spelt out key by key, or whose code our table lacks. */
async function spelledOut(keys: GeoKeys, table: EpsgTable): Promise<string | undefined> {
  const { toProj4 } = (await import('geotiff-geokeys-to-proj4')) as unknown as KeyConverter;
  const isCoded = codeIn(keys.ProjectedCSTypeGeoKey) !== undefined;
  // Given both codes, the library would take the geographic one.
  const { proj4, isGCS, conversionParameters } = toProj4(
    isCoded ? { ...keys, GeographicTypeGeoKey: undefined } : keys,
  );
  if (isGCS && keys.GTModelTypeGeoKey !== MODEL_TYPE.geographic) return undefined;
  const datum = datumCode(keys, table);
  const parameters = proj4
    .split(' ')
    .filter((parameter) => !/^\+(units|to_meter|vunits|axis)=/.test(parameter));
  if (!isGCS) parameters.push(`+to_meter=${metresPerUnit(keys) ?? conversionParameters.x}`);
  if (datum === undefined || keys.GeogTOWGS84GeoKey) return parameters.join(' ');
  const projection = parameters.filter((parameter) => !/^\+(towgs84|datum|nadgrids)=/.test(parameter));
  return `+init=epsg:${datum} ${projection.join(' ')}`;
}

async function horizontalSystem(keys: GeoKeys): Promise<string | undefined> {
  const table = await loadEpsg();
  const code = codeIn(keys.ProjectedCSTypeGeoKey);
  if (code !== undefined && (code in table.systems || code in table.compounds)) {
    const unit = metresPerUnit(keys);
    return `+init=epsg:${code}${unit === undefined ? '' : ` +to_meter=${unit}`}`;
  }
  // ESRI's programs put a whole WKT string into a citation.
  const wkt = /ESRI PE String = (.*\])/s.exec(`${keys.PCSCitationGeoKey} ${keys.GTCitationGeoKey}`)?.[1];
  if (wkt !== undefined && code === undefined) return wkt;
  const datum = datumCode(keys, table);
  const isProjected = keys.GTModelTypeGeoKey === MODEL_TYPE.projected || code !== undefined;
  if (!isProjected && datum !== undefined) return `+init=epsg:${datum}`;
  return spelledOut(keys, table);
}

/** Undefined when the keys name no system. */
export async function crsOfGeoKeys(keys: GeoKeys): Promise<string | undefined> {
  if (Object.keys(keys).length === 0) return undefined;
  if (keys.GTModelTypeGeoKey === MODEL_TYPE.earthCentred) return EARTH_CENTRED;
  const crs = await horizontalSystem(keys);
  const heightUnit = await metresPerHeightUnitIn(keys);
  return crs?.startsWith('+') && heightUnit !== undefined ? `${crs} +vto_meter=${heightUnit}` : crs;
}
