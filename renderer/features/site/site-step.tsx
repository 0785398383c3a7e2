import { IconCube, IconCylinder, IconPolygon } from '@tabler/icons-react';
import { changeSettings, useSettings } from '../../state/edits.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { FoldedFields, MainFields } from '../../ui/fields/step-fields.tsx';
import { MarkSection, RemoveButton, ToolButton, VolumeList } from '../../ui/mark-list.tsx';
import { Section, Warnings } from '../../ui/parts.tsx';
import { GeoreferenceFields } from './georeference.tsx';
import { ImportRow } from './import-marks.tsx';
import { LaunchSiteFields } from './launch-site-fields.tsx';
import { MapFields } from './map-fields.tsx';
import { geofenceTool, keepOutBoxTool, keepOutCylinderTool } from './site-tools.ts';
import { TerrainFields } from './terrain-fields.tsx';

function Geofence({ project }: Pick<ProjectProps, 'project'>) {
  const { geofence } = useSettings();
  return (
    <MarkSection name="geofence">
      {geofence && (
        <div className="button-row">
          <span className="help">{geofence.length} corners</span>
          <RemoveButton what="the geofence" onClick={() => changeSettings({ geofence: undefined })} />
        </div>
      )}
      <ImportRow project={project} setting="geofence" label="Import a fence…">
        <ToolButton tool={geofenceTool} icon={IconPolygon}>
          Draw the fence
        </ToolButton>
      </ImportRow>
    </MarkSection>
  );
}

export function SiteStep({ project, placement }: ProjectProps) {
  return (
    <>
      <MapFields placement={placement} />
      <GeoreferenceFields georeference={placement.georeference} />
      <Warnings warnings={placement.warnings} />
      <TerrainFields project={project} placement={placement} />
      <LaunchSiteFields />
      <Section title="Airspace">
        <MainFields step="site" except={['heading', 'crs']} />
      </Section>
      <MarkSection name="keepOuts">
        <VolumeList kind="keep-out" />
        <ImportRow project={project} setting="keepOuts" label="Import areas…">
          <ToolButton tool={keepOutBoxTool} icon={IconCube}>
            Draw a box
          </ToolButton>
          <ToolButton tool={keepOutCylinderTool} icon={IconCylinder}>
            Draw a cylinder
          </ToolButton>
        </ImportRow>
      </MarkSection>
      <Geofence project={project} />
      <FoldedFields step="site" />
    </>
  );
}
