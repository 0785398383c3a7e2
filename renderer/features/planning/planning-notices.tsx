import { Button, CloseButton } from '@mantine/core';
import { IconAlertTriangle, IconRefresh } from '@tabler/icons-react';
import { makePlan } from '../../state/jobs.ts';
import { usePlanStatus } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { JobProgress } from '../../ui/job-progress.tsx';
import { FailureText } from '../../ui/message.tsx';

/** The running job, why the last one failed, or that the plan is outdated. */
export function PlanningNotices() {
  const tool = useWorkspace((workspace) => workspace.tool);
  const camera = useWorkspace((workspace) => workspace.camera);
  const job = usePlanning((planning) => planning.job);
  const failure = usePlanning((planning) => planning.failure);
  const isOutdated = usePlanStatus() === 'outdated';
  return (
    <>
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
      {isOutdated && !job && !tool && !failure && !camera && (
        <div className="notice floating" data-tone="warn" role="status">
          <IconRefresh size={16} />
          The plan is outdated.
          <Button size="compact-xs" onClick={() => void makePlan()}>
            Plan again
          </Button>
        </div>
      )}
    </>
  );
}
