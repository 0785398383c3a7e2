// The selected volume, with a field for everything that its handles can do.
import { Switch } from '@mantine/core';
import type { Volume } from '../../../solver/geometry/volume.ts';
import { changeSettings, currentSettings } from '../../state/edits.ts';
import { useWantsSurvey } from '../../state/survey.ts';
import {
  isSelected,
  markedVolumes,
  useLiveSettings,
  withVolume,
  type MarkedVolume,
} from '../../state/volumes.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { PointFields } from '../../ui/fields/point-fields.tsx';
import { EXTENT, HEADING, LATENCY, QuantityInput } from '../../ui/fields/quantity-input.tsx';
import { TypedInput } from '../../ui/fields/typed-input.tsx';
import { ZONE_LATENCY_S } from '../../ui/scene/new-marks.ts';
import { SelectionPanel } from '../../ui/selection-panel.tsx';

function ZoneFields({ index, latency }: { index: number; latency: number | null }) {
  function setLatency(given: number | null): void {
    const { zones = [] } = currentSettings();
    changeSettings({ zones: zones.with(index, { ...zones[index], latency: given }) });
  }
  return (
    <>
      {latency !== null && (
        <QuantityInput
          label="Photograph every"
          range={LATENCY}
          value={latency}
          typical={ZONE_LATENCY_S}
          onChange={setLatency}
        />
      )}
      <Switch
        label="Exclude it from the photos"
        checked={latency === null}
        onChange={() => setLatency(latency === null ? ZONE_LATENCY_S : null)}
      />
    </>
  );
}

function VolumeFields({ marked: { id, volume, label, latency } }: { marked: MarkedVolume }) {
  const wantsSurvey = useWantsSurvey();
  const set = (changed: Volume): void => changeSettings(withVolume(currentSettings(), id, changed));
  return (
    <SelectionPanel title={label}>
      <TypedInput
        label="Name"
        text={volume.name}
        placeholder={label}
        accept={(name) => void set({ ...volume, name })}
      />
      {latency !== undefined && !wantsSurvey && <ZoneFields index={id.index} latency={latency} />}
      <PointFields
        point={volume.base}
        labels={['East', 'North', 'Bottom']}
        onChange={(base) => set({ ...volume, base })}
      />
      {volume.shape === 'box' ? (
        <>
          <PointFields
            point={volume.size}
            labels={['Width', 'Depth', 'Height']}
            range={EXTENT}
            onChange={(size) => set({ ...volume, size })}
          />
          <QuantityInput
            label="Turned clockwise by"
            range={HEADING}
            value={volume.heading}
            onChange={(heading) => set({ ...volume, heading })}
          />
        </>
      ) : (
        <PointFields
          point={[volume.radius, volume.height]}
          labels={['Radius', 'Height']}
          range={EXTENT}
          onChange={([radius, height]) => set({ ...volume, radius, height })}
        />
      )}
    </SelectionPanel>
  );
}

export function VolumeInspector() {
  const settings = useLiveSettings();
  const selection = useWorkspace((workspace) => workspace.selection);
  const marked = markedVolumes(settings).find(({ id }) => isSelected(id, selection));
  return marked && <VolumeFields key={`${marked.id.kind} ${marked.id.index}`} marked={marked} />;
}
