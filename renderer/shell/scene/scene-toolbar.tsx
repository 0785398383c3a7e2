import { Button, Checkbox, Menu, NativeSelect, Popover, Stack } from '@mantine/core';
import { IconCube, IconStack2 } from '@tabler/icons-react';
import { SURFACE_MODES } from '../../features/heat-map/heat-maps.ts';
import { shownPreview, useShownPlan } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { useWorkspace, type Layer, type SurfaceMode } from '../../state/workspace.ts';
import { CommandItem } from '../../ui/command-controls.tsx';
import { STANDARD_VIEWS } from '../menus.ts';

const LAYERS: Record<Layer, string> = {
  viewpoints: 'Viewpoints',
  routes: 'Routes and pads',
  drones: 'Drones',
  marks: 'Zones and site marks',
  textures: 'Colours and textures',
  grid: 'Ground grid',
};

function LayerMenu() {
  const hidden = useWorkspace((workspace) => workspace.hiddenLayers);
  const toggle = (layer: Layer): void =>
    useWorkspace.setState({
      hiddenLayers: hidden.includes(layer) ? hidden.filter((other) => other !== layer) : [...hidden, layer],
    });
  return (
    <Popover position="bottom-start" shadow="md" trapFocus returnFocus>
      <Popover.Target>
        <Button variant="default" leftSection={<IconStack2 size={15} />}>
          Layers
        </Button>
      </Popover.Target>
      <Popover.Dropdown>
        <Stack gap={8}>
          {(Object.keys(LAYERS) as Layer[]).map((layer) => (
            <Checkbox
              key={layer}
              label={LAYERS[layer]}
              checked={!hidden.includes(layer)}
              onChange={() => toggle(layer)}
            />
          ))}
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
}

export function SceneToolbar() {
  const surface = useWorkspace((workspace) => workspace.surface);
  const hasPlan = useShownPlan() !== undefined;
  const hasPreview = usePlanning(shownPreview) !== undefined;
  const modes = Object.entries(SURFACE_MODES).map(([value, label]) => ({
    value,
    label,
    disabled: !hasPlan && value.endsWith('age'),
  }));
  return (
    <div className="scene-toolbar">
      <Menu position="bottom-start">
        <Menu.Target>
          <Button variant="default" leftSection={<IconCube size={15} />}>
            Standard views
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          {STANDARD_VIEWS.map((id) => (
            <CommandItem key={id} id={id} />
          ))}
        </Menu.Dropdown>
      </Menu>
      <LayerMenu />
      {(hasPlan || hasPreview) && (
        <NativeSelect
          aria-label="Colour the surface by"
          data={modes}
          value={surface}
          onChange={({ currentTarget }) =>
            useWorkspace.setState({ surface: currentTarget.value as SurfaceMode })
          }
        />
      )}
    </div>
  );
}
