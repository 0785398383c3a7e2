import { IconCube, IconCylinder, IconFlag, IconPolygon } from '@tabler/icons-react';
import type { Placement } from '../../../solver/model/types.ts';
import { changeSettings, useSettings } from '../../state/edits.ts';
import { PointFields } from '../../ui/fields/point-fields.tsx';
import { COORDINATE, QuantityInput } from '../../ui/fields/quantity-input.tsx';
import { FoldedFields, MainFields } from '../../ui/fields/step-fields.tsx';
import { MarkSection, RemoveButton, ToolButton, VolumeList } from '../../ui/mark-list.tsx';
import { Section, Warnings } from '../../ui/parts.tsx';
import { GeoreferenceFields } from './georeference.tsx';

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
        <ToolButton tool="launch" icon={IconFlag}>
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
        <ToolButton tool="geofence" icon={IconPolygon}>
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

export function SiteStep({ placement }: { placement: Placement }) {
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
          <ToolButton tool="keep-out-box" icon={IconCube}>
            Draw a box
          </ToolButton>
          <ToolButton tool="keep-out-cylinder" icon={IconCylinder}>
            Draw a cylinder
          </ToolButton>
        </div>
      </MarkSection>
      <Geofence />
      <FoldedFields step="site" />
    </>
  );
}
