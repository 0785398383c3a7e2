import { ActionIcon, Button, Menu, type ButtonProps } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { isChecked, isEnabled, runCommand, useAnswer } from '../shell/commands.ts';
import { COMMANDS, type CommandId } from '../shell/menus.ts';
import { shortcutLabel } from '../shell/shortcuts.ts';

function useCommand(id: CommandId) {
  return { disabled: !useAnswer(() => isEnabled(id)), onClick: () => runCommand(id) };
}

function tooltipOf(id: CommandId): string {
  const shortcut = shortcutLabel(id);
  return shortcut ? `${COMMANDS[id].label} (${shortcut})` : COMMANDS[id].label;
}

export function CommandItem({ id }: { id: CommandId }) {
  const isTicked = useAnswer(() => isChecked(id));
  return (
    <Menu.Item
      {...useCommand(id)}
      rightSection={
        isTicked ? (
          <IconCheck size={14} role="img" aria-label="chosen" />
        ) : (
          <kbd aria-hidden>{shortcutLabel(id)}</kbd>
        )
      }
    >
      {COMMANDS[id].label}
    </Menu.Item>
  );
}

export function CommandButton({ id, children, ...look }: ButtonProps & { id: CommandId }) {
  return (
    <Button {...look} {...useCommand(id)} title={tooltipOf(id)}>
      {children ?? COMMANDS[id].label}
    </Button>
  );
}

export function CommandIcon({ id, children }: { id: CommandId; children: ReactNode }) {
  return (
    <ActionIcon {...useCommand(id)} aria-label={COMMANDS[id].label} title={tooltipOf(id)}>
      {children}
    </ActionIcon>
  );
}
