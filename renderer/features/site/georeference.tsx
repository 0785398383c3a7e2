import { SegmentedControl } from '@mantine/core';
import { IconMapPinPlus, IconMapSearch } from '@tabler/icons-react';
import { useState } from 'react';
import type { Georeference } from '../../../solver/georef/georeference.ts';
import { formatPlace, parsePlace, type Place } from '../../../solver/settings/place-text.ts';
import { FIELDS, type Settings } from '../../../solver/settings/settings.ts';
import { changeSettings, useSettings } from '../../state/edits.ts';
import { useIsMapShown } from '../../state/map.ts';
import { useUnits } from '../../state/preferences.ts';
import { SettingField, useSettingError } from '../../ui/fields/setting-field.tsx';
import { TypedInput, type FieldLook } from '../../ui/fields/typed-input.tsx';
import { RemoveButton, SettingError, ToolButton } from '../../ui/mark-list.tsx';
import { Note, Section } from '../../ui/parts.tsx';
import { formatMeasure } from '../../ui/quantity.ts';
import {
  controlPlaceTool,
  controlPointTool,
  placeNewControlPoint,
  useNewControlPoint,
} from './site-tools.ts';

type Method = 'origin' | 'controlPoints' | 'crs';

const METHODS: { value: Method; label: string }[] = [
  { value: 'origin', label: 'Origin' },
  { value: 'controlPoints', label: 'Control points' },
  { value: 'crs', label: 'EPSG' },
];

function methodsUsed({ origin, heading, controlPoints = [], crs }: Settings): Method[] {
  const isUsed = {
    origin: origin !== undefined || heading !== undefined,
    controlPoints: controlPoints.length > 0,
    crs: crs !== undefined,
  };
  return METHODS.map(({ value }) => value).filter((method) => isUsed[method]);
}

interface PlaceInputProps extends FieldLook {
  place: Place | undefined;
  error?: string;
  onChange(place: Place): void;
  onClear(): void;
}

function PlaceInput({ place, onChange, onClear, ...look }: PlaceInputProps) {
  function accept(text: string): string | undefined {
    if (text === '') return void onClear();
    const parsed = parsePlace(text);
    return typeof parsed === 'string' ? parsed : void onChange(parsed);
  }
  return (
    <TypedInput
      {...look}
      text={place ? formatPlace(place) : ''}
      placeholder="latitude, longitude"
      accept={accept}
    />
  );
}

function OriginFields() {
  const { origin } = useSettings();
  return (
    <>
      <PlaceInput
        label={FIELDS.origin.label}
        description={FIELDS.origin.help}
        place={origin}
        error={useSettingError('origin')}
        onChange={(place) => changeSettings({ origin: place })}
        onClear={() => changeSettings({ origin: undefined })}
      />
      <SettingField name="heading" />
    </>
  );
}

function ControlPointFields({ residuals = [] }: { residuals?: number[] }) {
  const { controlPoints = [] } = useSettings();
  const newPoint = useNewControlPoint(({ point }) => point);
  const units = useUnits();
  const hasMap = useIsMapShown();
  const dropNewPoint = (): void => useNewControlPoint.setState({ point: undefined });
  const remove = (index: number): void =>
    changeSettings({ controlPoints: controlPoints.toSpliced(index, 1) });
  const isFitted = residuals.length === controlPoints.length;
  return (
    <>
      <p className="help">{FIELDS.controlPoints.help}</p>
      {controlPoints.map(({ model, ...place }, index) => (
        <div key={index} className="field-with-action">
          <PlaceInput
            label={`Point ${index + 1}`}
            description={isFitted ? `Residual ${formatMeasure(residuals[index], 'm', units)}` : undefined}
            place={place}
            onChange={({ latitude, longitude }) =>
              changeSettings({ controlPoints: controlPoints.with(index, { model, latitude, longitude }) })
            }
            onClear={() => remove(index)}
          />
          <RemoveButton what={`point ${index + 1}`} onClick={() => remove(index)} />
        </div>
      ))}
      {newPoint && (
        <div key={newPoint.join()} className="field-with-action">
          <PlaceInput
            label={`Point ${controlPoints.length + 1}`}
            autoFocus
            place={undefined}
            onChange={placeNewControlPoint}
            onClear={dropNewPoint}
          />
          <RemoveButton what="the new point" onClick={dropNewPoint} />
        </div>
      )}
      <SettingError name="controlPoints" />
      <div className="button-row">
        {newPoint && hasMap && (
          <ToolButton tool={controlPlaceTool} icon={IconMapSearch}>
            Find it on the map
          </ToolButton>
        )}
        <ToolButton tool={controlPointTool} icon={IconMapPinPlus}>
          Add a control point
        </ToolButton>
      </div>
    </>
  );
}

export function GeoreferenceFields({ georeference }: { georeference: Georeference | null }) {
  const used = methodsUsed(useSettings());
  const [chosen, setChosen] = useState<Method>(used[0] ?? 'origin');
  // Fields that hold a value stay in view whichever way is chosen, so that no hidden value places the model.
  const shows = (method: Method): boolean => method === chosen || used.includes(method);
  return (
    <Section title="Place on Earth">
      {georeference ? (
        <Note tone="good">
          At {formatPlace({ ...georeference, altitude: undefined }, 6)}, from {georeference.source}.
        </Note>
      ) : (
        <Note tone="plain">Not placed yet. You can plan without it, but mission files need it.</Note>
      )}
      <SegmentedControl
        aria-label="Place it by"
        data={METHODS}
        value={chosen}
        onChange={(method) => setChosen(method as Method)}
      />
      {shows('origin') && <OriginFields />}
      {shows('controlPoints') && <ControlPointFields residuals={georeference?.residuals} />}
      {shows('crs') && <SettingField name="crs" />}
    </Section>
  );
}
