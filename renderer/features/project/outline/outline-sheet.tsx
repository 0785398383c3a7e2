// The map from above, on which the corners of an outline are clicked and dragged.
import { useElementSize } from '@mantine/hooks';
import { useEffect, useRef, useState, type KeyboardEvent, type PointerEvent } from 'react';
import { clamp, horizontalDistance, type Vec2 } from '../../../../solver/geometry/vector.ts';
import { toEastNorth, toLatLon, type LatLon } from '../../../../solver/georef/tangent-plane.ts';
import { useMap } from '../../../state/map.ts';
import { useUnits } from '../../../state/preferences.ts';
import { MapCredit } from '../../../ui/map/map-credit.tsx';
import { MapNotice } from '../../../ui/map/map-notice.tsx';
import { paintMap, tilesIn, type MapView } from '../../../ui/map/paint-map.ts';
import { formatMeasure } from '../../../ui/quantity.ts';
import { useDrawing } from './outline.ts';

const CLICK_SLOP_PX = 5;
const GRAB_PX = 10;
const KEY_PAN_PX = 20;
const METRES_PER_PX = { least: 0.02, most: 20 };
/** Tiles are asked for once the view has rested this long, and not for every place that it passes. */
const REST_MS = 150;
const ARROWS: Partial<Record<string, Vec2>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Between places and pixels, which count right and down from the middle of the sheet. */
function placeAt([right, down]: Vec2): LatLon {
  const { centre, metresPerPx } = useDrawing.getState();
  return toLatLon(centre as LatLon, [right * metresPerPx, -down * metresPerPx]);
}

function pixelOf(place: LatLon): Vec2 {
  const { centre, metresPerPx } = useDrawing.getState();
  const [east, north] = toEastNorth(centre as LatLon, place);
  return [east / metresPerPx, -north / metresPerPx];
}

function pointerAt({
  currentTarget,
  clientX,
  clientY,
}: {
  currentTarget: Element;
  clientX: number;
  clientY: number;
}): Vec2 {
  const { left, top, width, height } = currentTarget.getBoundingClientRect();
  return [clientX - left - width / 2, clientY - top - height / 2];
}

function zoomAbout([right, down]: Vec2, factor: number): void {
  const before = useDrawing.getState().metresPerPx;
  const metresPerPx = clamp(before * factor, METRES_PER_PX.least, METRES_PER_PX.most);
  const share = 1 - metresPerPx / before;
  useDrawing.setState({ centre: placeAt([right * share, down * share]), metresPerPx });
}

const addCorner = (at: Vec2): void =>
  useDrawing.setState(({ corners }) => ({ corners: [...corners, placeAt(at)] }));

function pressKey(event: KeyboardEvent): void {
  const arrow = ARROWS[event.key];
  const stepPx = event.shiftKey ? 1 : KEY_PAN_PX;
  if (arrow) useDrawing.setState({ centre: placeAt([arrow[0] * stepPx, arrow[1] * stepPx]) });
  else if (['+', '=', '-'].includes(event.key)) zoomAbout([0, 0], event.key === '-' ? 1.5 : 1 / 1.5);
  else if (event.key === 'Enter') addCorner([0, 0]);
  else if (event.key === 'Backspace')
    useDrawing.setState(({ corners }) => ({ corners: corners.slice(0, -1) }));
  else return;
  event.preventDefault();
}

