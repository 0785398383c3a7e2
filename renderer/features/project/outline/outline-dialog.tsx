import { Button, Modal } from '@mantine/core';
import { useEffect } from 'react';
import { middleOfMap, useMap } from '../../../state/map.ts';
import { afterTyping } from '../../../ui/command.ts';
import { QuantityInput, type QuantityRange } from '../../../ui/fields/quantity-input.tsx';
import { GoToField } from '../../../ui/map/go-to-field.tsx';
import { MapNotice } from '../../../ui/map/map-notice.tsx';
import { MapSourceFields } from '../../../ui/map/map-source-fields.tsx';
import { Note, Section } from '../../../ui/parts.tsx';
import { formatCount } from '../../../ui/quantity.ts';
import { OutlineSheet } from './outline-sheet.tsx';
import { openOutline, useDrawing } from './outline.ts';
import './outline.css';

const HEIGHT: QuantityRange = { unit: 'm', min: 0.5, max: 1000 };
const LEAST_CORNERS = 3;

/** The height has no default, since a guess that is too low would put the drone into the roof. */
function finish(): void {
  const field = document.querySelector<HTMLElement>('.outline-height input');
  if (useDrawing.getState().heightM === undefined || field?.hasAttribute('data-refused')) field?.focus();
  else void openOutline();
}

function OutlinePanel() {
  const { corners, heightM } = useDrawing();
  const tiles = useMap((map) => map.tiles);
  useEffect(() => {
    const centre = middleOfMap(tiles);
    if (centre && useDrawing.getState().corners.length === 0) useDrawing.setState({ centre });
  }, [tiles]);
  return (
    <div className="stack outline-panel">
      <GoToField autoFocus go={(centre) => void useDrawing.setState({ centre })} />
      <MapSourceFields />
      <Section
        title="Corners"
        help="Click round the building, eaves included. Drag a corner to move it, and the map to look about."
      >
        <div className="button-row">
          <Button
            variant="default"
            disabled={corners.length === 0}
            onClick={() => useDrawing.setState({ corners: corners.slice(0, -1) })}
          >
            Remove the last
          </Button>
          <span className="help">{formatCount(corners.length, 'corner')}</span>
        </div>
      </Section>
      <div className="outline-height">
        <QuantityInput
          label="Height"
          description="From the ground to the highest point, chimneys and masts included."
          placeholder="needed"
          range={HEIGHT}
          value={heightM}
          onChange={(given) => useDrawing.setState({ heightM: given })}
        />
      </div>
      <Note tone="warn">
        Only this block is avoided. Under Site, mark trees, wires and neighbours as keep-outs.
      </Note>
      <Button
        className="outline-finish"
        disabled={corners.length < LEAST_CORNERS}
        onClick={afterTyping(finish)}
      >
        Use this outline
      </Button>
    </div>
  );
}

export function OutlineDialog() {
  const isOpen = useDrawing((drawing) => drawing.isOpen);
  const centre = useDrawing((drawing) => drawing.centre);
  return (
    <Modal
      opened={isOpen}
      onClose={() => useDrawing.setState({ isOpen: false })}
      title="Draw the building"
      fullScreen
      classNames={{ content: 'outline-dialog', body: 'outline-body' }}
    >
      <OutlinePanel />
      {centre ? (
        <OutlineSheet centre={centre} />
      ) : (
        <div className="outline-sheet">
          <div className="outline-notices">
            <MapNotice isBlank={false} />
          </div>
          <p className="help">Go to the building, and choose a map.</p>
        </div>
      )}
    </Modal>
  );
}
