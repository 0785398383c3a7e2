// Moves the camera: by the operator's hand, after a drone, or into a viewpoint.
import { useFrame, useThree } from '@react-three/fiber';
import { useEffect, useRef } from 'react';
import { MOUSE, Vector3 } from 'three';
import { atan, toDegrees } from '../../../solver/geometry/angle.ts';
import { cameraAxes, halfExtent } from '../../../solver/geometry/camera.ts';
import { add, type Bounds } from '../../../solver/geometry/vector.ts';
import type { Camera } from '../../../solver/plan/plan.ts';
import type { Pose } from '../../../solver/settings/site.ts';
import { clockOf } from '../../state/flight-schedule.ts';
import { poseAt } from '../../state/flight.ts';
import { shownPreview, useShownPlan } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { playbackTime } from '../../state/playback.ts';
import { useCamera, useSelectedViewpoint } from '../../state/selection.ts';
import { useIsLookingThrough, useWorkspace } from '../../state/workspace.ts';
import { runCommand } from '../../ui/command.ts';
import {
  camera,
  controls,
  orbit,
  ORBIT_FOV,
  radiusOf,
  updateFollowers,
  viewportBox,
} from '../../ui/scene/viewport.ts';
import { overviewCommand, reframe } from './standard-views.ts';

/** The share of the scene that a photo's frame fills when the operator looks through a camera. */
export const PHOTO_FILL = 0.86;

function lookThrough({ position, heading, pitch }: Pose, lens: Camera): void {
  const { forward, up } = cameraAxes(heading, pitch);
  camera.position.set(...position);
  camera.up.set(...up);
  camera.lookAt(...add(position, forward));
  const slope =
    Math.max(halfExtent(lens.verticalFov), halfExtent(lens.horizontalFov) / camera.aspect) / PHOTO_FILL;
  camera.fov = 2 * toDegrees(atan(slope));
}

function followTo(position: Vector3, awayM: number | undefined): void {
  const offset = orbit.position.clone().sub(controls.target);
  controls.target.copy(position);
  orbit.position.copy(position).add(awayM ? offset.setLength(awayM) : offset);
  orbit.lookAt(position);
}

function copyOrbit(): void {
  camera.position.copy(orbit.position);
  camera.quaternion.copy(orbit.quaternion);
  camera.fov = ORBIT_FOV;
  // OrbitControls zooms towards the pointer through its own camera, whose projection must therefore be current.
  orbit.aspect = camera.aspect;
  orbit.updateProjectionMatrix();
  orbit.updateMatrixWorld();
}

function useOrbitControls(): void {
  const gl = useThree((state) => state.gl);
  const invalidate = useThree((state) => state.invalidate);
  const isDrawing = useWorkspace(({ tool }) => tool?.draw !== undefined);
  useEffect(() => {
    const redraw = (): void => invalidate();
    controls.connect(gl.domElement);
    controls.addEventListener('change', redraw);
    return () => {
      controls.removeEventListener('change', redraw);
      controls.disconnect();
    };
  }, [gl, invalidate]);
  useEffect(() => {
    controls.mouseButtons.LEFT = isDrawing ? null : MOUSE.ROTATE;
  }, [isDrawing]);
}

/** Shows the whole model when it opens or changes size, and the viewpoints when they are previewed. */
function useFraming(bounds: Bounds): void {
  const height = Math.round(bounds.max[2] - bounds.min[2]);
  const hasPreview = usePlanning(shownPreview) !== undefined;
  useEffect(() => runCommand(overviewCommand), [height]);
  useEffect(() => {
    if (hasPreview) reframe();
  }, [hasPreview]);
}

export function CameraRig({ bounds }: { bounds: Bounds }) {
  const invalidate = useThree((state) => state.invalidate);
  const mode = useWorkspace((workspace) => workspace.camera);
  const viewpoint = useSelectedViewpoint();
  const planned = useShownPlan();
  const lens = useCamera();
  const radius = radiusOf(bounds);
  const followed = useRef<number>(undefined);
  useOrbitControls();
  useFraming(bounds);

  const droneIndex = mode && mode.kind !== 'viewpoint' ? mode.drone : -1;
  const drone = planned?.plan.drones[droneIndex];
  const isTargetGone = mode !== undefined && !(mode.kind === 'viewpoint' ? viewpoint : drone);
  useEffect(() => {
    if (isTargetGone) useWorkspace.setState({ camera: undefined });
  }, [isTargetGone]);

  const isLookingThrough = useIsLookingThrough();
  useEffect(() => {
    controls.enabled = !isLookingThrough;
  }, [isLookingThrough]);
  useEffect(() => invalidate());

  useFrame(({ size }) => {
    const dronePose =
      planned && drone && poseAt(planned.plan, drone, clockOf(planned, droneIndex, playbackTime()));
    const pose = mode?.kind === 'viewpoint' ? viewpoint?.pose : dronePose;
    if (pose && mode?.kind === 'follow') {
      followTo(
        new Vector3(...pose.position),
        followed.current === mode.drone ? undefined : Math.min(1.5 * radius, 150),
      );
    }
    if (pose && isLookingThrough) lookThrough(pose, lens);
    else copyOrbit();
    followed.current = mode?.kind === 'follow' ? mode.drone : undefined;

    const awayM = isLookingThrough ? 0 : camera.position.distanceTo(controls.target);
    camera.near = Math.max(awayM / 100, 0.2);
    camera.far = camera.position.length() + 12 * radius + 500;
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
    updateFollowers(size);
  });

  // Skips the frame while the canvas is the wrong size, as when a panel has just opened. Drawing it would delay the resize.
  useFrame(({ gl, scene, size }) => {
    const { width, height } = viewportBox();
    if (Math.abs(width - size.width) < 1 && Math.abs(height - size.height) < 1) gl.render(scene, camera);
  }, 1);
  return null;
}
