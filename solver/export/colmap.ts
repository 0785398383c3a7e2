// Photos' poses as a COLMAP text model, in the local frame.
import { Matrix4, Quaternion, Vector3 } from 'three';
import { cameraAxes, halfExtent } from '../geometry/camera.ts';
import { dot, scale } from '../geometry/vector.ts';
import type { Camera, Plan } from '../plan/plan.ts';
import type { Pose } from '../settings/site.ts';
import type { ExportedFile } from './formats.ts';
import { rounded } from './wording.ts';

type NamedPose = Pose & { name: string };

/** For a plan that gives only its field of view. */
const USUAL_WIDTH_PX = 4000;

function cameraLine({ horizontalFov, verticalFov, imageWidth, imageHeight }: Camera): string {
  const [across, down] = [halfExtent(horizontalFov), halfExtent(verticalFov)];
  const width = Math.round(imageWidth ?? USUAL_WIDTH_PX);
  const height = Math.round(imageHeight ?? (width * down) / across);
  const focalLengths = [width / 2 / across, height / 2 / down].map((pixels) => rounded(pixels, 3));
  return [1, 'PINHOLE', width, height, ...focalLengths, width / 2, height / 2].join(' ');
}

/** COLMAP stores world-to-camera, for a camera with x to the right, y down and z forward. */
function imageLine({ position, heading, pitch, name }: NamedPose, index: number): string {
  const { right, up, forward } = cameraAxes(heading, pitch);
  const axes = [right, scale(up, -1), forward];
  const [x, y, z] = axes.map((axis) => new Vector3(...axis));
  const turn = new Quaternion().setFromRotationMatrix(new Matrix4().makeBasis(x, y, z).transpose());
  const pose = [turn.w, turn.x, turn.y, turn.z, ...axes.map((axis) => -dot(axis, position))];
  return [index + 1, ...pose.map((value) => value.toFixed(9)), 1, name].join(' ');
}

export function colmapModel(camera: Camera, poses: readonly NamedPose[], folder: string): ExportedFile[] {
  const file = (name: string, lines: string[]): ExportedFile => ({
    path: `${folder}/${name}.txt`,
    content: `${lines.join('\n')}\n`,
  });
  return [
    file('cameras', ['# CAMERA_ID, MODEL, WIDTH, HEIGHT, fx, fy, cx, cy', cameraLine(camera)]),
    file('images', [
      "# Metres east, north and up from the plan's origin; these heights are not above a pad.",
      '# IMAGE_ID, QW, QX, QY, QZ, TX, TY, TZ, CAMERA_ID, NAME; then a line of 2D points, which is empty',
      ...poses.flatMap((pose, index) => [imageLine(pose, index), '']),
    ]),
    file('points3D', ['# No points: triangulate them from the photos.']),
  ];
}

export function colmapFiles({ camera, viewpoints }: Plan, stem: string): ExportedFile[] {
  const poses = viewpoints.map((pose, index) => ({
    ...pose,
    name: `viewpoint-${String(index + 1).padStart(4, '0')}.jpg`,
  }));
  return colmapModel(camera, poses, `${stem}-colmap`);
}
