import type { AlgorithmResult } from '../../../solver/pipeline/results.ts';
import { compareAlgorithms, replanWith } from '../../state/jobs.ts';
import { usePlanning } from '../../state/planning.ts';
import { ALGORITHM_LABELS } from '../../ui/fields/choice-labels.ts';
import { PagedTable, type Column } from '../../ui/paged-table.tsx';
import { rounded } from '../../ui/quantity.ts';
import { Meter } from '../../ui/table-cells.tsx';
import { Comparison } from './comparison.tsx';

function columnsFor(results: AlgorithmResult[], canAdopt: boolean): Column<AlgorithmResult>[] {
  const most = Math.max(...results.map((result) => ('drones' in result ? result.drones : 0)));
  return [
    { title: 'Algorithm', cell: ({ algorithm }) => ALGORITHM_LABELS[algorithm] },
    {
      title: 'Drones',
      cell: (result) =>
        'refusal' in result ? (
          <span className="help refusal" title={result.refusal}>
            {result.refusal}
          </span>
        ) : (
          <>
            <Meter share={result.drones / most} /> <b>{result.drones}</b>
          </>
        ),
    },
    {
      title: 'Tightest latency',
      cell: (result) => 'stretch' in result && `${Math.round(100 * result.stretch)}%`,
    },
    { title: 'Time', cell: (result) => 'seconds' in result && `${rounded(result.seconds, 2)} s` },
    {
      title: 'Plan',
      cell: ({ algorithm, ...result }) =>
        'drones' in result && (
          <button
            type="button"
            className="link"
            aria-label={`Use ${ALGORITHM_LABELS[algorithm]}`}
            disabled={!canAdopt}
            onClick={() => void replanWith({ algorithm, drones: undefined })}
          >
            Use
          </button>
        ),
    },
  ];
}

export function AlgorithmTable() {
  const planned = usePlanning((planning) => planning.planned?.result.plan.fleet?.algorithm);
  return (
    <Comparison
      made={usePlanning((planning) => planning.comparison)}
      about="Runs the paper's algorithms and ours on this model, with the same views and limits, before separation."
      action="Compare algorithms"
      run={compareAlgorithms}
    >
      {(results, canAdopt) => (
        <PagedTable
          label="Algorithms"
          rows={results}
          columns={columnsFor(results, canAdopt)}
          isCurrent={({ algorithm }) => algorithm === planned}
        />
      )}
    </Comparison>
  );
}
