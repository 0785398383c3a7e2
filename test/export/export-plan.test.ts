import { DOMParser, onErrorStopParsing, type Document } from '@xmldom/xmldom';
import fc from 'fast-check';
import { Quaternion, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { exportPlan } from '../../solver/export/export-plan.ts';
import { EXPORT_FORMATS, type ExportFormat } from '../../solver/export/formats.ts';
import { shiftSchedule } from '../../solver/export/schedule.ts';
import { clockTime, fileStem } from '../../solver/export/wording.ts';
import { patternOf } from '../../solver/plan/pattern.ts';
import type { Plan } from '../../solver/plan/plan.ts';
import { buildPlan, exported, textOf, thrownBy } from './plans.ts';

const ALL = Object.keys(EXPORT_FORMATS) as ExportFormat[];
const HOSTILE = `=cmd|"/c", </title><script>alert('é')</script> ]]> &amp; \u0001\n../x`;

function parse(text: string, type: 'text/xml' | 'text/html'): Document {
  return new DOMParser({ onError: onErrorStopParsing }).parseFromString(text, type);
}

function withHostileNames(): Plan {
  const plan = buildPlan();
  plan.model = plan.model && { ...plan.model, name: HOSTILE };
  plan.warnings = [HOSTILE];
  plan.unserved = [{ position: [0, 0, 9], heading: 0, pitch: 0, reason: HOSTILE }];
  plan.limits.keepOuts = [{ shape: 'cylinder', name: HOSTILE, base: [-90, 0, 0], radius: 5, height: 40 }];
  return plan;
}

describe('exportPlan', () => {
  it('gives the same bytes every time, in files of distinct and safe names', () => {
    const result = exported(withHostileNames(), ALL);
    expect(JSON.stringify(exported(withHostileNames(), [...ALL, 'kml']))).toBe(JSON.stringify(result));
    const paths = result.files.map(({ path }) => path);
    expect(new Set(paths).size).toBe(paths.length);
    expect(paths.filter((path) => !/^\p{L}[\p{L}\d-]*(\/\w+)?\.[a-z]+$/u.test(path))).toEqual([]);
    expect(paths.filter((path) => path.endsWith('.kmz'))).toHaveLength(8);
  });

  it.each(ALL)('refuses %s for a plan that failed its checks', (format) => {
    const checks = [{ name: 'Clearance', faults: ['Drone 1 passes 2 m from the model.'], detail: '' }];
    const verification = { passed: false, checks, achievedLatency: [] };
    expect(thrownBy(() => exportPlan(buildPlan(), [format], { verification }))).toMatchObject({
      name: 'VerificationError',
      message: expect.stringContaining('passes 2 m'),
    });
  });

  it('invents no place: with no georeference, just the formats that need one refuse', () => {
    const plan = { ...buildPlan(), georeference: null };
    const refused = ALL.filter((format) => thrownBy(() => exported(plan, [format])) !== undefined);
    expect(refused).toEqual(ALL.filter((format) => EXPORT_FORMATS[format].needsGeoreference));
    expect(thrownBy(() => exported(plan, ['qgc-px4']))).toMatchObject({
      name: 'InputError',
      remedy: expect.stringMatching(/--origin.*--crs/),
    });
  });

  it('refuses an unknown format', () => {
    expect(() => exported(buildPlan(), ['constructor' as ExportFormat])).toThrow('no export format');
  });

  it('makes a safe file name of any text', () => {
    expect(fileStem('Église St_Jean.v2.OBJ')).toBe('Église-St-Jean-v2');
    const property = fc.property(fc.string({ unit: 'binary' }), (name) => {
      expect(fileStem(name)).toMatch(/^[\p{L}\p{N}][\p{L}\p{M}\p{N}-]{0,31}$/u);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('kml', () => {
  it('puts longitude first, and keeps names as text', () => {
    const kml = parse(textOf(exported(withHostileNames(), ['kml']), '.kml'), 'text/xml');
    expect(kml.getElementsByTagName('script')).toHaveLength(0);
    expect(kml.getElementsByTagName('name')[0].textContent).toContain(
      `</title><script>alert('é')</script> ]]> &amp;`,
    );
    expect(['Polygon', 'Point', 'LineString'].map((tag) => kml.getElementsByTagName(tag).length)).toEqual([
      2, 2, 2,
    ]);
    const [longitude, latitude] = String(kml.getElementsByTagName('Point')[0].textContent)
      .split(',')
      .map(Number);
    // The pad is 80 m east and 70 m south, where a degree is 68.66 km wide and 111.27 km long.
    expect(longitude).toBeCloseTo(4.3571 + 80 / 68_660, 6);
    expect(latitude).toBeCloseTo(52.0116 - 70 / 111_270, 6);
  });
});

describe('csv', () => {
  it('has a row for each track point and launch, and no formula', () => {
    const plan = withHostileNames();
    const result = exported(plan, ['csv']);
    const rows = (ending: string): string[][] =>
      textOf(result, ending)
        .trimEnd()
        .split('\r\n')
        .map((line) => line.split(','));
    const [header, ...points] = rows('tracks.csv');
    expect(points).toHaveLength(plan.drones.flatMap(({ track }) => track).length);
    expect(points.filter((point) => point.length !== header.length)).toEqual([]);
    expect(points[0][header.indexOf('height_above_pad_m')]).toBe('0');
    expect(rows('timetable.csv')).toHaveLength(1 + shiftSchedule(plan).launches.length);
    expect(textOf(result, 'viewpoints.csv')).toContain(`,"'=cmd|""/c"", </title>`);
  });
});

describe('colmap', () => {
  it('projects what a camera looks at to the middle of its image, and what is above it higher', () => {
    const plan = buildPlan({ drones: 1, sorties: 1, photos: 1 });
    Object.assign(plan.viewpoints[0], { position: [30, 5, 20], heading: 270, pitch: -45 });
    const result = exported(plan, ['colmap']);
    const numbers = (ending: string): number[] =>
      /^1 .*/m.exec(textOf(result, ending))?.[0].split(' ').map(Number) ?? [];
    const [, w, x, y, z, ...shift] = numbers('images.txt');
    const [, , width, height, fx, fy, cx, cy] = numbers('cameras.txt');
    const pixel = (...point: number[]): number[] => {
      const seen = new Vector3(...point)
        .applyQuaternion(new Quaternion(x, y, z, w))
        .add(new Vector3(...shift));
      expect(seen.z).toBeGreaterThan(0);
      return [cx + (fx * seen.x) / seen.z, cy + (fy * seen.y) / seen.z].map(Math.round);
    };
    expect(pixel(20, 5, 10)).toEqual([width / 2, height / 2]);
    expect(pixel(20, 5, 11)[1]).toBeLessThan(height / 2);
    const halfWidthM = Math.hypot(10, 10) * Math.tan((70.3 / 2) * (Math.PI / 180));
    expect(pixel(20, 5 + halfWidthM, 10)).toEqual([width, height / 2]);
  });
});

describe('report', () => {
  it('needs no other file, and keeps names as text', () => {
    const html = textOf(exported(withHostileNames(), ['report']), '.html');
    const page = parse(html, 'text/html');
    expect(page.getElementsByTagName('script')).toHaveLength(0);
    expect(page.getElementsByTagName('h1')[0].textContent).toContain("<script>alert('é')</script>");
    expect(html).not.toMatch(/\b(src|href)=|url\(|NaN|undefined|Infinity/);
  });

  it.each([0, 2])('shows each route, launch and check, with %d sorties', (sorties) => {
    const plan = buildPlan({ sorties });
    const html = textOf(exported(plan, ['report']), '.html');
    expect(html.match(/<polyline/g)).toHaveLength(8);
    const launches = patternOf(shiftSchedule(plan));
    expect(launches.length).toBeGreaterThan(1);
    for (const { takeOff } of launches) expect(html).toContain(`<td>${clockTime(takeOff)}</td>`);
    expect(html).toContain('nearest approach 5.4 m');
  });
});
