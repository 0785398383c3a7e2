import { ActionIcon } from '@mantine/core';
import { IconCamera, IconCheck, IconCurrentLocation, IconX, type Icon } from '@tabler/icons-react';
import type { Drone, Plan } from '../../../solver/plan/plan.ts';
import { sortiesOf } from '../../../solver/plan/track.ts';
import type { Verification } from '../../../solver/verify/check.ts';
import type { TimedPlan } from '../../engine/engine.worker.ts';
import { meetsLimits, usePlanStatus } from '../../state/plan-status.ts';
import { useUnits } from '../../state/preferences.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { CoverageFacts, Unserved } from '../../ui/coverage-facts.tsx';
import { DroneName } from '../../ui/drone-name.tsx';
import { Message } from '../../ui/message.tsx';
import { Facts, Note, Section, Warnings } from '../../ui/parts.tsx';
import { formatCount, formatMeasure, formatShare, rounded } from '../../ui/quantity.ts';
import './plan-summary.css';

function boundInWords({ drones, fleet }: Plan): string | undefined {
  if (!fleet) return undefined;
  if (drones.length === fleet.lowerBound && meetsLimits(fleet.stretch)) return 'and no fewer can do it';
  return `against a lower bound of ${fleet.lowerBound}`;
}

function CameraToggle({
  kind,
  drone,
  label,
  icon: ToggleIcon,
}: {
  kind: 'follow' | 'onboard';
  drone: number;
  label: string;
  icon: Icon;
}) {
  const isOn = useWorkspace(({ camera }) => camera?.kind === kind && camera.drone === drone);
  return (
    <ActionIcon
      variant={isOn ? 'filled' : 'subtle'}
      color={isOn ? 'brand' : 'gray'}
      aria-label={label}
      aria-pressed={isOn}
      title={label}
      onClick={() => useWorkspace.setState({ camera: isOn ? undefined : { kind, drone }, tool: undefined })}
    >
      <ToggleIcon size={16} />
    </ActionIcon>
  );
}

function DroneRow({ drone, index }: { drone: Drone; index: number }) {
  const units = useUnits();
  const photos = drone.track.filter(({ photo }) => photo !== undefined).length;
  const sorties = sortiesOf(drone).length;
  return (
    <li className="drone-row">
      <div>
        <DroneName drone={index} />{' '}
        <span className="help">every {formatMeasure(drone.period, 's', units)}</span>
        <p className="help">
          {formatCount(photos, 'photo')}
          {sorties > 0 && ` in ${formatCount(sorties, 'sortie')}`}
        </p>
      </div>
      <CameraToggle
        kind="follow"
        drone={index}
        label={`Follow drone ${index + 1}`}
        icon={IconCurrentLocation}
      />
      <CameraToggle
        kind="onboard"
        drone={index}
        label={`Look through drone ${index + 1}`}
        icon={IconCamera}
      />
    </li>
  );
}

function Checks({ verification }: { verification: Verification }) {
  return (
    <ul className="checks">
      {verification.checks.map(({ name, faults, detail }) => {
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
  if (meetsLimits(stretch)) return <Note tone="good">Every latency is met, and all checks pass.</Note>;
  return (
    <Note tone="warn">
      All checks pass, but with this fleet views wait up to {rounded(stretch, 2)} times as long as you asked.
    </Note>
  );
}

export function PlanSummary({ planned }: { planned: TimedPlan }) {
  const { plan, verification, timetable } = planned;
  const { drones, fleet, coverage, limits } = plan;
  const units = useUnits();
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
      <Verdict planned={planned} />
      <Facts
        rows={[
          ['Viewpoints', formatCount(plan.viewpoints.length)],
          ['Well covered', coverage && formatShare(coverage.coveredShare)],
          ['Tightest latency', fleet && `${Math.round(100 * fleet.stretch)}% of its limit`],
          ['Batteries', limits.endurance === null ? 'not planned' : formatCount(timetable.batteries)],
          [
            'Separation',
            limits.separation === null ? 'not kept' : formatMeasure(limits.separation, 'm', units),
          ],
        ]}
      />
      <Unserved />
      <Warnings warnings={plan.warnings} />
      <Section title="Drones">
        <ul className="checks">
          {drones.map((drone, index) => (
            <DroneRow key={index} drone={drone} index={index} />
          ))}
        </ul>
      </Section>
      {coverage && (
        <Section title="Coverage">
          <CoverageFacts coverage={coverage} />
        </Section>
      )}
      <Section title="Checks" help="Made from the tracks and the model alone.">
        <Checks verification={verification} />
      </Section>
    </section>
  );
}
