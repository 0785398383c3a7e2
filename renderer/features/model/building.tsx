import { useEffect, useMemo } from 'react';
import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  MeshLambertMaterial,
  RepeatWrapping,
  SRGBColorSpace,
  Texture,
} from 'three';
import { frameChange } from '../../../solver/project/move-marks.ts';
import type { SceneMesh } from '../../engine/scene-mesh.ts';
import { useScheme } from '../../state/preferences.ts';
import { useLayer, useWorkspace, type Layer } from '../../state/workspace.ts';
import { MARK_COLOURS, SCENE_COLOURS } from '../../ui/colours.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { unmeasuredGeometry } from '../../ui/scene/scene-object.tsx';

export const SOLID_LAYER: Layer = { label: 'Solid model' };
export const TEXTURES_LAYER: Layer = { label: 'Colours and textures' };

/** Flat shading needs no normals, and real models' faces are wound either way. The offset lets lines show on them. */
const SURFACE_LOOK = {
  flatShading: true,
  side: DoubleSide,
  polygonOffset: true,
  polygonOffsetFactor: 1,
  polygonOffsetUnits: 1,
};

function geometryOf({ positions, indices, colours, uvs, parts }: SceneMesh): BufferGeometry {
  const geometry = unmeasuredGeometry(positions);
  if (indices) geometry.setIndex(new BufferAttribute(indices, 1));
  if (colours) geometry.setAttribute('color', new BufferAttribute(colours, 3, true));
  if (uvs) geometry.setAttribute('uv', new BufferAttribute(uvs, 2));
  for (const [index, part] of parts.entries())
    geometry.addGroup(3 * part.firstTriangle, 3 * part.triangleCount, index);
  return geometry;
}

function paintOf(image: ImageBitmap | undefined): MeshLambertMaterial {
  const material = new MeshLambertMaterial({ ...SURFACE_LOOK, vertexColors: true });
  if (!image) return material;
  material.map = Object.assign(new Texture(image), {
    colorSpace: SRGBColorSpace,
    wrapS: RepeatWrapping,
    wrapT: RepeatWrapping,
    flipY: false,
    anisotropy: 4,
    needsUpdate: true,
  });
  return material;
}

export function Building({ project: { mesh, meshFrame }, placement: { modelToLocal } }: ProjectProps) {
  const isReplaced = useWorkspace(({ heatMap }) => heatMap === 'replaces-model');
  const isMapWanted = useWorkspace(({ draggedModel, tool }) => Boolean(draggedModel ?? tool?.takesMapOnly));
  const isSeeThrough = !useLayer(SOLID_LAYER) || isMapWanted;
  const isSolid = !isReplaced && !isSeeThrough;
  const colours = SCENE_COLOURS[useScheme()];
  const isPainted = useLayer(TEXTURES_LAYER) && mesh.colours !== undefined;
  const built = useMemo(
    () => ({
      geometry: geometryOf(mesh),
      edges: mesh.edges && unmeasuredGeometry(mesh.edges),
      paints: mesh.parts.map(({ texture }) => paintOf(texture)),
    }),
    [mesh],
  );
  useEffect(
    () => () => {
      const { geometry, edges, paints } = built;
      for (const resource of [geometry, edges, ...paints, ...paints.map(({ map }) => map)])
        resource?.dispose();
    },
    [built],
  );
  const matrix = useMemo(() => frameChange(meshFrame, modelToLocal), [meshFrame, modelToLocal]);

  return (
    <group matrix={matrix} matrixAutoUpdate={false} matrixWorldNeedsUpdate>
      <mesh geometry={built.geometry} material={built.paints} visible={isSolid && isPainted} castShadow />
      <mesh geometry={built.geometry} visible={isSolid && !isPainted} castShadow>
        <meshLambertMaterial {...SURFACE_LOOK} color={colours.model} />
      </mesh>
      {isSeeThrough && (
        <mesh geometry={built.geometry}>
          <meshBasicMaterial
            color={MARK_COLOURS.subject}
            side={DoubleSide}
            opacity={0.2}
            transparent
            depthWrite={false}
            forceSinglePass
          />
        </mesh>
      )}
      {built.edges && (
        <lineSegments geometry={built.edges}>
          <lineBasicMaterial color={colours.edges} transparent opacity={0.3} depthWrite={false} />
        </lineSegments>
      )}
    </group>
  );
}
