// The operator's own presets: choosing one, saving the current aircraft as one, and their files for the command line.
import { ActionIcon, Button, FileButton } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import { fileStem } from '../../../solver/export/wording.ts';
import {
  aircraftSettingsOf,
  ownAircraftText,
  parseOwnAircraft,
} from '../../../solver/settings/own-aircraft.ts';
import { parseJsonKeepingNames } from '../../../solver/text/json.ts';
import { host } from '../../host/current-host.ts';
import { currentSettings, isSame, useSettings } from '../../state/edits.ts';
import {
  chooseOwnAircraft,
  removeOwnAircraft,
  saveOwnAircraft,
  useOwnAircraft,
  type OwnAircraft,
} from '../../state/own-aircraft.ts';
import { showFileFailure } from '../../state/save-project.ts';
import { TypedInput } from '../../ui/fields/typed-input.tsx';
import { RemoveButton } from '../../ui/mark-list.tsx';

/** A larger file is no preset, and is not read whole. */
const MOST_PRESET_BYTES = 100_000;

async function loadFile(file: File | null): Promise<void> {
  if (!file) return;
  try {
    const bytes = new Uint8Array(await file.slice(0, MOST_PRESET_BYTES).arrayBuffer());
    const settings = parseOwnAircraft(parseJsonKeepingNames(bytes, file.name), file.name);
    const name = file.name.replace(/\.json$/i, '');
    saveOwnAircraft(name, settings);
    chooseOwnAircraft({ name, settings });
  } catch (error) {
    showFileFailure('The preset was not loaded', error);
  }
}

async function saveFile({ name, settings }: OwnAircraft): Promise<void> {
  const stem = fileStem(name);
  await host
    .saveExports([{ path: `${stem}.json`, content: ownAircraftText(settings) }], stem)
    .catch((error: unknown) => showFileFailure('The preset was not saved', error));
}

export function OwnAircraftFold() {
  const { presets } = useOwnAircraft();
  const current = aircraftSettingsOf(useSettings());
  return (
    <details className="fold" open={presets.length > 0}>
      <summary>My aircraft</summary>
      <div className="stack">
        {presets.length > 0 && (
          <ul className="rows">
            {presets.map((preset) => (
              <li key={preset.name}>
                <button
                  type="button"
                  aria-pressed={isSame(preset.settings, current)}
                  onClick={() => chooseOwnAircraft(preset)}
                >
                  <span className="row-name">{preset.name}</span>
                </button>
                <ActionIcon
                  size="sm"
                  aria-label={`Save ${preset.name} as a file`}
                  title="Save as a file"
                  onClick={() => void saveFile(preset)}
                >
                  <IconDownload size={14} />
                </ActionIcon>
                <RemoveButton what={preset.name} onClick={() => removeOwnAircraft(preset.name)} />
              </li>
            ))}
          </ul>
        )}
        <TypedInput
          label="Save this aircraft as"
          description="Its camera, speeds and battery, for any project."
          placeholder="a name"
          text=""
          accept={(name) => (name ? void saveOwnAircraft(name, currentSettings()) : undefined)}
        />
        <FileButton accept=".json" onChange={(file) => void loadFile(file)}>
          {(props) => (
            <Button {...props} variant="default">
              Load a preset…
            </Button>
          )}
        </FileButton>
      </div>
    </details>
  );
}
