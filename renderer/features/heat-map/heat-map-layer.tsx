import { useThree } from '@react-three/fiber';
import { useCallback, useEffect, useMemo } from 'react';
import {
  BufferAttribute,
  Color,
  DataTexture,
  DoubleSide,
  FloatType,
  Mesh,
  RGBAFormat,
  ShaderMaterial,
} from 'three';
import type { SurfaceSkin } from '../../engine/heat-map-mesh.ts';
import { useClock } from '../../state/playback.ts';
import { MARK_COLOURS } from '../../ui/colours.ts';
import { Drawn } from '../../ui/scene/scene-object.tsx';
import { unmeasuredGeometry } from '../model/building.tsx';
import type { HeatMap } from './heat-maps.ts';

const PALETTE_WIDTH = 1024;

/** Each vertex looks up the colour of its point, so a change of time uploads only one colour for each point. */
const material = new ShaderMaterial({
  side: DoubleSide,
  polygonOffset: true,
  polygonOffsetFactor: 1,
  polygonOffsetUnits: 1,
  uniforms: { palette: { value: null }, elsewhere: { value: new Color(MARK_COLOURS.neutral) } },
  vertexShader: /* glsl */ `
    uniform sampler2D palette;
    uniform vec3 elsewhere;
    attribute vec2 points;
    varying vec3 front, back, place;

    vec3 colourOf(float point) {
      int index = int(point);
      return point < 0.0 ? elsewhere : texelFetch(palette, ivec2(index % ${PALETTE_WIDTH}, index / ${PALETTE_WIDTH}), 0).rgb;
    }

    void main() {
      front = colourOf(points.x);
      back = colourOf(points.y);
      place = position;
      gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
    }`,
  fragmentShader: /* glsl */ `
    varying vec3 front, back, place;

    void main() {
      // Enough shading to show the shape, and little enough to leave the colour true to the legend.
      vec3 normal = normalize(cross(dFdx(place), dFdy(place)));
      float light = 0.7 + 0.3 * dot(normal, vec3(-0.42, -0.5, 0.76));
      gl_FragColor = vec4((gl_FrontFacing ? front : back) * light, 1.0);
      #include <colorspace_fragment>
    }`,
});

function paint(palette: DataTexture, map: HeatMap, shiftSeconds: number): void {
  const colourOf = map.coloursAt(shiftSeconds);
  const texels = palette.image.data as Float32Array;
  for (let point = 0; point < map.surface.gsd.length; point++) colourOf(point).toArray(texels, 4 * point);
  palette.needsUpdate = true;
  material.uniforms.palette.value = palette;
}

export function HeatSkin({ map, skin }: { map: HeatMap; skin: SurfaceSkin }) {
  const invalidate = useThree((state) => state.invalidate);
  const mesh = useMemo(() => {
    const geometry = unmeasuredGeometry(skin.positions).setAttribute(
      'points',
      new BufferAttribute(skin.points, 2),
    );
    return Object.assign(new Mesh(geometry, material), { castShadow: true });
  }, [skin]);

  const rows = Math.ceil(map.surface.gsd.length / PALETTE_WIDTH) || 1;
  const palette = useMemo(
    () =>
      new DataTexture(new Float32Array(4 * PALETTE_WIDTH * rows), PALETTE_WIDTH, rows, RGBAFormat, FloatType),
    [rows],
  );
  useEffect(() => () => palette.dispose(), [palette]);

  const repaint = useCallback(
    (seconds: number) => {
      paint(palette, map, seconds);
      invalidate();
    },
    [palette, map, invalidate],
  );
  useClock(repaint, map.changesWithTime);

  return <Drawn object={mesh} />;
}
