import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Planner } from '../../solver/pipeline/planner.ts';
import type { Plan } from '../../solver/plan/plan.ts';
import { fly } from '../review/flying.ts';
import { dataflashOf } from '../review/writers.ts';
import { AS_DRAWN, modelOf, objOf, TOWER } from '../scenes.ts';

const CLI = fileURLToPath(new URL('../../dist/solver/cli/main.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'skyrounds-cli-'));
const FLAGS =
  '--up z --units m --ground 0 --viewpoints 14 --min-latency 4min --mean-latency 300s --endurance 0.25h --origin -33.9,151.2'.split(
    ' ',
  );

function skyrounds(...words: string[]) {
  return spawnSync(process.execPath, [CLI, ...words], { cwd: folder, encoding: 'utf8' });
}

const read = (path: string) => readFileSync(join(folder, path), 'utf8');
const write = (path: string, text: string | Uint8Array) => writeFileSync(join(folder, path), text);

let planned: ReturnType<typeof skyrounds>;
beforeAll(() => {
  write('tower.obj', objOf([TOWER]));
  planned = skyrounds('plan', 'tower.obj', '--out', 'out', '--export', 'qgc-px4,kml', ...FLAGS);
});
afterAll(() => rmSync(folder, { recursive: true }));

describe('plan', () => {
  it('writes a plan, its exports and a summary', () => {
    expect(planned).toMatchObject({ status: 0, stderr: '' });
    expect(planned.stdout).toMatch(/Fleet +\d drones(, and no fewer can do it|; at least \d)/);
    expect(
      readdirSync(join(folder, 'out'), { recursive: true }).filter((path) =>
        /\.(plan|kml)$/.test(String(path)),
      ).length,
    ).toBeGreaterThan(2);
    expect(skyrounds('verify', 'out/plan.json', 'tower.obj').status).toBe(0);
  });

  it('gives on worker threads the plan that one thread gives', async () => {
    const origin = { latitude: -33.9, longitude: 151.2 };
    const settings = {
      ...AS_DRAWN,
      viewpoints: 14,
      minLatency: 240,
      meanLatency: 300,
      endurance: 900,
      origin,
    };
    const { plan } = await new Planner(await modelOf([TOWER])).plan(settings);
    const { viewpoints, drones } = JSON.parse(read('out/plan.json'));
    expect({ viewpoints, drones }).toEqual(
      JSON.parse(JSON.stringify({ viewpoints: plan.viewpoints, drones: plan.drones })),
    );
  });

  it('takes keep-outs and a fence from files, and one wall as the subject', () => {
    const square = (east: number, half: number): string => {
      const corners = [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
        [-1, -1],
      ];
      return JSON.stringify({
        type: 'Polygon',
        coordinates: [corners.map(([x, y]) => [151.2 + east + x * half, -33.9 + y * half])],
      });
    };
    write('crane.geojson', square(0.0005, 0.00005));
    write('plot.geojson', square(0, 0.001));
    const files = ['--keep-out-file', 'crane.geojson', '--geofence-file', 'plot.geojson'];
    const { stdout } = skyrounds(
      'plan',
      'tower.obj',
      '--out',
      'wall',
      ...FLAGS,
      ...files,
      '--once',
      '--subject-face',
      '0,-100,5',
    );
    expect(stdout).toContain('up to the ceiling');
    const { limits, viewpoints }: Plan = JSON.parse(read('wall/plan.json'));
    expect(limits.keepOuts.map(({ base }) => Math.round(base[0]))).toEqual([46]);
    expect(limits.geofence).toHaveLength(4);
    expect(viewpoints.filter(({ position }) => position[1] > 0)).toEqual([]);
  });

  it('reads marks from flags, says what is switched off, and prints JSON alone on request', () => {
    const marks = [
      '--keep-out',
      'cylinder:30,0,0,2,50',
      '--keep-out',
      'box:0,-35,0,60,4,8,10',
      '--geofence',
      '-60,-60 60,-60 60,60 -60,60',
    ];
    const off = ['--viewpoints', '3', '--endurance', 'none', '--separation', 'none'];
    const { stdout } = skyrounds(
      'plan',
      'tower.obj',
      '--out',
      'marked',
      '--zone',
      'box:10,0,5,4,9,9=5min',
      ...marks,
      ...off,
    );
    expect(stdout).toMatch(/batteries are not planned[^]*Separation +not kept/);
    expect(JSON.parse(read('marked/plan.json')).limits).toMatchObject({
      keepOuts: [{ radius: 2 }, { heading: 10 }],
      endurance: null,
      separation: null,
    });
    expect(
      JSON.parse(skyrounds('plan', 'tower.obj', '--out', 'marked', '--json', ...off).stdout),
    ).toMatchObject({ viewpoints: 3, drones: 1 });
  });

  const BAD_INPUT: [string[], RegExp, string?][] = [
    [['missing.obj'], /no such file/],
    [['bad.obj'], /empty/, ''],
    [['bad.obj'], /line 4/i, 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n'],
    [['bad.obj'], /line 2/i, 'v 0 0 0\nv 1 NaN 0\nv 0 1 0\nf 1 2 3\n'],
    [['bad.obj'], /line 4/i, 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2'],
    [['tower.obj', '--min-latency', '0'], /Shortest latency cannot be 0 s/],
    [['tower.obj', '--min-latency', 'soon'], /90s, 8min or 1\.5h/],
    [['tower.obj', '--mean-latency', '1min'], /less than the shortest/],
    [['tower.obj', '--clearance', '-2'], /from 0\.5 m to 100 m/],
    [['tower.obj', '--clearance', '1,500'], /a point for decimals/],
    [['tower.obj', '--aircraft', 'kite'], /mavic-3e/],
    [['tower.obj', '--origin', '95,10'], /latitude/],
    [['tower.obj', '--standoff', '3'], /no room for any viewpoint/],
    [['tower.obj', '--export', 'pdf'], /no export format named "pdf"/],
    [['tower.obj', '--export', 'dji'], /no georeference[^]*--origin/],
    [['tower.obj', '--colour', 'red'], /unknown option/],
  ];

  it.each(BAD_INPUT)('refuses %j with %s, and leaves earlier output alone', (words, cause, content) => {
    if (content !== undefined) write(words[0], content);
    const before = read('out/plan.json');
    const { status, stderr } = skyrounds('plan', ...words, '--viewpoints', '3', '--out', 'out');
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(cause) });
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(read('out/plan.json')).toBe(before);
  });

  it('points out missions that an earlier plan left in the folder, and removes none', () => {
    const again = [
      'plan',
      'tower.obj',
      '--out',
      'reused',
      '--export',
      'wpl',
      '--origin',
      '52,4',
      '--viewpoints',
      '6',
    ];
    expect(skyrounds(...again, '--drones', '2').stdout).not.toContain('from before');
    expect(skyrounds(...again, '--drones', '1').stdout).toMatch(
      /Warning: .*from before this plan. Do not fly.*tower-wpl-drone-2-sortie-1.*tower-wpl-drone-2.param/,
    );
    expect(readdirSync(join(folder, 'reused')).join()).toContain('drone-2');
  });

  it('keeps its help within a terminal', () => {
    const lines = skyrounds('plan', '--help').stdout.split('\n');
    expect(lines.filter((line) => line.length > 110)).toEqual([]);
  });

  it('cuts sorties that would not fit a mission file, which export alone refuses', () => {
    const crowded = [
      'plan',
      'tower.obj',
      '--viewpoints',
      '110',
      '--origin',
      '52,4',
      '--mean-latency',
      '25min',
      '--min-latency',
      '25min',
      '--out',
      'long',
    ];
    expect(skyrounds(...crowded).status).toBe(0);
    expect(skyrounds('export', 'long/plan.json', '--format', 'litchi', '--out', 'long')).toMatchObject({
      status: 3,
      stderr: expect.stringContaining('endurance'),
    });
    expect(skyrounds(...crowded, '--export', 'litchi')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Sorties are cut to'),
    });
    expect(skyrounds('export', 'long/plan.json', '--format', 'litchi', '--out', 'long').status).toBe(0);
  });

  it('exits with 3 when a limit cannot be met', () => {
    const { status, stderr } = skyrounds(
      'plan',
      'tower.obj',
      '--viewpoints',
      '5',
      '--endurance',
      '30s',
      '--out',
      'none',
    );
    expect({ status, stderr }).toEqual({ status: 3, stderr: expect.stringMatching(/--endurance \d+min/) });
    expect(existsSync(join(folder, 'none'))).toBe(false);
  });
});

describe('a tampered plan', () => {
  const TAMPERING: [string, (plan: Plan) => void][] = [
    ['a waypoint moved into a wall', (plan) => (plan.drones[0].track[1].position = [10, 0, 10])],
    ['a larger building behind the same routes', (plan) => (plan.modelToLocal[0] = 3)],
    ['a late photo', (plan) => (plan.viewpoints[0].latency /= 4)],
    ['an overlong sortie', (plan) => (plan.limits.endurance = 40)],
    [
      'two drones crossing',
      (plan) => plan.drones.push({ ...plan.drones[0], offset: plan.drones[0].offset + 3 }),
    ],
  ];

  it.each(TAMPERING)('with %s fails verify, and is not exported', (_, tamper) => {
    const plan = JSON.parse(read('out/plan.json'));
    tamper(plan);
    write('tampered.json', JSON.stringify(plan));
    expect(skyrounds('verify', 'tampered.json', 'tower.obj').status).toBe(1);
    expect(skyrounds('export', 'tampered.json', '--format', 'wpl', '--out', 'refused').status).toBe(1);
    expect(existsSync(join(folder, 'refused'))).toBe(false);
  });

  it('is told apart from one that was only saved again', () => {
    write(
      'saved.json',
      `\ufeff${JSON.stringify(JSON.parse(read('out/plan.json')), null, 4).replaceAll('\n', '\r\n')}`,
    );
    expect(skyrounds('export', 'saved.json', '--format', 'wpl,csv', '--out', 'again')).toMatchObject({
      status: 0,
      stderr: '',
    });
  });
});

describe('review', () => {
  beforeAll(() => {
    const { track, photos } = fly(JSON.parse(read('out/plan.json')) as Plan, { fixSeconds: 0.2 });
    write('flight.BIN', dataflashOf({ track, photos: photos.slice(0, 3) }));
  });

  it('skips a foreign file, and plans what a log missed', () => {
    const { status, stdout } = skyrounds(
      ...'review out/plan.json tower.obj tower.obj flight.BIN --json --out seen'.split(' '),
    );
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      photos: 3,
      missed: { length: 11 },
      skipped: [{ name: 'tower.obj' }],
    });
    expect(read('seen/report.html')).toContain('There are gaps');
    expect(skyrounds('verify', 'seen/refly/plan.json', 'tower.obj').status).toBe(0);
  });

  it('saves a fit to the log as a preset that plan takes, and never over another file', () => {
    const calibrate = (path: string) =>
      skyrounds('calibrate', 'out/plan.json', 'flight.BIN', '--json', '--save', path);
    const { settings } = JSON.parse(calibrate('mine.json').stdout) as { settings: object };
    expect(calibrate('out/plan.json')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('not an aircraft'),
    });
    skyrounds('plan', 'tower.obj', '--out', 'mine', '--aircraft', 'mine.json', '--once', ...FLAGS);
    expect(JSON.parse(read('mine/plan.json'))).toMatchObject({ limits: settings });
  });
});
