// The small files in which photogrammetry programs keep a mesh's coordinate system and offset.
import { InputError } from '../errors.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { DeclaredPlace } from '../georef/declared-place.ts';
import { decodeText, excerpt, splitLines } from '../text/decode.ts';
import { foldName } from './confinement.ts';
import { readHead } from './reader.ts';
import type { ModelSource, SourceFile } from './types.ts';

/** OpenDroneMap lists every camera after the two lines that matter. */
const MOST_SIDECAR_BYTES = 2 ** 18;
/** A longer .xyz file is a point cloud. */
const MOST_OFFSET_BYTES = 1000;

interface Sidecar {
  name: string;
  text: string;
}

/** The files around one mesh. */
interface Neighbours {
  /** The mesh's name without its extension. */
  stem: string;
  read(path: string, mostBytes?: number): Promise<Sidecar | undefined>;
  list(folder: string): Promise<string[]>;
}

function damaged({ name }: Sidecar, cause: string, example: string): InputError {
  return new InputError(
    `The sidecar ${name} ${cause}.`,
    `It should read like "${example}". Correct it, or move it away.`,
  );
}

function filledLines({ text }: Sidecar): string[] {
  const lines = splitLines(text).map((line) => line.replaceAll('\x1a', '').trim());
  return lines.filter((line) => line !== '' && !line.startsWith('#'));
}

/** Numbers parted by spaces or semicolons may have decimal commas. Otherwise commas part them. */
function numbersIn(text: string, counts: readonly number[]): number[] | undefined {
  const byComma = text.trim().split(/\s*,\s*/);
  const bySpace = text.trim().split(/\s*;\s*|\s+/);
  const readings = [byComma, text.includes('.') ? bySpace : bySpace.map((field) => field.replace(',', '.'))];
  const isNumber = (field: string): boolean => /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?$/i.test(field);
  const numbers = readings
    .find((fields) => counts.includes(fields.length) && fields.every(isNumber))
    ?.map(Number);
  return numbers?.every(Number.isFinite) ? numbers : undefined;
}

function offsetIn(sidecar: Sidecar, text: string | undefined, counts: number[], example: string): Vec3 {
  const numbers = numbersIn(text ?? '', counts);
  if (numbers) return [numbers[0], numbers[1], numbers[2] ?? 0];
  throw damaged(sidecar, `has no offset of ${counts[0]} numbers, but "${excerpt(text ?? '')}"`, example);
}

/** ContextCapture, DJI Terra and Metashape. */
async function metadataXml({ stem, read }: Neighbours): Promise<DeclaredPlace | undefined> {
  for (const path of [
    `${stem}.xml`,
    `${stem}_metadata.xml`,
    'metadata.xml',
    '../metadata.xml',
    '../../metadata.xml',
  ]) {
    const sidecar = await read(path);
    if (!sidecar) continue;
    const { xmlElementTexts } = await import('../text/xml.ts');
    const elements = xmlElementTexts(sidecar.text);
    if (!['modelmetadata', 'srs', 'srsorigin'].some((name) => elements.has(name))) continue;
    const crs = elements.get('srs');
    if (crs === undefined) throw damaged(sidecar, 'has no SRS', '<SRS>EPSG:32633</SRS>');
    if (!crs || /^(LOCAL|ENGCRS)/i.test(crs)) return undefined;
    const offset = offsetIn(
      sidecar,
      elements.get('srsorigin'),
      [3],
      '<SRSOrigin>412000,5650000,0</SRSOrigin>',
    );
    return { crs, offset, source: sidecar.name };
  }
  return undefined;
}

/** In older outputs the two files differ by a metre or so, and the first is the right one. */
async function openDroneMap({ read }: Neighbours): Promise<DeclaredPlace | undefined> {
  for (const folder of ['../odm_georeferencing/', '']) {
    for (const name of ['odm_georeferencing_model_geo.txt', 'coords.txt']) {
      const sidecar = await read(folder + name);
      if (!sidecar) continue;
      const [crs = '', offset] = filledLines(sidecar);
      if (/^(WGS\s?84 UTM|EPSG:|\+\w+=)/i.test(crs)) {
        return { crs, offset: offsetIn(sidecar, offset, [2], '442710 5444300'), source: sidecar.name };
      }
      // Beside the mesh, a file of so plain a name may be anyone's.
      if (folder !== '' || name !== 'coords.txt') {
        throw damaged(sidecar, 'does not begin with a coordinate system', 'WGS84 UTM 32N');
      }
    }
  }
  return undefined;
}

/** A file that ends in `suffix`: the one whose project name begins the mesh's, or with `anyProject` the only one. */
function ownFile(names: string[], stem: string, suffix: string, anyProject: boolean): string | undefined {
  const candidates = names.filter((name) => foldName(name).endsWith(suffix));
  const own = candidates.filter((name) => {
    const project = foldName(name).slice(0, -suffix.length);
    return foldName(stem) === project || foldName(stem).startsWith(`${project}_`);
  });
  const sole = anyProject && candidates.length === 1 ? candidates[0] : undefined;
  return own.sort((a, b) => b.length - a.length).at(0) ?? sole;
}

async function pix4d({ stem, read, list }: Neighbours): Promise<DeclaredPlace | undefined> {
  for (const folder of ['./', '../../1_initial/params/']) {
    const names = await list(folder);
    const find = (kind: string, plain: string): string | undefined =>
      ownFile(names, stem, kind, true) ??
      ownFile(names, stem, plain, false) ??
      names.find((name) => foldName(name) === kind.slice(1));
    const [offsetName, systemName] = [find('_offset.xyz', '.xyz'), find('_wkt.prj', '.prj')];
    const offset = offsetName === undefined ? undefined : await read(folder + offsetName, MOST_OFFSET_BYTES);
    const system = systemName === undefined ? undefined : await read(folder + systemName);
    const crs = system?.text.replaceAll('\x1a', '').trim();
    if (crs !== undefined && /^LOCAL_CS/i.test(crs)) return undefined;
    if (!offset && !system) continue;
    return {
      crs,
      offset: offset
        ? offsetIn(offset, filledLines(offset).join(' '), [3], '368109.000 3956043.000 96.000')
        : [0, 0, 0],
      source: [offset?.name, system?.name].filter(Boolean).join(' and '),
    };
  }
  return undefined;
}

/** Where the sidecars of `mesh` put it, or undefined when it has none. */
export async function readSidecars(
  source: ModelSource,
  mesh: SourceFile,
): Promise<DeclaredPlace | undefined> {
  const neighbours: Neighbours = {
    stem: mesh.name.replace(/\.[^.]*$/, ''),
    list: (folder) => source.list(mesh, folder),
    async read(path, mostBytes = Infinity) {
      const file = await source.companion(mesh, path);
      if (!file || file.sizeBytes > mostBytes) return undefined;
      if (file.sizeBytes === 0) {
        throw new InputError(`The sidecar ${file.name} is empty.`, 'Copy it again, or move it away.');
      }
      return { name: file.name, text: decodeText(await readHead(file, MOST_SIDECAR_BYTES)) };
    },
  };
  const found = (await openDroneMap(neighbours)) ?? (await pix4d(neighbours));
  // A .prj alone gives no offset, which a metadata file may.
  const isWhole = found?.crs !== undefined && found.offset.some((value) => value !== 0);
  return isWhole ? found : ((await metadataXml(neighbours)) ?? found);
}
