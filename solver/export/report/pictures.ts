// The routes from above and from the south, and the shift as a chart, in SVG.
import { boundsOfPoints } from '../../geometry/bounds.ts';
import type { Bounds, Vec2, Vec3 } from '../../geometry/vector.ts';
import { volumeTop } from '../../geometry/volume.ts';
import type { Plan } from '../../plan/plan.ts';
import type { Timetable } from '../../plan/timetable.ts';
import { droneColour } from '../colours.ts';
import { footprintOf, padOf, routeOf } from '../footprints.ts';
import { element, type Attributes, type Content, type Markup } from '../markup.ts';
import { clockTime, rounded } from '../wording.ts';

const SIDE_PX = 360;
const MARGIN_PX = 30;
const CHART = { width: 720, labelWidth: 62, laneHeight: 24, axisHeight: 20 };
const TICK_SECONDS = [60, 300, 600, 1800, 3600, 7200, 21600, 86400];

/** Which coordinate runs up the page: north from above, height from the south. */
export type Upwards = 1 | 2;
export type ToPage = (point: Vec3) => Vec2;

export function shape(name: string, attributes: Attributes, content: Content = ''): Markup {
  const tidy = Object.entries(attributes).map(([key, value]) => [
    key,
    typeof value === 'number' ? rounded(value, 1) : value,
  ]);
  return element(name, content, Object.fromEntries(tidy) as Attributes);
}

function svg(label: string, width: number, height: number, content: Content[]): Markup {
  return element('svg', content, {
    viewBox: `0 0 ${width} ${Math.ceil(height)}`,
    role: 'img',
    'aria-label': label,
  });
}

export function pointList(points: readonly Vec3[], toPage: ToPage): string {
  return points.map((point) => toPage(point).map((px) => px.toFixed(1))).join(' ');
}

/** An upright prism's outline. */
function prism(footprint: readonly Vec2[], bottom: number, top: number, upwards: Upwards): Vec3[] {
  if (upwards === 1) return footprint.map(([x, y]) => [x, y, 0]);
  const { min, max } = boundsOfPoints(footprint.map(([x, y]): Vec3 => [x, y, 0]));
  const corner = (x: number, z: number): Vec3 => [x, 0, z];
  return [corner(min[0], bottom), corner(max[0], bottom), corner(max[0], top), corner(min[0], top)];
}

function siteShapes({ model, limits }: Plan, upwards: Upwards): { kind: string; corners: Vec3[] }[] {
  const shapes = limits.keepOuts.map((volume) => ({
    kind: 'keep-out',
    corners: prism(footprintOf(volume), volume.base[2], volumeTop(volume), upwards),
  }));
  if (model?.outline.length)
    shapes.unshift({ kind: 'building', corners: prism(model.outline, 0, model.top, upwards) });
  if (limits.geofence && upwards === 1)
    shapes.push({ kind: 'fence', corners: prism(limits.geofence, 0, 0, 1) });
  return shapes;
}

function droneShapes(plan: Plan, index: number, toPage: ToPage): Content[] {
  const drone = plan.drones[index];
  const colour = droneColour(index);
  const photos = [...new Set(drone.track.flatMap(({ photo }) => photo ?? []))].map((viewpoint) => {
    const [cx, cy] = toPage(plan.viewpoints[viewpoint].position);
    return shape('circle', { cx, cy, r: 1.9, fill: colour });
  });
  return [
    shape('polyline', { class: 'route', stroke: colour, points: pointList(routeOf(drone), toPage) }),
    photos,
  ];
}

function padShapes(plan: Plan, index: number, toPage: ToPage): Content[] {
  const pad = padOf(plan.drones[index]);
  if (!pad) return [];
  const [x, y] = toPage(pad);
  const square = shape('rect', {
    class: 'pad',
    x: x - 6,
    y: y - 6,
    width: 12,
    height: 12,
    fill: droneColour(index),
  });
  return [square, shape('text', { class: 'inside', x, y: y + 3.2 }, index + 1)];
}

function scaleBar(pxPerM: number, y: number): Content[] {
  const mostM = SIDE_PX / 4 / pxPerM;
  const power = 10 ** Math.floor(Math.log10(mostM));
  const lengthM = ([5, 2].find((step) => step * power <= mostM) ?? 1) * power;
  const end = 10 + lengthM * pxPerM;
  const bar = shape('path', { class: 'mark', d: `M10 ${y - 4}v4H${end.toFixed(1)}v-4` });
  return [bar, shape('text', { x: end + 5, y }, `${rounded(lengthM, 2)} m`)];
}

const NORTH_ARROW = [
  shape('path', { class: 'mark', d: `M${SIDE_PX - 14} 38V19m-4 6l4 -6l4 6` }),
  shape('text', { x: SIDE_PX - 14, y: 15, 'text-anchor': 'middle' }, 'N'),
];

/** A map for the picture from above: a JPEG of `mapArea`, with north up, and whom to credit for it. */
export interface BriefingMap {
  jpegBase64: string;
  attribution: string;
}

