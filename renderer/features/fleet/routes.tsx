// The routes: all of them faintly, and the highlighted ones clearly. Each set is one draw call.
import { useCallback, useMemo, useState } from 'react';
import { Color } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { distance, lerp, type Vec3 } from '../../../solver/geometry/vector.ts';
import type { Plan } from '../../../solver/plan/plan.ts';
import type { TimedPlan } from '../../engine/engine.worker.ts';
import { isSame } from '../../state/edits.ts';
import { sortieAt } from '../../state/flight-schedule.ts';
import { pointsOf, useHighlight } from '../../state/highlight.ts';
import { usePlanStatus } from '../../state/plan-status.ts';
import { playbackTime, useClock } from '../../state/playback.ts';
import { useHasTool, type DroneOrSortie } from '../../state/workspace.ts';
import { droneColour } from '../../ui/colours.ts';
import { SceneObject } from '../../ui/scene/scene-object.tsx';
import { piecesBySpeed, useSpeedColours } from './speed-colours.tsx';

const clearMaterial = new LineMaterial({ vertexColors: true, linewidth: 2 });
const speedMaterial = new LineMaterial({ vertexColors: true, linewidth: 4 });
const faintMaterial = new LineMaterial({
  vertexColors: true,
  linewidth: 1,
  transparent: true,
  opacity: 0.3,
  depthWrite: false,
});

interface Leg {
  from: Vec3;
  to: Vec3;
  flownBy: Set<number>;
}

const everyDrone = ({ drones }: Plan): DroneOrSortie[] => drones.map((_, drone) => ({ drone }));

/** Each leg once, with the drones that fly it either way. */
function legsOf(plan: Plan, flights: DroneOrSortie[]): Leg[] {
  const legs = new Map<string, Leg>();
  // A track comes back to the same points thousands of times, and writing out their numbers is slow.
  const names = new Map<Vec3, string>();
  const nameOf = (point: Vec3): string => {
    const name = names.get(point) ?? point.join();
    names.set(point, name);
    return name;
  };
  for (const flight of flights) {
    const { approach = [], retreat = [] } = plan.drones[flight.drone];
    for (const path of [pointsOf(plan, flight).map(({ position }) => position), approach, retreat]) {
      for (const [point, to] of path.slice(1).entries()) {
        const key = [nameOf(path[point]), nameOf(to)].sort().join(' ');
        const leg = legs.get(key) ?? { from: path[point], to, flownBy: new Set() };
        legs.set(key, leg);
        leg.flownBy.add(flight.drone);
      }
    }
  }
  return [...legs.values()].filter(({ from, to }) => distance(from, to) > 0);
}

/** A leg that several drones fly is striped in their colours. */
function routeLines(plan: Plan, flights: DroneOrSortie[], material: LineMaterial, stripeM: number) {
  const palette = plan.drones.map((_, drone) => new Color(droneColour(drone)).toArray());
  const positions: number[] = [];
  const colours: number[] = [];
  for (const { from, to, flownBy } of legsOf(plan, flights)) {
    const drones = [...flownBy];
    const stripes =
      drones.length === 1 ? 1 : Math.max(Math.round(distance(from, to) / stripeM), drones.length);
    for (let stripe = 0; stripe < stripes; stripe++) {
      const colour = palette[drones[stripe % drones.length]];
      positions.push(...lerp(from, to, stripe / stripes), ...lerp(from, to, (stripe + 1) / stripes));
      colours.push(...colour, ...colour);
    }
  }
  const geometry = new LineSegmentsGeometry().setPositions(positions).setColors(colours);
  return new LineSegments2(geometry, material);
}

function sortiesAt(planned: TimedPlan, shiftSeconds: number): DroneOrSortie[] {
  return planned.plan.drones.map((_, drone) => ({ drone, sortie: sortieAt(planned, drone, shiftSeconds) }));
}

/** Each drone's sortie of the moment. It renders again only when one of them changes. */
function useCurrentSorties(planned: TimedPlan, followsTime: boolean): DroneOrSortie[] {
  const [latest, setLatest] = useState(() => ({ planned, sorties: sortiesAt(planned, playbackTime()) }));
  const follow = useCallback(
    (seconds: number) => {
      const sorties = sortiesAt(planned, seconds);
      if (latest.planned !== planned || !isSame(sorties, latest.sorties)) setLatest({ planned, sorties });
    },
    [planned, latest],
  );
  useClock(follow, followsTime);
  return latest.planned === planned ? latest.sorties : sortiesAt(planned, playbackTime());
}

export function Routes({
  planned,
  stripeM,
  visible,
}: {
  planned: TimedPlan;
  stripeM: number;
  visible: boolean;
}) {
  const { plan } = planned;
  const isOutdated = usePlanStatus() === 'outdated';
  const isBySpeed = useSpeedColours(({ isOn }) => isOn);
  const hasTool = useHasTool();
  const highlighted = useHighlight(plan);
  const current = useCurrentSorties(planned, highlighted === 'current');

  const faint = useMemo(() => routeLines(plan, everyDrone(plan), faintMaterial, stripeM), [plan, stripeM]);
  const clear = useMemo(() => {
    const ofFleet = highlighted === 'all' ? everyDrone(plan) : current;
    const flights = typeof highlighted === 'string' ? ofFleet : [highlighted];
    if (!isBySpeed) return routeLines(plan, flights, clearMaterial, stripeM);
    const { positions, colours } = piecesBySpeed(plan, flights);
    return new LineSegments2(
      new LineSegmentsGeometry().setPositions(positions).setColors(colours),
      speedMaterial,
    );
  }, [plan, highlighted, current, stripeM, isBySpeed]);
  return (
    <>
      <SceneObject object={faint} visible={visible} />
      <SceneObject object={clear} visible={visible && !isOutdated && !hasTool} />
    </>
  );
}
