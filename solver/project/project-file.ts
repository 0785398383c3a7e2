// A project is a ZIP archive: project.json, and the model's own files under files/.
import { strToU8, zipSync, type Zippable } from 'fflate';
import { z } from 'zod';
import { InputError, SkyroundsError } from '../errors.ts';
import type { Plan } from '../plan/plan.ts';
import { parsePlan } from '../plan/read-plan.ts';
import { recordingSchema, type Recording } from '../review/recording.ts';
import { parseSettings, type Settings } from '../settings/settings.ts';
import { parseJsonKeepingNames } from '../text/json.ts';

export const PROJECT_EXTENSION = '.skyrounds';
export const PROJECT_VERSION = 1;

const PROJECT_FORMAT = 'skyrounds-project';
const MANIFEST = 'project.json';
const MODEL_FOLDER = 'files/';
/** The archive is built and read in one array, and browsers allow none much larger. */
const MOST_BYTES = 2e9;
/** Compressing a larger file would make every save take many seconds. */
const MOST_COMPRESSED_BYTES = 64e6;

export interface ProjectFile {
  /** With forward slashes. */
  path: string;
  data: Uint8Array;
}

/** Everything in a project but the model. */
export interface ProjectWork {
  settings: Settings;
  /** The model-to-local matrix in which the settings' marks were drawn, in case the model now lands elsewhere. */
  frame?: number[];
  /** The latest plan, with the settings that made it. Those differ from `settings` when it is outdated. */
  planned?: { plan: Plan; settings: Settings };
  /** The flights that were reviewed: tracks, and the photos' places and angles, but not the photos. */
  flown?: Recording[];
}

export interface Project extends ProjectWork {
  /** The model, with the materials, textures and sidecars that it uses. */
  files: ProjectFile[];
}

const headerSchema = z.object({ format: z.literal(PROJECT_FORMAT), version: z.number().int().min(1) });

const manifestSchema = z.object({
  files: z.array(z.string()).min(1),
  settings: z.looseObject({}),
  frame: z.array(z.number()).length(16).optional(),
  planned: z.object({ plan: z.unknown(), settings: z.looseObject({}) }).optional(),
  flown: z.array(recordingSchema).optional(),
});

export function isProjectName(fileName: string): boolean {
  return fileName.toLowerCase().endsWith(PROJECT_EXTENSION);
}

export function packProject({ files, ...work }: Project): Uint8Array {
  // What could not be opened again must never replace a file that can. Rescaling a model can carry marks out of range.
  parseSettings(work.settings);
  if (files.reduce((sum, { data }) => sum + data.length, 0) > MOST_BYTES) {
    throw new InputError(
      'The model and its textures are larger than the 2 GB that a project holds.',
      'Open the model without its textures, or a lighter copy of it.',
    );
  }
  const paths = files.map(({ path }) => path);
  const manifest = { format: PROJECT_FORMAT, version: PROJECT_VERSION, files: paths, ...work };
  const entries: Zippable = { [MANIFEST]: strToU8(JSON.stringify(manifest, undefined, 1)) };
  for (const { path, data } of files) {
    entries[MODEL_FOLDER + path] = [data, { level: data.length > MOST_COMPRESSED_BYTES ? 0 : 1 }];
  }
  return zipSync(entries);
}

function damaged(fileName: string, cause: string): InputError {
  return new InputError(
    `${fileName} is damaged, or is not a Skyrounds project: ${cause.replace(/\.$/, '')}.`,
    'Open another copy of it. The file has not been changed.',
  );
}

/** Returns a reader of the archive's entries, which refuses one that is missing or has changed. */
async function unpack(bytes: Uint8Array, fileName: string): Promise<(path: string) => Promise<Uint8Array>> {
  if (bytes.length === 0) throw damaged(fileName, 'it is empty');
  // fflate writes the archive, but reads without checking, and a changed bit can unpack to other numbers.
  const { Uint8ArrayReader, ZipReader } = await import('@zip.js/zip.js/lib/zip-core-native.js');
  const archive = new ZipReader(new Uint8ArrayReader(bytes), {
    checkCrc32: true,
    // A path may start with "..", and no entry is ever written to a disk. The checksums decide what is whole.
    strictness: 'tolerant',
    useWebWorkers: false,
  });
  const listed = await archive.getEntries().catch(() => {
    throw damaged(fileName, 'it is not a whole ZIP archive');
  });
  const entries = new Map(listed.map((entry) => [entry.filename, entry]));

  let unpackedBytes = 0;
  return async (path) => {
    const entry = entries.get(path);
    if (!entry || entry.directory) throw damaged(fileName, `it holds no ${path}`);
    unpackedBytes += entry.uncompressedSize;
    if (unpackedBytes > 1.1 * MOST_BYTES) throw damaged(fileName, 'it unpacks to more than a project holds');
    try {
      return new Uint8Array(await entry.arrayBuffer());
    } catch {
      throw damaged(fileName, `${path} is not as it was saved`);
    }
  };
}

/** Runs a reader of one part, and reports its complaint as damage to the project. */
function readPart<Part>(fileName: string, read: () => Part): Part {
  try {
    return read();
  } catch (error) {
    throw error instanceof SkyroundsError ? damaged(fileName, error.message) : error;
  }
}

/** The one place that reads every version of the format. Throws an InputError that names the file. */
export async function parseProject(bytes: Uint8Array, fileName: string): Promise<Project> {
  const entry = await unpack(bytes, fileName);
  const manifestBytes = await entry(MANIFEST);
  const json = readPart(fileName, () => parseJsonKeepingNames(manifestBytes, MANIFEST));

  const header = headerSchema.safeParse(json);
  if (!header.success) throw damaged(fileName, `its ${MANIFEST} is of another format`);
  if (header.data.version > PROJECT_VERSION) {
    throw new InputError(
      `${fileName} was saved by a newer Skyrounds, in format version ${header.data.version}.`,
      `Update Skyrounds: this one reads up to version ${PROJECT_VERSION}. The file has not been changed.`,
    );
  }
  const manifest = manifestSchema.safeParse(json);
  if (!manifest.success) {
    throw damaged(fileName, `"${manifest.error.issues[0].path.join('.')}" in ${MANIFEST} is not valid`);
  }

  const files: ProjectFile[] = [];
  for (const path of manifest.data.files) files.push({ path, data: await entry(MODEL_FOLDER + path) });
  const { settings, frame, planned, flown } = manifest.data;
  return readPart(fileName, () => ({
    files,
    settings: parseSettings(settings),
    frame,
    ...(flown && { flown }),
    planned: planned && { plan: parsePlan(planned.plan), settings: parseSettings(planned.settings) },
  }));
}
