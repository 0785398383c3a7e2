import { Button } from '@mantine/core';
import { IconBuildingBank, IconFolderOpen } from '@tabler/icons-react';
import { useEffect, useState } from 'react';
import { host } from '../../host/current-host.ts';
import type { RecentProject } from '../../host/host.ts';
import { runCommand } from '../../shell/commands.ts';
import { discardDraft, listDrafts, recoverableKeys, type Draft } from '../../state/autosave.ts';
import { openFiles, recoverDraft } from '../../state/open-project.ts';
import { Note, Section } from '../../ui/parts.tsx';
import './start-screen.css';

const DRAFTS_EVERY_MS = 1000;
const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function useRecentProjects(): RecentProject[] {
  const [recent, setRecent] = useState<RecentProject[]>([]);
  useEffect(() => void host.recentProjects().then(setRecent), []);
  return recent;
}

function Drafts() {
  const [drafts, setDrafts] = useState<Draft[]>([]);
  useEffect(() => {
    // Another window may crash, or take up a draft, while this screen is shown.
    let listed: string | undefined;
    async function refresh(): Promise<void> {
      const present = (await recoverableKeys()).join();
      // A draft holds a whole plan, so they are read only when the list changes.
      if (present === listed) return;
      listed = present;
      setDrafts(await listDrafts());
    }
    const timer = setInterval(refresh, DRAFTS_EVERY_MS);
    void refresh();
    return () => clearInterval(timer);
  }, []);
  return drafts.map((draft) => (
    <Note key={draft.id} tone="warn">
      <div className="draft">
        <span>
          <b>{draft.name}</b> has unsaved work from {WHEN.format(draft.changedAt)}.
        </span>
        <Button onClick={() => void recoverDraft(draft)}>Recover</Button>
        <Button
          variant="default"
          onClick={() => void discardDraft(draft.id).then(listDrafts).then(setDrafts)}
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
          <h2>Keep a 3D reconstruction fresh with the fewest drones</h2>
          <p className="start-lead">
            Give a model, and say how old its photos may get. You get back checked loops, a timetable and
            mission files.
          </p>
        </div>
        <Drafts />
        <div className="start-choices">
          <button type="button" onClick={() => runCommand('open')}>
            <IconFolderOpen size={28} stroke={1.5} aria-hidden />
            <b>Open a model or project</b>
            <span className="help">
              OBJ, glTF, STL, PLY, CityJSON or IFC. Or drop{' '}
              {host.isDesktop ? 'it' : 'its folder, for textures and sidecars too,'} on this window.
            </span>
          </button>
          <button type="button" onClick={() => runCommand('openSample')}>
            <IconBuildingBank size={28} stroke={1.5} aria-hidden />
            <b>Try the sample</b>
            <span className="help">A domed mausoleum with four minarets, ready to plan.</span>
          </button>
        </div>
        <RecentProjects />
        <p className="help">Skyrounds works offline and sends nothing anywhere.</p>
      </div>
    </main>
  );
}
