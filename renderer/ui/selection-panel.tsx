// The frame of an inspector: the panel that shows what is selected.
import { CloseButton } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { select } from '../state/workspace.ts';
import { CommandButton } from './command-controls.tsx';
import { reveal } from './parts.tsx';
import { deleteSelectionCommand } from './shared-commands.ts';

export function SelectionPanel({
  title,
  actions,
  children,
}: {
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}) {
  return (
    <section ref={reveal} className="panel-part" aria-label="Selection">
      <div className="panel-title">
        <h2>{title}</h2>
        {actions}
        <CloseButton aria-label="Clear the selection" onClick={() => select(undefined)} />
      </div>
      {children}
      <div className="button-row">
        <CommandButton
          command={deleteSelectionCommand}
          variant="default"
          leftSection={<IconTrash size={15} />}
        >
          Delete
        </CommandButton>
      </div>
    </section>
  );
}
