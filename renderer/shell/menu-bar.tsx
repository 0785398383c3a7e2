import { Button, Menu } from '@mantine/core';
import { useRecentProjects } from '../features/project/start-screen.tsx';
import { host } from '../host/current-host.ts';
import type { MenuEntry } from '../host/host.ts';
import { openFiles } from '../state/open-project.ts';
import { CommandItem } from '../ui/command-controls.tsx';
import type { Command } from '../ui/command.ts';
import { COMMANDS } from './commands.ts';
import { menusOf } from './menus.ts';

function RecentItems() {
  const recent = useRecentProjects();
  if (recent.length === 0) return null;
  return (
    <>
      <Menu.Label>Recent</Menu.Label>
      {recent.map(({ id, name }) => (
        <Menu.Item key={id} pl="lg" onClick={() => void openFiles(host.openRecent(id))}>
          {name}
        </Menu.Item>
      ))}
    </>
  );
}

function Entry({ entry }: { entry: MenuEntry<Command> }) {
  if (entry === 'separator') return <Menu.Divider />;
  return entry === 'recent' ? <RecentItems /> : <CommandItem command={entry} />;
}

/** Stands in for the native menus in a browser. */
export function MenuBar() {
  return (
    <nav className="menu-bar" aria-label="Menus">
      {menusOf(COMMANDS).map(({ title, entries }) => (
        <Menu key={title} position="bottom-start" offset={4} width={240}>
          <Menu.Target>
            <Button variant="subtle" color="gray" size="compact-sm">
              {title}
            </Button>
          </Menu.Target>
          <Menu.Dropdown>
            {entries.map((entry, index) => (
              <Entry key={index} entry={entry} />
            ))}
          </Menu.Dropdown>
        </Menu>
      ))}
    </nav>
  );
}
