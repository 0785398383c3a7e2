// The drones, their routes and their pads. Each kind is one draw call, however large the fleet.
import { useThree } from '@react-three/fiber';
import { useCallback, useDeferredValue, useMemo } from 'react';
import { Color, InstancedMesh, Matrix4, MeshBasicMaterial, MeshLambertMaterial } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { distance, lerp, type Vec3 } from '../../../solver/geometry/vector.ts';
import type { Drone, Plan } from '../../../solver/plan/plan.ts';
import type { TimedPlan } from '../../engine/engine.worker.ts';
import { poseAt } from '../../state/flight.ts';
import { useLostDrone } from '../../state/lost-drone.ts';
import { usePlanStatus, useShownPlan } from '../../state/plan-status.ts';
import { useClock } from '../../state/playback.ts';
import { useScheme } from '../../state/preferences.ts';
import {
  useHasTool,
  useIsLookingThrough,
  useLayer,
  useWorkspace,
  type Layer,
} from '../../state/workspace.ts';
import { droneColour, SCENE_COLOURS } from '../../ui/colours.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { padGeometry, poseMatrix, quadcopterGeometry } from '../../ui/scene/glyphs.ts';
import { useMissionRadiusM } from '../../ui/scene/mission-radius.ts';
import { SceneObject } from '../../ui/scene/scene-object.tsx';

export const ROUTES_LAYER: Layer = { label: 'Routes and pads' };
export const DRONES_LAYER: Layer = { label: 'Drones' };

const routeMaterial = new LineMaterial({ vertexColors: true, linewidth: 1.4 });
const droneMaterial = new MeshLambertMaterial({ flatShading: true });
const padMaterial = new MeshBasicMaterial();
const PAD_DIAMETER_M = 3;
/** How far a route fades towards the sky's colour when it is outdated, or another drone is highlighted. */
const FADED = 0.72;

function padOf({ track, approach }: Drone): Vec3 | undefined {
  return track.find(({ pad }) => pad)?.position ?? approach?.[0];
}

/** Each leg once, with the drones that fly it either way. */
function sharedLegs({ drones }: Plan): { from: Vec3; to: Vec3; flownBy: Set<number> }[] {
  const legs = new Map<string, { from: Vec3; to: Vec3; flownBy: Set<number> }>();
  for (const [index, { track, approach = [], retreat = [] }] of drones.entries()) {
    for (const path of [track.map(({ position }) => position), approach, retreat]) {
      for (const [point, to] of path.slice(1).entries()) {
        const key = [path[point].join(), to.join()].sort().join(' ');
        const leg = legs.get(key) ?? { from: path[point], to, flownBy: new Set() };
        legs.set(key, leg);
        leg.flownBy.add(index);
      }
    }
  }
  return [...legs.values()].filter(({ from, to }) => distance(from, to) > 0);
}

/** A leg that several drones fly is striped in their colours, unless one of them is highlighted. */
function routeLines(
  plan: Plan,
  palette: Color[],
  highlighted: number | undefined,
  stripeM: number,
): LineSegments2 {
  const positions: number[] = [];
  const colours: number[] = [];
  for (const { from, to, flownBy } of sharedLegs(plan)) {
    const drones = highlighted !== undefined && flownBy.has(highlighted) ? [highlighted] : [...flownBy];
    const stripes =
      drones.length === 1 ? 1 : Math.max(Math.round(distance(from, to) / stripeM), drones.length);
    for (let stripe = 0; stripe < stripes; stripe++) {
      const colour = palette[drones[stripe % drones.length]].toArray();
      positions.push(...lerp(from, to, stripe / stripes), ...lerp(from, to, (stripe + 1) / stripes));
      colours.push(...colour, ...colour);
    }
  }
  const geometry = new LineSegmentsGeometry().setPositions(positions).setColors(colours);
  return new LineSegments2(geometry, routeMaterial);
}

function placeDrones(mesh: InstancedMesh, plan: Plan, clockSeconds: number, sizeM: number): void {
  const matrix = new Matrix4();
  for (const [index, drone] of plan.drones.entries()) {
    mesh.setMatrixAt(index, poseMatrix({ ...poseAt(plan, drone, clockSeconds), pitch: 0 }, sizeM, matrix));
  }
  mesh.instanceMatrix.needsUpdate = true;
}

function padDiscs({ drones }: Plan): InstancedMesh {
  const pads = new InstancedMesh(padGeometry(), padMaterial, drones.length);
  for (const [index, drone] of drones.entries()) {
    const position = padOf(drone);
    pads.setMatrixAt(
      index,
      poseMatrix({ position: position ?? [0, 0, 0], heading: 0, pitch: 0 }, position ? PAD_DIAMETER_M : 0),
    );
    pads.setColorAt(index, new Color(droneColour(index)).lerp(new Color('white'), 0.3));
  }
  return pads;
}

function DronesAndRoutes({ planned: { plan, timetable }, sizeM }: { planned: TimedPlan; sizeM: number }) {
  const invalidate = useThree((state) => state.invalidate);
  const { sky } = SCENE_COLOURS[useScheme()];
  const isOutdated = usePlanStatus() === 'outdated';
  const hasTool = useHasTool();
  const areAllFaded = isOutdated || hasTool;
  const camera = useWorkspace((workspace) => workspace.camera);
  const lostDrone = useLostDrone();
  const highlighted = camera?.kind === 'follow' ? camera.drone : lostDrone;
  const isLookingThrough = useIsLookingThrough();

  const routes = useMemo(() => {
    const fade = (drone: number): number => (areAllFaded || (highlighted ?? drone) !== drone ? FADED : 0);
    const background = new Color(sky).convertLinearToSRGB();
    const palette = plan.drones.map((_, drone) =>
      new Color(droneColour(drone)).convertLinearToSRGB().lerp(background, fade(drone)).convertSRGBToLinear(),
    );
    return routeLines(plan, palette, highlighted, sizeM / 2);
  }, [plan, sky, areAllFaded, highlighted, sizeM]);
  const pads = useMemo(() => padDiscs(plan), [plan]);
  const drones = useMemo(() => {
    const mesh = new InstancedMesh(quadcopterGeometry(), droneMaterial, plan.drones.length);
    for (const index of plan.drones.keys()) mesh.setColorAt(index, new Color(droneColour(index)));
    mesh.frustumCulled = false;
    return mesh;
  }, [plan]);

  const fly = useCallback(
    (seconds: number) => {
      placeDrones(drones, plan, timetable.startsAt + seconds, sizeM);
      invalidate();
    },
    [plan, timetable, drones, sizeM, invalidate],
  );
  useClock(fly);

  const showsRoutes = useLayer(ROUTES_LAYER) && !isLookingThrough;
  return (
    <>
      <SceneObject object={routes} visible={showsRoutes} />
      <SceneObject object={pads} visible={showsRoutes} />
      <SceneObject object={drones} visible={useLayer(DRONES_LAYER) && !isLookingThrough} />
    </>
  );
}

export function DronesLayer({ placement }: ProjectProps) {
  // The routes of a large fleet take a while to build, so they follow in a task of their own.
  const planned = useDeferredValue(useShownPlan());
  const sizeM = 0.06 * useMissionRadiusM(placement.bounds);
  return planned && <DronesAndRoutes planned={planned} sizeM={sizeM} />;
}
