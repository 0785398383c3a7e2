import { useThree } from '@react-three/fiber';
import { useCallback, useEffect, useLayoutEffect, useMemo } from 'react';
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
import { useClock } from '../../state/playback.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { MARK_COLOURS } from '../../ui/colours.ts';
import { SceneObject, unmeasuredGeometry } from '../../ui/scene/scene-object.tsx';
import type { HeatMap } from './heat-maps.ts';
import { useHeatMap, useMeshCutting, type ShownHeatMap } from './use-heat-map.ts';

const PALETTE_WIDTH = 1024;

/** Each vertex looks up the colour of its sample, so a change of time uploads only one colour for each sample. */
const material = new ShaderMaterial({
  side: DoubleSide,
  polygonOffset: true,
  polygonOffsetFactor: 1,
  polygonOffsetUnits: 1,
  uniforms: { palette: { value: null }, elsewhere: { value: new Color(MARK_COLOURS.neutral) } },
  vertexShader: /* glsl */ `
    uniform sampler2D palette;
    uniform vec3 elsewhere;
    attribute vec2 samples;
    varying vec3 front, back, place;

    // GLSL reserves the word "sample".
    vec3 colourOf(float sampleIndex) {
      int index = int(sampleIndex);
      return sampleIndex < 0.0 ? elsewhere : texelFetch(palette, ivec2(index % ${PALETTE_WIDTH}, index / ${PALETTE_WIDTH}), 0).rgb;
    }

    void main() {
      front = colourOf(samples.x);
      back = colourOf(samples.y);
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
  for (let sample = 0; sample < map.surface.gsd.length; sample++)
    colourOf(sample).toArray(texels, 4 * sample);
  palette.needsUpdate = true;
  material.uniforms.palette.value = palette;
}

function ColouredSurface({ map, mesh }: Required<ShownHeatMap>) {
  const invalidate = useThree((state) => state.invalidate);
  const object = useMemo(() => {
    const geometry = unmeasuredGeometry(mesh.positions).setAttribute(
      'samples',
      new BufferAttribute(mesh.samples, 2),
    );
    return Object.assign(new Mesh(geometry, material), { castShadow: true });
  }, [mesh]);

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

  return <SceneObject object={object} />;
}

export function HeatMapLayer() {
  const shown = useHeatMap();
  useMeshCutting(shown);
  const heatMap = shown && (shown.mesh?.replacesModel ? 'replaces-model' : 'over-model');
  useLayoutEffect(() => useWorkspace.setState({ heatMap }), [heatMap]);
  return shown?.mesh && <ColouredSurface map={shown.map} mesh={shown.mesh} />;
}
