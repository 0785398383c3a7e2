import type { RequestName } from '../renderer/host/desktop-bridge.ts';

export const NOTICE_CHANNEL = 'skyrounds:notice';

export const channelOf = (name: RequestName): string => `skyrounds:${name}`;
