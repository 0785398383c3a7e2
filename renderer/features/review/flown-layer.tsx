// The flown tracks and photos over the planned routes, and the viewpoints that were missed.
import { useMemo } from 'react';
import { Color, DoubleSide, InstancedMesh, Matrix4, MeshBasicMaterial } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { clamp } from '../../../solver/geometry/vector.ts';
import { REVIEW_COLOURS } from '../../../solver/review/colours.ts';
import type { Pose } from '../../../solver/settings/site.ts';
import { useScheme } from '../../state/preferences.ts';
import { useShownReview, type Reviewed } from '../../state/review.ts';
import { useIsLookingThrough } from '../../state/workspace.ts';
import { SCENE_COLOURS } from '../../ui/colours.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { coneGeometry, poseMatrix } from '../../ui/scene/glyphs.ts';
import { Legend, LegendKey } from '../../ui/scene/legend.tsx';
import { useMissionRadiusM } from '../../ui/scene/mission-radius.ts';
import { SceneObject } from '../../ui/scene/scene-object.tsx';

const coneMaterial = new MeshBasicMaterial({ vertexColors: true, side: DoubleSide });
/** A track lies within centimetres of its route, and must not flicker through it. */
const OVER_THE_ROUTES = {
  linewidth: 2,
  polygonOffset: true,
  polygonOffsetFactor: -4,
  polygonOffsetUnits: -2000,
};
const trackMaterials = {
  light: new LineMaterial({ color: SCENE_COLOURS.light.ink, ...OVER_THE_ROUTES }),
  dark: new LineMaterial({ color: SCENE_COLOURS.dark.ink, ...OVER_THE_ROUTES }),
};
/** Missed viewpoints are what the operator looks for, so they are larger. */
const MISSED_SIZE = 1.5;

function conesOf({ plan, result: { review } }: Reviewed, radiusM: number): InstancedMesh {
  const cones: { pose: Pose; colour: string; size: number }[] = [
    ...review.taken.map(({ position, heading = 0, pitch = -90, viewpoint }) => ({
      pose: { position, heading, pitch },
      colour: viewpoint === undefined ? REVIEW_COLOURS.unplanned : REVIEW_COLOURS.flown,
      size: 1,
    })),
    ...review.missed.map((viewpoint) => ({
      pose: plan.viewpoints[viewpoint],
      colour: REVIEW_COLOURS.missed,
      size: MISSED_SIZE,
    })),
  ];
  const sizeM = radiusM * clamp(0.3 / Math.sqrt(plan.viewpoints.length + review.unplanned), 0.011, 0.028);
  const mesh = new InstancedMesh(coneGeometry(plan.camera), coneMaterial, cones.length);
  const matrix = new Matrix4();
  for (const [slot, { pose, colour, size }] of cones.entries()) {
    mesh.setMatrixAt(slot, poseMatrix(pose, size * sizeM, matrix));
    mesh.setColorAt(slot, new Color(colour));
  }
  return mesh;
}

function tracksOf({ result: { flights } }: Reviewed, material: LineMaterial): LineSegments2 | undefined {
  const positions = flights.flatMap(({ track }) =>
    track.slice(1).flatMap(({ position }, index) => [...track[index].position, ...position]),
  );
  return positions.length > 0
    ? new LineSegments2(new LineSegmentsGeometry().setPositions(positions), material)
    : undefined;
}

export function FlownLayer({ placement }: ProjectProps) {
  const reviewed = useShownReview();
  const radiusM = useMissionRadiusM(placement.bounds);
  const material = trackMaterials[useScheme()];
  const visible = !useIsLookingThrough();
  const cones = useMemo(() => reviewed && conesOf(reviewed, radiusM), [reviewed, radiusM]);
  const tracks = useMemo(() => reviewed && tracksOf(reviewed, material), [reviewed, material]);
  return (
    <>
      {cones && <SceneObject object={cones} visible={visible} />}
      {tracks && <SceneObject object={tracks} visible={visible} />}
    </>
  );
}

export function FlownLegend() {
  const result = useShownReview()?.result;
  const { ink } = SCENE_COLOURS[useScheme()];
  if (!result) return null;
  const { missed, unplanned } = result.review;
  return (
    <Legend title="As flown">
      {result.flights.some(({ track }) => track.length > 0) && <LegendKey colour={ink} label="Track" />}
      <LegendKey colour={REVIEW_COLOURS.flown} label="Photo" />
      {unplanned > 0 && <LegendKey colour={REVIEW_COLOURS.unplanned} label="Unplanned photo" />}
      {missed.length > 0 && <LegendKey colour={REVIEW_COLOURS.missed} label="Missed viewpoint" />}
    </Legend>
  );
}
