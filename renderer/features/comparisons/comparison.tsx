import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSettings } from '../../state/edits.ts';
import { withoutFleetChoice } from '../../state/jobs.ts';
import { isCurrentThrough } from '../../state/plan-status.ts';
import { usePlanning, type MadeWith } from '../../state/planning.ts';
import { Note } from '../../ui/parts.tsx';
import './comparison.css';

interface ComparisonProps<Item> {
  made: MadeWith<Item[]> | undefined;
  about: string;
  action: string;
  run(): Promise<void>;
  /** More controls, under the button. */
  extra?: ReactNode;
  children(items: Item[], canAdopt: boolean): ReactNode;
}

/** A computation that is run on request, fills in as it goes, and says when it is outdated. */
export function Comparison<Item>({ made, about, action, run, extra, children }: ComparisonProps<Item>) {
  const settings = useSettings();
  const isBusy = usePlanning(({ job }) => job !== undefined);
  const hasResults = made !== undefined && made.result.length > 0;
  const isOutdated = hasResults && !isCurrentThrough(made, withoutFleetChoice(settings), 'routing');
  return (
    <div className="tab-split">
      <div className="stack">
        {isOutdated ? (
          <Note tone="warn">Outdated: settings have changed since.</Note>
        ) : (
          <p className="help">{about}</p>
        )}
        <Button
          variant={hasResults && !isOutdated ? 'default' : 'filled'}
          disabled={isBusy}
          onClick={() => void run()}
        >
          {action}
        </Button>
        {extra}
      </div>
      {hasResults ? (
        children(made.result, !isOutdated)
      ) : (
        <p className="empty">{isBusy ? 'Working…' : 'Not worked out yet.'}</p>
      )}
    </div>
  );
}
