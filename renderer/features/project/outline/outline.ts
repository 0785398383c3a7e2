// An outline that is being drawn. It becomes a GeoJSON footprint, so it opens as any other model does.
import { create } from 'zustand';
import type { LatLon } from '../../../../solver/georef/tangent-plane.ts';
import { NEW_PROJECT_SETTINGS, openFiles } from '../../../state/open-project.ts';
import { useProject } from '../../../state/project.ts';

interface Drawing {
  isOpen: boolean;
  /** The middle of the sheet. */
  centre?: LatLon;
  metresPerPx: number;
  corners: LatLon[];
  heightM?: number;
}

const BLANK: Drawing = { isOpen: false, metresPerPx: 0.2, corners: [] };

export const useDrawing = create<Drawing>(() => BLANK);

export const startDrawing = (): void => useDrawing.setState({ isOpen: true });

export async function openOutline(): Promise<void> {
  const { corners, heightM } = useDrawing.getState();
  const ring = [...corners, corners[0]].map(({ longitude, latitude }) => [longitude, latitude]);
  const footprint = {
    type: 'Feature',
    properties: { name: 'Outline' },
    geometry: { type: 'Polygon', coordinates: [ring] },
  };
  const files = [{ path: 'outline.geojson', data: new Blob([JSON.stringify(footprint)]) }];
  const before = useProject.getState().project?.id;
  useDrawing.setState({ isOpen: false });
  const settings = { ...NEW_PROJECT_SETTINGS, height: heightM, once: true };
  await openFiles({ kind: 'files', files }, { name: 'Outline', work: { settings }, isDrawn: true });
  // A drawing that did not open is kept.
  if (useProject.getState().project?.id !== before) useDrawing.setState({ corners: [], heightM: undefined });
}
