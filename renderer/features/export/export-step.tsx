import { Button, Checkbox } from '@mantine/core';
import { IconFileExport } from '@tabler/icons-react';
import { useState } from 'react';
import { EXPORT_FORMATS, type ExportFormat } from '../../../solver/export/formats.ts';
import { describeFailure } from '../../../solver/failure.ts';
import { formatDuration } from '../../../solver/settings/duration.ts';
import type { Settings } from '../../../solver/settings/settings.ts';
import type { ExportRefusal, TimedPlan } from '../../engine/engine.worker.ts';
import { host } from '../../host/current-host.ts';
import { currentSettings } from '../../state/edits.ts';
import { replanWith } from '../../state/jobs.ts';
import { usePlanStatus, type PlanStatus } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { usePreferences } from '../../state/preferences.ts';
import { useProject, type OpenProject } from '../../state/project.ts';
import { planGaps } from '../../state/review.ts';
import { isSettingName, showSetting, showStep } from '../../state/workspace.ts';
import { CommandButton } from '../../ui/command-controls.tsx';
import type { ProjectProps } from '../../ui/feature.ts';
import { TypedInput } from '../../ui/fields/typed-input.tsx';
import { FailureText } from '../../ui/message.tsx';
import { OldPlanWarning } from '../../ui/old-plan-warning.tsx';
import { Note, reveal, Section } from '../../ui/parts.tsx';
import { formatCount } from '../../ui/quantity.ts';
import { planCommand } from '../../ui/shared-commands.ts';
import { briefingMap } from './briefing-map.ts';
import './export-step.css';

const FORMATS = Object.keys(EXPORT_FORMATS) as ExportFormat[];

const OBSTACLES: Record<Exclude<PlanStatus, 'ready'>, string> = {
  none: 'There is no plan to export yet.',
  outdated: 'Settings have changed since the plan was made, so it cannot be exported.',
  failed: 'The plan fails its checks, so it cannot be exported.',
};

type Outcome = { of: TimedPlan } & ({ written: string; notes: string[] } | ExportRefusal);

/** A name that every system takes for a folder or an archive. */
function folderName(name: string): string {
  return `${name
    .replace(/[^\p{L}\p{N} _-]+/gu, '-')
    .slice(0, 80)
    .trim()} missions`.trim();
}

async function writeExports(
  { engine }: OpenProject,
  of: TimedPlan,
  formats: ExportFormat[],
): Promise<Outcome | undefined> {
  const { name } = useProject.getState();
  try {
    const { map, note } = formats.includes('report') ? await briefingMap(of.plan) : {};
    const exported = await engine.call(async (api) =>
      api.exportPlan(of.plan, currentSettings(), formats, { name, verification: of.verification, map }),
    );
    if ('failure' in exported) return { of, ...exported };
    const { files } = exported;
    const notes = note ? [...exported.notes, note] : exported.notes;
    const place = await host.saveExports(files, folderName(name));
    return place === undefined
      ? undefined
      : { of, written: `Wrote ${formatCount(files.length, 'file')} to ${place}.`, notes };
  } catch (error) {
    return { of, failure: describeFailure(error) };
  }
}

function changeInWords({ endurance, capture, turnsAtWaypoints, maxPitch, minPitch }: Settings): string {
  if (endurance) return `with ${formatDuration(endurance)} sorties`;
  if (capture) return 'with stops for photos';
  if (turnsAtWaypoints) return 'to turn at waypoints';
  return maxPitch === undefined ? `to look down to ${minPitch}°` : `to look up to ${maxPitch}°`;
}

function OutcomeNotes({ outcome }: { outcome: Outcome }) {
  if ('failure' in outcome) {
    const { setting } = outcome.failure;
    const { change } = outcome;
    const replan = outcome.of.plan.takenViews === undefined ? replanWith : planGaps;
    return (
      <div ref={reveal} role="alert">
        <Note tone="bad">
          <FailureText failure={outcome.failure} />
          {change && (
            <Button size="compact-xs" onClick={() => void replan(change)}>
              Plan again {changeInWords(change)}
            </Button>
          )}
          {!change && isSettingName(setting) && (
            <Button size="compact-xs" variant="default" onClick={() => showSetting(setting)}>
              Go to the setting
            </Button>
          )}
        </Note>
      </div>
    );
  }
  return (
    <div ref={reveal} className="stack" role="status">
      <Note tone="good">{outcome.written}</Note>
      {outcome.notes.map((note) => (
        <Note key={note} tone="plain">
          {note}
        </Note>
      ))}
    </div>
  );
}

export function ExportStep({ project }: ProjectProps) {
  const status = usePlanStatus();
  const isImproving = usePlanning((planning) => planning.isImproving);
  const planned = usePlanning((planning) => planning.planned?.result);
  const isPlaced = usePlanning(({ placement }) => Boolean(placement?.georeference));
  const name = useProject((state) => state.name);
  const wanted = usePreferences((preferences) => preferences.exportFormats);
  const [outcome, setOutcome] = useState<Outcome>();
  const [isWriting, setWriting] = useState(false);

  const isPossible = (format: ExportFormat): boolean => isPlaced || !EXPORT_FORMATS[format].needsGeoreference;
  const chosen = FORMATS.filter((format) => wanted.includes(format) && isPossible(format));
  const toggle = (format: ExportFormat) =>
    usePreferences.setState({
      exportFormats: FORMATS.filter((other) => wanted.includes(other) !== (other === format)),
    });
  const checkboxes = (needsGeoreference: boolean) =>
    FORMATS.filter((format) => EXPORT_FORMATS[format].needsGeoreference === needsGeoreference).map(
      (format) => (
        <Checkbox
          key={format}
          label={EXPORT_FORMATS[format].label}
          description={isPossible(format) ? EXPORT_FORMATS[format].description : undefined}
          checked={chosen.includes(format)}
          disabled={!isPossible(format)}
          onChange={() => toggle(format)}
        />
      ),
    );

  async function exportChosen(): Promise<void> {
    if (!planned) return;
    setWriting(true);
    setOutcome(await writeExports(project, planned, chosen));
    setWriting(false);
  }

  return (
    <>
      {status !== 'ready' && (
        <Note tone={status === 'none' ? 'plain' : 'warn'}>
          {OBSTACLES[status]}
          <CommandButton command={planCommand} size="compact-xs" variant="default">
            Plan now
          </CommandButton>
        </Note>
      )}
      {isImproving && (
        <Note tone="plain">The plan is still being improved. Wait, or press Use best so far.</Note>
      )}
      {status === 'ready' && planned && <OldPlanWarning plan={planned.plan} />}
      <TypedInput
        label="Mission name"
        text={name}
        accept={(text) => (text ? void useProject.setState({ name: text }) : 'Give it a name.')}
      />
      <Section title="Missions and map">
        {!isPlaced && (
          <Note tone="warn">
            These need the building's place on Earth.
            <Button size="compact-xs" variant="default" onClick={() => showStep('site')}>
              Give its place
            </Button>
          </Note>
        )}
        {checkboxes(true)}
      </Section>
      <Section title="Briefing and data">{checkboxes(false)}</Section>
      {outcome && outcome.of === planned && <OutcomeNotes outcome={outcome} />}
      <div className="panel-foot export-foot">
        <Button
          fullWidth
          leftSection={<IconFileExport size={15} />}
          disabled={status !== 'ready' || isImproving || chosen.length === 0}
          loading={isWriting}
          onClick={() => void exportChosen()}
        >
          Export {formatCount(chosen.length, 'format')}
        </Button>
      </div>
    </>
  );
}
