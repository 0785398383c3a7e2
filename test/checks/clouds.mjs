// From public clouds, surface models and footprints to exported missions, on the command line. Each plan must
// pass `verify`, and keep its clearance from the file's own points, with no mesh in between.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Line3, Vector3 } from 'three';
import { transformPoint } from '../../dist/solver/geometry/affine.js';
import { CLI } from '../bench/buildings.mjs';
import { sharedPath } from '../bench/shared.mjs';
import { sourcePoints } from './files/source-points.mjs';
import { check, finish } from './files/tally.mjs';

/** Over a pad, what is no higher than this above it is the ground. */
const GROUND_HEIGHT_M = 1;
const JOBS = [
  ['houses.laz'],
  ['houses.laz', '--under-overhangs'],
  ['montpellier.laz'],
  ['nebraska-feet.las'],
  ['gothenburg-dsm.tif', '--subject-box', 'cylinder:50,-55,0,25,70'],
  ['houses-footprints.kml', '--height', '9'],
];

function nearestApproachM({ modelToLocal, drones }, filePoints) {
  const points = filePoints.map((point) => new Vector3(...transformPoint(modelToLocal, point)));
  const onLeg = new Vector3();
  let nearest = Infinity;
  for (const { track } of drones) {
    for (const [leg, to] of track.slice(1).entries()) {
      const line = new Line3(new Vector3(...track[leg].position), new Vector3(...to.position));
      if (line.distance() === 0) continue;
      const groundZ =
        to.pad || track[leg].pad ? Math.min(line.start.z, line.end.z) + GROUND_HEIGHT_M : -Infinity;
      for (const point of points) {
        if (point.z > groundZ)
          nearest = Math.min(nearest, line.closestPointToPoint(point, true, onLeg).distanceTo(point));
      }
    }
  }
  return nearest;
}

const skyrounds = (...words) => execFileSync(process.execPath, [CLI, ...words], { stdio: 'pipe' });
for (const [file, ...flags] of JOBS) {
  await check([file, ...flags].join(' '), async () => {
    const [path, out] = [sharedPath(`data/site/${file}`), mkdtempSync(join(tmpdir(), 'clouds-'))];
    try {
      skyrounds('plan', path, ...flags, '--once', '--viewpoints', '30', '--export', 'qgc-px4', '--out', out);
      skyrounds('verify', join(out, 'plan.json'), path);
      assert(
        readdirSync(out, { recursive: true }).some((name) => name.endsWith('.plan')),
        'no mission was exported',
      );
      const plan = JSON.parse(readFileSync(join(out, 'plan.json'), 'utf8'));
      if (file.endsWith('.kml')) return `${plan.viewpoints.length} viewpoints`;
      const nearestM = nearestApproachM(plan, await sourcePoints(path));
      const verdict = `${nearestM.toFixed(2)} m from the nearest point, with a clearance of ${plan.limits.clearance} m`;
      assert(nearestM >= plan.limits.clearance, verdict);
      return verdict;
    } finally {
      rmSync(out, { recursive: true });
    }
  });
}
finish();
