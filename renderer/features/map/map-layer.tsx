// Drapes the map on the ground. Each drape is one picture of a rectangle, painted again when the camera has come to rest.
import { useThree } from '@react-three/fiber';
import { useEffect, useLayoutEffect, useMemo, useState } from 'react';
import { CanvasTexture, LinearFilter, SRGBColorSpace, type BufferGeometry } from 'three';
import { toEastNorth, type PlaneOrigin } from '../../../solver/georef/tangent-plane.ts';
import type { Tile } from '../../../solver/map/tiles.ts';
import { SHOWN } from '../../../solver/site/ground.ts';
import type { TileStore } from '../../engine/imagery/tile-store.ts';
import { useGround } from '../../state/ground.ts';
import { useIsMapShown, useMap, useMapOrigin } from '../../state/map.ts';
import { createWorkspaceStore } from '../../state/workspace.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { MapCredit } from '../../ui/map/map-credit.tsx';
import { MapNotice } from '../../ui/map/map-notice.tsx';
import { paintMap, tilesIn } from '../../ui/map/paint-map.ts';
import { groundSurface } from '../../ui/scene/ground-surface.ts';
import { camera, followCamera } from '../../ui/scene/viewport.ts';
import { visibleAreas, type VisibleArea } from './visible-ground.ts';

const REST_MS = 200;
/** A camera that follows a drone never rests. */
const LONGEST_WAIT_MS = 2000;
const REPAINT_MS = 120;

type View = VisibleArea & { origin: PlaneOrigin };

const useBlankMap = createWorkspaceStore({ isBlank: false });

function useViews(origin: PlaneOrigin, surface: BufferGeometry): View[] {
  const [views, setViews] = useState<View[]>([]);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let seen = '';
    let lookedAt = performance.now();
    function look(): void {
      lookedAt = performance.now();
      setViews(visibleAreas().map((area) => ({ ...area, origin })));
    }
    const stop = followCamera(({ width, height }) => {
      const now = [camera.matrixWorld.elements, width, height].join();
      if (now === seen) return;
      seen = now;
      const isOverdue = timer !== undefined && performance.now() - lookedAt > LONGEST_WAIT_MS;
      clearTimeout(timer);
      if (isOverdue) look();
      if (timer === undefined) lookedAt = performance.now();
      timer = setTimeout(() => {
        timer = undefined;
        look();
      }, REST_MS);
    });
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [origin, surface]);
  return views;
}

function drapeTexture({ widthPx, heightPx }: View): CanvasTexture<HTMLCanvasElement> {
  const canvas = Object.assign(document.createElement('canvas'), { width: widthPx, height: heightPx });
  return Object.assign(new CanvasTexture(canvas), {
    colorSpace: SRGBColorSpace,
    anisotropy: 4,
    generateMipmaps: false,
    minFilter: LinearFilter,
  });
}

/** Returns how many tiles were painted. */
function repaint(
  texture: CanvasTexture<HTMLCanvasElement>,
  store: TileStore,
  view: View,
  tiles: Tile[],
): number {
  const paper = texture.image.getContext('2d') as CanvasRenderingContext2D;
  paper.reset();
  // The ground beyond the picture repeats its outermost pixels, so those stay clear.
  paper.rect(1, 1, view.widthPx - 2, view.heightPx - 2);
  paper.clip();
  texture.needsUpdate = true;
  return paintMap(paper, store, view, tiles);
}

interface DrapeProps {
  store: TileStore;
  view: View;
  origin: PlaneOrigin;
  surface: BufferGeometry;
  isWidest: boolean;
}

function Drape({ store, view, origin, surface, isWidest }: DrapeProps) {
  const invalidate = useThree((state) => state.invalidate);
  const texture = useMemo(() => drapeTexture(view), [view]);
  useLayoutEffect(() => {
    const tiles = tilesIn(view, store.imagery);
    let timer: ReturnType<typeof setTimeout> | undefined;
    function paint(): void {
      timer = undefined;
      const painted = repaint(texture, store, view, tiles);
      if (isWidest) useBlankMap.setState({ isBlank: painted === 0 && store.isSettled(tiles) });
      invalidate();
    }
    paint();
    const stop = store.want(tiles, () => void (timer ??= setTimeout(paint, REPAINT_MS)));
    return () => {
      stop();
      clearTimeout(timer);
      texture.dispose();
      invalidate();
    };
  }, [store, view, texture, isWidest, invalidate]);

  // The picture stays where it is on Earth when the model is moved, until it is painted again.
  useLayoutEffect(() => {
    const [{ min, max }, shift] = [view.area, toEastNorth(origin, view.origin)];
    texture.repeat.set(1 / (max[0] - min[0]), 1 / (max[1] - min[1]));
    texture.offset.set(-(min[0] + shift[0]), -(min[1] + shift[1])).multiply(texture.repeat);
    invalidate();
  }, [texture, view, origin, invalidate]);

  return (
    <mesh geometry={surface} renderOrder={isWidest ? -3 : -2}>
      <meshBasicMaterial map={texture} transparent depthWrite={false} />
    </mesh>
  );
}

function Drapes({
  store,
  origin,
  project,
  placement: { bounds },
}: ProjectProps & Pick<DrapeProps, 'store' | 'origin'>) {
  const ground = useGround();
  // A model's own textures are a better picture of its ground than any map.
  const coversModel = project.mesh.uvs === undefined && (ground?.knowledge.includes(SHOWN) ?? false);
  const surface = useMemo(() => groundSurface(ground, bounds, coversModel), [ground, bounds, coversModel]);
  useEffect(() => () => surface.dispose(), [surface]);
  return useViews(origin, surface).map((view, index) => (
    <Drape key={index} store={store} view={view} origin={origin} surface={surface} isWidest={index === 0} />
  ));
}

export function MapLayer(props: ProjectProps) {
  const store = useMap(({ tiles }) => tiles);
  const origin = useMapOrigin();
  return useIsMapShown() && store && origin && <Drapes {...props} store={store} origin={origin} />;
}

export function SceneMapCredit() {
  return useIsMapShown() && <MapCredit />;
}

export function SceneMapNotice() {
  const isBlank = useBlankMap((state) => state.isBlank);
  return <MapNotice isBlank={useIsMapShown() && isBlank} />;
}
