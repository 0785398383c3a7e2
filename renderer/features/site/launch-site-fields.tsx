import { IconFlag } from '@tabler/icons-react';
import { changeSettings, useSettings } from '../../state/edits.ts';
import { PointFields } from '../../ui/fields/point-fields.tsx';
import { COORDINATE, QuantityInput } from '../../ui/fields/quantity-input.tsx';
import { RemoveButton, SettingError, ToolButton } from '../../ui/mark-list.tsx';
import { Section } from '../../ui/parts.tsx';
import { launchSitesOf, movedTo, withLaunchSites, type LaunchSite } from './launch-sites.ts';
import { launchTool } from './site-tools.ts';
import './launch-sites.css';

function SiteFields({ sites, index }: { sites: LaunchSite[]; index: number }) {
  const site = sites[index];
  const [x, y] = site;
  const { terrain } = useSettings();
  const set = (changed: LaunchSite): void => changeSettings(withLaunchSites(sites.with(index, changed)));
  return (
    <div className="launch-site" role="group" aria-label={`Launch site ${index + 1}`}>
      <div className="launch-site-title">
        <b>Site {index + 1}</b>
        <RemoveButton
          what={`launch site ${index + 1}`}
          onClick={() => changeSettings(withLaunchSites(sites.toSpliced(index, 1)))}
        />
      </div>
      <div className="launch-site-fields">
        <PointFields point={[x, y]} onChange={(place) => set(movedTo(site, place))} />
        <QuantityInput
          label="Ground"
          placeholder={terrain ? "terrain's" : "model's"}
          range={COORDINATE}
          value={site.at(2)}
          decimals={1}
          onChange={(z) => set([x, y, z])}
          onClear={() => set([x, y])}
        />
      </div>
    </div>
  );
}

export function LaunchSiteFields() {
  const sites = launchSitesOf(useSettings());
  const help =
    sites.length === 0
      ? "Where the pads are laid out. With none, they are put on clear ground beside each drone's part."
      : 'Each drone takes the site that suits its part. Give the height of the ground if the model does not show it.';
  return (
    <Section title="Launch sites" help={help}>
      {sites.map((_, index) => (
        <SiteFields key={index} sites={sites} index={index} />
      ))}
      <div className="button-row">
        <ToolButton tool={launchTool} icon={IconFlag}>
          Add a launch site
        </ToolButton>
      </div>
      <SettingError name="launch" />
      <SettingError name="launchSites" />
    </Section>
  );
}
