import { Button, FileButton } from '@mantine/core';
import { IconFolder, IconPhoto } from '@tabler/icons-react';
import { useEffect, useRef, type ReactNode } from 'react';
import type { Recording } from '../../../solver/review/recording.ts';
import { hasGaps } from '../../../solver/review/review.ts';
import { useShownPlan, usePlanStatus } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { planGaps, useCurrentReview, type Reviewed } from '../../state/review.ts';
import { showStep } from '../../state/workspace.ts';
import { RemoveButton } from '../../ui/mark-list.tsx';
import { Note, Section } from '../../ui/parts.tsx';
import { formatCount, formatShare } from '../../ui/quantity.ts';
import { removeRecording, review, saveReport, showWholePlan } from './actions.ts';
import { TimingFold } from './timing-fold.tsx';

const SKIPPED_SHOWN = 20;

const useIsBusy = (): boolean => usePlanning(({ job }) => job !== undefined);

function AddButton({ icon, isFolder, children }: { icon: ReactNode; isFolder?: boolean; children: string }) {
  const isBusy = useIsBusy();
  // Without a reset, the same files could not be chosen twice.
  const reset = useRef<() => void>(null);
  function add(files: File[]): void {
    if (files.length > 0)
      void review(files.map((data) => ({ path: data.webkitRelativePath || data.name, data })));
    reset.current?.();
  }
  return (
    <FileButton
      multiple
      resetRef={reset}
      inputProps={isFolder ? ({ webkitdirectory: '' } as object) : {}}
      onChange={add}
    >
      {(props) => (
        <Button {...props} variant="default" disabled={isBusy} leftSection={icon}>
          {children}
        </Button>
      )}
    </FileButton>
  );
}

function RecordingList({ flown }: { flown: Recording[] }) {
  return (
    <ul className="rows">
      {flown.map((recording, index) => (
        <li key={index}>
          <span className="row-name" title={recording.name}>
            {recording.name}
          </span>
          <span className="help">{formatCount(recording.photos.length, 'photo')}</span>
          <RemoveButton what={recording.name} onClick={() => removeRecording(recording)} />
        </li>
      ))}
    </ul>
  );
}

function Gaps({ reviewed }: { reviewed: Reviewed }) {
  const { review: found } = reviewed.result;
  const shown = useShownPlan()?.plan;
  const isOutdated = usePlanStatus() === 'outdated';
  const isBusy = useIsBusy();
  const missed = formatCount(found.missed.length, 'viewpoint');
  const covered = `${formatShare(found.coveredShare)} of the surface is covered, of a planned ${formatShare(found.plannedCoveredShare)}.`;
  if (!hasGaps(found)) return <Note tone="good">Every viewpoint was shot. {covered}</Note>;
  return (
    <>
      <Note tone="warn">
        {found.missed.length > 0 && <b>{missed} missed. </b>}
        {covered}
      </Note>
      {isOutdated && (
        <p className="help">Settings have changed since the plan was made. Undo that to plan its gaps.</p>
      )}
      <Button
        variant={shown?.takenViews === undefined ? 'filled' : 'default'}
        disabled={isBusy || isOutdated}
        onClick={() => void planGaps()}
      >
        Plan the gaps
      </Button>
    </>
  );
}

function GapPlanNote() {
  const plan = useShownPlan()?.plan;
  if (plan?.takenViews === undefined) return null;
  return (
    <Note tone="good">
      The plan on show is for the gaps: {formatCount(plan.viewpoints.length, 'more photo')}, to cover{' '}
      {formatShare(plan.coverage?.coveredShare ?? 0)}.
      <div className="button-row">
        <Button size="compact-xs" onClick={() => showStep('export')}>
          Export it
        </Button>
        <Button size="compact-xs" variant="default" onClick={() => void showWholePlan()}>
          Show the whole plan
        </Button>
      </div>
    </Note>
  );
}

function Skipped({ reviewed }: { reviewed: Reviewed }) {
  const { skipped } = reviewed.result.review;
  if (skipped.length === 0) return null;
  return (
    <details className="fold" open={skipped.length <= 3}>
      <summary>{formatCount(skipped.length, 'file')} skipped</summary>
      <div className="stack">
        {skipped.slice(0, SKIPPED_SHOWN).map(({ name, reason }, index) => (
          <p key={index} className="help">
            <b>{name}.</b> {reason}
          </p>
        ))}
        {skipped.length > SKIPPED_SHOWN && <p className="help">The report names them all.</p>}
      </div>
    </details>
  );
}

export function ReviewStep() {
  const plan = usePlanning(({ storedPlan }) => storedPlan?.plan);
  const flown = usePlanning((planning) => planning.flown);
  const reviewed = useCurrentReview();
  const isBusy = useIsBusy();

  // Each plan and set of flights is reviewed unasked only once, so that a failure or Cancel is not tried again for ever.
  const tried = useRef<unknown[]>([]);
  useEffect(() => {
    if (!plan?.georeference || !flown || reviewed || isBusy) return;
    if (tried.current[0] === plan && tried.current[1] === flown) return;
    tried.current = [plan, flown];
    void review();
  }, [plan, flown, reviewed, isBusy]);

  if (!plan) return <Note tone="plain">There is no plan to review yet. Plan, export and fly first.</Note>;
  if (!plan.georeference)
    return <Note tone="warn">The plan has no place on Earth, so no flight can be matched to it.</Note>;
  return (
    <>
      <Section
        title="Photos and logs"
        help="Drop the card's photos, or a .BIN, .tlog, .ulg, .MRK, Airdata or Litchi log. They are only read."
      >
        <div className="button-row">
          <AddButton icon={<IconPhoto size={15} />}>Add files</AddButton>
          <AddButton icon={<IconFolder size={15} />} isFolder>
            Add a folder
          </AddButton>
        </div>
        {flown && <RecordingList flown={flown} />}
      </Section>
      {flown && !reviewed && !isBusy && <Button onClick={() => void review()}>Review these flights</Button>}
      {reviewed && <Gaps reviewed={reviewed} />}
      <GapPlanNote />
      {reviewed && (
        <>
          <Button variant="default" onClick={() => void saveReport(reviewed)}>
            Save the report and poses
          </Button>
          <Skipped reviewed={reviewed} />
          <TimingFold reviewed={reviewed} />
        </>
      )}
    </>
  );
}
