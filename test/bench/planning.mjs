import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CHURCH, DISTRICT, openBuilding, TAJ_MAHAL } from './buildings.mjs';
import { measuredRun } from './measured-run.mjs';
import { percent, printTable } from './report.mjs';

const seconds = (value) => `${value.toFixed(2)} s`;
const megabytes = (value) => `${value.toFixed(0)} MB`;
const times = (ratio) => `${ratio.toFixed(1)} times`;

const MOVING_SURVEY = { once: true, capture: 'moving' };

const planOf = ({ path, settings }, more, repeats) =>
  measuredRun('plan', path, { ...settings, ...more }, repeats);

function tajMahal({ quick }) {
  const repeats = quick ? 1 : 3;
  const peer = measuredRun('peer', TAJ_MAHAL.path, {}, repeats);
  const cases = [
    ['Taj Mahal, `--viewpoints 109`', TAJ_MAHAL, { viewpoints: 109 }],
    ['Taj Mahal, defaults', TAJ_MAHAL, {}],
    ['Church, defaults', CHURCH, {}],
  ];
  const runs = [
    ...cases,
    ...cases.map(([name, building, more]) => [
      `${name}, moving survey`,
      building,
      { ...more, ...MOVING_SURVEY },
    ]),
    ['Taj Mahal, `--paper`', TAJ_MAHAL, { paper: true }],
  ]
    .slice(0, quick ? 1 : undefined)
    .map(([name, building, more]) => ({ name, ...planOf(building, more, repeats) }));
  printTable(
    `From file to verified plan. OBJLoader and MeshBVH load the Taj Mahal in ${seconds(peer.seconds)}`,
    [
      'Plan',
      'Viewpoints',
      'Drones',
      'Covered',
      ...Object.keys(runs[0].timings),
      'Whole',
      'Against that load',
      'Peak memory',
    ],
    runs.map((run) => [
      run.name,
      run.viewpoints,
      run.drones,
      percent(run.coveredShare),
      ...Object.values(run.timings).map(seconds),
      seconds(run.seconds),
      times(run.seconds / peer.seconds),
      megabytes(run.megabytes),
    ]),
  );
}

function replan({ quick }) {
  const repeats = quick ? 1 : 3;
  const peer = measuredRun('peer', TAJ_MAHAL.path, {}, repeats);
  const keepOut = (x) => ({
    keepOuts: [{ shape: 'cylinder', name: 'Crane', base: [x, 30, 0], radius: 3, height: 20 }],
  });
  const changes = [keepOut(35), { launch: [-45, -45] }];
  const { firstSeconds } = measuredRun('replan', CHURCH.path, { ...keepOut(30), changes }, repeats);
  printTable(
    `The first checked plan of the church. OBJLoader and MeshBVH load the Taj Mahal in ${seconds(peer.seconds)}`,
    ['After', 'Time', 'Against that load'],
    ['Opening it', 'Moving a keep-out volume', 'Moving the launch site'].map((name, row) => [
      name,
      seconds(firstSeconds[row]),
      times(firstSeconds[row] / peer.seconds),
    ]),
  );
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

/** A row for each run, with its growth from the first. */
function scalingRows(name, runs) {
  return runs.map((run) => [
    name,
    run.triangles,
    run.viewpoints,
    run.drones,
    ...[run.timings.views, run.timings.routes, run.timings.routing + run.timings.mission, run.seconds].map(
      seconds,
    ),
    megabytes(run.megabytes),
    run === runs[0]
      ? ''
      : `${times(run.seconds / runs[0].seconds)}, ${times(run.megabytes / runs[0].megabytes)}`,
    seconds(run.deafSeconds),
  ]);
}

const SCALING_MODES = {
  '`--once`': { once: true },
  '`--once --under-overhangs`': { once: true, underOverhangs: true },
  'Moving survey': MOVING_SURVEY,
  Repeating: {},
  'Repeating, `--under-overhangs`': { underOverhangs: true },
};

/** The environment variable ONLY limits it to the cases whose names hold one of its words, such as `once,District`. */
async function scaling({ quick }) {
  const isWanted = (name) => (process.env.ONLY ?? '').split(',').some((word) => name.includes(word));
  const counts = quick ? [30, 300] : [300, 3000];
  const rows = Object.entries(SCALING_MODES)
    .filter(([name]) => isWanted(name))
    .flatMap(([name, mode]) =>
      scalingRows(
        name,
        counts.map((viewpoints) => planOf(TAJ_MAHAL, { ...mode, viewpoints })),
      ),
    );
  if (!quick && isWanted('Each triangle cut in ten')) {
    const folder = mkdtempSync(join(tmpdir(), 'skyrounds-scaling-'));
    const tenfold = { ...TAJ_MAHAL, path: join(folder, 'tenfold.obj') };
    writeTenfold(await openBuilding(TAJ_MAHAL), tenfold.path);
    const runs = [TAJ_MAHAL, tenfold].map((building) => planOf(building, { up: 'y', viewpoints: 109 }));
    rmSync(folder, { recursive: true });
    rows.push(...scalingRows('Each triangle cut in ten', runs));
  }
  if (!quick && isWanted('District'))
    rows.push(...scalingRows('District, `--once`', [planOf(DISTRICT, { once: true })]));
  printTable(
    'Growth, from file to verified plan',
    [
      'Case',
      'Triangles',
      'Viewpoints',
      'Drones',
      'views',
      'routes',
      'routing and mission',
      'Whole',
      'Peak memory',
      'Growth of time, memory',
      'Longest wait for a cancellation',
    ],
    rows,
  );
}

export const benchmarks = { 'taj-mahal': tajMahal, replan, scaling };
