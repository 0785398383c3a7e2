// The drones, their routes and their pads. Each kind is one draw call, however large the fleet.
import { useThree } from '@react-three/fiber';
import { useCallback, useMemo } from 'react';
import { Color, InstancedMesh, Matrix4, MeshBasicMaterial, MeshLambertMaterial } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { distance, type Vec3 } from '../../solver/geometry/vector.ts';
import type { Drone, Plan } from '../../solver/mission/plan.ts';
import type { TimedPlan } from '../engine/engine.worker.ts';
import { usePlanStatus } from '../planning/status.ts';
import { useClock } from '../playback/clock.ts';
import { poseAt } from '../playback/flight.ts';
import { useScheme } from '../shell/preferences.ts';
import { useLayer, useWorkspace } from '../shell/workspace.ts';
import { droneColour, SCENE_COLOURS } from './colours.ts';
import { useLostDrone } from './cone-colouring.ts';
import { Drawn } from './drawn.tsx';
import { padGeometry, poseMatrix, quadcopterGeometry } from './glyphs.ts';

const routeMaterial = new LineMaterial({ vertexColors: true, linewidth: 1.6 });
const droneMaterial = new MeshLambertMaterial({ flatShading: true });
const padMaterial = new MeshBasicMaterial();
const PAD_DIAMETER_M = 3;
/** How much of a route's colour gives way to the sky's when it is outdated, or another drone has the attention. */
const FADED = 0.72;

export function padOf({ track, approach }: Drone): Vec3 | undefined {
  return track.find(({ pad }) => pad)?.position ?? approach?.[0];
}

function routeLines({ drones }: Plan, colourOf: (drone: number) => Color): LineSegments2 {
  const positions: number[] = [];
  const colours: number[] = [];
  for (const [index, { track, approach = [], retreat = [] }] of drones.entries()) {
    const colour = colourOf(index).toArray();
    for (const path of [track.map(({ position }) => position), approach, retreat]) {
      for (let point = 1; point < path.length; point++) {
        if (distance(path[point - 1], path[point]) === 0) continue;
        positions.push(...path[point - 1], ...path[point]);
        colours.push(...colour, ...colour);
      }
    }
  }
  return new LineSegments2(
    new LineSegmentsGeometry().setPositions(positions).setColors(colours),
    routeMaterial,
  );
}

function padDiscs({ drones }: Plan): InstancedMesh {
  const pads = new InstancedMesh(padGeometry(), padMaterial, drones.length);
  for (const [index, drone] of drones.entries()) {
    const position = padOf(drone);
    pads.setMatrixAt(
      index,
      poseMatrix({ position: position ?? [0, 0, 0], heading: 0, pitch: 0 }, position ? PAD_DIAMETER_M : 0),
    );
    pads.setColorAt(index, new Color(droneColour(index)));
  }
  return pads;
}

export function Fleet({ planned: { plan, timetable }, sizeM }: { planned: TimedPlan; sizeM: number }) {
  const invalidate = useThree((state) => state.invalidate);
  const { sky } = SCENE_COLOURS[useScheme()];
  const isOutdated = usePlanStatus() === 'outdated';
  const camera = useWorkspace((workspace) => workspace.camera);
  const lostDrone = useLostDrone();
  const attended = camera?.kind === 'follow' ? camera.drone : lostDrone;
  const isLookingThrough = camera !== undefined && camera.kind !== 'follow';

  const routes = useMemo(() => {
    const fade = (drone: number): number => (isOutdated || (attended ?? drone) !== drone ? FADED : 0);
    const background = new Color(sky).convertLinearToSRGB();
    return routeLines(plan, (drone) =>
      new Color(droneColour(drone)).convertLinearToSRGB().lerp(background, fade(drone)).convertSRGBToLinear(),
    );
  }, [plan, sky, isOutdated, attended]);
  const pads = useMemo(() => padDiscs(plan), [plan]);
  const drones = useMemo(() => {
    const mesh = new InstancedMesh(quadcopterGeometry(), droneMaterial, plan.drones.length);
    for (const index of plan.drones.keys()) mesh.setColorAt(index, new Color(droneColour(index)));
    mesh.frustumCulled = false;
    return mesh;
  }, [plan]);

  const fly = useCallback(
    (seconds: number) => {
      const matrix = new Matrix4();
      for (const [index, drone] of plan.drones.entries()) {
        const pose = poseAt(plan, drone, timetable.startsAt + seconds);
        drones.setMatrixAt(index, poseMatrix({ ...pose, pitch: 0 }, sizeM, matrix));
      }
      drones.instanceMatrix.needsUpdate = true;
      invalidate();
    },
    [plan, timetable, drones, sizeM, invalidate],
  );
  useClock(fly);

  const showsRoutes = useLayer('routes') && !isLookingThrough;
  return (
    <>
      <Drawn object={routes} visible={showsRoutes} />
      <Drawn object={pads} visible={showsRoutes} />
      <Drawn object={drones} visible={useLayer('drones') && !isLookingThrough} />
    </>
  );
}
