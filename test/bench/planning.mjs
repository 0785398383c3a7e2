import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openBuilding, TAJ_MAHAL } from './buildings.mjs';
import { measuredRun } from './measured-run.mjs';
import { printFigures, printTable } from './report.mjs';

const seconds = (value) => `${value.toFixed(2)} s`;
const megabytes = (value) => `${value.toFixed(0)} MB`;
const times = (ratio) => `${ratio.toFixed(1)} times`;

function tajMahal({ quick }) {
  const { path, settings } = TAJ_MAHAL;
  const repeats = quick ? 1 : 3;
  const peer = measuredRun('peer', path, {}, repeats);
  const runs = {
    '`--viewpoints 109`': measuredRun('plan', path, { ...settings, viewpoints: 109 }, repeats),
    ...(!quick && {
      '`--paper`': measuredRun('plan', path, { ...settings, paper: true }),
      Defaults: measuredRun('plan', path, settings),
    }),
  };
  const [fixed] = Object.values(runs);
  printTable(
    'The Taj Mahal, stage by stage',
    ['Settings', 'Viewpoints', 'Drones', ...Object.keys(fixed.timings), 'Whole', 'Peak memory'],
    Object.entries(runs).map(([name, run]) => [
      name,
      run.viewpoints,
      run.drones,
      ...Object.values(run.timings).map(seconds),
      seconds(run.seconds),
      megabytes(run.megabytes),
    ]),
  );
  printFigures('Beside OBJLoader and MeshBVH, which only read the file and index it', [
    ['Their time', seconds(peer.seconds)],
    ['A whole plan of 109 viewpoints, against that', times(fixed.seconds / peer.seconds)],
  ]);
}

/** The same surface, with each triangle cut into ten: a grid of nine, whose last is halved. */
function writeTenfold({ positions, indices }, path) {
  const corners = [0, 1, 2, 3].flatMap((u) => [0, 1, 2, 3].filter((v) => u + v <= 3).map((v) => [u, v]));
  corners.push([2.5, 0.5]);
  const faces = [
    [0, 4, 1],
    [1, 4, 5],
    [1, 5, 2],
    [2, 5, 6],
    [2, 6, 3],
    [4, 7, 5],
    [5, 7, 8],
    [5, 8, 6],
    [7, 9, 10],
    [7, 10, 8],
  ];
  const faceLines = faces
    .map((face) => `f ${face.map((corner) => corner - corners.length).join(' ')}\n`)
    .join('');
  let text = '';
  for (let first = 0; first < indices.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) =>
      positions.subarray(3 * indices[first + corner], 3 * indices[first + corner] + 3),
    );
    for (const [u, v] of corners) {
      text += `v ${[0, 1, 2].map((axis) => (a[axis] + ((b[axis] - a[axis]) * u + (c[axis] - a[axis]) * v) / 3).toFixed(4)).join(' ')}\n`;
    }
    text += faceLines;
    if (text.length < 1e7 && first + 3 < indices.length) continue;
    appendFileSync(path, text);
    text = '';
  }
}

async function scaling() {
  const folder = mkdtempSync(join(tmpdir(), 'skyrounds-scaling-'));
  const settings = { ...TAJ_MAHAL.settings, up: 'y', viewpoints: 109 };
  writeTenfold(await openBuilding(TAJ_MAHAL), join(folder, 'tenfold.obj'));
  const base = measuredRun('beforeRouting', TAJ_MAHAL.path, settings, 3);
  const larger = {
    triangles: measuredRun('beforeRouting', join(folder, 'tenfold.obj'), settings),
    viewpoints: measuredRun('beforeRouting', TAJ_MAHAL.path, { ...settings, viewpoints: 1090 }),
  };
  rmSync(folder, { recursive: true });

  const rows = [base, ...Object.values(larger)].map((run) => [
    run.triangles,
    run.viewpoints,
    seconds(run.seconds),
    megabytes(run.megabytes),
  ]);
  printTable('The stages before routing', ['Triangles', 'Viewpoints', 'Time', 'Peak memory'], rows);
}

export const benchmarks = { 'taj-mahal': tajMahal, scaling };
