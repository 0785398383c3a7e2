import { Canvas } from '@react-three/fiber';
import type { CSSProperties } from 'react';
import { halfExtent } from '../../../solver/geometry/camera.ts';
import { useCamera } from '../../state/selection.ts';
import { useIsLookingThrough } from '../../state/workspace.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { camera } from '../../ui/scene/viewport.ts';
import { Boundary } from '../boundary.tsx';
import { FEATURES } from '../features.ts';
import { CameraRig, PHOTO_FILL } from './camera-rig.tsx';
import { NorthAndScale } from './north-and-scale.tsx';
import { SceneInput } from './scene-input.tsx';
import { SceneNotices } from './scene-notices.tsx';
import { SceneToolbar } from './scene-toolbar.tsx';
import './scene.css';

/** Dims what lies outside the photo. */
function PhotoFrame() {
  const { horizontalFov, verticalFov } = useCamera();
  const shape = { '--aspect': halfExtent(horizontalFov) / halfExtent(verticalFov), '--fill': PHOTO_FILL };
  return <div className="photo-frame" style={shape as CSSProperties} />;
}

export function Scene(props: ProjectProps) {
  const { project, placement } = props;
  const isLookingThrough = useIsLookingThrough();
  return (
    <section className="scene" aria-label="Scene">
      <Boundary what="The scene" hint="It needs WebGL 2. Planning, saving and export work without it.">
        <SceneInput>
          <Canvas
            frameloop="demand"
            camera={camera}
            flat
            shadows="percentage"
            dpr={[1, 2]}
            gl={{ alpha: false }}
            resize={{ scroll: false, debounce: 0 }}
          >
            <CameraRig key={project.id} bounds={placement.bounds} />
            {FEATURES.map(({ SceneLayer }, index) => SceneLayer && <SceneLayer key={index} {...props} />)}
          </Canvas>
        </SceneInput>
      </Boundary>
      {isLookingThrough ? (
        <PhotoFrame />
      ) : (
        <>
          <div className="scene-labels">
            {FEATURES.map(({ SceneLabels }, index) => SceneLabels && <SceneLabels key={index} {...props} />)}
          </div>
          <NorthAndScale isTrueNorth={placement.georeference !== null} />
          <div className="legends">
            {FEATURES.map(({ SceneLegend }, index) => SceneLegend && <SceneLegend key={index} />)}
          </div>
          <SceneToolbar />
        </>
      )}
      {FEATURES.map(({ SceneCredit }, index) => SceneCredit && <SceneCredit key={index} />)}
      <SceneNotices />
    </section>
  );
}
