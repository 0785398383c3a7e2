import type { Session } from 'electron';
import { expect, it, vi } from 'vitest';
import { restrictSession } from '../../electron/restrict-session.ts';

type Handler = (...args: unknown[]) => unknown;

it('denies a permission both when it is checked and when it is asked for', () => {
  const session = {
    setPermissionCheckHandler: vi.fn<(handler: Handler) => void>(),
    setPermissionRequestHandler: vi.fn<(handler: Handler) => void>(),
    webRequest: { onBeforeRequest: () => undefined },
  };
  restrictSession(session as unknown as Session);

  const [[check]] = session.setPermissionCheckHandler.mock.calls;
  expect(check(null, 'geolocation')).toBe(false);
  const [[request]] = session.setPermissionRequestHandler.mock.calls;
  const answer = vi.fn<(isGranted: boolean) => void>();
  request(null, 'media', answer);
  expect(answer.mock.calls).toEqual([[false]]);
});
