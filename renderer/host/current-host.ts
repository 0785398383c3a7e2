import { browserHost } from './browser-host.ts';
import type { DesktopBridge } from './desktop-bridge.ts';
import { desktopHost } from './desktop-host.ts';
import type { Host } from './host.ts';

const { skyroundsDesktop } = globalThis as { skyroundsDesktop?: DesktopBridge };

export const host: Host = skyroundsDesktop ? desktopHost(skyroundsDesktop) : browserHost();
