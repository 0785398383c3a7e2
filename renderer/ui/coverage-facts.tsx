import type { CoverageSummary } from '../../solver/plan/plan.ts';
import { useUnits } from '../state/preferences.ts';
import { useViewpoints } from '../state/selection.ts';
import { useShowsSurvey } from '../state/survey.ts';
import { select } from '../state/workspace.ts';
import { Message } from './message.tsx';
import { Facts, Note } from './parts.tsx';
import { formatArea, formatCount, formatMeasure, formatShare, rounded } from './quantity.ts';

export function CoverageFacts({ coverage }: { coverage: CoverageSummary }) {
  const units = useUnits();
  const isSurvey = useShowsSurvey();
  const unseen = coverage.unseen.filter(({ area }) => area >= 0.5);
  return (
    <>
      <Facts
        rows={[
          ['Surface in sight', formatArea(coverage.visibleArea, units)],
          [`In ${coverage.wantedViews} or more photos`, formatShare(coverage.coveredShare)],
          ['In any photo', formatShare(coverage.seenShare)],
          ['Photos, median', formatCount(coverage.medianViews)],
          ['Resolution, median', formatMeasure(coverage.medianGsd, 'cm/px', units)],
          ['Reconstructability, median', rounded(coverage.medianReconstructability, 1)],
          ['Worst age', isSurvey ? undefined : formatMeasure(coverage.worstAge, 's', units)],
        ]}
      />
      {unseen.map(({ reason, area }) => (
        <p key={reason} className="help">
          <b>{formatArea(area, units)} in no photo.</b> {reason}.
        </p>
      ))}
    </>
  );
}

/** The viewpoints that no drone serves, by reason. */
export function Unserved() {
  const unserved = useViewpoints().filter(({ reason }) => reason);
  return [...Map.groupBy(unserved, ({ reason }) => reason)].map(([reason, viewpoints]) => (
    <Note key={reason} tone="warn">
      <b>{formatCount(viewpoints.length, 'viewpoint')} not served.</b> <Message text={reason ?? ''} />
      <div className="chips">
        {viewpoints.map(({ id }, index) => (
          <button
            key={id}
            type="button"
            aria-label={`Select unserved viewpoint ${index + 1}`}
            onClick={() => select({ kind: 'viewpoint', id })}
          >
            {index + 1}
          </button>
        ))}
      </div>
    </Note>
  ));
}
