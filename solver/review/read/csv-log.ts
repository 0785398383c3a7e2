// The CSV logs of Airdata and Litchi. Columns are found by name, and each heading gives its unit.
import Papa from 'papaparse';
import { turnDegrees } from '../../aircraft/flight-time.ts';
import { excerpt, splitLines } from '../../text/decode.ts';
import type { Fix, RecordedPhoto, Recording } from '../recording.ts';
import { median, quantile, spreadOut } from '../statistics.ts';
import { aimOfAngles } from './attitude.ts';
import { Unreadable } from './tidy.ts';

const FOOT_M = 0.3048;
const METRES_PER_UNIT: Partial<Record<string, number>> = {
  feet: FOOT_M,
  ft: FOOT_M,
  m: 1,
  meters: 1,
  metres: 1,
};
const DELIMITERS = [',', ';', '\t', '|'];
/** Five decimals of a degree are about a metre. */
const LEAST_DECIMALS = 5;

/** Headings are compared without their units, case, spaces or underscores. */
const DIALECTS = {
  airdata: {
    height: 'heightabovetakeoff',
    isPhoto: 'isphoto',
    aircraftHeading: 'compassheading',
    gimbal: { yaw: 'gimbalheading', pitch: 'gimbalpitch', roll: 'gimbalroll', degreesPerUnit: 1 },
  },
  litchi: {
    height: 'altitude',
    isPhoto: 'istakingphoto',
    aircraftHeading: 'yaw',
    gimbal: { yaw: 'gimbalyawraw', pitch: 'gimbalpitchraw', roll: 'gimbalrollraw', degreesPerUnit: 0.1 },
  },
};

type Row = string[];

interface Heading {
  name: string;
  unit: string;
}

