import { Button, Checkbox, Menu, Popover, Stack } from '@mantine/core';
import { IconCube, IconStack2 } from '@tabler/icons-react';
import { useWorkspace, type Layer } from '../../state/workspace.ts';
import { CommandItem } from '../../ui/command-controls.tsx';
import { FEATURES } from '../features.ts';
import { STANDARD_VIEW_COMMANDS } from './standard-views.ts';

const LAYERS = FEATURES.flatMap(({ layers = [] }) => layers);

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
          {LAYERS.map((layer) => (
            <Checkbox
              key={layer.label}
              label={layer.label}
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
  return (
    <div className="scene-toolbar">
      <Menu position="bottom-start">
        <Menu.Target>
          <Button variant="default" leftSection={<IconCube size={15} />}>
            Standard views
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          {STANDARD_VIEW_COMMANDS.map((command) => (
            <CommandItem key={command.id} command={command} />
          ))}
        </Menu.Dropdown>
      </Menu>
      <LayerMenu />
      {FEATURES.map(({ SceneControls }, index) => SceneControls && <SceneControls key={index} />)}
    </div>
  );
}
