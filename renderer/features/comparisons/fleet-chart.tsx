import { Button } from '@mantine/core';
import type { FleetPoint } from '../../../solver/pipeline/results.ts';
import { useEdits } from '../../state/edits.ts';
import { chartFleets, replanWith } from '../../state/jobs.ts';
import { meetsLimits, useShownPlan } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { formatCount, rounded } from '../../ui/quantity.ts';
import { Comparison } from './comparison.tsx';

function Bars({ points, canAdopt }: { points: FleetPoint[]; canAdopt: boolean }) {
  const flying = useShownPlan()?.plan.drones.length;
  // A fleet far too small would flatten the bars that matter, so the scale is cut off.
  const top = Math.min(Math.max(1.25, ...points.map(({ stretch }) => stretch)), 4);
  const height = (stretch: number): string => `${100 * Math.min(stretch / top, 1)}%`;
  return (
    <div className="fleet-chart" role="group" aria-label="Fleet size against freshness">
      <div className="fleet-limit" aria-hidden>
        <span style={{ height: height(1) }}>as asked</span>
      </div>
      {points
        .toSorted((a, b) => a.drones - b.drones)
        .map(({ drones, stretch }) => {
          const factor = Number.isFinite(stretch) ? `${rounded(stretch, 2)}×` : '∞';
          return (
            <button
              key={drones}
              type="button"
              title={`With ${formatCount(drones, 'drone')}, the worst view waits ${factor} its latency. Click to plan with that fleet.`}
              aria-current={drones === flying || undefined}
              disabled={!canAdopt}
              data-meets={meetsLimits(stretch) || undefined}
              onClick={() => void replanWith({ drones })}
            >
              <span className="fleet-plot">
                <span className="fleet-bar" style={{ height: height(stretch) }}>
                  <b>{factor}</b>
                </span>
              </span>
              {points.length > 8 ? drones : formatCount(drones, 'drone')}
            </button>
          );
        })}
    </div>
  );
}

export function FleetChart() {
  const isFixed = useEdits(({ settings }) => settings.drones !== undefined);
  const backToFewest = isFixed && (
    <Button variant="default" onClick={() => void replanWith({ drones: undefined })}>
      Back to the fewest drones
    </Button>
  );
  return (
    <Comparison
      made={usePlanning((planning) => planning.fleetCurve)}
      about="How stale the worst view gets with each fleet, before separation. Click a bar to adopt that fleet."
      action="Compare fleet sizes"
      run={chartFleets}
      extra={backToFewest}
    >
      {(points, canAdopt) => <Bars points={points} canAdopt={canAdopt} />}
    </Comparison>
  );
}
