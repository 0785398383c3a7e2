// What the scene says about the state of things: the tool in hand, the camera, a failure, an outdated plan.
import { Button, CloseButton } from '@mantine/core';
import { IconAlertTriangle, IconCamera, IconClick, IconRefresh } from '@tabler/icons-react';
import { makePlan } from '../../state/jobs.ts';
import { usePlanStatus } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { useSelectedViewpoint } from '../../state/selection.ts';
import { finishFence, takeTool, TOOLS } from '../../state/tools.ts';
import { viewpointName } from '../../state/viewpoint-edits.ts';
import { useWorkspace, type CameraMode, type Tool } from '../../state/workspace.ts';
import { JobProgress } from '../../ui/job-progress.tsx';
import { FailureText } from '../../ui/message.tsx';

function ToolHint({ tool }: { tool: Tool }) {
  const corners = useWorkspace(({ fenceCorners }) => fenceCorners.length);
  return (
    <div className="notice floating" role="status">
      <IconClick size={16} />
      {TOOLS[tool].hint}
      {tool === 'geofence' && (
        <Button size="compact-xs" disabled={corners < 3} onClick={finishFence}>
          Close the fence
        </Button>
      )}
      <Button size="compact-xs" variant="default" onClick={() => takeTool(undefined)}>
        {tool === 'subject-object' ? 'Done' : 'Cancel'}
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
  const job = usePlanning((planning) => planning.job);
  const failure = usePlanning((planning) => planning.failure);
  const isOutdated = usePlanStatus() === 'outdated';
  return (
    <div className="scene-notices">
      {job && <JobProgress job={job} />}
      {failure && (
        <div className="notice floating" data-tone="bad" role="alert">
          <IconAlertTriangle size={16} />
          <span>
            <FailureText failure={failure} />
          </span>
          <CloseButton
            size="sm"
            aria-label="Dismiss"
            onClick={() => usePlanning.setState({ failure: undefined })}
          />
        </div>
      )}
      {tool && <ToolHint tool={tool} />}
      {camera && <CameraNotice mode={camera} />}
      {isOutdated && !job && !tool && !failure && !camera && (
        <div className="notice floating" data-tone="warn" role="status">
          <IconRefresh size={16} />
          The plan is outdated.
          <Button size="compact-xs" onClick={() => void makePlan()}>
            Plan again
          </Button>
        </div>
      )}
    </div>
  );
}