function headingOf(cell: string): Heading {
  const [name, unit = ''] = cell
    .toLowerCase()
    .split(/[([]/)
    .map((part) => part.replace(/[^a-z]/g, ''));
  return { name, unit };
}

function isHeaderLine(line: string): boolean {
  return [/latitude/i, /longitude/i, /time[\s_]*[([]\s*millisecond/i].every((name) => name.test(line));
}

export function isCsvLog(head: string): boolean {
  return splitLines(head.normalize('NFKC')).some(isHeaderLine);
}

/** A spreadsheet may have put a title above the headings, and changed the delimiter. */
function tableOf(text: string): { headings: Heading[]; rows: Row[] } {
  const lines = splitLines(text.normalize('NFKC'));
  const first = lines.findIndex(isHeaderLine);
  const [delimiter] = DELIMITERS.toSorted(
    (a, b) => lines[first].split(b).length - lines[first].split(a).length,
  );
  // No cell that is needed holds a line break, and line by line one stray quote cannot swallow the rest.
  const cellsOf = (line: string): Row =>
    line.includes('"')
      ? (Papa.parse<Row>(
          line.replace(/\s+"/g, (gap) => (gap.includes(delimiter) ? gap : '"')),
          { delimiter },
        ).data[0] ?? [])
      : line.split(delimiter);
  const rows = lines.slice(first + 1).filter((line) => /\d/.test(line) && !isHeaderLine(line));
  return { headings: cellsOf(lines[first]).map(headingOf), rows: rows.map(cellsOf) };
}

function numberOf(cell: string | undefined, hasDecimalComma: boolean): number {
  const digits = (cell ?? '').replace(/[\s'’]/g, '').replace('−', '-');
  const plain =
    hasDecimalComma && digits.includes(',') ? digits.replaceAll('.', '').replace(',', '.') : digits;
  return plain === '' ? NaN : Number(plain.replace(/,(?=\d{3}(\D|$))/g, ''));
}

/** Only the year-first form has one meaning. */
function utcOf(cell = ''): number {
  const match = /^(\d{4})[-/.](\d\d)[-/.](\d\d)[T ]+(\d\d:\d\d:\d\d)(?:[.,](\d+))?\s*([+-]\d\d:\d\d)?/.exec(
    cell.trim(),
  );
  if (!match) return NaN;
  const [, year, month, day, clock, fraction = '5', zone = 'Z'] = match;
  return Date.parse(`${year}-${month}-${day}T${clock}${zone}`) / 1000 + Number(`0.${fraction}`);
}

/** Litchi's gimbal yaw is from north on some aircraft, and from the nose on others. */
function isFromNose(yaws: readonly { gimbal: number; aircraft: number }[]): boolean {
  const usually = (turns: number[]): number => quantile(turns.map(Math.abs), 0.75);
  return (
    usually(yaws.map(({ gimbal }) => turnDegrees(0, gimbal))) <
    usually(yaws.map(({ gimbal, aircraft }) => turnDegrees(aircraft, gimbal)))
  );
}

export function readCsvLog(name: string, text: string): Recording {
  const { headings, rows: all } = tableOf(text);
  const columns = new Map(headings.map((heading, column) => [heading.name, column] as const).reverse());
  const source =
    columns.has(DIALECTS.airdata.height) || columns.has(DIALECTS.airdata.isPhoto) ? 'airdata' : 'litchi';
  const dialect = DIALECTS[source];
  const cell = (row: Row, heading: string): string | undefined => row[columns.get(heading) ?? -1];
  const metresPerUnit = METRES_PER_UNIT[headings[columns.get(dialect.height) ?? -1]?.unit];
  if (!metresPerUnit)
    throw new Unreadable('It has no column of heights above the take-off, in feet or metres.');

  const hasDecimalComma = all.some((row) => /\d,\d/.test(cell(row, 'latitude') ?? ''));
  const number = (row: Row, heading: string): number => numberOf(cell(row, heading), hasDecimalComma);
  // Milliseconds are whole, so any mark among them groups thousands.
  const secondsOf = (row: Row): number =>
    numberOf(cell(row, 'time')?.replace(/[.,](?=\d{3}(\D|$))/g, ''), hasDecimalComma) / 1000;
  const needed = [
    'time',
    'latitude',
    'longitude',
    dialect.height,
    dialect.isPhoto,
    dialect.gimbal.yaw,
    dialect.gimbal.pitch,
  ];
  const lastNeeded = Math.max(...needed.map((heading) => columns.get(heading) ?? 0));
  // The last cell of a row that was cut off may have lost digits.
  const isWhole = (row: Row): boolean => row.length > Math.min(lastNeeded + 1, headings.length - 1);
  const rows = all
    .filter(
      (row) =>
        isWhole(row) &&
        Number.isFinite(
          secondsOf(row) + number(row, 'latitude') + number(row, 'longitude') + number(row, dialect.height),
        ),
    )
    .sort((a, b) => secondsOf(a) - secondsOf(b));

  if (rows.length === 0 && all.length > 0) {
    const cells = ['time', 'latitude', 'longitude', dialect.height].map((heading) =>
      excerpt(cell(all[0], heading) ?? '', 24),
    );
    throw new Unreadable(
      `Its time, place and height are not plain numbers, as in "${cells.join('", "')}". Export it again.`,
    );
  }
  const warnings: string[] = [];
  if (rows.length < all.length)
    warnings.push(
      `${name} is damaged or cut short: ${all.length - rows.length} of its rows could not be read.`,
    );
  const precise = new RegExp(`[.,]\\d{${LEAST_DECIMALS}}`);
  if (
    rows.length > 0 &&
    !rows.some((row) => precise.test(`${cell(row, 'latitude')} ${cell(row, 'longitude')}`))
  )
    throw new Unreadable('Its positions are rounded too far, as by a spreadsheet. Export it again.');

  const dateColumn = headings.findIndex((heading) => heading.name === 'datetime' && heading.unit === 'utc');
  const starts = spreadOut(rows, 999).map((row) => utcOf(row[dateColumn]) - secondsOf(row));
  const start = median(starts.filter(Number.isFinite));
  if (Number.isNaN(start) && rows.length > 0) {
    const example = excerpt(rows[0][dateColumn] ?? '');
    warnings.push(
      `${name} has dates such as "${example}", not 2026-06-01 10:00:00, so it is not timed against other flights.`,
    );
  }

  const { gimbal } = dialect;
  const angle = (row: Row, heading: string): number => number(row, heading) * gimbal.degreesPerUnit;
  const yaws = rows.map((row) => ({
    gimbal: angle(row, gimbal.yaw),
    aircraft: number(row, dialect.aircraftHeading),
  }));
  const addsNose = source === 'litchi' && isFromNose(yaws);
  const isPhoto = (row: Row | undefined): boolean =>
    /^\s*(1([.,]0+)?|true|yes)\s*$/i.test((row && cell(row, dialect.isPhoto)) ?? '');

  const track: Fix[] = [];
  const photos: RecordedPhoto[] = [];
  for (const [index, row] of rows.entries()) {
    const time = (start || 0) + secondsOf(row);
    const [latitude, longitude] = [number(row, 'latitude'), number(row, 'longitude')];
    const height = number(row, dialect.height) * metresPerUnit;
    track.push([time, latitude, longitude, height]);
    // The flag stays up for as long as the camera is busy.
    if (!isPhoto(row) || isPhoto(rows[index - 1])) continue;
    const aircraftHeading = yaws[index].aircraft;
    const yaw = yaws[index].gimbal + (addsNose ? aircraftHeading : 0);
    const aim = aimOfAngles(
      Number.isNaN(yaw) ? aircraftHeading : yaw,
      angle(row, gimbal.pitch),
      angle(row, gimbal.roll) || 0,
    );
    photos.push({ time, latitude, longitude, height, aircraftHeading, ...aim });
  }
  return { name, source, clock: Number.isNaN(start) ? 'boot' : 'utc', track, photos, warnings };
}
