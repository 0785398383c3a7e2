import { Button, TextInput } from '@mantine/core';
import { IconCloudDownload, IconMountain } from '@tabler/icons-react';
import { useState, type FormEvent } from 'react';
import { checkedAddress, ELEVATION_ADDRESS } from '../../../solver/map/tile-sources.ts';
import type { Placement } from '../../../solver/model/types.ts';
import type { TerrainSetting } from '../../../solver/settings/terrain.ts';
import { host } from '../../host/current-host.ts';
import { changeSettings, currentSettings, useEdits } from '../../state/edits.ts';
import { useGround } from '../../state/ground.ts';
import { usePreferences, useUnits } from '../../state/preferences.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { MarkSection, RemoveButton } from '../../ui/mark-list.tsx';
import { Note, Warnings } from '../../ui/parts.tsx';
import { formatMeasure } from '../../ui/quantity.ts';
import { launchSitesOf } from './launch-sites.ts';
import { useLoading, type Loaded } from './use-loading.tsx';

async function fromTiles(given: string, placement: Placement): Promise<Loaded> {
  const address = checkedAddress(given);
  usePreferences.setState({ elevationAddress: address === ELEVATION_ADDRESS ? undefined : address });
  const { elevationRound } = await import('../../engine/elevation.ts');
  const tiles = await host.openTiles(address);
  try {
    const sites = launchSitesOf(currentSettings());
    return { change: { terrain: await elevationRound(placement, sites, address, tiles.read) } };
  } finally {
    tiles.close();
  }
}

function LoadedTerrain({ terrain }: { terrain: TerrainSetting }) {
  const ground = useGround();
  const units = useUnits();
  const shiftM = ground?.terrain?.shiftM;
  return (
    <>
      <div className="field-with-action">
        <div>
          {terrain.name}
          <p className="help">
            Cells of {formatMeasure(terrain.cellM, 'm', units)}
            {shiftM
              ? `, ${shiftM < 0 ? 'lowered' : 'raised'} by ${formatMeasure(Math.abs(shiftM), 'm', units)} to meet the model`
              : ''}
          </p>
        </div>
        <RemoveButton what="the terrain" onClick={() => changeSettings({ terrain: undefined })} />
      </div>
      <Warnings warnings={ground?.terrain ? ground.warnings : []} />
    </>
  );
}

export function TerrainFields({ project, placement }: ProjectProps) {
  const terrain = useEdits(({ settings }) => settings.terrain);
  const lastAddress = usePreferences(({ elevationAddress }) => elevationAddress);
  const [isAsking, setAsking] = useState(false);
  const { isLoading, notes, load } = useLoading();
  const units = useUnits();
  const isPlaced = placement.georeference !== null;

  async function openFile(): Promise<void> {
    const file = await host.chooseDataFile(['tif', 'tiff', 'hgt']);
    if (!file) return;
    const sites = launchSitesOf(currentSettings());
    await load(async () => ({
      change: {
        terrain: await project.engine.call((engine) => engine.terrainFromFile(file, placement, sites)),
      },
    }));
  }
  function fetchTiles(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    const address = new FormData(event.currentTarget).get('address') as string;
    void load(() => fromTiles(address, placement).finally(() => setAsking(false)));
  }
  return (
    <MarkSection name="terrain">
      {terrain && <LoadedTerrain terrain={terrain} />}
      <div className="button-row">
        <Button
          variant="default"
          leftSection={<IconMountain size={15} />}
          disabled={!isPlaced || isLoading}
          onClick={() => void openFile()}
        >
          Open terrain…
        </Button>
        <Button
          variant="default"
          leftSection={<IconCloudDownload size={15} />}
          disabled={!isPlaced || isLoading}
          aria-expanded={isAsking}
          onClick={() => setAsking(!isAsking)}
        >
          From tiles
        </Button>
      </div>
      {!isPlaced && <p className="help">Place the model first.</p>}
      {isAsking && (
        <form className="stack" onSubmit={fetchTiles}>
          <Note tone="warn">
            Open elevation tiles have cells of about {formatMeasure(30, 'm', units)}, and may count roofs and
            trees as ground. Their server learns where the site is.
          </Note>
          <TextInput
            name="address"
            label="Address of Terrarium tiles"
            description="The usual ones are Mapzen's, from USGS, NASA and other public surveys."
            defaultValue={lastAddress ?? ELEVATION_ADDRESS}
            spellCheck={false}
          />
          <div className="button-row">
            <Button type="submit" loading={isLoading}>
              Fetch the heights
            </Button>
          </div>
        </form>
      )}
      {notes}
    </MarkSection>
  );
}
