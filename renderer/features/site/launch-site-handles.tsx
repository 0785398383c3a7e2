import { IconFlag, IconX } from '@tabler/icons-react';
import { changeSettings } from '../../state/edits.ts';
import { groundUnder, useGround } from '../../state/ground.ts';
import { useLiveSettings } from '../../state/volumes.ts';
import { useHasTool, useWorkspace } from '../../state/workspace.ts';
import { Anchor } from '../../ui/scene/anchor.tsx';
import { dragging, Handle } from '../../ui/scene/handle.tsx';
import { launchSitesOf, movedTo, withLaunchSites, type LaunchSite } from './launch-sites.ts';
import './launch-sites.css';

function SiteHandle({ sites, index }: { sites: LaunchSite[]; index: number }) {
  const hasTool = useHasTool();
  const isOnSite = useWorkspace(({ step }) => step === 'site');
  const site = sites[index];
  const ground = useGround();
  const at = site.length === 3 ? site : groundUnder(ground, site);
  const remove = (): void => changeSettings(withLaunchSites(sites.toSpliced(index, 1)));
  return (
    <>
      {!hasTool && (
        <Handle
          label={`Drag launch site ${index + 1}`}
          at={at}
          moves={site.length === 3 ? 'level' : 'ground'}
          onMove={dragging((to) => withLaunchSites(sites.with(index, movedTo(site, to))))}
          onRemove={remove}
        >
          <IconFlag />
        </Handle>
      )}
      <Anchor at={at}>
        {hasTool && <IconFlag size={16} color="var(--brand)" />}
        {isOnSite && (
          <span className="scene-label launch-site-label">
            Site {index + 1}
            {!hasTool && (
              <button
                type="button"
                aria-label={`Remove launch site ${index + 1}`}
                title="Remove"
                onClick={remove}
              >
                <IconX size={12} />
              </button>
            )}
          </span>
        )}
      </Anchor>
    </>
  );
}

export function LaunchSiteHandles() {
  const sites = launchSitesOf(useLiveSettings());
  return sites.map((_, index) => <SiteHandle key={index} sites={sites} index={index} />);
}
