// SRTM's tiles: one degree square, with no header, named for their south-west corner.
import { InputError } from '../../errors.ts';
import { sizeOfBytes, sliceOfBytes, type RasterBytes, type RasterFile } from './raster-file.ts';

const VOID = -32768;
const BYTES_PER_CELL = 2;

export function openHgt(name: string, data: RasterBytes): RasterFile {
  const corner = /([NS])(\d\d)_?([EW])(\d{3})/i.exec(name);
  if (!corner) {
    throw new InputError(
      `${name} is not named for its corner, and only its name says where an .hgt file lies.`,
      'Give it back its name, such as N47E008.hgt.',
    );
  }
  const side = Math.sqrt(sizeOfBytes(data) / BYTES_PER_CELL);
  if (side !== 1201 && side !== 3601) {
    const cause = `${name} is cut short or packed: it does not hold 1201 or 3601 heights squared.`;
    throw new InputError(cause, 'Unzip it, or copy it again.');
  }
  const south = Number(corner[2]) * (/S/i.test(corner[1]) ? -1 : 1);
  const west = Number(corner[4]) * (/W/i.test(corner[3]) ? -1 : 1);
  const step = 1 / (side - 1);
  return {
    name,
    columns: side,
    rows: side,
    layout: { first: [west, south + 1], perColumn: [step, 0], perRow: [0, -step] },
    crs: 'EPSG:4326',
    metresPerHeightUnit: 1,
    verticalDatum: 'EGM96',
    blockRows: 1,
    async read({ left, top, right, bottom }) {
      const rowBytes = side * BYTES_PER_CELL;
      const view = new DataView(await sliceOfBytes(data, top * rowBytes, (bottom - top) * rowBytes));
      const width = right - left;
      return Float32Array.from({ length: width * (bottom - top) }, (_, cell) => {
        const height = view.getInt16(
          Math.floor(cell / width) * rowBytes + (left + (cell % width)) * BYTES_PER_CELL,
        );
        return height === VOID ? NaN : height;
      });
    },
  };
}
