import { Button } from '@mantine/core';
import { IconBuildingBank, IconFolderOpen, IconPolygon } from '@tabler/icons-react';
import { useEffect, useState } from 'react';
import { host } from '../../host/current-host.ts';
import type { RecentProject } from '../../host/host.ts';
import { discardAutosave, listAutosaves, recoverableKeys, type Autosave } from '../../state/autosave.ts';
import { openFiles, recoverAutosave } from '../../state/open-project.ts';
import { runCommand } from '../../ui/command.ts';
import { Note, Section } from '../../ui/parts.tsx';
import { drawOutlineCommand, openCommand, openSampleCommand } from './commands.ts';
import './start-screen.css';

const REFRESH_EVERY_MS = 1000;
const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function useRecentProjects(): RecentProject[] {
  const [recent, setRecent] = useState<RecentProject[]>([]);
  useEffect(() => void host.recentProjects().then(setRecent), []);
  return recent;
}

function Autosaves() {
  const [autosaves, setAutosaves] = useState<Autosave[]>([]);
  useEffect(() => {
    // Another window may crash, or take up an autosave, while this screen is shown.
    let listed: string | undefined;
    async function refresh(): Promise<void> {
      const present = (await recoverableKeys()).join();
      // An autosave holds a whole plan, so they are read only when the list changes.
      if (present === listed) return;
      listed = present;
      setAutosaves(await listAutosaves());
    }
    const timer = setInterval(refresh, REFRESH_EVERY_MS);
    void refresh();
    return () => clearInterval(timer);
  }, []);
  return autosaves.map((autosave) => (
    <Note key={autosave.id} tone="warn">
      <div className="autosave">
        <span>
          <b>{autosave.name}</b> has unsaved work from {WHEN.format(autosave.changedAt)}.
        </span>
        <Button onClick={() => void recoverAutosave(autosave)}>Recover</Button>
        <Button
          variant="default"
          onClick={() => void discardAutosave(autosave.id).then(listAutosaves).then(setAutosaves)}
        >
          Discard
        </Button>
      </div>
    </Note>
  ));
}

function RecentProjects() {
  const recent = useRecentProjects();
  return (
    <Section title="Recent projects">
      {recent.length === 0 ? (
        <p className="help">Projects that you save will be listed here.</p>
      ) : (
        <ul className="rows">
          {recent.map(({ id, name, place, usedAt }) => (
            <li key={id}>
              <button type="button" onClick={() => void openFiles(host.openRecent(id))}>
                <span className="row-name">
                  {name} <span className="help">{place}</span>
                </span>
                <span className="help">{WHEN.format(usedAt)}</span>
              </button>
            </li>
          ))}
        </ul>
      )}
    </Section>
  );
}

export function StartScreen() {
  return (
    <main className="start">
      <div className="start-column">
        <div>
          <h2>Photograph a building once, or keep it fresh</h2>
          <p className="start-lead">
            Give a model or an outline, and get checked missions and a timetable. After the flight, see what
            was missed.
          </p>
        </div>
        <Autosaves />
        <div className="start-choices">
          <button type="button" onClick={() => runCommand(openCommand)}>
            <IconFolderOpen size={28} stroke={1.5} aria-hidden />
            <b>Open a model or project</b>
            <span className="help">
              A mesh, IFC, 3D Tiles, a point cloud, a surface model or footprints. Or drop{' '}
              {host.isDesktop ? 'it' : 'its folder, for textures and sidecars too,'} on this window.
            </span>
          </button>
          <button type="button" onClick={() => runCommand(drawOutlineCommand)}>
            <IconPolygon size={28} stroke={1.5} aria-hidden />
            <b>Draw it on the map</b>
            <span className="help">
              No file is needed: click the building's corners, and give its height.
            </span>
          </button>
          <button type="button" onClick={() => runCommand(openSampleCommand)}>
            <IconBuildingBank size={28} stroke={1.5} aria-hidden />
            <b>Try the sample</b>
            <span className="help">A domed mausoleum with four minarets, ready to plan.</span>
          </button>
        </div>
        <RecentProjects />
        <p className="help">Skyrounds works offline. It asks for nothing but the maps that you turn on.</p>
      </div>
    </main>
  );
}
