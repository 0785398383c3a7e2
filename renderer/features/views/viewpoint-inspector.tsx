// The selected viewpoint, with a field for everything that its handles can do.
import { Button } from '@mantine/core';
import { IconCamera, IconChevronLeft, IconChevronRight, IconFocus2 } from '@tabler/icons-react';
import type { Pose } from '../../../solver/settings/site.ts';
import { useShownPlan } from '../../state/plan-status.ts';
import { useUnits } from '../../state/preferences.ts';
import { changeViewpoint, useCamera, useSelectedViewpoint } from '../../state/selection.ts';
import { useShowsSurvey, useWantsSurvey } from '../../state/survey.ts';
import { viewpointName, type ShownViewpoint } from '../../state/viewpoint-edits.ts';
import { useLiveSettings } from '../../state/volumes.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { CommandIcon } from '../../ui/command-controls.tsx';
import { DroneNames } from '../../ui/drone-name.tsx';
import { PointFields } from '../../ui/fields/point-fields.tsx';
import { HEADING, LATENCY, QuantityInput } from '../../ui/fields/quantity-input.tsx';
import { ToolButton } from '../../ui/mark-list.tsx';
import { Message } from '../../ui/message.tsx';
import { Facts, Note } from '../../ui/parts.tsx';
import { formatClock, formatMeasure, rounded } from '../../ui/quantity.ts';
import { ZONE_LATENCY_S } from '../../ui/scene/new-marks.ts';
import { SelectionPanel } from '../../ui/selection-panel.tsx';
import { nextViewpointCommand, previousViewpointCommand } from './commands.ts';
import { aimViewpointTool } from './viewpoint-tools.ts';

function ViewpointFacts({ viewpoint: { index, score, latency, reason } }: { viewpoint: ShownViewpoint }) {
  const planned = useShownPlan();
  const units = useUnits();
  const isSurvey = useShowsSurvey();
  const latencyText = (seconds: number | undefined) =>
    seconds === undefined || isSurvey ? undefined : formatMeasure(seconds, 's', units);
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
        ['Asked for', latencyText(planned?.plan.viewpoints[index].requestedLatency)],
        ['Latency limit', latencyText(latency)],
        ['Achieved', latencyText(planned?.verification.achievedLatency[index])],
        ['Shot by', planned && <DroneNames plan={planned.plan} viewpoint={index} />],
        [
          isSurvey ? 'Shot at' : 'First shot',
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

function ViewpointFields({ viewpoint }: { viewpoint: ShownViewpoint }) {
  const { pose, edit } = viewpoint;
  const { minPitch = -90, maxPitch = 90 } = useCamera();
  const ownLatency = useLiveSettings().viewpointEdits?.[edit ?? -1]?.latency;
  const isLookingThrough = useWorkspace(({ camera }) => camera?.kind === 'viewpoint');
  const wantsSurvey = useWantsSurvey();
  const setPose = (change: Partial<Pose>): void =>
    changeViewpoint(viewpoint, { pose: { ...pose, ...change } });
  const setLatency = (latency?: number): void => changeViewpoint(viewpoint, { latency });
  const neighbours = (
    <>
      <CommandIcon command={previousViewpointCommand}>
        <IconChevronLeft size={16} />
      </CommandIcon>
      <CommandIcon command={nextViewpointCommand}>
        <IconChevronRight size={16} />
      </CommandIcon>
    </>
  );
  return (
    <SelectionPanel title={viewpointName(viewpoint)} actions={neighbours}>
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
        <ToolButton tool={aimViewpointTool} icon={IconFocus2}>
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
      {!wantsSurvey && (
        <QuantityInput
          label="Its own latency"
          placeholder="from its score"
          range={LATENCY}
          value={ownLatency}
          typical={ZONE_LATENCY_S}
          onChange={setLatency}
          onClear={() => setLatency()}
        />
      )}
    </SelectionPanel>
  );
}

export function ViewpointInspector() {
  const viewpoint = useSelectedViewpoint();
  return viewpoint && <ViewpointFields viewpoint={viewpoint} />;
}
