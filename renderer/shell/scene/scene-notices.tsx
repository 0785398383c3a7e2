import { Button } from '@mantine/core';
import { IconCamera, IconClick } from '@tabler/icons-react';
import { useSelectedViewpoint } from '../../state/selection.ts';
import { chooseTool } from '../../state/tools.ts';
import { viewpointName } from '../../state/viewpoint-edits.ts';
import { useWorkspace, type CameraMode, type Tool } from '../../state/workspace.ts';
import { FEATURES } from '../features.ts';

function ToolHint({ tool: { hint, finish, repeats } }: { tool: Tool }) {
  const points = useWorkspace((workspace) => workspace.clickedPoints);
  const hasMadeItsEdits = repeats && !finish;
  function finishTool(): void {
    finish?.run(points);
    chooseTool(undefined);
  }
  return (
    <div className="notice floating" role="status">
      <IconClick size={16} />
      {hint}
      {finish && (
        <Button size="compact-xs" disabled={points.length < finish.leastPoints} onClick={finishTool}>
          {finish.label}
        </Button>
      )}
      <Button size="compact-xs" variant="default" onClick={() => chooseTool(undefined)}>
        {hasMadeItsEdits ? 'Done' : 'Cancel'}
      </Button>
    </div>
  );
}

function CameraNotice({ mode }: { mode: CameraMode }) {
  const viewpoint = useSelectedViewpoint();
  const subject =
    mode.kind === 'viewpoint' ? viewpoint && viewpointName(viewpoint) : `Drone ${mode.drone + 1}`;
  return (
    <div className="notice floating" role="status">
      <IconCamera size={16} />
      {mode.kind === 'follow' ? 'Following' : 'Through the camera of'} {subject?.toLowerCase()}
      <Button
        size="compact-xs"
        variant="default"
        onClick={() => useWorkspace.setState({ camera: undefined })}
      >
        Leave
      </Button>
    </div>
  );
}

export function SceneNotices() {
  const tool = useWorkspace((workspace) => workspace.tool);
  const camera = useWorkspace((workspace) => workspace.camera);
  return (
    <div className="scene-notices">
      {FEATURES.map(({ SceneNotices: Notices }, index) => Notices && <Notices key={index} />)}
      {tool && <ToolHint tool={tool} />}
      {camera && <CameraNotice mode={camera} />}
    </div>
  );
}
