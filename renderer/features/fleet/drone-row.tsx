import { ActionIcon } from '@mantine/core';
import { IconCamera, IconCurrentLocation, type Icon } from '@tabler/icons-react';
import type { Plan } from '../../../solver/plan/plan.ts';
import { sortiesOf } from '../../../solver/plan/track.ts';
import { formatDuration } from '../../../solver/settings/duration.ts';
import { highlight } from '../../state/highlight.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { DroneName } from '../../ui/drone-name.tsx';
import { formatCount } from '../../ui/quantity.ts';

function CameraToggle({
  kind,
  drone,
  label,
  icon: ToggleIcon,
}: {
  kind: 'follow' | 'onboard';
  drone: number;
  label: string;
  icon: Icon;
}) {
  const isOn = useWorkspace(({ camera }) => camera?.kind === kind && camera.drone === drone);
  return (
    <ActionIcon
      variant={isOn ? 'filled' : 'subtle'}
      color={isOn ? 'brand' : 'gray'}
      aria-label={label}
      aria-pressed={isOn}
      title={label}
      onClick={() => useWorkspace.setState({ camera: isOn ? undefined : { kind, drone }, tool: undefined })}
    >
      <ToggleIcon size={16} />
    </ActionIcon>
  );
}

export function DroneRow({ plan, index }: { plan: Plan; index: number }) {
  const drone = plan.drones[index];
  const isChosen = useWorkspace(
    ({ highlight: chosen }) => typeof chosen !== 'string' && chosen.drone === index,
  );
  const photos = drone.track.filter(({ photo }) => photo !== undefined).length;
  const sorties = sortiesOf(drone).length;
  return (
    <li className="drone-row">
      <button
        type="button"
        aria-pressed={isChosen}
        title="Show its flights clearly, and the rest faintly"
        onClick={() => highlight(isChosen ? 'current' : { drone: index })}
      >
        <DroneName drone={index} />{' '}
        {!plan.once && <span className="help">every {formatDuration(drone.period)}</span>}
        <span className="help drone-work">
          {formatCount(photos, 'photo')}
          {sorties > 0 && ` in ${formatCount(sorties, 'sortie')}`}
        </span>
      </button>
      <CameraToggle
        kind="follow"
        drone={index}
        label={`Follow drone ${index + 1}`}
        icon={IconCurrentLocation}
      />
      <CameraToggle
        kind="onboard"
        drone={index}
        label={`Look through drone ${index + 1}`}
        icon={IconCamera}
      />
    </li>
  );
}
