// The drones, their routes and their pads. Each kind is one draw call, however large the fleet.
import { useThree } from '@react-three/fiber';
import { useCallback, useDeferredValue, useMemo } from 'react';
import { Color, InstancedMesh, Matrix4, MeshBasicMaterial, MeshLambertMaterial } from 'three';
import type { Vec3 } from '../../../solver/geometry/vector.ts';
import type { Drone, Plan } from '../../../solver/plan/plan.ts';
import type { TimedPlan } from '../../engine/engine.worker.ts';
import { clockOf } from '../../state/flight-schedule.ts';
import { poseAt } from '../../state/flight.ts';
import { useShownPlan } from '../../state/plan-status.ts';
import { useClock } from '../../state/playback.ts';
import { useIsLookingThrough, useLayer, type Layer } from '../../state/workspace.ts';
import { droneColour } from '../../ui/colours.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { padGeometry, poseMatrix, quadcopterGeometry } from '../../ui/scene/glyphs.ts';
import { useMissionRadiusM } from '../../ui/scene/mission-radius.ts';
import { SceneObject } from '../../ui/scene/scene-object.tsx';
import { Routes } from './routes.tsx';

export const ROUTES_LAYER: Layer = { label: 'Routes and pads' };
export const DRONES_LAYER: Layer = { label: 'Drones' };

const droneMaterial = new MeshLambertMaterial({ flatShading: true });
const padMaterial = new MeshBasicMaterial();
const PAD_DIAMETER_M = 3;

function padOf({ track, approach }: Drone): Vec3 | undefined {
  return track.find(({ pad }) => pad)?.position ?? approach?.[0];
}

function placeDrones(mesh: InstancedMesh, planned: TimedPlan, shiftSeconds: number, sizeM: number): void {
  const matrix = new Matrix4();
  for (const [index, drone] of planned.plan.drones.entries()) {
    const pose = poseAt(planned.plan, drone, clockOf(planned, index, shiftSeconds));
    mesh.setMatrixAt(index, poseMatrix({ ...pose, pitch: 0 }, sizeM, matrix));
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

function DronesAndRoutes({ planned, sizeM }: { planned: TimedPlan; sizeM: number }) {
  const { plan } = planned;
  const invalidate = useThree((state) => state.invalidate);
  const isLookingThrough = useIsLookingThrough();

  const pads = useMemo(() => padDiscs(plan), [plan]);
  const drones = useMemo(() => {
    const mesh = new InstancedMesh(quadcopterGeometry(), droneMaterial, plan.drones.length);
    for (const index of plan.drones.keys()) mesh.setColorAt(index, new Color(droneColour(index)));
    mesh.frustumCulled = false;
    return mesh;
  }, [plan]);

  const fly = useCallback(
    (seconds: number) => {
      placeDrones(drones, planned, seconds, sizeM);
      invalidate();
    },
    [planned, drones, sizeM, invalidate],
  );
  useClock(fly);

  const showsRoutes = useLayer(ROUTES_LAYER) && !isLookingThrough;
  return (
    <>
      <Routes planned={planned} stripeM={sizeM / 2} visible={showsRoutes} />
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
