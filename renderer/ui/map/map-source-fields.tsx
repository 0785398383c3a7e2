import { Button, Checkbox, NativeSelect, TextInput } from '@mantine/core';
import { IconPhoto } from '@tabler/icons-react';
import { useState, type FormEvent } from 'react';
import { describeFailure } from '../../../solver/failure.ts';
import { checkedAddress, MAP_PRESETS, serverOf, type TileSource } from '../../../solver/map/tile-sources.ts';
import { MAP_FILE_EXTENSIONS } from '../../engine/imagery/imagery.ts';
import { host } from '../../host/current-host.ts';
import { showMap, useMap, type MapSource } from '../../state/map.ts';
import { usePreferences } from '../../state/preferences.ts';

const PRESETS: Partial<Record<string, TileSource>> = MAP_PRESETS;
/** A server that stops short of this answers that it has no such tile, and a coarser one is shown. */
const OWN_SERVER_ZOOM = 21;

function choiceOf(source: MapSource | undefined): string {
  if (!source) return 'off';
  if (source instanceof File) return 'file';
  return Object.keys(PRESETS).find((key) => PRESETS[key] === source) ?? 'server';
}

function serverAt(given: string, attribution: string, mayPrint: boolean): TileSource {
  const address = checkedAddress(given);
  const name = serverOf(address);
  // OpenStreetMap's terms hold however its address was come by.
  if (/(^|\.)openstreetmap\.org$/.test(name)) return { ...MAP_PRESETS.osm, address };
  return { name, address, attribution: attribution.trim() || name, mayPrint, maxZoom: OWN_SERVER_ZOOM };
}

function TileServerForm() {
  const last = usePreferences(({ tileServer }) => tileServer);
  const [error, setError] = useState<string>();
  function turnOn(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    try {
      const tileServer = serverAt(
        form.get('address') as string,
        form.get('credit') as string,
        form.has('mayPrint'),
      );
      usePreferences.setState({ tileServer });
      setError(undefined);
      void showMap(tileServer);
    } catch (refusal) {
      const { message, remedy } = describeFailure(refusal);
      setError(`${message} ${remedy}`);
    }
  }
  return (
    <form className="stack" onSubmit={turnOn}>
      <TextInput
        name="address"
        label="Tile address"
        placeholder="https://…/{z}/{x}/{y}.png"
        defaultValue={last?.address}
        error={error}
        spellCheck={false}
      />
      <TextInput name="credit" label="Attribution" defaultValue={last?.attribution} maxLength={200} />
      <Checkbox
        name="mayPrint"
        label="Its terms allow a copy in the briefing"
        defaultChecked={last?.mayPrint}
      />
      <div className="button-row">
        <Button type="submit" variant="default">
          Turn it on
        </Button>
      </div>
    </form>
  );
}

export function MapSourceFields() {
  const source = useMap((map) => map.source);
  const [isTypingServer, setTypingServer] = useState(false);
  const choice = isTypingServer && !source ? 'server' : choiceOf(source);
  const choices = [
    { value: 'off', label: 'None' },
    ...(source instanceof File ? [{ value: 'file', label: source.name }] : []),
    ...Object.entries(MAP_PRESETS).map(([value, { name }]) => ({ value, label: name })),
    { value: 'server', label: 'Another tile server' },
  ];
  async function openFile(): Promise<void> {
    const file = await host.chooseDataFile(MAP_FILE_EXTENSIONS);
    if (file) await showMap(file);
  }
  return (
    <>
      <NativeSelect
        label="Map"
        description={
          source instanceof File ? undefined : 'An online map tells its server which place you look at.'
        }
        data={choices}
        value={choice}
        onChange={({ currentTarget: { value } }) => {
          setTypingServer(value === 'server');
          void showMap(PRESETS[value]);
        }}
      />
      {choice === 'server' ? (
        <TileServerForm />
      ) : (
        <div className="button-row">
          <Button
            variant="default"
            leftSection={<IconPhoto size={15} />}
            title="GeoTIFF, PMTiles or MBTiles"
            onClick={() => void openFile()}
          >
            Open an orthophoto…
          </Button>
        </div>
      )}
    </>
  );
}
