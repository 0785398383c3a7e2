import { InputError } from '../errors.ts';
import { isEarthCentred } from '../georef/declared-place.ts';
import type { Work } from '../parallel/work.ts';
import { assembleModel } from './assemble-model.ts';
import { checkPointCount } from './cloud/point-cloud.ts';
import { MODEL_EXTENSIONS, modelExtension, type ModelExtension } from './extensions.ts';
import { readObj } from './formats/obj.ts';
import { roundingWarnings } from './formats/precision.ts';
import { mapHeightAxis } from './guess/up-axis.ts';
import { checkCounts, checkSize, MOST_STREAMED_BYTES, MOST_TILES } from './limits.ts';
import { allFinite } from './measure.ts';
import type { FilePart, ReadContext, Reader } from './reader.ts';
import { readingWork } from './reading-work.ts';
import { readSidecars } from './sidecars.ts';
import { georeferencedTwin } from './tiles.ts';
import type { Model, ModelSource, SourceFile } from './types.ts';

export { MODEL_EXTENSIONS };

const READERS: Record<ModelExtension, () => Promise<Reader<FilePart>>> = {
  obj: async () => readObj,
  stl: async () => (await import('./formats/stl.ts')).readStl,
  ply: async () => (await import('./formats/ply.ts')).readPly,
  glb: async () => (await import('./formats/gltf.ts')).readGltf,
  gltf: () => READERS.glb(),
  b3dm: async () => (await import('./formats/tileset.ts')).readLoneTile,
  json: async () => (await import('./formats/json.ts')).readJsonModel,
  cityjson: () => READERS.json(),
  jsonl: () => READERS.json(),
  ifc: async () => (await import('./formats/ifc.ts')).readIfc,
  las: async () => (await import('./cloud/las.ts')).readLas,
  laz: () => READERS.las(),
  geojson: () => READERS.json(),
  kml: async () => (await import('./outlines/read-outlines.ts')).readFootprints,
  kmz: () => READERS.kml(),
  tif: async () => (await import('./raster/surface-model.ts')).readSurfaceModel,
  tiff: () => READERS.tif(),
};

/** For these, taking in the bytes is the lesser part of the work, so their readers report the progress. */
const REPORT_THEMSELVES: ModelExtension[] = ['json', 'las', 'laz', 'tif', 'tiff'];

/** The same file, which reports how far it has been read. */
function watched(file: SourceFile, { report }: ReadContext): SourceFile {
  return {
    name: file.name,
    sizeBytes: file.sizeBytes,
    async *chunks() {
      let bytes = 0;
      for await (const chunk of file.chunks()) {
        yield chunk;
        bytes += chunk.length;
        await report(bytes / file.sizeBytes);
      }
    },
  };
}

async function readPart(file: SourceFile, context: ReadContext): Promise<FilePart> {
  const extension = modelExtension(file.name);
  const load = extension && READERS[extension];
  if (!extension || !load) {
    const remedy = `Export it to a file that ends in .${MODEL_EXTENSIONS.join(', .')}.`;
    throw new InputError(`${file.name} is not in a model format that Skyrounds reads.`, remedy);
  }
  if (file.sizeBytes === 0) throw new InputError(`${file.name} is empty.`, 'Copy or export it again.');
  const read = await load();
  const part = await read(REPORT_THEMSELVES.includes(extension) ? file : watched(file, context), context);
  if (!('indices' in part)) return part;
  if (!allFinite(part.positions)) {
    throw new InputError(`${file.name} has a vertex that is not a finite number.`, 'Export the model again.');
  }
  if (part.indices.length > 0)
    return { ...part, warnings: [...part.warnings, ...roundingWarnings(file.name, part)] };
  if (part.positions.length === 0) {
    throw new InputError(
      `${file.name} holds no mesh: it has no vertices and no faces.`,
      'Export the model again.',
    );
  }
  throw new InputError(
    `${file.name} has vertices but no faces: it is a point cloud, or is cut short.`,
    'Export the points as LAS or PLY, or copy the file again.',
  );
}

/** A sidecar that names the coordinate system outranks what the file says itself. */
async function withSidecars(part: FilePart, file: SourceFile, source: ModelSource): Promise<FilePart> {
  const own = part.declared?.place;
  // The sidecars round such a file are those of a mesh that was exported with it.
  if (own?.crs !== undefined && (!('indices' in part) || isEarthCentred(own.crs))) return part;
  const beside = await readSidecars(source, file);
  const twin = georeferencedTwin(file.name);
  if (beside && /^odm_/i.test(twin) && (await source.list(file, '.')).includes(twin)) {
    const warning = `${file.name} is not in the frame of ${beside.source}, so it is not placed. Give ${twin}.`;
    return { ...part, warnings: [...part.warnings, warning] };
  }
  if (!beside || (own?.crs !== undefined && beside.crs === undefined)) return part;
  // A cloud beside a mesh keeps its whole map coordinates, though the mesh has an offset.
  if ('cloud' in part && mapHeightAxis(part.cloud.bounds) !== undefined) beside.offset = [0, 0, 0];
  const hasOffset = beside.offset.some((value) => value !== 0);
  const place = own && !hasOffset ? { ...own, crs: beside.crs, source: beside.source } : beside;
  return { ...part, declared: { ...part.declared, place } };
}

/** Reads a model of one file or several tiles, with what its sidecars say of its place. */
export async function readModel(
  source: ModelSource,
  work: Work = {},
  { appearance = false }: { appearance?: boolean } = {},
): Promise<Model> {
  const names = new Set(source.files.map(({ name }) => name));
  const files = source.files.filter(({ name }) => !names.has(georeferencedTwin(name)));
  if (files.length === 0 || files.length > MOST_TILES) {
    throw new InputError(`The model has ${files.length} files.`, `Give from 1 to ${MOST_TILES}.`);
  }
  const name = files.length === 1 ? files[0].name : `${files[0].name} and ${files.length - 1} more`;
  const totalBytes = files.reduce((sum, file) => sum + file.sizeBytes, 0);
  checkSize(name, totalBytes, MOST_STREAMED_BYTES);

  const parts: FilePart[] = [];
  const done = { bytes: 0, vertices: 0, triangles: 0, points: 0 };
  for (const file of files) {
    const from = done.bytes / totalBytes;
    done.bytes += file.sizeBytes;
    const means = readingWork(work, `reading ${file.name}`, [from, done.bytes / totalBytes]);
    await means.pause();
    const companion = (path: string): Promise<SourceFile | undefined> => source.companion(file, path);
    const part = await readPart(file, { appearance, companion, ...means });
    parts.push(await withSidecars(part, file, source));
    if ('cloud' in part) checkPointCount(name, (done.points += part.cloud.count));
    if ('indices' in part) {
      checkCounts(
        name,
        (done.vertices += part.positions.length / 3),
        (done.triangles += part.indices.length / 3),
      );
    }
  }
  const twice = source.files.find((file) => !files.includes(file));
  if (twice)
    parts[0].warnings.push(
      `${twice.name} is left out, since ${georeferencedTwin(twice.name)} is the same mesh, georeferenced.`,
    );
  return assembleModel(name, parts, files, work);
}
