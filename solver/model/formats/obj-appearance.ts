// Colours and textures of an OBJ. Whatever is missing or malformed is passed over: planning needs none of it.
import { clamp, type Vec3 } from '../../geometry/vector.ts';
import { decodeText, splitLines } from '../../text/decode.ts';
import { readWhole, type ReadContext } from '../reader.ts';
import type { Appearance, Material, SourceFile } from '../types.ts';
import type { ObjParser } from './obj-parser.ts';
import { PLAIN_MATERIAL, readTexture, uvsOfCorners } from './texture.ts';

const MOST_LIBRARY_BYTES = 2e7;
const MOST_LIBRARIES = 100;

/** An option of a map, such as `-s 1 1 1` or `-clamp on`. */
const MAP_OPTION = /^-[a-z]+(\s+(on|off|[rgbmlz]|[-+]?[\d.,]+)(?=\s))+\s+/i;

interface Definition {
  colour?: Vec3;
  /** The path of its texture, as the library gives it, and the library's own folder. */
  map?: { path: string; folder: string };
}

function tidyPath(text: string): string {
  return text.replace(/^"(.*)"$/, '$1').replaceAll('\\', '/');
}

function parseLibrary(text: string, folder: string, definitions: Map<string, Definition>): void {
  let current: Definition = {};
  for (const line of splitLines(text)) {
    const [, keyword = '', rest = ''] = /^(\S+)\s*(.*)/.exec(line.trim()) ?? [];
    const statement = keyword.toLowerCase();
    if (statement === 'newmtl') {
      current = {};
      definitions.set(rest, current);
    } else if (statement === 'kd') {
      const fields = rest.split('#')[0].trim().replaceAll(',', '.').split(/\s+/);
      const [red, green = red, blue = red] = fields.map((field) => clamp(Number(field), 0, 1));
      if (Number.isFinite(red + green + blue)) current.colour = [red, green, blue];
    } else if (statement === 'map_kd') {
      let path = rest;
      while (MAP_OPTION.test(path)) path = path.replace(MAP_OPTION, '');
      current.map = { path: tidyPath(path), folder };
    }
  }
}

/** Exporters often write the path on the author's machine, so the bare name is tried too. */
async function find(context: ReadContext, folder: string, path: string): Promise<SourceFile | undefined> {
  const bareName = path.slice(path.lastIndexOf('/') + 1);
  return (await context.companion(folder + path)) ?? context.companion(folder + bareName);
}

async function readDefinitions(statements: string[], context: ReadContext): Promise<Map<string, Definition>> {
  const definitions = new Map<string, Definition>();
  // A statement is one name with spaces in it, or several names.
  const paths = new Set(statements.flatMap((text) => [text, ...text.split(/\s+/)].map(tidyPath)));
  for (const path of [...paths].slice(0, MOST_LIBRARIES)) {
    const inPlace = await context.companion(path);
    const file = inPlace ?? (await find(context, '', path));
    if (!file || file.sizeBytes > MOST_LIBRARY_BYTES) continue;
    const folder = inPlace ? path.slice(0, path.lastIndexOf('/') + 1) : '';
    parseLibrary(decodeText(await readWhole(file, MOST_LIBRARY_BYTES)), folder, definitions);
  }
  return definitions;
}

async function readMaterials(definitions: Definition[], context: ReadContext): Promise<Material[]> {
  const textures = new Map<string, Material['texture']>();
  const materials: Material[] = [];
  for (const { colour, map } of definitions) {
    const key = map ? map.folder + map.path : '';
    if (map && !textures.has(key)) {
      await context.pause();
      textures.set(key, await readTexture(await find(context, map.folder, map.path)));
    }
    const texture = textures.get(key);
    // Photogrammetry programs write any Kd beside a texture, black included.
    materials.push(texture ? { colour: [1, 1, 1], texture } : { colour: colour ?? PLAIN_MATERIAL.colour });
  }
  return materials;
}

/** Colours run from 0 to 1, or in some files to 255. */
function vertexColours({ colours, mesh }: ObjParser): Uint8Array | undefined {
  if (colours.length < 3 * mesh.vertexCount) return undefined;
  const factor = colours.values.some((value) => value > 1.5) ? 1 : 255;
  const bytes = new Uint8ClampedArray(colours.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = colours.values[at] * factor;
  return new Uint8Array(bytes.buffer);
}

export async function objAppearance(
  parser: ObjParser,
  context: ReadContext,
): Promise<Appearance | undefined> {
  const definitions = await readDefinitions([...parser.libraries], context);
  const runs = parser.materials.finish(parser.mesh.triangleCount).filter((run) => definitions.has(run.label));
  const colours = vertexColours(parser);
  if (runs.length === 0 && !colours) return undefined;

  const names = [...new Set(runs.map((run) => run.label))];
  const indexOf = new Map(names.map((name, index) => [name, index]));
  const used = names.map((name) => definitions.get(name) ?? {});
  const materials = await readMaterials(used, context);
  return {
    materials,
    ranges: runs.map(({ label, ...range }) => ({ ...range, material: indexOf.get(label) ?? 0 })),
    cornerUvs: materials.some((material) => material.texture)
      ? uvsOfCorners(parser.cornerUvs, parser.uvs)
      : undefined,
    vertexColours: colours,
  };
}
