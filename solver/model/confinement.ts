// What a model may read: its own folder and what lies below it, and sidecars of known names in known places.

/** By their path from the mesh's folder, in lower case. */
const SIDECAR_PLACES: { folder: RegExp; name: RegExp }[] = [
  // ContextCapture and DJI Terra
  { folder: /^\.\.(\/\.\.)?$/, name: /^metadata\.xml$/ },
  // OpenDroneMap
  { folder: /^\.\.\/odm_georeferencing$/, name: /^(coords|proj|odm_georeferencing_model_geo)\.txt$/ },
  // PIX4Dmapper
  { folder: /^\.\.\/\.\.\/1_initial\/params$/, name: /_(offset\.xyz|wkt\.prj)$/ },
];

/** The steps of a relative path, with `..` only at its start. Undefined for an absolute path or an address. */
export function pathSteps(path: string): string[] | undefined {
  if (/^[/\\]|[:\p{Cc}]/u.test(path)) return undefined;
  const steps: string[] = [];
  for (const step of path.split(/[/\\]/)) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps;
}

function sidecarPlace(folderSteps: readonly string[]): { name: RegExp } | undefined {
  const folder = folderSteps.join('/').toLowerCase();
  return SIDECAR_PLACES.find((place) => place.folder.test(folder));
}

/** `path` leads from the mesh's folder. On a real disk, ask again about the path with its links resolved. */
export function mayRead(path: string): boolean {
  const steps = pathSteps(path);
  if (!steps || steps.length === 0) return false;
  if (steps[0] !== '..') return true;
  return sidecarPlace(steps.slice(0, -1))?.name.test(steps[steps.length - 1].toLowerCase()) ?? false;
}

/** Of a folder that may be listed, show only the names that may be read. */
export function mayList(folder: string): boolean {
  const steps = pathSteps(folder);
  return steps !== undefined && (steps[0] !== '..' || sidecarPlace(steps) !== undefined);
}

/** Names that Windows or macOS would take for the same file are equal in this form. */
export function foldName(name: string): string {
  return name.normalize('NFC').toLowerCase();
}
