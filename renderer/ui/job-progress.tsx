import { Button } from '@mantine/core';
import { STAGES, type Stage } from '../../solver/parallel/work.ts';
import { usePlanning, useProgress, type JobKind } from '../state/planning.ts';
import { cancelJob, finishSearchEarly } from '../state/running-job.ts';
import { useWantsSurvey } from '../state/survey.ts';
import './job-progress.css';

const STAGE_LABELS: Record<Stage, string> = {
  model: 'Reading the model',
  site: 'Preparing the site',
  views: 'Choosing views',
  routes: 'Finding clear routes',
  routing: 'Finding the fewest drones',
  mission: 'Timing and separating',
  verify: 'Checking the plan',
};

const SURVEY_STAGE_LABELS = { ...STAGE_LABELS, routing: 'Finding the quickest order' };

const JOBS: Record<
  JobKind | 'open',
  { title: string; stages: readonly Stage[]; ownLabels?: Partial<typeof STAGE_LABELS> }
> = {
  open: { title: 'Opening', stages: ['model'] },
  reshape: { title: 'Reshaping', stages: ['model'], ownLabels: { model: 'Making the mesh again' } },
  views: { title: 'Previewing', stages: STAGES.slice(0, STAGES.indexOf('views') + 1) },
  plan: { title: 'Planning', stages: STAGES },
  review: {
    title: 'Reviewing',
    stages: ['model', 'site', 'views'],
    ownLabels: { model: 'Reading the files', views: 'Measuring coverage' },
  },
  gaps: { title: 'Planning the gaps', stages: STAGES, ownLabels: SURVEY_STAGE_LABELS },
  restore: { title: 'Checking the saved plan', stages: STAGES },
  'fleet-curve': { title: 'Comparing fleets', stages: STAGES.slice(0, STAGES.indexOf('routing') + 1) },
  comparison: { title: 'Comparing algorithms', stages: STAGES.slice(0, STAGES.indexOf('routing') + 1) },
};

function StageBars({ title, stages, ownLabels }: (typeof JOBS)[JobKind]) {
  const { stage, fraction, detail } = useProgress();
  const labels = { ...(useWantsSurvey() ? SURVEY_STAGE_LABELS : STAGE_LABELS), ...ownLabels };
  const current = Math.max(stages.indexOf(stage), 0);
  return (
    <div>
      <div className="progress-text">
        <b>{title}</b> {labels[stage]}
        {detail && <span className="help"> · {detail}</span>}
      </div>
      <div
        className="progress-stages"
        role="progressbar"
        aria-label={title}
        aria-valuenow={Math.round((100 * (current + fraction)) / stages.length)}
        aria-valuetext={labels[stage]}
      >
        {stages.map((name, index) => (
          <span key={name} title={labels[name]}>
            <span style={{ scale: `${index === current ? fraction : Number(index < current)} 1` }} />
          </span>
        ))}
      </div>
    </div>
  );
}

export function JobProgress({ job, onCancel = cancelJob }: { job: keyof typeof JOBS; onCancel?(): unknown }) {
  const isImproving = usePlanning((planning) => planning.isImproving);
  const isSearching = useProgress(
    ({ stage }) => job === 'plan' && (stage === 'routing' || stage === 'mission'),
  );
  return (
    <div className="progress floating">
      <StageBars {...JOBS[job]} {...(isImproving && { title: 'Improving this plan' })} />
      {isSearching && (
        <Button size="compact-xs" onClick={finishSearchEarly}>
          Use best so far
        </Button>
      )}
      <Button size="compact-xs" variant="default" onClick={() => void onCancel()}>
        Cancel
      </Button>
    </div>
  );
}
