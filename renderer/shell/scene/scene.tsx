import { Canvas } from '@react-three/fiber';
import { useDeferredValue, type CSSProperties } from 'react';
import { boundsOfPoints } from '../../../solver/geometry/bounds.ts';
import { halfExtent } from '../../../solver/geometry/camera.ts';
import { clamp } from '../../../solver/geometry/vector.ts';
import type { Placement } from '../../../solver/model/types.ts';
import { Fleet } from '../../features/fleet/drones-layer.tsx';
import { Ground } from '../../features/ground/ground.tsx';
import { HeatSkin } from '../../features/heat-map/heat-map-layer.tsx';
import { useHeatMap, type SkinnedHeatMap } from '../../features/heat-map/use-heat-map.ts';
import { Building } from '../../features/model/building.tsx';
import { SubjectTint } from '../../features/model/subject-tint.tsx';
import { Labels } from '../../features/site/site-labels.tsx';
import { ViewpointCones } from '../../features/views/viewpoint-cones.tsx';
import { useShownPlan } from '../../state/plan-status.ts';
import type { OpenProject } from '../../state/project.ts';
import { useCamera, useViewpoints } from '../../state/selection.ts';
import { useLayer, useWorkspace } from '../../state/workspace.ts';
import { Legends } from '../../ui/scene/legend.tsx';
import { SiteMarks } from '../../ui/scene/prisms.tsx';
import { camera, radiusOf } from '../../ui/scene/viewport.ts';
import { Boundary } from '../boundary.tsx';
import { CameraRig, PHOTO_FILL } from './camera-rig.tsx';
import { Bearings } from './north-and-scale.tsx';
import { SceneInput } from './scene-input.tsx';
import { SceneNotices } from './scene-notices.tsx';
import { SceneToolbar } from './scene-toolbar.tsx';
import './scene.css';

interface SceneProps {
  project: OpenProject;
  placement: Placement;
}

const useIsLookingThrough = (): boolean =>
  useWorkspace(({ camera: mode }) => mode !== undefined && mode.kind !== 'follow');

function World({
  project,
  placement: { bounds, modelToLocal },
  heat,
}: SceneProps & { heat?: SkinnedHeatMap }) {
  // The routes of a large fleet take a while to build, so they follow in a task of their own.
  const planned = useDeferredValue(useShownPlan());
  const viewpoints = useViewpoints();
  const isLookingThrough = useIsLookingThrough();
  const isChoosingSubject = useWorkspace(({ step }) => step === 'model');
  const [showsViewpoints, showsMarks] = [useLayer('viewpoints'), useLayer('marks')];

  // Glyphs suit the mission's size, not the model's, which may be a whole town. Crowded cones shrink.
  const missionRadius = radiusOf(
    viewpoints.length > 10 ? boundsOfPoints(viewpoints.map(({ pose }) => pose.position)) : bounds,
  );
  const coneM = missionRadius * clamp(0.3 / Math.sqrt(viewpoints.length), 0.011, 0.028);
  return (
    <>
      <CameraRig key={project.id} bounds={bounds} />
      <Ground bounds={bounds} />
      <Building
        project={project}
        modelToLocal={modelToLocal}
        isSkinned={heat?.skin?.replacesModel ?? false}
      />
      {heat?.skin && <HeatSkin map={heat.map} skin={heat.skin} />}
      {isChoosingSubject && !heat && <SubjectTint key={`tint ${project.id}`} project={project} />}
      <SiteMarks fenceHeightM={radiusOf(bounds) / 10} visible={showsMarks} />
      <ViewpointCones sizeM={coneM} visible={showsViewpoints && !isLookingThrough} />
      {planned && <Fleet planned={planned} sizeM={0.06 * missionRadius} />}
    </>
  );
}

/** Dims what lies outside the photo. */
function PhotoFrame() {
  const { horizontalFov, verticalFov } = useCamera();
  const shape = { '--aspect': halfExtent(horizontalFov) / halfExtent(verticalFov), '--fill': PHOTO_FILL };
  return <div className="photo-frame" style={shape as CSSProperties} />;
}

export function Scene({ project, placement }: SceneProps) {
  const heat = useHeatMap();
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
            <World project={project} placement={placement} heat={heat} />
          </Canvas>
        </SceneInput>
      </Boundary>
      {isLookingThrough ? (
        <PhotoFrame />
      ) : (
        <>
          <Labels modelToLocal={placement.modelToLocal} />
          <Bearings isTrueNorth={placement.georeference !== null} />
          <Legends heat={heat} />
          <SceneToolbar />
        </>
      )}
      <SceneNotices />
    </section>
  );
}
