import { useThree } from '@react-three/fiber';
import { useCallback, useMemo } from 'react';
import {
  Color,
  DoubleSide,
  InstancedMesh,
  LineBasicMaterial,
  LineSegments,
  Matrix4,
  MeshBasicMaterial,
} from 'three';
import { clamp } from '../../../solver/geometry/vector.ts';
import { ageAt } from '../../../solver/plan/track.ts';
import type { TimedPlan } from '../../engine/engine.worker.ts';
import { photosOf } from '../../state/flight.ts';
import { pointsOf, useHighlight } from '../../state/highlight.ts';
import { useShownPlan } from '../../state/plan-status.ts';
import { useClock } from '../../state/playback.ts';
import { useShownReview } from '../../state/review.ts';
import { useCamera, useSelectedViewpoint, useViewpoints } from '../../state/selection.ts';
import type { ShownViewpoint } from '../../state/viewpoint-edits.ts';
import { useIsLookingThrough, useLayer, useWorkspace, type Layer } from '../../state/workspace.ts';
import { CALM_TO_URGENT, droneColour, MARK_COLOURS, rampColour, URGENT_TO_CALM } from '../../ui/colours.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { coneGeometry, frustumGeometry, poseMatrix } from '../../ui/scene/glyphs.ts';
import { useMissionRadiusM } from '../../ui/scene/mission-radius.ts';
import { SceneObject } from '../../ui/scene/scene-object.tsx';
import { useConeColouring, type ConeColouring } from './cone-colouring.ts';

export const VIEWPOINTS_LAYER: Layer = { label: 'Viewpoints' };

const coneMaterial = new MeshBasicMaterial({ vertexColors: true, side: DoubleSide });
const frustumMaterial = new LineBasicMaterial({ color: MARK_COLOURS.subject });
const TROUBLE = new Color(MARK_COLOURS.trouble);
const NEUTRAL = new Color(MARK_COLOURS.neutral);
const PREVIEWED = new Color(MARK_COLOURS.subject);
/** Cones outside the highlighted drone or sortie are drawn at this share of the size. */
const FAINT_SIZE = 0.4;
/** The selected viewpoint's frustum is drawn this many cones long. */
const FRUSTUM_CONES = 8;

function colourOf(
  { index, latency, reason }: ShownViewpoint,
  colouring: ConeColouring,
  planned: TimedPlan | undefined,
  shiftSeconds: number,
): Color {
  if (colouring.by === 'loss') return index !== undefined && colouring.stale.has(index) ? TROUBLE : NEUTRAL;
  if (reason) return TROUBLE;
  if (latency === undefined) return NEUTRAL;
  if (colouring.by === 'latency') {
    return rampColour(
      URGENT_TO_CALM,
      Math.log(latency / colouring.low) / Math.log(colouring.high / colouring.low),
    );
  }
  if (!planned) return PREVIEWED;
  if (index === undefined) return NEUTRAL;
  if (colouring.by !== 'age') {
    const [photo] = photosOf(planned.plan)[index];
    const isToCome = colouring.by === 'progress' && planned.timetable.firstShot[index] > shiftSeconds;
    return !photo || isToCome ? NEUTRAL : new Color(droneColour(photo.drone));
  }
  return rampColour(
    CALM_TO_URGENT,
    ageAt(photosOf(planned.plan)[index], planned.timetable.startsAt + shiftSeconds) / latency,
  );
}

function paintCones(cones: InstancedMesh, colours: Color[]): void {
  for (const [slot, colour] of colours.entries()) cones.setColorAt(slot, colour);
  if (cones.instanceColor) cones.instanceColor.needsUpdate = true;
}

/** A cone for each viewpoint, all in one draw call. */
export function ViewpointCones({ placement }: ProjectProps) {
  const invalidate = useThree((state) => state.invalidate);
  const viewpoints = useViewpoints();
  const camera = useCamera();
  const planned = useShownPlan();
  const colouring = useConeColouring();
  const isLookingThrough = useIsLookingThrough();
  // A review draws the photos that were taken in their place.
  const isReviewed = useShownReview() !== undefined;
  const visible = useLayer(VIEWPOINTS_LAYER) && !isLookingThrough && !isReviewed;
  // Crowded cones shrink.
  const sizeM = useMissionRadiusM(placement.bounds) * clamp(0.3 / Math.sqrt(viewpoints.length), 0.011, 0.028);

  const highlighted = useHighlight(planned?.plan);
  const clear = useMemo(() => {
    // The lost drone's tab colours every cone, so none may be hard to see.
    if (!planned || typeof highlighted === 'string' || colouring.by === 'loss') return undefined;
    return new Set(pointsOf(planned.plan, highlighted).map(({ photo }) => photo));
  }, [planned, highlighted, colouring.by]);

  const cones = useMemo(() => {
    const mesh = new InstancedMesh(coneGeometry(camera), coneMaterial, Math.max(viewpoints.length, 1));
    const matrix = new Matrix4();
    for (const [slot, { pose, index }] of viewpoints.entries()) {
      const isFaint = clear && index !== undefined && !clear.has(index);
      mesh.setMatrixAt(slot, poseMatrix(pose, isFaint ? FAINT_SIZE * sizeM : sizeM, matrix));
    }
    mesh.setColorAt(0, NEUTRAL);
    mesh.count = viewpoints.length;
    return mesh;
  }, [viewpoints, camera, sizeM, clear]);

  const paint = useCallback(
    (seconds: number) => {
      paintCones(
        cones,
        viewpoints.map((viewpoint) => colourOf(viewpoint, colouring, planned, seconds)),
      );
      invalidate();
    },
    [cones, viewpoints, colouring, planned, invalidate],
  );
  useClock(paint, colouring.by === 'age' || colouring.by === 'progress');

  const selected = useSelectedViewpoint()?.pose;
  const pose = useWorkspace((workspace) => workspace.draggedPose) ?? selected;
  const frustum = useMemo(() => {
    if (!pose) return undefined;
    const lines = new LineSegments(frustumGeometry(camera), frustumMaterial);
    lines.applyMatrix4(poseMatrix(pose, FRUSTUM_CONES * sizeM));
    return lines;
  }, [pose, camera, sizeM]);

  return (
    <>
      <SceneObject object={cones} visible={visible} />
      {frustum && <SceneObject object={frustum} visible={visible} />}
    </>
  );
}
