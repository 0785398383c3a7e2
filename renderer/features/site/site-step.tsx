import { IconCube, IconCylinder, IconFlag, IconPolygon } from '@tabler/icons-react';
import { changeSettings, useSettings } from '../../state/edits.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { PointFields } from '../../ui/fields/point-fields.tsx';
import { COORDINATE, QuantityInput } from '../../ui/fields/quantity-input.tsx';
import { FoldedFields, MainFields } from '../../ui/fields/step-fields.tsx';
import { MarkSection, RemoveButton, ToolButton, VolumeList } from '../../ui/mark-list.tsx';
import { Section, Warnings } from '../../ui/parts.tsx';
import { GeoreferenceFields } from './georeference.tsx';
import { geofenceTool, keepOutBoxTool, keepOutCylinderTool, launchTool } from './site-tools.ts';

function LaunchSite() {
  const { launch } = useSettings();
  return (
    <MarkSection name="launch">
      {launch && (
        <>
          <div className="field-with-action">
            <PointFields
              point={[launch[0], launch[1]]}
              onChange={([x, y]) =>
                changeSettings({ launch: launch.length === 3 ? [x, y, launch[2]] : [x, y] })
              }
            />
            <RemoveButton what="the launch site" onClick={() => changeSettings({ launch: undefined })} />
          </div>
          <QuantityInput
            label="Height of the ground there"
            placeholder="from the model"
            range={COORDINATE}
            value={launch.at(2)}
            onChange={(z) => changeSettings({ launch: [launch[0], launch[1], z] })}
            onClear={() => changeSettings({ launch: [launch[0], launch[1]] })}
          />
        </>
      )}
      <div className="button-row">
        <ToolButton tool={launchTool} icon={IconFlag}>
          Place the launch site
        </ToolButton>
        {!launch && <span className="help">Automatic</span>}
      </div>
    </MarkSection>
  );
}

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
      <LaunchSite />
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
