// The selected volume or viewpoint, with a field for everything that its grips can do.
import { Button, CloseButton, Switch } from '@mantine/core';
import { IconCamera, IconChevronLeft, IconChevronRight, IconFocus2, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Volume } from '../../../solver/geometry/volume.ts';
import type { Pose } from '../../../solver/settings/site.ts';
import { changeSettings, currentSettings } from '../../state/edits.ts';
import { useShownPlan } from '../../state/plan-status.ts';
import { useUnits } from '../../state/preferences.ts';
import { changeViewpoint, useCamera, useSelectedViewpoint } from '../../state/selection.ts';
import { ZONE_LATENCY_S } from '../../state/tools.ts';
import { viewpointName, type ShownViewpoint } from '../../state/viewpoint-edits.ts';
import {
  isSelected,
  markedVolumes,
  useLiveSettings,
  withVolume,
  type MarkedVolume,
} from '../../state/volumes.ts';
import { select, useWorkspace } from '../../state/workspace.ts';
import { CommandButton, CommandIcon } from '../../ui/command-controls.tsx';
import { DroneNames } from '../../ui/drone-name.tsx';
import { PointFields } from '../../ui/fields/point-fields.tsx';
import { EXTENT, HEADING, LATENCY, QuantityInput } from '../../ui/fields/quantity-input.tsx';
import { TypedInput } from '../../ui/fields/typed-input.tsx';
import { ToolButton } from '../../ui/mark-list.tsx';
import { Message } from '../../ui/message.tsx';
import { Facts, Note, reveal } from '../../ui/parts.tsx';
import { formatClock, formatMeasure, rounded } from '../../ui/quantity.ts';

function Frame({ title, actions, children }: { title: string; actions?: ReactNode; children: ReactNode }) {
  return (
    <section ref={reveal} className="panel-part" aria-label="Selection">
      <div className="panel-title">
        <h2>{title}</h2>
        {actions}
        <CloseButton aria-label="Clear the selection" onClick={() => select(undefined)} />
      </div>
      {children}
    </section>
  );
}

function DeleteButton() {
  return (
    <CommandButton id="deleteSelection" variant="default" leftSection={<IconTrash size={15} />}>
      Delete
    </CommandButton>
  );
}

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

function VolumeInspector({ marked: { id, volume, label, latency } }: { marked: MarkedVolume }) {
  const set = (changed: Volume): void => changeSettings(withVolume(currentSettings(), id, changed));
  return (
    <Frame title={label}>
      <TypedInput
        label="Name"
        text={volume.name}
        placeholder={label}
        accept={(name) => void set({ ...volume, name })}
      />
      {latency !== undefined && <ZoneFields index={id.index} latency={latency} />}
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
      <div className="button-row">
        <DeleteButton />
      </div>
    </Frame>
  );
}

function ViewpointFacts({ viewpoint: { index, score, latency, reason } }: { viewpoint: ShownViewpoint }) {
  const planned = useShownPlan();
  const units = useUnits();
  const duration = (seconds: number | undefined) =>
    seconds === undefined ? undefined : formatMeasure(seconds, 's', units);
  if (reason)
    return (
      <Note tone="bad">
        <Message text={reason} />
      </Note>
    );
  if (index === undefined)
    return <Note tone="plain">Plan again to score and serve it. Your edit is kept.</Note>;
  const firstShot = planned?.timetable.firstShot[index];
  return (
    <Facts
      rows={[
        ['Score', score === undefined ? undefined : rounded(score, 1)],
        ['Asked for', duration(planned?.plan.viewpoints[index].requestedLatency)],
        ['Latency limit', duration(latency)],
        ['Achieved', duration(planned?.verification.achievedLatency[index])],
        ['Shot by', planned && <DroneNames plan={planned.plan} viewpoint={index} />],
        [
          'First shot',
          firstShot === undefined
            ? undefined
            : Number.isFinite(firstShot)
              ? formatClock(firstShot)
              : 'after the shift',
        ],
      ]}
    />
  );
}

function ViewpointInspector({ viewpoint }: { viewpoint: ShownViewpoint }) {
  const { pose, edit } = viewpoint;
  const { minPitch = -90, maxPitch = 90 } = useCamera();
  const ownLatency = useLiveSettings().viewpointEdits?.[edit ?? -1]?.latency;
  const isLookingThrough = useWorkspace(({ camera }) => camera?.kind === 'viewpoint');
  const setPose = (change: Partial<Pose>): void =>
    changeViewpoint(viewpoint, { pose: { ...pose, ...change } });
  const setLatency = (latency?: number): void => changeViewpoint(viewpoint, { latency });
  const neighbours = (
    <>
      <CommandIcon id="previousViewpoint">
        <IconChevronLeft size={16} />
      </CommandIcon>
      <CommandIcon id="nextViewpoint">
        <IconChevronRight size={16} />
      </CommandIcon>
    </>
  );
  return (
    <Frame title={viewpointName(viewpoint)} actions={neighbours}>
      <ViewpointFacts viewpoint={viewpoint} />
      <div className="button-row">
        <Button
          variant={isLookingThrough ? 'filled' : 'default'}
          aria-pressed={isLookingThrough}
          leftSection={<IconCamera size={15} />}
          onClick={() =>
            useWorkspace.setState({ camera: isLookingThrough ? undefined : { kind: 'viewpoint' } })
          }
        >
          Look through
        </Button>
        <ToolButton tool="aim-viewpoint" icon={IconFocus2}>
          Aim
        </ToolButton>
      </div>
      <PointFields point={pose.position} onChange={(position) => setPose({ position })} />
      <div className="field-row">
        <QuantityInput
          label="Facing"
          range={HEADING}
          value={pose.heading}
          decimals={0}
          onChange={(heading) => setPose({ heading })}
        />
        <QuantityInput
          label="Pitch"
          range={{ unit: 'deg', min: minPitch, max: maxPitch }}
          value={pose.pitch}
          decimals={0}
          onChange={(pitch) => setPose({ pitch })}
        />
      </div>
      <QuantityInput
        label="Its own latency"
        placeholder="from its score"
        range={LATENCY}
        value={ownLatency}
        typical={ZONE_LATENCY_S}
        onChange={setLatency}
        onClear={() => setLatency()}
      />
      <div className="button-row">
        <DeleteButton />
      </div>
    </Frame>
  );
}

export function Inspector() {
  const settings = useLiveSettings();
  const selection = useWorkspace((workspace) => workspace.selection);
  const viewpoint = useSelectedViewpoint();
  const marked = markedVolumes(settings).find(({ id }) => isSelected(id, selection));
  if (viewpoint) return <ViewpointInspector viewpoint={viewpoint} />;
  return marked && <VolumeInspector key={`${marked.id.kind} ${marked.id.index}`} marked={marked} />;
}
