import { IconCameraPlus, IconEye } from '@tabler/icons-react';
import type { ViewpointEdit } from '../../../solver/settings/site.ts';
import { changeSettings, useSettings } from '../../state/edits.ts';
import { shownPreview } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { useUnits } from '../../state/preferences.ts';
import { idOfEdit } from '../../state/viewpoint-edits.ts';
import { select } from '../../state/workspace.ts';
import { CommandButton } from '../../ui/command-controls.tsx';
import { CoverageFacts, Unserved } from '../../ui/coverage-facts.tsx';
import { FoldedFields, MainFields } from '../../ui/fields/step-fields.tsx';
import { MarkSection, RemoveButton, ToolButton } from '../../ui/mark-list.tsx';
import { Facts, Section } from '../../ui/parts.tsx';
import { formatCount, formatMeasure } from '../../ui/quantity.ts';
import { previewViewsCommand } from './commands.ts';
import { addViewpointTool } from './viewpoint-tools.ts';

function verbOf({ pose, replaces }: ViewpointEdit): string {
  if (!pose) return 'Deleted';
  return replaces ? 'Changed' : 'Added';
}

function EditList() {
  const { viewpointEdits: edits = [] } = useSettings();
  const units = useUnits();
  if (edits.length === 0) return null;
  function remove(index: number): void {
    select(undefined);
    changeSettings({ viewpointEdits: edits.toSpliced(index, 1) });
  }
  return (
    <ul className="rows">
      {edits.map((edit, index) => (
        <li key={index}>
          <button
            type="button"
            disabled={!edit.pose}
            onClick={() => select({ kind: 'viewpoint', id: idOfEdit(index) })}
          >
            <span className="row-name">{verbOf(edit)}</span>
            <span className="help">
              {formatMeasure((edit.pose?.position ?? edit.replaces)?.[2] ?? 0, 'm', units)} up
            </span>
          </button>
          <RemoveButton what={`edit ${index + 1}`} onClick={() => remove(index)} />
        </li>
      ))}
    </ul>
  );
}

function Preview() {
  const preview = usePlanning(shownPreview);
  const units = useUnits();
  if (!preview) return null;
  return (
    <Section title="Preview">
      <Facts
        rows={[
          ['Viewpoints', formatCount(preview.viewpoints.length)],
          ['Shot from', formatMeasure(preview.standoffM, 'm', units)],
        ]}
      />
      <CoverageFacts coverage={preview.coverage} />
      <Unserved />
    </Section>
  );
}

export function ViewsStep() {
  return (
    <>
      <MainFields step="views" />
      <div className="button-row">
        <CommandButton command={previewViewsCommand} variant="default" leftSection={<IconEye size={15} />} />
      </div>
      <Preview />
      <MarkSection name="viewpointEdits">
        <EditList />
        <div className="button-row">
          <ToolButton tool={addViewpointTool} icon={IconCameraPlus}>
            Add a viewpoint
          </ToolButton>
        </div>
        <p className="help">Click a cone in the scene to look through it, move it, aim it or delete it.</p>
      </MarkSection>
      <FoldedFields step="views" />
    </>
  );
}