/** One scale fits the whole fleet, so that all the pictures compare. */
function layoutOf(
  plan: Plan,
  upwards: Upwards,
  points: readonly Vec3[] = [],
): { left: number; top: number; pxPerM: number; height: number } {
  const building = plan.model ? plan.model.outline.map(([x, y]): Vec3 => [x, y, plan.model?.top ?? 0]) : [];
  const { min, max } = boundsOfPoints([[0, 0, 0], ...building, ...plan.drones.flatMap(routeOf), ...points]);
  const pxPerM = (SIDE_PX - 2 * MARGIN_PX) / Math.max(1, ...max.map((value, axis) => value - min[axis]));
  return {
    left: (min[0] + max[0]) / 2 - SIDE_PX / 2 / pxPerM,
    top: max[upwards] + MARGIN_PX / pxPerM,
    pxPerM,
    height: Math.round((max[upwards] - min[upwards]) * pxPerM + 2 * MARGIN_PX),
  };
}

/** The part of the local frame that the picture from above shows. */
export function mapArea(plan: Plan): Bounds<Vec2> {
  const { left, top, pxPerM, height } = layoutOf(plan, 1);
  return { min: [left, top - height / pxPerM], max: [left + SIDE_PX / pxPerM, top] };
}

/** The site, with what `draw` puts on it. The picture is widened to hold `points`, so it takes them or a map. */
export function sitePicture(
  plan: Plan,
  {
    label,
    upwards,
    points,
    map,
  }: { label: string; upwards: Upwards; points?: readonly Vec3[]; map?: BriefingMap },
  draw: (toPage: ToPage) => Content[],
): Markup {
  const site = siteShapes(plan, upwards);
  const { left, top, pxPerM, height } = layoutOf(plan, upwards, points);
  const toPage: ToPage = (point) => [(point[0] - left) * pxPerM, (top - point[upwards]) * pxPerM];
  const href = `data:image/jpeg;base64,${map?.jpegBase64}`;
  const ground = shape('path', { class: 'ground', d: `M0 ${toPage([0, 0, 0])[1].toFixed(1)}H${SIDE_PX}` });
  return svg(`${label} from ${upwards === 1 ? 'above' : 'the south'}`, SIDE_PX, height, [
    map && shape('image', { href, width: SIDE_PX, height, preserveAspectRatio: 'none' }),
    upwards === 1 ? NORTH_ARROW : ground,
    site.map(({ kind, corners }) => shape('polygon', { class: kind, points: pointList(corners, toPage) })),
    draw(toPage),
    scaleBar(pxPerM, height - 8),
  ]);
}

/** The routes of `drones`. */
export function routePicture(
  plan: Plan,
  drones: readonly number[],
  upwards: Upwards,
  map?: BriefingMap,
): Markup {
  return sitePicture(plan, { label: 'Routes', upwards, map }, (toPage) => [
    drones.map((index) => droneShapes(plan, index, toPage)),
    drones.map((index) => padShapes(plan, index, toPage)),
  ]);
}

/** A lane for each drone, and a bar for each flight with the number of its battery. */
export function shiftChart({ drones }: Plan, { launches }: Timetable): Markup {
  const { width, labelWidth, laneHeight, axisHeight } = CHART;
  const seconds = launches.reduce((latest, { landing }) => Math.max(latest, landing), 1);
  const xOf = (time: number): number => labelWidth + ((width - labelWidth - 16) * time) / seconds;
  const bottom = drones.length * laneHeight;
  const step = TICK_SECONDS.find((tick) => seconds / tick <= 12) ?? seconds / 12;
  const ticks = Array.from({ length: Math.floor(seconds / step) + 1 }, (_, tick) => [
    shape('path', { class: 'grid', d: `M${xOf(tick * step).toFixed(1)} 0V${bottom + 3}` }),
    shape(
      'text',
      { x: xOf(tick * step), y: bottom + 15, 'text-anchor': 'middle' },
      step % 86_400 === 0 ? `day ${(tick * step) / 86_400 + 1}` : clockTime(tick * step).slice(0, -3),
    ),
  ]);
  const bars = launches.map(({ drone, takeOff, landing, battery }) => {
    const [x, y, length] = [xOf(takeOff), drone * laneHeight + 4, xOf(landing) - xOf(takeOff)];
    const bar = shape('rect', {
      x,
      y,
      width: Math.max(1.5, length),
      height: laneHeight - 8,
      rx: 2,
      fill: droneColour(drone),
    });
    return [
      bar,
      length >= 13 && shape('text', { class: 'inside', x: x + length / 2, y: y + 11.5 }, battery + 1),
    ];
  });
  const names = drones.map((_, drone) =>
    shape('text', { x: 0, y: drone * laneHeight + 16 }, `Drone ${drone + 1}`),
  );
  return svg('Flights over the shift', width, bottom + axisHeight, [ticks, bars, names]);
}
