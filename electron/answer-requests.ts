import type { Reply, RequestName } from '../renderer/host/desktop-bridge.ts';
import { describeFailure } from '../solver/failure.ts';
import { channelOf } from './channels.ts';
import type { Handlers } from './file-requests.ts';
import { isAppUrl } from './origin.ts';

type Listener = (
  event: { senderFrame: { url: string } | null },
  ...args: unknown[]
) => Promise<Reply<unknown>>;

/** Puts each handler on its channel. Only the app's own page is answered. */
export function answerRequests(
  ipc: { handle(channel: string, listener: Listener): void },
  handlers: Handlers,
): void {
  for (const name of Object.keys(handlers) as RequestName[]) {
    const handler = handlers[name] as (...args: unknown[]) => unknown;
    ipc.handle(channelOf(name), async ({ senderFrame }, ...args) => {
      if (!isAppUrl(senderFrame?.url)) throw new Error(`${name} was asked by a page that is not the app.`);
      try {
        return { value: await handler(...args) };
      } catch (error) {
        return { failure: describeFailure(error) };
      }
    });
  }
}
