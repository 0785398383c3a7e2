// The time and memory that ten million points take, from LAZ files to an envelope.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { measuredRun } from './measured-run.mjs';
import { duration, printTable } from './report.mjs';
import { sharedPath } from './shared.mjs';

const TILE = { file: 'data/site/montpellier.laz', points: 60_653, sideM: 50 };
/** Where the header keeps the offsets of x and y. */
const OFFSET_AT = [155, 163];

/** A real tile, laid side by side with copies of itself. */
function writeTiles(folder, across) {
  for (let index = 0; index < across ** 2; index++) {
    const tile = readFileSync(sharedPath(TILE.file));
    for (const [axis, steps] of [index % across, Math.floor(index / across)].entries()) {
      tile.writeDoubleLE(tile.readDoubleLE(OFFSET_AT[axis]) + steps * TILE.sideM, OFFSET_AT[axis]);
    }
    writeFileSync(join(folder, `${index}.laz`), tile);
  }
}

function clouds({ quick }) {
  const across = quick ? 3 : 13;
  const folder = mkdtempSync(join(tmpdir(), 'skyrounds-clouds-'));
  try {
    writeTiles(folder, across);
    const rows = [false, true].map((underOverhangs) => {
      const { triangles, seconds, megabytes } = measuredRun('read', folder, { underOverhangs });
      return [
        underOverhangs ? 'Round the points' : 'Down to the ground',
        triangles,
        duration(seconds),
        `${megabytes.toFixed(0)} MB`,
      ];
    });
    const millions = ((across ** 2 * TILE.points) / 1e6).toFixed(1);
    printTable(
      `Reading ${millions} million points of LAZ`,
      ['Envelope', 'Triangles', 'Time', 'Peak memory'],
      rows,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const benchmarks = { clouds };