function MapCanvas({ centre, width, height }: { centre: LatLon; width: number; height: number }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const store = useMap(({ tiles }) => tiles);
  const metresPerPx = useDrawing((drawing) => drawing.metresPerPx);
  const [isBlank, setBlank] = useState(false);
  useEffect(() => {
    const paper = canvas.current?.getContext('2d');
    paper?.reset();
    if (!paper || !store || width === 0) return undefined;
    const [east, north] = [(width * metresPerPx) / 2, (height * metresPerPx) / 2];
    const view: MapView = {
      origin: centre,
      area: { min: [-east, -north], max: [east, north] },
      widthPx: width,
    };
    const tiles = tilesIn(view, store.imagery);
    const paint = (): void => setBlank(paintMap(paper, store, view, tiles) === 0 && store.isSettled(tiles));
    paint();
    let stop: (() => void) | undefined;
    const timer = setTimeout(() => {
      stop = store.want(tiles, paint);
      paint();
    }, REST_MS);
    return () => {
      clearTimeout(timer);
      stop?.();
    };
  }, [store, centre, metresPerPx, width, height]);
  return (
    <>
      <canvas ref={canvas} width={width} height={height} />
      <div className="outline-notices">
        <MapNotice isBlank={isBlank && store !== undefined} />
      </div>
    </>
  );
}

function OutlineShape() {
  const { corners, metresPerPx } = useDrawing();
  const units = useUnits();
  const points = corners.map(pixelOf);
  const sides = points
    .slice(0, points.length > 2 ? undefined : -1)
    .map((from, index) => [from, points[(index + 1) % points.length]]);
  return (
    <>
      <polygon points={points.join(' ')} />
      {sides.map(([from, to], index) => (
        <text key={index} x={(from[0] + to[0]) / 2} y={(from[1] + to[1]) / 2}>
          {formatMeasure(horizontalDistance(from, to) * metresPerPx, 'm', units)}
        </text>
      ))}
      {points.map(([x, y], index) => (
        <circle key={index} cx={x} cy={y} r={6} />
      ))}
    </>
  );
}

export function OutlineSheet({ centre }: { centre: LatLon }) {
  const { ref, width, height } = useElementSize<HTMLDivElement>();
  const press = useRef<{ at: Vec2; corner: number; hasMoved: boolean }>(undefined);

  function onPointerDown(event: PointerEvent): void {
    const at = pointerAt(event);
    const corner = useDrawing
      .getState()
      .corners.findIndex((place) => horizontalDistance(pixelOf(place), at) < GRAB_PX);
    event.currentTarget.setPointerCapture(event.pointerId);
    press.current = { at, corner, hasMoved: event.button !== 0 };
  }
  function onPointerMove(event: PointerEvent): void {
    const [held, at] = [press.current, pointerAt(event)];
    if (!held || (!held.hasMoved && horizontalDistance(held.at, at) < CLICK_SLOP_PX)) return;
    if (held.corner < 0) useDrawing.setState({ centre: placeAt([held.at[0] - at[0], held.at[1] - at[1]]) });
    else useDrawing.setState(({ corners }) => ({ corners: corners.toSpliced(held.corner, 1, placeAt(at)) }));
    press.current = { ...held, at, hasMoved: true };
  }
  function onPointerUp(): void {
    if (press.current?.hasMoved === false && press.current.corner < 0) addCorner(press.current.at);
    press.current = undefined;
  }
  return (
    <div ref={ref} className="outline-sheet">
      <MapCanvas centre={centre} width={Math.round(width)} height={Math.round(height)} />
      <div
        className="outline-input"
        role="application"
        aria-label="Map. Arrow keys move it, plus and minus zoom, Enter adds a corner at its middle, and Backspace removes the last."
        tabIndex={0}
        onPointerDown={onPointerDown}
        onPointerMove={onPointerMove}
        onPointerUp={onPointerUp}
        onPointerCancel={() => (press.current = undefined)}
        onWheel={(event) => zoomAbout(pointerAt(event), 2 ** clamp(event.deltaY / 300, -0.5, 0.5))}
        onKeyDown={pressKey}
      >
        <svg viewBox={`${-width / 2} ${-height / 2} ${width} ${height}`} aria-hidden>
          <path d="M-8 0H8M0 -8V8" />
          <OutlineShape />
        </svg>
      </div>
      <MapCredit />
    </div>
  );
}
