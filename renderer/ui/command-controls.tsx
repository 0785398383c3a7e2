import { ActionIcon, Button, Menu, type ButtonProps } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useCondition } from '../state/any-change.ts';
import { isEnabled, runCommand, shortcutLabel, type Command } from './command.ts';

function useCommand(command: Command) {
  return { disabled: !useCondition(() => isEnabled(command)), onClick: () => runCommand(command) };
}

function tooltipOf(command: Command): string {
  const shortcut = shortcutLabel(command);
  return shortcut ? `${command.label} (${shortcut})` : command.label;
}

export function CommandItem({ command }: { command: Command }) {
  const isTicked = useCondition(() => command.isChecked?.() ?? false);
  return (
    <Menu.Item
      {...useCommand(command)}
      rightSection={
        isTicked ? (
          <IconCheck size={14} role="img" aria-label="chosen" />
        ) : (
          <kbd aria-hidden>{shortcutLabel(command)}</kbd>
        )
      }
    >
      {command.label}
    </Menu.Item>
  );
}

export function CommandButton({ command, children, ...look }: ButtonProps & { command: Command }) {
  return (
    <Button {...look} {...useCommand(command)} title={tooltipOf(command)}>
      {children ?? command.label}
    </Button>
  );
}

export function CommandIcon({ command, children }: { command: Command; children: ReactNode }) {
  return (
    <ActionIcon {...useCommand(command)} aria-label={command.label} title={tooltipOf(command)}>
      {children}
    </ActionIcon>
  );
}
