// The parts of a step's panel that start tools and list what they have made.
import { ActionIcon, Button } from '@mantine/core';
import { IconTrash, type Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { FIELDS, type SettingName } from '../../solver/settings/settings.ts';
import { changeSettings, useSettings } from '../state/edits.ts';
import { useUnits } from '../state/preferences.ts';
import { useWantsSurvey } from '../state/survey.ts';
import { chooseTool } from '../state/tools.ts';
import { isSelected, markedVolumes, withoutVolume } from '../state/volumes.ts';
import { select, useWorkspace, type Tool, type VolumeId } from '../state/workspace.ts';
import { volumeColour } from './colours.ts';
import { useScrollToError, useSettingError } from './fields/setting-field.tsx';
import { SURVEY_WORDING } from './fields/survey-settings.ts';
import { Note, Section, Swatch } from './parts.tsx';
import { formatMeasure } from './quantity.ts';

export function ToolButton({
  tool,
  icon: ToolIcon,
  children,
}: {
  tool: Tool;
  icon: Icon;
  children: ReactNode;
}) {
  const isActive = useWorkspace((workspace) => workspace.tool === tool);
  return (
    <Button
      variant={isActive ? 'filled' : 'default'}
      aria-pressed={isActive}
      leftSection={<ToolIcon size={15} />}
      onClick={() => chooseTool(isActive ? undefined : tool)}
    >
      {children}
    </Button>
  );
}

export function RemoveButton({ what, onClick }: { what: string; onClick(): void }) {
  return (
    <ActionIcon size="sm" aria-label={`Remove ${what}`} title={`Remove ${what}`} onClick={onClick}>
      <IconTrash size={14} />
    </ActionIcon>
  );
}

export function SettingError({ name }: { name: SettingName }) {
  const error = useSettingError(name);
  const element = useScrollToError<HTMLDivElement>(error);
  return (
    error && (
      <div ref={element}>
        <Note tone="bad">{error}</Note>
      </div>
    )
  );
}

/** A setting that is drawn on the model, with its name, help and error from FIELDS. */
export function MarkSection({ name, children }: { name: SettingName; children: ReactNode }) {
  const { label, help } = { ...FIELDS[name], ...(useWantsSurvey() && SURVEY_WORDING[name]) };
  return (
    <Section title={label} help={help}>
      {children}
      <SettingError name={name} />
    </Section>
  );
}

export function VolumeList({ kind }: { kind: VolumeId['kind'] }) {
  const settings = useSettings();
  const selection = useWorkspace((workspace) => workspace.selection);
  const units = useUnits();
  const volumes = markedVolumes(settings).filter(({ id }) => id.kind === kind);
  if (volumes.length === 0) return null;

  function remove(id: VolumeId): void {
    select(undefined);
    changeSettings(withoutVolume(settings, id));
  }
  return (
    <ul className="rows">
      {volumes.map(({ id, label, latency, volume }) => (
        <li key={id.index}>
          <button type="button" aria-pressed={isSelected(id, selection)} onClick={() => select(id)}>
            <Swatch colour={volumeColour({ id, latency })} />
            <span className="row-name">{label}</span>
            <span className="help">
              {latency === undefined
                ? volume.shape
                : latency === null
                  ? 'excluded'
                  : `every ${formatMeasure(latency, 's', units)}`}
            </span>
          </button>
          <RemoveButton what={label} onClick={() => remove(id)} />
        </li>
      ))}
    </ul>
  );
}
