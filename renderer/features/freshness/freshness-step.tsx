import { IconBan, IconClockBolt } from '@tabler/icons-react';
import { FoldedFields, MainFields } from '../../ui/fields/step-fields.tsx';
import { MarkSection, ToolButton, VolumeList } from '../../ui/mark-list.tsx';
import { excludedZoneTool, priorityZoneTool } from './zone-tools.ts';

export function FreshnessStep() {
  return (
    <>
      <MainFields step="freshness" />
      <MarkSection name="zones">
        <VolumeList kind="zone" />
        <div className="button-row">
          <ToolButton tool={priorityZoneTool} icon={IconClockBolt}>
            Mark a part
          </ToolButton>
          <ToolButton tool={excludedZoneTool} icon={IconBan}>
            Exclude a part
          </ToolButton>
        </div>
      </MarkSection>
      <FoldedFields step="freshness" />
    </>
  );
}
