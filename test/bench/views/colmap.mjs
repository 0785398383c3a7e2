// Runs COLMAP on rendered photos. It is given the camera's calibration, and no position or aim.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Vector3 } from 'three';
import { halfExtent } from '../../../dist/solver/geometry/camera.js';
import { distance } from '../../../dist/solver/geometry/vector.js';
import { filledShare, renderPhoto } from './render.mjs';

/** Pixels for each unit of the picture's width at unit distance: 640 across the default camera. */
const FOCAL_PIXELS = 455;
const GRAIN_PIXELS = 6;
const MOST_MATCHED_EXHAUSTIVELY = 150;
const NEIGHBOURS = 30;

/** A subject that fills less of its photos gives a small picture too few features to test anything but their number. */
const LEAST_FILLED_SHARE = 0.25;

/** Doubled for a small or slender subject. */
export function focalPixelsFor({ bvh }, { camera }, poses) {
  return filledShare(bvh, poses, camera.horizontalFov) < LEAST_FILLED_SHARE ? 2 * FOCAL_PIXELS : FOCAL_PIXELS;
}

function colmap(command, options) {
  const flags = Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)]);
  execFileSync('colmap', [command, ...flags], {
    stdio: 'ignore',
    env: { ...process.env, QT_QPA_PLATFORM: 'offscreen' },
  });
}

function rowsOf(path) {
  return readFileSync(path, 'utf8')
    .split('\n')
    .filter((line) => line && !line.startsWith('#'))
    .map((line) => line.split(' '));
}

/** Every pair of a small set. In a large one that takes hours, so each photo meets its nearest, as geotags allow. */
function match(poses, folder, options) {
  if (poses.length <= MOST_MATCHED_EXHAUSTIVELY) return colmap('exhaustive_matcher', options);
  const pairs = poses.flatMap(({ position }, photo) => {
    const away = (other) => distance(poses[other].position, position);
    const nearest = [...poses.keys()].sort((a, b) => away(a) - away(b)).slice(1, NEIGHBOURS + 1);
    return nearest.map((other) => `${Math.min(photo, other)}.pgm ${Math.max(photo, other)}.pgm\n`);
  });
  const path = join(folder, 'pairs.txt');
  writeFileSync(path, [...new Set(pairs)].join(''));
  colmap('matches_importer', { ...options, match_list_path: path, match_type: 'pairs' });
}

function largestModel(sparse) {
  const models = readdirSync(sparse).map((name) => {
    const path = join(sparse, name);
    colmap('model_converter', { input_path: path, output_path: path, output_type: 'TXT' });
    return {
      path,
      registered: rowsOf(join(path, 'images.txt')).filter((row) => row.at(-1).endsWith('.pgm')).length,
    };
  });
  return models.sort((a, b) => b.registered - a.registered)[0];
}

/** How many photos COLMAP joins into one model, and how far that model's points lie from the mesh. */
export function reconstruct({ bvh, index }, { camera, standoffM }, poses, focalPixels) {
  const folder = mkdtempSync(join(tmpdir(), 'skyrounds-colmap-'));
  const [images, sparse, aligned] = ['images', 'sparse', 'aligned'].map((name) => join(folder, name));
  const common = { database_path: join(folder, 'database.db') };
  try {
    for (const path of [images, sparse, aligned]) mkdirSync(path);
    const [width, height] = [camera.horizontalFov, camera.verticalFov].map((fov) =>
      Math.round(2 * focalPixels * halfExtent(fov)),
    );
    const frame = { width, height, horizontalFov: camera.horizontalFov };
    const focal = width / 2 / halfExtent(camera.horizontalFov);
    for (const [photo, pose] of poses.entries()) {
      writeFileSync(
        join(images, `${photo}.pgm`),
        renderPhoto(bvh, pose, frame, (GRAIN_PIXELS * standoffM) / focalPixels),
      );
    }

    colmap('feature_extractor', {
      ...common,
      image_path: images,
      'ImageReader.camera_model': 'PINHOLE',
      'ImageReader.single_camera': 1,
      'ImageReader.camera_params': [focal, focal, width / 2, height / 2].join(),
      'SiftExtraction.use_gpu': 0,
      // Without the usual doubling of the picture, there are few enough features to match on a CPU.
      'SiftExtraction.first_octave': 0,
    });
    match(poses, folder, { ...common, 'SiftMatching.use_gpu': 0 });
    const fixedCamera = { 'Mapper.ba_refine_focal_length': 0, 'Mapper.ba_refine_extra_params': 0 };
    try {
      colmap('mapper', { ...common, ...fixedCamera, image_path: images, output_path: sparse });
    } catch {
      // It fails when no two photos start a model, which is a result like any other.
    }
    const model = largestModel(sparse);
    if (!model) return { registered: 0, errorsM: [] };

    // The true positions only give the finished model its place and scale.
    const positions = join(folder, 'positions.txt');
    writeFileSync(
      positions,
      poses.map(({ position }, photo) => `${photo}.pgm ${position.join(' ')}\n`).join(''),
    );
    const reference = {
      ref_images_path: positions,
      ref_is_gps: 0,
      alignment_type: 'custom',
      robust_alignment_max_error: 1,
    };
    colmap('model_aligner', { input_path: model.path, output_path: aligned, ...reference });
    colmap('model_converter', { input_path: aligned, output_path: aligned, output_type: 'TXT' });
    const points = rowsOf(join(aligned, 'points3D.txt')).map(
      (row) => new Vector3(...row.slice(1, 4).map(Number)),
    );
    const errorsM = points.map((point) => index.closestPointToPoint(point).distance).sort((a, b) => a - b);
    return { registered: model.registered, errorsM };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
