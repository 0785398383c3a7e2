// The volumes and the geofence: three draw calls, however many there are.
import { useMemo } from 'react';
import {
  BufferGeometry,
  Color,
  DoubleSide,
  Float32BufferAttribute,
  Group,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
} from 'three';
import { cameraAxes } from '../../../solver/geometry/camera.ts';
import type { Vec2, Vec3 } from '../../../solver/geometry/vector.ts';
import { volumeTop, type Volume } from '../../../solver/geometry/volume.ts';
import { isSelected, markedVolumes, useLiveSettings } from '../../state/volumes.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { MARK_COLOURS } from '../colours.ts';
import { Drawn } from './scene-object.tsx';

const CYLINDER_SIDES = 40;
const faceMaterial = new MeshBasicMaterial({
  vertexColors: true,
  transparent: true,
  depthWrite: false,
  side: DoubleSide,
  forceSinglePass: true,
});
const edgeMaterial = new LineBasicMaterial({ vertexColors: true, transparent: true });

/** Shows the edges that lie inside the building, faintly. */
const hiddenEdgeMaterial = new LineBasicMaterial({
  vertexColors: true,
  transparent: true,
  opacity: 0.35,
  depthTest: false,
});

interface Prism {
  outline: Vec2[];
  bottom: number;
  top: number;
  colour: string;
  opacity: number;
  /** A fence that is still being drawn has no last side, and no fence has a lid. */
  kind: 'solid' | 'fence' | 'open-fence';
}

function outlineOf(volume: Volume): Vec2[] {
  const [x, y] = volume.base;
  if (volume.shape === 'cylinder') {
    const angles = Array.from({ length: CYLINDER_SIDES }, (_, side) => (2 * Math.PI * side) / CYLINDER_SIDES);
    return angles.map((angle) => [x + volume.radius * Math.cos(angle), y + volume.radius * Math.sin(angle)]);
  }
  const { right, forward } = cameraAxes(volume.heading, 0);
  const [halfWidth, halfDepth] = [volume.size[0] / 2, volume.size[1] / 2];
  return [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([across, along]) => [
    x + across * halfWidth * right[0] + along * halfDepth * forward[0],
    y + across * halfWidth * right[1] + along * halfDepth * forward[1],
  ]);
}

class Soup {
  readonly #positions: number[] = [];
  readonly #colours: number[] = [];

  add(points: Vec3[], colour: Color, opacity: number): void {
    for (const point of points) {
      this.#positions.push(...point);
      this.#colours.push(...colour.toArray(), opacity);
    }
  }

  geometry(): BufferGeometry {
    return new BufferGeometry()
      .setAttribute('position', new Float32BufferAttribute(this.#positions, 3))
      .setAttribute('color', new Float32BufferAttribute(this.#colours, 4));
  }
}

function prismGroup(prisms: Prism[]): Group {
  const [faces, edges] = [new Soup(), new Soup()];
  for (const { outline, bottom, top, opacity, kind, ...prism } of prisms) {
    const colour = new Color(prism.colour);
    for (const [index, from] of (kind === 'open-fence' ? outline.slice(0, -1) : outline).entries()) {
      const to = outline[(index + 1) % outline.length];
      const [a, b, c, d]: Vec3[] = [
        [...from, bottom],
        [...to, bottom],
        [...to, top],
        [...from, top],
      ];
      faces.add([a, b, c, a, c, d], colour, opacity);
      if (kind === 'solid') faces.add([[...outline[0], top], d, c], colour, opacity);
      const hasPost = outline.length !== CYLINDER_SIDES || index % 10 === 0;
      edges.add(hasPost ? [a, b, c, d, a, d] : [a, b, c, d], colour, 1);
    }
  }
  const outlines = edges.geometry();
  return new Group().add(
    new Mesh(faces.geometry(), faceMaterial),
    new LineSegments(outlines, edgeMaterial),
    new LineSegments(outlines, hiddenEdgeMaterial),
  );
}

export function SiteMarks({ fenceHeightM, visible }: { fenceHeightM: number; visible: boolean }) {
  const settings = useLiveSettings();
  const selection = useWorkspace((workspace) => workspace.selection);
  const fenceCorners = useWorkspace((workspace) => workspace.fenceCorners);

  const group = useMemo(() => {
    const volumes = markedVolumes(settings).map(({ id, volume, colour }): Prism => ({
      outline: outlineOf(volume),
      bottom: volume.base[2],
      top: volumeTop(volume),
      colour,
      opacity: (id.kind === 'subject' ? 0.05 : 0.13) + (isSelected(id, selection) ? 0.09 : 0),
      kind: 'solid',
    }));
    const fence: Prism = {
      outline: fenceCorners.length > 0 ? fenceCorners : (settings.geofence ?? []),
      bottom: 0,
      top: fenceHeightM,
      colour: MARK_COLOURS.fence,
      opacity: 0.18,
      kind: fenceCorners.length > 0 ? 'open-fence' : 'fence',
    };
    return prismGroup([...volumes, fence]);
  }, [settings, selection, fenceCorners, fenceHeightM]);

  return <Drawn object={group} visible={visible} />;
}
