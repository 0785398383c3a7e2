// The light, the ground with its grid, and the model's shadow.
import { useThree } from '@react-three/fiber';
import { useEffect, useMemo } from 'react';
import { BufferGeometry, DirectionalLight, Float32BufferAttribute } from 'three';
import { centreOf } from '../../../solver/geometry/bounds.ts';
import type { Bounds, Vec2 } from '../../../solver/geometry/vector.ts';
import { groundUnder, useGround } from '../../state/ground.ts';
import { useIsMapShown } from '../../state/map.ts';
import { useScheme, useUnits } from '../../state/preferences.ts';
import { useLayer, type Layer } from '../../state/workspace.ts';
import { SCENE_COLOURS } from '../../ui/colours.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { roundStep, shownUnit } from '../../ui/quantity.ts';
import { groundSurface, levelGroundZ } from '../../ui/scene/ground-surface.ts';
import { radiusOf } from '../../ui/scene/viewport.ts';

export const GRID_LAYER: Layer = { label: 'Ground grid' };

const GRID_LINES_EACH_WAY = 24;
const GRID_LIFT_M = 0.1;
const SUN_DIRECTION = [-0.42, -0.5, 0.76] as const;

/** A square grid that fades towards a round edge. */
function gridGeometry(stepM: number, heightAt: (place: Vec2) => number, pieceSteps: number): BufferGeometry {
  const positions: number[] = [];
  const colours: number[] = [];
  const corner = (east: number, north: number, strength: number): void => {
    positions.push(east * stepM, north * stepM, heightAt([east * stepM, north * stepM]));
    colours.push(1, 1, 1, strength * Math.max(0, 1 - Math.hypot(east, north) / GRID_LINES_EACH_WAY));
  };
  for (let line = -GRID_LINES_EACH_WAY; line <= GRID_LINES_EACH_WAY; line++) {
    const strength = line % 5 === 0 ? 0.75 : 0.35;
    for (let along = -GRID_LINES_EACH_WAY; along < GRID_LINES_EACH_WAY; along += pieceSteps) {
      corner(line, along, strength);
      corner(line, along + pieceSteps, strength);
      corner(along, line, strength);
      corner(along + pieceSteps, line, strength);
    }
  }
  return new BufferGeometry()
    .setAttribute('position', new Float32BufferAttribute(positions, 3))
    .setAttribute('color', new Float32BufferAttribute(colours, 4));
}

const sun = new DirectionalLight('#fff8ee', 1.75);
sun.castShadow = true;
sun.shadow.mapSize.set(1024, 1024);
sun.shadow.radius = 2;

function aimSun(bounds: Bounds): void {
  const radius = radiusOf(bounds);
  sun.target.position.set(...centreOf(bounds));
  sun.target.updateMatrixWorld();
  sun.position
    .set(...SUN_DIRECTION)
    .multiplyScalar(2 * radius)
    .add(sun.target.position);
  Object.assign(sun.shadow.camera, {
    left: -radius,
    right: radius,
    bottom: -radius,
    top: radius,
    near: 0,
    far: 5 * radius,
  });
  sun.shadow.camera.updateProjectionMatrix();
  // Only the model casts a shadow, so it is drawn once for each placement.
  sun.shadow.autoUpdate = false;
  sun.shadow.needsUpdate = true;
}

export function GroundLayer({ project: { mesh }, placement: { bounds } }: ProjectProps) {
  const invalidate = useThree((state) => state.invalidate);
  const canvas = useThree((state) => state.gl.domElement);
  const colours = SCENE_COLOURS[useScheme()];
  const unitM = shownUnit('m', useUnits()).size;
  const hasMap = useIsMapShown();
  const showsGrid = useLayer(GRID_LAYER) && !hasMap;
  const radius = radiusOf(bounds);
  const ground = useGround();
  const uneven = ground?.isLevel ? undefined : ground;
  const level = levelGroundZ(bounds);
  const grid = useMemo(() => {
    const stepM = roundStep(radius / 4 / unitM) * unitM;
    return uneven
      ? gridGeometry(stepM, (place) => groundUnder(uneven, place)[2] + GRID_LIFT_M, 0.5)
      : gridGeometry(stepM, () => level, 4);
  }, [radius, unitM, uneven, level]);
  const hill = useMemo(() => uneven && groundSurface(uneven, bounds, false), [uneven, bounds]);
  useEffect(() => () => hill?.dispose(), [hill]);
  useEffect(() => () => grid.dispose(), [grid]);
  useEffect(() => {
    const relight = (): void => {
      aimSun(bounds);
      invalidate();
    };
    relight();
    // A graphics driver that restarts, as some do after sleep, forgets the shadow and the picture.
    canvas.addEventListener('webglcontextrestored', relight);
    return () => canvas.removeEventListener('webglcontextrestored', relight);
  }, [bounds, mesh, canvas, invalidate]);

  return (
    <>
      <color attach="background" args={[colours.sky]} />
      <hemisphereLight args={['#f2f6ff', '#77726c', 1.65]} position={[0.35, 0.1, 1]} />
      <primitive object={sun} />
      <lineSegments geometry={grid} visible={showsGrid} renderOrder={-1}>
        <lineBasicMaterial color={colours.grid} vertexColors transparent depthWrite={false} />
      </lineSegments>
      {hill && (
        <mesh geometry={hill} receiveShadow>
          <meshLambertMaterial
            color={colours.ground}
            polygonOffset
            polygonOffsetFactor={2}
            polygonOffsetUnits={2}
          />
        </mesh>
      )}
      <mesh
        visible={!hill}
        position={[0.3 * radius, 0.35 * radius, level]}
        scale={2.8 * radius}
        receiveShadow
        renderOrder={-1}
      >
        <planeGeometry />
        <shadowMaterial opacity={colours.shadow} depthWrite={false} />
      </mesh>
    </>
  );
}
