import { IconBan, IconClockBolt } from '@tabler/icons-react';
import { MarkSection, ToolButton, VolumeList } from '../marks/mark-list.tsx';
import { FoldedFields, MainFields } from './step-fields.tsx';

export function FreshnessStep() {
  return (
    <>
      <MainFields step="freshness" />
      <MarkSection name="zones">
        <VolumeList kind="zone" />
        <div className="button-row">
          <ToolButton tool="priority-zone" icon={IconClockBolt}>
            Mark a part
          </ToolButton>
          <ToolButton tool="excluded-zone" icon={IconBan}>
            Exclude a part
          </ToolButton>
        </div>
      </MarkSection>
      <FoldedFields step="freshness" />
    </>
  );
}
