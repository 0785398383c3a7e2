import { errorOf } from '../../solver/failure.ts';
import type { DesktopBridge, Grant, Reply } from './desktop-bridge.ts';
import { chooseDataFile } from './file-input.ts';
import type { Host, Picked } from './host.ts';
import { openTiles } from './online-tiles.ts';

async function valueOf<Value>(asked: Promise<Reply<Value>>): Promise<Value> {
  const reply = await asked;
  if ('failure' in reply) throw errorOf(reply.failure);
  return reply.value;
}

function pickedOf({ token, url, name }: Grant): Picked {
  return { kind: 'granted', url, token, name };
}

export function desktopHost(bridge: DesktopBridge): Host {
  return {
    isDesktop: true,
    chooseDataFile,
    openTiles,
    recentProjects: () => valueOf(bridge.recentProjects()),
    openRecent: async (id) => pickedOf(await valueOf(bridge.openRecent(id))),
    acceptDrop: async ({ files }) => pickedOf(await valueOf(bridge.grantDropped([...files]))),
    saveExports: (files, name) => valueOf(bridge.saveExports(files, name)),
    showState: (state) => void bridge.showState(state),

    async chooseFiles() {
      const grant = await valueOf(bridge.chooseFiles());
      return grant && pickedOf(grant);
    },

    async adoptProject(picked) {
      if (picked.kind === 'files') return { fileName: picked.files[0].path };
      await valueOf(bridge.adoptProject(picked.token));
      return { fileName: picked.name, token: picked.token };
    },

    async saveProject(bytes, name, over) {
      const grant = await valueOf(bridge.saveProject(bytes, name, over?.token));
      return grant && { fileName: grant.name, token: grant.token };
    },

    async listen({ onCommand, onFiles, onCloseRequest }) {
      async function takeFiles(): Promise<void> {
        const grant = await valueOf(bridge.takeWaitingFiles());
        if (grant) onFiles(pickedOf(grant));
      }
      bridge.onNotice(async (notice) => {
        if (notice.kind === 'command') onCommand(notice.id, notice.isFromShortcut);
        else if (notice.kind === 'files-waiting') await takeFiles();
        else if (await onCloseRequest()) await bridge.closeWindow();
      });
      await takeFiles();
    },
  };
}
