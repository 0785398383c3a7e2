import {
  IconArrowBackUp,
  IconArrowForwardUp,
  IconDeviceFloppy,
  IconFolderOpen,
  IconRoute,
} from '@tabler/icons-react';
import iconUrl from '../../assets/icon.svg';
import { host } from '../host/current-host.ts';
import { usePlanStatus } from '../state/plan-status.ts';
import { isUnsaved, useProject } from '../state/project.ts';
import { CommandButton, CommandIcon } from '../ui/command-controls.tsx';
import { useAnswer } from './commands.ts';
import { MenuBar } from './menu-bar.tsx';

function ProjectControls() {
  const name = useProject((state) => state.name);
  const hasChanges = useAnswer(isUnsaved);
  const isReady = usePlanStatus() === 'ready';
  return (
    <>
      <div className="project-name">
        <b>{name}</b>
        {hasChanges && <span className="help">Unsaved</span>}
      </div>
      <CommandIcon id="open">
        <IconFolderOpen size={18} />
      </CommandIcon>
      <CommandIcon id="save">
        <IconDeviceFloppy size={18} />
      </CommandIcon>
      <CommandIcon id="undo">
        <IconArrowBackUp size={18} />
      </CommandIcon>
      <CommandIcon id="redo">
        <IconArrowForwardUp size={18} />
      </CommandIcon>
      <CommandButton
        id="plan"
        variant={isReady ? 'default' : 'filled'}
        ml={8}
        w={96}
        leftSection={<IconRoute size={15} />}
      />
      <CommandButton id="export" variant={isReady ? 'filled' : 'default'} ml={2} />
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
