import { Button } from '@mantine/core';
import { useEffect } from 'react';
import { distance } from '../../../solver/geometry/vector.ts';
import { earthCentred, toEastNorth, type LatLon } from '../../../solver/georef/tangent-plane.ts';
import { useEdits } from '../../state/edits.ts';
import { middleOfMap, useMap, useMapOrigin, useMapVisit } from '../../state/map.ts';
import { useUnits } from '../../state/preferences.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { GoToField } from '../../ui/map/go-to-field.tsx';
import { MapSourceFields } from '../../ui/map/map-source-fields.tsx';
import { Note } from '../../ui/parts.tsx';
import { formatMeasure } from '../../ui/quantity.ts';
import { controls, panBy } from '../../ui/scene/viewport.ts';
import { moveModel, useCanMoveModel } from './move-model.tsx';

/** The scene is flat, so it cannot go far from the model. */
const FURTHEST_VISIT_M = 5000;

function MovingHint({ isPlaced }: { isPlaced: boolean }) {
  const hasMarks = useEdits(({ settings: { launch, keepOuts, geofence } }) =>
    Boolean(launch ?? geofence ?? keepOuts?.length),
  );
  return (
    <Note tone={hasMarks ? 'warn' : 'plain'}>
      Drag and turn the model by its handles, until the feet of its walls meet the map's.
      {hasMarks && ' Launch sites, keep-outs and the fence move with it, so check them afterwards.'}
      {!isPlaced && (
        <Button size="compact-xs" variant="default" onClick={() => void moveModel([0, 0], 0)}>
          Place it here
        </Button>
      )}
    </Note>
  );
}

export function MapFields({ placement: { georeference } }: Pick<ProjectProps, 'placement'>) {
  const tiles = useMap((map) => map.tiles);
  const hasOrigin = useMapOrigin() !== undefined;
  const canMove = useCanMoveModel();
  const units = useUnits();
  useEffect(() => {
    if (!hasOrigin) useMapVisit.setState({ place: middleOfMap(tiles) });
  }, [tiles, hasOrigin]);

  function go(place: LatLon): string | undefined {
    if (!georeference) return void useMapVisit.setState({ place });
    const awayM = distance(earthCentred(georeference, 0), earthCentred(place, 0));
    if (awayM > FURTHEST_VISIT_M)
      return `That is ${formatMeasure(awayM, 'm', units)} from the model. To move the model there, give it as the origin.`;
    const [east, north] = toEastNorth(georeference, place);
    return void panBy([east - controls.target.x, north - controls.target.y]);
  }
  return (
    <div className="section">
      <MapSourceFields />
      {tiles && <GoToField go={go} />}
      {tiles && !hasOrigin && (
        <Note tone="plain">Go to the building, and the map will show under the model.</Note>
      )}
      {canMove && <MovingHint isPlaced={georeference !== null} />}
    </div>
  );
}
