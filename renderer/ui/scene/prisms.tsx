// Upright, see-through shapes, such as volumes and fences: three draw calls for any number of them.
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
import { lerp, type Vec2, type Vec3 } from '../../../solver/geometry/vector.ts';
import { SceneObject } from './scene-object.tsx';

export const CYLINDER_SIDES = 40;
const PIECES_ON_GROUND = 24;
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

export interface Prism {
  outline: Vec2[];
  bottom: number;
  top: number;
  /** For a fence that follows uneven ground: the height from which its bottom and top count. */
  heightAt?(place: Vec2): number;
  colour: string;
  opacity: number;
  /** A fence that is still being drawn has no last side, and no fence has a lid. */
  kind: 'solid' | 'fence' | 'open-fence';
}

class ColouredVertices {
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
  const [faces, edges] = [new ColouredVertices(), new ColouredVertices()];
  for (const { outline, bottom, top, opacity, kind, heightAt, ...prism } of prisms) {
    const colour = new Color(prism.colour);
    for (const [index, from] of (kind === 'open-fence' ? outline.slice(0, -1) : outline).entries()) {
      const to = outline[(index + 1) % outline.length];
      const pieces = heightAt ? PIECES_ON_GROUND : 1;
      const cornerAt = (piece: number, z: number): Vec3 => {
        const [x, y] = lerp([...from, 0], [...to, 0], piece / pieces);
        return [x, y, z + (heightAt?.([x, y]) ?? 0)];
      };
      for (let piece = 0; piece < pieces; piece++) {
        const [a, b, c, d] = [
          cornerAt(piece, bottom),
          cornerAt(piece + 1, bottom),
          cornerAt(piece + 1, top),
          cornerAt(piece, top),
        ];
        faces.add([a, b, c, a, c, d], colour, opacity);
        if (kind === 'solid') faces.add([[...outline[0], top], d, c], colour, opacity);
        const hasPost = piece === 0 && (outline.length !== CYLINDER_SIDES || index % 10 === 0);
        edges.add(hasPost ? [a, b, c, d, a, d] : [a, b, c, d], colour, 1);
      }
    }
  }
  const outlines = edges.geometry();
  return new Group().add(
    new Mesh(faces.geometry(), faceMaterial),
    new LineSegments(outlines, edgeMaterial),
    new LineSegments(outlines, hiddenEdgeMaterial),
  );
}

export function Prisms({ prisms, visible }: { prisms: Prism[]; visible: boolean }) {
  const group = useMemo(() => prismGroup(prisms), [prisms]);
  return <SceneObject object={group} visible={visible && prisms.length > 0} />;
}
