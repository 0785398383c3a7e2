import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { addSettingFlags } from '../../dist/solver/cli/setting-flags.js';
import { readModel } from '../../dist/solver/model/read-model.js';
import { openModelFiles } from '../../dist/solver/node/model-files.js';
import { sharedPath } from './shared.mjs';

export const CLI = fileURLToPath(new URL('../../dist/solver/cli/main.js', import.meta.url));

const building = (file, settings = {}) => ({ file, path: sharedPath(`data/buildings/${file}`), settings });

export const TAJ_MAHAL = building('taj-mahal.obj', { height: 73 });

export const CHURCH = building('delft-church.obj');
export const DISTRICT = building('delft-3dbag-tile.obj');

/** Every single building that comes as OBJ. */
export const OBJ_BUILDINGS = [
  TAJ_MAHAL,
  building('engel-house-rhino.obj'),
  CHURCH,
  building('b9-aerial-scan.obj'),
  building('montreal-two-buildings.obj'),
  building('house-3dsmax.obj'),
  building('truss-bridge.obj'),
];

export const ALL_BUILDINGS = [...OBJ_BUILDINGS, building('duplex-revit.ifc')];

/** Short latencies on a short battery. */
export const HARD_SETTINGS = { minLatency: 360, meanLatency: 900, endurance: 1080 };

export async function openBuilding({ path }) {
  return readModel(await openModelFiles([path]));
}

/** `ONLY=church,truss` in the environment keeps the buildings whose names hold those words. */
export function chosenBuildings(usual = '') {
  const words = (process.env.ONLY ?? usual).split(',');
  return ALL_BUILDINGS.filter(({ file }) => words.some((word) => file.includes(word)));
}

export function settingsOf(flags) {
  const command = new Command();
  const read = addSettingFlags(command);
  command.parse(flags, { from: 'user' });
  return read().settings;
}
