// The map that is on. It is off whenever the app starts, and no project can turn it on.
import { create } from 'zustand';
import { describeFailure, type Failure } from '../../solver/failure.ts';
import type { LatLon, PlaneOrigin } from '../../solver/georef/tangent-plane.ts';
import type { TileSource } from '../../solver/map/tile-sources.ts';
import { Channel } from '../engine/channel.ts';
import type { Imagery, TilePicture } from '../engine/imagery/imagery.ts';
import type { ImageryApi } from '../engine/imagery/imagery.worker.ts';
import { TileStore } from '../engine/imagery/tile-store.ts';
import { host } from '../host/current-host.ts';
import { usePlanning } from './planning.ts';
import { createWorkspaceStore, useLayer, type Layer } from './workspace.ts';

export const MAP_LAYER: Layer = { label: 'Map' };

export type MapSource = TileSource | File;

interface MapState {
  source?: MapSource;
  tiles?: TileStore;
  /** Why the source gives no more tiles. */
  failure?: Failure;
}

export const useMap = create<MapState>(() => ({}));

/** The place that the operator went to, which the map shows round a model that has none yet. */
export const useMapVisit = createWorkspaceStore<{ place?: LatLon }>({});

/** Where the local frame's origin lies on the map. */
export function mapOrigin(): PlaneOrigin | undefined {
  return usePlanning.getState().placement?.georeference ?? useMapVisit.getState().place;
}

export function useMapOrigin(): PlaneOrigin | undefined {
  const visited = useMapVisit(({ place }) => place);
  return usePlanning(({ placement }) => placement?.georeference) ?? visited;
}

export function useIsMapShown(): boolean {
  const isOn = useMap(({ tiles }) => tiles !== undefined);
  const isPlaced = useMapOrigin() !== undefined;
  return useLayer(MAP_LAYER) && isOn && isPlaced;
}

async function openOnline(source: TileSource, closed: AbortSignal): Promise<Imagery> {
  const { read, close } = await host.openTiles(source.address);
  if (closed.aborted) close();
  closed.addEventListener('abort', close);
  return { ...source, minZoom: 0, read };
}

async function openFile(file: File, closed: AbortSignal): Promise<Imagery> {
  const worker = new Worker(new URL('../engine/imagery/imagery.worker.ts', import.meta.url), {
    type: 'module',
    name: 'imagery',
  });
  // A call to a worker that has died fails, which stops the map with a notice.
  const channel = new Channel<ImageryApi>(worker, () => undefined);
  closed.addEventListener('abort', () => channel.close());
  const facts = await channel.call((api) => api.open(file));
  return { ...facts, read: (tile) => channel.call<TilePicture | undefined>((api) => api.read(tile)) };
}

let closing = new AbortController();

/** With no source, turns the map off. */
export async function showMap(source: MapSource | undefined): Promise<void> {
  useMap.getState().tiles?.stop();
  closing.abort();
  closing = new AbortController();
  const { signal } = closing;
  useMap.setState({ source }, true);
  if (!source) return;
  function fail(error: unknown): void {
    if (!signal.aborted) useMap.setState({ failure: describeFailure(error) });
  }
  try {
    const imagery = await (source instanceof File ? openFile(source, signal) : openOnline(source, signal));
    if (!signal.aborted) useMap.setState({ tiles: new TileStore(imagery, fail) });
  } catch (error) {
    fail(error);
  }
}

/** The middle of a map that covers only a part of the Earth. */
export function middleOfMap(tiles: TileStore | undefined): LatLon | undefined {
  const box = tiles?.imagery.box;
  if (!box || box.north - box.south > 1) return undefined;
  return { latitude: (box.south + box.north) / 2, longitude: (box.west + box.east) / 2 };
}
