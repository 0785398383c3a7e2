import { IconCheck, IconX } from '@tabler/icons-react';
import type { Plan } from '../../../solver/plan/plan.ts';
import { shutterOf } from '../../../solver/plan/shutter.ts';
import type { TimedPlan } from '../../engine/engine.worker.ts';
import { meetsLimits, usePlanStatus } from '../../state/plan-status.ts';
import { useUnits, type UnitSystem } from '../../state/preferences.ts';
import { CoverageFacts, Unserved } from '../../ui/coverage-facts.tsx';
import { Message } from '../../ui/message.tsx';
import { ageWarningsOf, OldPlanWarning } from '../../ui/old-plan-warning.tsx';
import { Facts, Note, Section, Warnings } from '../../ui/parts.tsx';
import { formatCount, formatMeasure, formatShare, rounded } from '../../ui/quantity.ts';
import { CrewFacts } from './crew-facts.tsx';
import { DroneRow } from './drone-row.tsx';
import './plan-summary.css';

function boundInWords({ drones, fleet, once }: Plan): string | undefined {
  if (!fleet || once) return undefined;
  if (drones.length === fleet.lowerBound && meetsLimits(fleet.stretch)) return 'and no fewer can do it';
  return `against a lower bound of ${fleet.lowerBound}`;
}

function separationInWords({ drones, fleet, limits }: Plan, units: UnitSystem): string | undefined {
  if (drones.length === 1) return undefined;
  if (limits.separation === null) return 'not kept';
  return (
    formatMeasure(limits.separation, 'm', units) + (fleet?.separatedBy ? `, by ${fleet.separatedBy}` : '')
  );
}

function Checks({ planned: { plan, verification } }: { planned: TimedPlan }) {
  // A survey's file states the latency of flying it again and again, which is nothing that the operator asked for.
  const checks = verification.checks.filter(
    ({ name, faults }) => !plan.once || name !== 'Latency' || faults.length > 0,
  );
  return (
    <ul className="checks">
      {checks.map(({ name, faults, detail }) => {
        const [Mark, verdict] = faults.length === 0 ? [IconCheck, 'passed'] : [IconX, 'failed'];
        return (
          <li key={name} data-tone={faults.length === 0 ? 'good' : 'bad'}>
            <Mark size={14} stroke={2.5} role="img" aria-label={verdict} />
            <div>
              {name}
              <p className="help">
                <Message text={faults.length === 0 ? detail : faults.slice(0, 3).join(' ')} />
              </p>
            </div>
          </li>
        );
      })}
    </ul>
  );
}

function Verdict({ planned: { plan, verification } }: { planned: TimedPlan }) {
  const stretch = plan.fleet?.stretch ?? 1;
  if (usePlanStatus() === 'outdated') return <Note tone="warn">Outdated: settings have changed since.</Note>;
  if (!verification.passed) return <Note tone="bad">It fails its checks, and cannot be exported.</Note>;
  if (ageWarningsOf(plan).length > 0) return null;
  if (plan.takenViews !== undefined)
    return (
      <Note tone="good">
        For the gaps alone. All checks pass, and its coverage counts the photos already taken.
      </Note>
    );
  if (plan.once) return <Note tone="good">Every viewpoint is shot once, and all checks pass.</Note>;
  if (meetsLimits(stretch)) return <Note tone="good">Every latency is met, and all checks pass.</Note>;
  return (
    <Note tone="warn">
      All checks pass, but with this fleet views wait up to {rounded(stretch, 2)} times as long as you asked.
    </Note>
  );
}

export function PlanSummary({ planned }: { planned: TimedPlan }) {
  const { plan } = planned;
  const { drones, fleet, coverage } = plan;
  const units = useUnits();
  const shutter = shutterOf(plan);
  const added = fleet?.addedForSeparation ?? 0;
  return (
    <section className="panel-part" aria-label="Results">
      <div>
        <h2 className="headline">{formatCount(drones.length, 'drone')}</h2>
        <p className="help">
          {boundInWords(plan)}
          {added > 0 && `; ${added} added to keep separation`}
        </p>
      </div>
      <CrewFacts planned={planned} />
      <Verdict planned={planned} />
      <OldPlanWarning plan={plan} />
      <Facts
        rows={[
          ['Viewpoints', formatCount(plan.viewpoints.length)],
          ['Shutter speed', shutter && `1/${shutter} s or faster`],
          ['Well covered', coverage && formatShare(coverage.coveredShare)],
          [
            'Tightest latency',
            fleet && !plan.once ? `${Math.round(100 * fleet.stretch)}% of its limit` : undefined,
          ],
          ['Separation', separationInWords(plan, units)],
        ]}
      />
      <Unserved />
      <Warnings warnings={plan.warnings} />
      <Section title="Drones">
        <ul className="checks">
          {drones.map((_, index) => (
            <DroneRow key={index} plan={plan} index={index} />
          ))}
        </ul>
      </Section>
      {coverage && (
        <Section title="Coverage">
          <CoverageFacts coverage={coverage} />
        </Section>
      )}
      <Section title="Checks" help="Made from the tracks and the model alone.">
        <Checks planned={planned} />
      </Section>
    </section>
  );
}
