import type { DesktopBridge } from '../../electron/bridge.ts';
import { browserHost } from './browser-host.ts';
import { desktopHost } from './desktop-host.ts';
import type { Host } from './host.ts';

const { skyroundsDesktop } = window as { skyroundsDesktop?: DesktopBridge };

export const host: Host = skyroundsDesktop ? desktopHost(skyroundsDesktop) : browserHost();
