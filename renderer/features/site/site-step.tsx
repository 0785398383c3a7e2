import { IconCube, IconCylinder, IconPolygon } from '@tabler/icons-react';
import { changeSettings, useSettings } from '../../state/edits.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { FoldedFields, MainFields } from '../../ui/fields/step-fields.tsx';
import { MarkSection, RemoveButton, ToolButton, VolumeList } from '../../ui/mark-list.tsx';
import { Section, Warnings } from '../../ui/parts.tsx';
import { GeoreferenceFields } from './georeference.tsx';
import { LaunchSiteFields } from './launch-site-fields.tsx';
import { geofenceTool, keepOutBoxTool, keepOutCylinderTool } from './site-tools.ts';

function Geofence() {
  const { geofence } = useSettings();
  return (
    <MarkSection name="geofence">
      <div className="button-row">
        <ToolButton tool={geofenceTool} icon={IconPolygon}>
          Draw the fence
        </ToolButton>
        {geofence && (
          <>
            <span className="help">{geofence.length} corners</span>
            <RemoveButton what="the geofence" onClick={() => changeSettings({ geofence: undefined })} />
          </>
        )}
      </div>
    </MarkSection>
  );
}

export function SiteStep({ placement }: ProjectProps) {
  return (
    <>
      <GeoreferenceFields georeference={placement.georeference} />
      <Warnings warnings={placement.warnings} />
      <LaunchSiteFields />
      <Section title="Airspace">
        <MainFields step="site" except={['heading', 'crs']} />
      </Section>
      <MarkSection name="keepOuts">
        <VolumeList kind="keep-out" />
        <div className="button-row">
          <ToolButton tool={keepOutBoxTool} icon={IconCube}>
            Draw a box
          </ToolButton>
          <ToolButton tool={keepOutCylinderTool} icon={IconCylinder}>
            Draw a cylinder
          </ToolButton>
        </div>
      </MarkSection>
      <Geofence />
      <FoldedFields step="site" />
    </>
  );
}
