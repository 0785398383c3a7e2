// The plan on a map, to check that it lies where the building does.
import type { Vec2, Vec3 } from '../geometry/vector.ts';
import { toLatLon } from '../georef/tangent-plane.ts';
import { droneColour } from './colours.ts';
import { anticlockwise, footprintOf, padOf, routeOf } from './footprints.ts';
import { element, xmlDocument, type Content, type Markup } from './markup.ts';
import type { PlacedPlan } from './mission/target.ts';
import { rounded } from './wording.ts';

const AREA_COLOURS = { outline: '#ffff00', fence: '#00c853', 'keep-out': '#ff1744' };

/** KML orders a colour's bytes as opacity, blue, green, red. */
function kmlColour(hex: string, opacity: string): Markup {
  return element('color', `${opacity}${hex.slice(5, 7)}${hex.slice(3, 5)}${hex.slice(1, 3)}`);
}

function style(id: string, hex: string): Markup {
  const icon = element('IconStyle', [kmlColour(hex, 'ff')]);
  const line = element('LineStyle', [kmlColour(hex, 'ff'), element('width', 2)]);
  return element('Style', [icon, line, element('PolyStyle', [kmlColour(hex, '30')])], { id });
}

function placemark(name: string, styleId: string, geometry: Markup): Markup {
  return element('Placemark', [element('name', name), element('styleUrl', `#${styleId}`), geometry]);
}

function folder(name: string, members: Content[]): Content {
  return members.length > 0 && element('Folder', [element('name', name), members]);
}

export function kmlOf(plan: PlacedPlan, name: string): string {
  const { georeference, drones, limits, model } = plan;
  const coordinates = (points: readonly (Vec2 | Vec3)[], groundZ = 0): Markup => {
    const triples = points.map((point) => {
      const { latitude, longitude } = toLatLon(georeference, point);
      return `${longitude.toFixed(8)},${latitude.toFixed(8)},${rounded((point[2] ?? groundZ) - groundZ, 2)}`;
    });
    return element('coordinates', triples.join(' '));
  };
  const area = (label: string, styleId: keyof typeof AREA_COLOURS, corners: Vec2[]): Markup => {
    const ring = anticlockwise(corners);
    const boundary = element('outerBoundaryIs', [element('LinearRing', [coordinates([...ring, ring[0]])])]);
    return placemark(label, styleId, element('Polygon', [boundary]));
  };

  const site = limits.keepOuts.map((volume) =>
    area(volume.name || 'Keep-out', 'keep-out', footprintOf(volume)),
  );
  if (limits.geofence) site.unshift(area('Geofence', 'fence', limits.geofence));
  if (model && model.outline.length >= 3)
    site.unshift(area(`Outline of ${model.name}`, 'outline', model.outline));

  const pads = drones.flatMap((drone, index) => {
    const pad = padOf(drone);
    return pad
      ? placemark(`Pad ${index + 1}`, `drone-${index + 1}`, element('Point', [coordinates([pad], pad[2])]))
      : [];
  });
  const routes = drones.map((drone, index) => {
    const route = routeOf(drone);
    const line = coordinates(route.length > 1 ? route : [route[0], route[0]], padOf(drone)?.[2]);
    const geometry = element('LineString', [element('altitudeMode', 'relativeToGround'), line]);
    return placemark(`Drone ${index + 1}`, `drone-${index + 1}`, geometry);
  });

  const document = element('Document', [
    element('name', name),
    element(
      'description',
      "For checking the placement, not for flying. Heights are above each drone's own pad.",
    ),
    Object.entries(AREA_COLOURS).map(([id, hex]) => style(id, hex)),
    drones.map((_, index) => style(`drone-${index + 1}`, droneColour(index))),
    folder('Site', site),
    folder('Pads', pads),
    folder('Routes', routes),
  ]);
  return xmlDocument(element('kml', [document], { xmlns: 'http://www.opengis.net/kml/2.2' }));
}
