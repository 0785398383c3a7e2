import type { Session } from 'electron';

const NETWORK = { urls: ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*'] };

/** The page needs no permission and no network, so it gets neither. Map tiles reach it through the shell. */
export function restrictSession(session: Session): void {
  // A web API first checks whether it has a permission, and only then asks. Each step has its own handler.
  session.setPermissionCheckHandler(() => false);
  session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.webRequest.onBeforeRequest(NETWORK, (_details, answer) => answer({ cancel: true }));
}
