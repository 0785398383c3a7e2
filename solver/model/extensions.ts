/** In lower case, without the dot. `json` is CityJSON. */
export const MODEL_EXTENSIONS = ['obj', 'stl', 'ply', 'glb', 'gltf', 'json', 'cityjson', 'ifc'] as const;
export type ModelExtension = (typeof MODEL_EXTENSIONS)[number];

export function modelExtension(path: string): ModelExtension | undefined {
  const name = path.toLowerCase();
  return MODEL_EXTENSIONS.find((extension) => name.endsWith(`.${extension}`));
}

/**
 * The mesh files among those of a folder or a drop. Exports often hold one model in several formats, so only
 * one format is taken. A plain `.json` counts only when it is alone, since most are not CityJSON.
 */
export function pickMeshPaths(paths: readonly string[]): string[] {
  const visible = paths.filter((path) => !/(^|\/)\.[^./][^/]*$/.test(path));
  const candidates = visible.filter((path) => paths.length === 1 || !/(?<!\.city)\.json$/i.test(path));
  for (const extension of MODEL_EXTENSIONS) {
    const found = candidates.filter((path) => modelExtension(path) === extension);
    if (found.length > 0) return found.toSorted();
  }
  return [];
}
