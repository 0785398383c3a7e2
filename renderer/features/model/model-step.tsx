import { MultiSelect } from '@mantine/core';
import { IconClick, IconCube, IconWall } from '@tabler/icons-react';
import { useState } from 'react';
import { sizeOf } from '../../../solver/geometry/bounds.ts';
import type { Placement } from '../../../solver/model/types.ts';
import { FIELDS } from '../../../solver/settings/settings.ts';
import type { OpenedModel } from '../../engine/engine.worker.ts';
import { changeSettings, useEdits } from '../../state/edits.ts';
import { useUnits } from '../../state/preferences.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { FoldedFields, MainFields } from '../../ui/fields/step-fields.tsx';
import { MarkSection, RemoveButton, SettingError, ToolButton, VolumeList } from '../../ui/mark-list.tsx';
import { Facts, Note, Section, Warnings } from '../../ui/parts.tsx';
import { formatCount, formatMeasure } from '../../ui/quantity.ts';
import { subjectBoxTool, subjectFaceTool, subjectObjectTool } from './subject-tools.ts';

interface DistrictHintProps {
  model: OpenedModel;
  placement: Placement;
}

const MOST_NAMES_OFFERED = 50;

/** A model this wide, in this many objects, is likely a district and not one building. */
const DISTRICT = { widthM: 250, objects: 20 };

function DistrictHint({ model, placement }: DistrictHintProps) {
  const hasSubject = useEdits(({ settings }) =>
    Boolean(settings.subjectBox || settings.subjectObjects?.length || settings.subjectFaces?.length),
  );
  const [width, depth] = sizeOf(placement.bounds);
  if (hasSubject || Math.max(width, depth) < DISTRICT.widthM || model.objectNames.length < DISTRICT.objects)
    return null;
  return (
    <Note tone="plain">
      This looks like many buildings. Choose the subject below, or all will be photographed.
    </Note>
  );
}

function SubjectObjects({ model: { objectNames: names, subjectNames } }: { model: OpenedModel }) {
  const chosen = useEdits(({ settings }) => settings.subjectObjects);
  const [isSearching, setSearching] = useState(false);
  const byDefault =
    subjectNames.length === 0
      ? `All ${formatCount(names.length)}`
      : subjectNames.length > 2
        ? `The ${formatCount(subjectNames.length)} buildings`
        : subjectNames.join(' and ');
  return (
    <MarkSection name="subjectObjects">
      <MultiSelect
        aria-label={FIELDS.subjectObjects.label}
        placeholder={chosen?.length ? undefined : byDefault}
        data={names}
        value={chosen ?? []}
        searchable
        onSearchChange={(text) => setSearching(text !== '')}
        data-typing={isSearching || undefined}
        limit={MOST_NAMES_OFFERED}
        nothingFoundMessage="No object has that name"
        onChange={(subjectObjects) => changeSettings({ subjectObjects })}
      />
      <div className="button-row">
        <ToolButton tool={subjectObjectTool} icon={IconClick}>
          Pick on the model
        </ToolButton>
      </div>
    </MarkSection>
  );
}

function SubjectFaces() {
  const count = useEdits(({ settings }) => settings.subjectFaces?.length ?? 0);
  return (
    <Section
      title={FIELDS.subjectFaces.label}
      help="To photograph only some of them. The rest stays an obstacle."
    >
      <div className="button-row">
        <ToolButton tool={subjectFaceTool} icon={IconWall}>
          Pick a wall or roof
        </ToolButton>
        {count > 0 && (
          <>
            <span className="help">{count} picked</span>
            <RemoveButton
              what="the picked walls and roofs"
              onClick={() => changeSettings({ subjectFaces: undefined })}
            />
          </>
        )}
      </div>
      <SettingError name="subjectFaces" />
    </Section>
  );
}

export function ModelStep({ project: { model }, placement }: ProjectProps) {
  const units = useUnits();
  const [width, depth, height] = sizeOf(placement.bounds).map((side) => formatMeasure(side, 'm', units));
  return (
    <>
      <Facts
        rows={[
          ['File', model.name],
          ['Triangles', formatCount(model.triangles)],
          ['Footprint', `${width} × ${depth}`],
          ['Height', height],
        ]}
      />
      <Warnings warnings={[...model.warnings, ...placement.warnings]} />
      <DistrictHint model={model} placement={placement} />
      <MainFields step="model" />
      <MarkSection name="subjectBox">
        <VolumeList kind="subject" />
        <div className="button-row">
          <ToolButton tool={subjectBoxTool} icon={IconCube}>
            Draw the box
          </ToolButton>
        </div>
      </MarkSection>
      {model.objectNames.length > 1 && <SubjectObjects model={model} />}
      <SubjectFaces />
      <FoldedFields step="model" />
    </>
  );
}
