import { Radio } from '@mantine/core';
import { IconBan, IconClockBolt } from '@tabler/icons-react';
import { changeSettings } from '../../state/edits.ts';
import { useWantsSurvey } from '../../state/survey.ts';
import { FoldedFields, MainFields } from '../../ui/fields/step-fields.tsx';
import { MarkSection, ToolButton, VolumeList } from '../../ui/mark-list.tsx';
import { excludedZoneTool, priorityZoneTool } from './zone-tools.ts';

export function FreshnessStep() {
  const wantsSurvey = useWantsSurvey();
  return (
    <>
      <Radio.Group
        aria-label="How often"
        value={wantsSurvey ? 'once' : 'fresh'}
        onChange={(choice) => changeSettings({ once: choice === 'once' || undefined })}
      >
        <div className="stack">
          <Radio
            value="once"
            label="Once"
            description="A survey: every photo one time, as quickly as it can be flown."
          />
          <Radio
            value="fresh"
            label="Keep it fresh"
            description="Flights that repeat, so that no photo gets older than you allow."
          />
        </div>
      </Radio.Group>
      {!wantsSurvey && (
        <p className="help">That limit is a view's latency: the more the view shows, the shorter it is.</p>
      )}
      <MainFields step="freshness" except={['once']} />
      <MarkSection name="zones">
        <VolumeList kind="zone" />
        <div className="button-row">
          {!wantsSurvey && (
            <ToolButton tool={priorityZoneTool} icon={IconClockBolt}>
              Mark a part
            </ToolButton>
          )}
          <ToolButton tool={excludedZoneTool} icon={IconBan}>
            Exclude a part
          </ToolButton>
        </div>
      </MarkSection>
      <FoldedFields step="freshness" />
    </>
  );
}
