import {
  IconArrowBackUp,
  IconArrowForwardUp,
  IconDeviceFloppy,
  IconFolderOpen,
  IconRoute,
} from '@tabler/icons-react';
import iconUrl from '../../assets/icon.svg';
import { redoCommand, undoCommand } from '../features/editing/commands.ts';
import { exportCommand } from '../features/export/feature.ts';
import { openCommand, saveCommand } from '../features/project/commands.ts';
import { host } from '../host/current-host.ts';
import { useCondition } from '../state/any-change.ts';
import { usePlanStatus } from '../state/plan-status.ts';
import { isUnsaved, useProject } from '../state/project.ts';
import { CommandButton, CommandIcon } from '../ui/command-controls.tsx';
import { planCommand } from '../ui/shared-commands.ts';
import { MenuBar } from './menu-bar.tsx';

function ProjectControls() {
  const name = useProject((state) => state.name);
  const hasChanges = useCondition(isUnsaved);
  const isReady = usePlanStatus() === 'ready';
  return (
    <>
      <div className="project-name">
        <b>{name}</b>
        {hasChanges && <span className="help">Unsaved</span>}
      </div>
      <CommandIcon command={openCommand}>
        <IconFolderOpen size={18} />
      </CommandIcon>
      <CommandIcon command={saveCommand}>
        <IconDeviceFloppy size={18} />
      </CommandIcon>
      <CommandIcon command={undoCommand}>
        <IconArrowBackUp size={18} />
      </CommandIcon>
      <CommandIcon command={redoCommand}>
        <IconArrowForwardUp size={18} />
      </CommandIcon>
      <CommandButton
        command={planCommand}
        variant={isReady ? 'default' : 'filled'}
        ml={8}
        w={96}
        leftSection={<IconRoute size={15} />}
      />
      <CommandButton command={exportCommand} variant={isReady ? 'filled' : 'default'} ml={2} />
    </>
  );
}

export function TopBar() {
  const isOpen = useProject(({ project }) => project !== undefined);
  return (
    <header className="top-bar">
      <img src={iconUrl} alt="" width={24} height={24} />
      <h1>Skyrounds</h1>
      {!host.isDesktop && <MenuBar />}
      {isOpen && <ProjectControls />}
    </header>
  );
}
