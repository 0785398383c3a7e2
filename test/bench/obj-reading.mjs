// Reading OBJ, beside three.js's OBJLoader. Each reading has a process of its own, so that its peak memory shows.
import { execFileSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { printTable } from './report.mjs';

/** Each imports its code first, and returns the reading to be timed, which gives the count of triangles. */
const READERS = {
  async skyrounds() {
    const { openModelFiles } = await import('../../dist/solver/node/model-files.js');
    const { readModel } = await import('../../dist/solver/model/read-model.js');
    return async (path) => (await readModel(await openModelFiles([path]))).indices.length / 3;
  },
  async three() {
    const { OBJLoader } = await import('three/addons/loaders/OBJLoader.js');
    return (path) => {
      const { children } = new OBJLoader().parse(readFileSync(path, 'utf8'));
      return children.reduce((sum, mesh) => sum + mesh.geometry.attributes.position.count / 3, 0);
    };
  },
};

/** Rolling ground in map coordinates. A `scan` has texture coordinates and normals, as photogrammetry writes. */
function writeTerrain(path, triangles, scan) {
  const side = Math.ceil(Math.sqrt(triangles / 2)) + 1;
  const file = openSync(path, 'w');
  const rows = (count, line) => {
    for (let row = 0; row < count; row++) {
      writeSync(file, Array.from({ length: count }, (_, column) => line(row, column)).join(''));
    }
  };
  const numbers = (...values) => values.map((value) => value.toFixed(6)).join(' ');
  rows(side, (row, column) => {
    const vertex = `v ${numbers(442710 + 0.137 * column, 5444300 + 0.137 * row, 9 * Math.sin(row / 40) * Math.cos(column / 55))}\n`;
    return scan
      ? `${vertex}vt ${numbers(column / side, row / side)}\nvn ${numbers(0.1, -0.1, 0.99)}\n`
      : vertex;
  });
  rows(side - 1, (row, column) => {
    const first = row * side + column + 1;
    const [a, b, c, d] = [first, first + 1, first + side + 1, first + side].map((index) =>
      scan ? `${index}/${index}/${index}` : index,
    );
    return `f ${a} ${b} ${c}\nf ${a} ${c} ${d}\n`;
  });
  closeSync(file);
}

function measure(reader, path) {
  return JSON.parse(
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), reader, path], { encoding: 'utf8' }),
  );
}

function withTerrain(triangles, scan, use) {
  const folder = mkdtempSync(join(tmpdir(), 'skyrounds-obj-'));
  try {
    const path = join(folder, 'terrain.obj');
    writeTerrain(path, triangles, scan);
    use(path, (statSync(path).size / 1e6).toFixed(0));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const median = (runs, key) => runs.map((run) => run[key]).sort((a, b) => a - b)[runs.length >> 1];

export const benchmarks = {
  async 'obj-reading'({ quick }) {
    const rows = [];
    for (const scan of quick ? [false] : [false, true]) {
      withTerrain(1e6, scan, (path, megabytes) => {
        const rounds = Array.from({ length: quick ? 1 : 3 }, () => [
          measure('skyrounds', path),
          measure('three', path),
        ]);
        if (rounds.some(([ours, peer]) => ours.triangles !== peer.triangles))
          throw new Error('The readers disagree.');
        const both = (key) =>
          [0, 1].map((reader) =>
            median(
              rounds.map((round) => round[reader]),
              key,
            ),
          );
        const name = `${scan ? 'with texture coordinates and normals' : 'positions only'}, ${megabytes} MB`;
        const [seconds, memory] = [both('seconds'), both('megabytes')];
        const [speed, share] = [seconds[1] / seconds[0], memory[0] / memory[1]];
        const times = seconds.map((value) => `${value.toFixed(2)} s`);
        rows.push([name, 'time', ...times, `${speed.toFixed(1)} times as fast`]);
        const peaks = memory.map((value) => `${value.toFixed(0)} MB`);
        rows.push([name, 'peak memory added', ...peaks, share.toFixed(2)]);
      });
    }
    const header = ['OBJ of 1 million triangles', 'Measure', 'Skyrounds', 'OBJLoader', 'Ratio'];
    printTable('Reading OBJ', header, rows);
  },

  async 'obj-limits'({ quick }) {
    const triangles = quick ? 2e6 : 1e7;
    withTerrain(triangles, true, (path, megabytes) => {
      const result = measure('skyrounds', path);
      const figures = [
        `${megabytes} MB`,
        `${result.seconds.toFixed(1)} s`,
        `${result.megabytes.toFixed(0)} MB`,
      ];
      printTable(
        'The largest OBJ',
        ['Triangles', 'File', 'Time', 'Peak memory added'],
        [[result.triangles, ...figures]],
      );
    });
  },
};

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [reader, path] = process.argv.slice(2);
  const read = await READERS[reader]();
  const [start, before] = [performance.now(), process.memoryUsage.rss()];
  const triangles = await read(path);
  const seconds = (performance.now() - start) / 1000;
  console.log(
    JSON.stringify({ triangles, seconds, megabytes: (1024 * process.resourceUsage().maxRSS - before) / 1e6 }),
  );
}
