// The header of a LAS or LAZ file, versions 1.0 to 1.4, and the records that name its coordinate system.
import { InputError } from '../../errors.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { crsOfGeoKeys, metresPerHeightUnitIn, verticalDatumIn, type GeoKeys } from '../../georef/geo-keys.ts';
import { decodeText, excerpt } from '../../text/decode.ts';
import { usableSystem } from '../earth-frame.ts';
import { cutShort } from '../reader.ts';
import type { Declared } from '../types.ts';
import { checkPointCount } from './point-cloud.ts';

export const LAS_HEADER_BYTES = 375;
const OLDEST_HEADER_BYTES = 227;
/** By point format. Records may be longer. */
const LEAST_RECORD_BYTES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
const RECORD_ID = { wkt: 2112, keys: 34735, doubles: 34736, texts: 34737 } as const;
const WKT_BIT = 16;

export interface LasHeader {
  headerBytes: number;
  pointsAt: number;
  pointCount: number;
  pointFormat: number;
  recordBytes: number;
  isCompressed: boolean;
  prefersWkt: boolean;
  scale: Vec3;
  offset: Vec3;
  /** Where the records after the points start; 0 when there are none. */
  extendedAt: number;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function parseLasHeader(head: Uint8Array, fileName: string, fileBytes: number): LasHeader {
  if (String.fromCharCode(...head.subarray(0, 4)) !== 'LASF') {
    throw new InputError(`${fileName} is not LAS or LAZ.`, 'Copy or export it again.');
  }
  const view = viewOf(head);
  const isExtended = head[25] >= 4;
  if (head.length < (isExtended ? LAS_HEADER_BYTES : OLDEST_HEADER_BYTES))
    throw cutShort(fileName, 'it ends in its header');
  const triple = (at: number): Vec3 => [0, 8, 16].map((step) => view.getFloat64(at + step, true)) as Vec3;
  const header: LasHeader = {
    headerBytes: view.getUint16(94, true),
    pointsAt: view.getUint32(96, true),
    pointCount: (isExtended && Number(view.getBigUint64(247, true))) || view.getUint32(107, true),
    pointFormat: head[104] & 0x3f,
    recordBytes: view.getUint16(105, true),
    isCompressed: head[104] > 0x3f,
    prefersWkt: (view.getUint16(6, true) & WKT_BIT) !== 0,
    scale: triple(131),
    offset: triple(155),
    extendedAt: isExtended && view.getUint32(243, true) > 0 ? Number(view.getBigUint64(235, true)) : 0,
  };
  const { pointsAt, pointCount, recordBytes, scale, offset } = header;
  const isScaled = scale.every((step) => step !== 0) && [...scale, ...offset].every(Number.isFinite);
  if (
    !(recordBytes >= LEAST_RECORD_BYTES[header.pointFormat]) ||
    !isScaled ||
    pointsAt < OLDEST_HEADER_BYTES
  ) {
    throw new InputError(
      `${fileName} has a damaged header, or an unknown format of points.`,
      'Export it again.',
    );
  }
  checkPointCount(fileName, pointCount);
  if (
    pointsAt + (header.isCompressed ? 8 : pointCount * recordBytes) > fileBytes ||
    header.extendedAt > fileBytes
  ) {
    throw cutShort(fileName, 'it has less data than its header promises');
  }
  return header;
}

/** The records about projection, by their number. Those after the points have a longer length field. */
function projectionRecords(bytes: Uint8Array, isExtended: boolean): [number, Uint8Array][] {
  const view = viewOf(bytes);
  const headBytes = isExtended ? 60 : 54;
  const records: [number, Uint8Array][] = [];
  for (let at = 0; at + headBytes <= bytes.length;) {
    const length = isExtended ? Number(view.getBigUint64(at + 20, true)) : view.getUint16(at + 20, true);
    const owner = String.fromCharCode(...bytes.subarray(at + 2, at + 18));
    const body = bytes.subarray(at + headBytes, at + headBytes + length);
    if (/^(LASF_Projection|liblas)/.test(owner)) records.push([view.getUint16(at + 18, true), body]);
    at += headBytes + length;
  }
  return records;
}

async function geoKeysIn(records: Map<number, Uint8Array>): Promise<GeoKeys> {
  const [directory, doubles, texts] = [RECORD_ID.keys, RECORD_ID.doubles, RECORD_ID.texts].map(
    (id) => records.get(id) ?? new Uint8Array(0),
  );
  if (directory.length === 0) return {};
  const names: Partial<Record<number, string>> = (await import('geotiff')).globals.geoKeyNames;
  const keys: GeoKeys = {};
  for (let at = 8; at + 8 <= directory.length; at += 8) {
    const [id, place, count, value] = [0, 2, 4, 6].map((step) =>
      viewOf(directory).getUint16(at + step, true),
    );
    const name = names[id];
    if (name === undefined) continue;
    if (place === 0) keys[name] = value;
    if (place === RECORD_ID.texts) keys[name] = decodeText(texts.subarray(value, value + count));
    if (place !== RECORD_ID.doubles || 8 * (value + count) > doubles.length) continue;
    const numbers = Array.from({ length: count }, (_, index) =>
      viewOf(doubles).getFloat64(8 * (value + index), true),
    );
    keys[name] = count === 1 ? numbers[0] : numbers;
  }
  return keys;
}

/** `before` runs from the file's start to its points, and `after` from its extended records to its end. */
export async function declaredByLas(
  header: LasHeader,
  before: Uint8Array,
  after: Uint8Array,
  source: string,
): Promise<Declared> {
  const records = new Map([
    ...projectionRecords(before.subarray(header.headerBytes), false),
    ...projectionRecords(after, true),
  ]);
  const keys = await geoKeysIn(records);
  const text = decodeText(records.get(RECORD_ID.wkt) ?? new Uint8Array(0))
    .replaceAll('\0', '')
    .trim();
  const wkt = /^(?!LOCAL_CS|ENGCRS)\w+\s*\[/i.test(text) ? text : undefined;
  const verticalName = /\bVERT(?:_CS|CS|CRS)\s*\[\s*"([^"]+)"/i.exec(text)?.[1];
  // A WKT with no vertical part leaves the unit of heights to the keys.
  const heightUnit = verticalName === undefined ? await metresPerHeightUnitIn(keys) : undefined;
  const wholeWkt = wkt && heightUnit ? `COMPD_CS["",${wkt},VERT_CS["",UNIT["",${heightUnit}]]]` : wkt;
  const byKeys = await crsOfGeoKeys(keys);
  const [first, second] = header.prefersWkt ? [wholeWkt, byKeys] : [byKeys, wholeWkt];
  const crs = (await usableSystem(first)) || !(await usableSystem(second)) ? (first ?? second) : second;
  return {
    up: 'z',
    likelyUnits: 'm',
    place: crs === undefined ? undefined : { crs, offset: [0, 0, 0], source },
    verticalDatum:
      verticalName && !/^unk/i.test(verticalName) ? excerpt(verticalName) : verticalDatumIn(keys),
  };
}
