/** In lower case, without the dot, from the most wanted. `json` is CityJSON, GeoJSON or a tileset of 3D Tiles. */
export const MESH_EXTENSIONS = [
  'obj',
  'stl',
  'ply',
  'glb',
  'gltf',
  'b3dm',
  'json',
  'cityjson',
  'jsonl',
  'ifc',
] as const;
/** Exports hold such files beside their mesh too, so they count only where there is no mesh. */
const UNMESHED_EXTENSIONS = ['las', 'laz', 'geojson', 'kml', 'kmz', 'tif', 'tiff'] as const;
export const MODEL_EXTENSIONS = [...MESH_EXTENSIONS, ...UNMESHED_EXTENSIONS] as const;
export type ModelExtension = (typeof MODEL_EXTENSIONS)[number];

export function modelExtension(path: string): ModelExtension | undefined {
  const name = path.toLowerCase();
  return MODEL_EXTENSIONS.find((extension) => name.endsWith(`.${extension}`));
}

/** The topmost tilesets. A tileset may have any name, so where there are b3dm files any JSON is taken for one. */
function tilesetsAmong(paths: readonly string[]): string[] {
  const hasTiles = paths.some((path) => modelExtension(path) === 'b3dm');
  const depthOf = (path: string): number => path.split('/').length;
  const named = paths.filter((path) => /(^|\/)tileset[^/]*\.json$/i.test(path));
  const found =
    named.length === 0 && hasTiles ? paths.filter((path) => modelExtension(path) === 'json') : named;
  const least = found.reduce((depth, path) => Math.min(depth, depthOf(path)), Infinity);
  const topmost = found.filter((path) => depthOf(path) === least);
  const roots = topmost.filter((path) => /(^|\/)tileset\.json$/i.test(path));
  return roots.length > 0 ? roots : topmost;
}

/**
 * The model's files among those of a folder or a drop. Exports often hold one model in several formats, so only
 * one format is taken. A plain `.json` counts only when it is alone, since most are not models.
 */
export function pickMeshPaths(
  paths: readonly string[],
  extensions: readonly ModelExtension[] = MODEL_EXTENSIONS,
): string[] {
  const visible = paths.filter((path) => !/(^|\/)\.[^./][^/]*$/.test(path));
  const candidates = visible.filter((path) => paths.length === 1 || !/(?<!\.city|\.geo)\.json$/i.test(path));
  const tilesets = tilesetsAmong(visible);
  for (const extension of extensions) {
    // A tile alone lacks the transforms that its tileset gives it.
    if (extension === 'glb' && tilesets.length > 0) return tilesets.toSorted();
    const found = candidates.filter((path) => modelExtension(path) === extension);
    if (found.length > 0) return found.toSorted();
  }
  return [];
}
