// The settings keep the first launch site in `launch` and the others in `launchSites`. The app shows one list.
import type { Vec2, Vec3 } from '../../../solver/geometry/vector.ts';
import type { Settings } from '../../../solver/settings/settings.ts';

/** With the height of the ground there, if the operator gave it. */
export type LaunchSite = Vec2 | Vec3;

export function launchSitesOf({ launch, launchSites = [] }: Settings): LaunchSite[] {
  return launch ? [launch, ...launchSites] : launchSites;
}

export function withLaunchSites([launch, ...others]: LaunchSite[]): Settings {
  return { launch, launchSites: others.length > 0 ? others : undefined };
}

/** The site at another place, with its height as it was. */
export function movedTo(site: LaunchSite, [x, y]: Vec2 | Vec3): LaunchSite {
  return site.length === 3 ? [x, y, site[2]] : [x, y];
}
