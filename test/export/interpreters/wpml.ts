// Reads DJI's template.kml and waylines.wpml, and flies them as the specification describes.
import { DOMParser, onErrorStopParsing, type Element } from '@xmldom/xmldom';
import { strFromU8, unzipSync } from 'fflate';
import { apart, rule, type Aircraft } from './aircraft.ts';

/** The text of each innermost element, by its name without the prefix. */
type Fields = Record<string, string | undefined>;

export interface WpmlPoint {
  latitude: number;
  longitude: number;
  fields: Fields;
  groups: { fields: Fields; actions: Fields[] }[];
}

export interface WpmlRoute {
  fields: Fields;
  points: WpmlPoint[];
}

function fieldsOf(parent: Element, skipped: string, fields: Fields = {}): Fields {
  for (const child of parent.children) {
    if (child.localName === skipped) continue;
    if (child.children.length > 0) fieldsOf(child, skipped, fields);
    else fields[child.localName ?? ''] = child.textContent?.trim();
  }
  return fields;
}

export function readWpml(xml: string): WpmlRoute {
  rule(/^<\?xml[^>]*UTF-8/.test(xml), 'there is no UTF-8 declaration');
  const root = new DOMParser({ onError: onErrorStopParsing }).parseFromString(
    xml,
    'text/xml',
  ).documentElement;
  rule(root?.lookupNamespaceURI('wpml')?.includes('/wpmz/1.0.') && root, 'the namespace is wrong');
  const points = [...root.getElementsByTagName('Placemark')].map((placemark) => {
    const fields = fieldsOf(placemark, 'actionGroup');
    const [longitude, latitude] = String(fields.coordinates).split(',').map(Number);
    const groups = [...placemark.getElementsByTagName('wpml:actionGroup')].map((group) => ({
      fields: fieldsOf(group, 'action'),
      actions: [...group.getElementsByTagName('wpml:action')].map((action) => fieldsOf(action, '')),
    }));
    return { latitude, longitude, fields, groups };
  });
  return { fields: fieldsOf(root, 'Placemark'), points };
}

export function readKmz(bytes: Uint8Array): { template: WpmlRoute; waylines: WpmlRoute } {
  const files = unzipSync(bytes);
  const read = (name: string): WpmlRoute => readWpml(strFromU8(files[`wpmz/${name}`]));
  return { template: read('template.kml'), waylines: read('waylines.wpml') };
}

function act(action: Fields, aircraft: Aircraft): void {
  const name = action.actionActuatorFunc;
  if (name === 'takePhoto') aircraft.shoot();
  else if (name === 'hover') {
    rule(Number(action.hoverTime) > 0, 'a hover must be above 0');
    aircraft.time += Number(action.hoverTime);
  } else if (name === 'rotateYaw') {
    const heading = Number(action.aircraftHeading);
    const clockwise = (((heading - aircraft.heading) % 360) + 360) % 360;
    const degrees = action.aircraftPathMode === 'clockwise' ? clockwise : (360 - clockwise) % 360;
    aircraft.waitUntil(aircraft.turnTo(heading, aircraft.time, degrees));
  } else {
    rule(name === 'gimbalRotate' && action.gimbalRotateMode === 'absoluteAngle', `${name} is not understood`);
    rule(action.gimbalYawRotateEnable === '0', 'the gimbal is panned');
    if (action.gimbalPitchRotateEnable === '1') aircraft.pitch = Number(action.gimbalPitchRotateAngle);
  }
}

function checkPoint({ fields }: WpmlPoint, index: number): void {
  rule(fields.index === String(index), 'the indices have a gap');
  const stops = fields.waypointTurnMode === 'toPointAndStopWithDiscontinuityCurvature';
  rule(stops && fields.useStraightLine === '1', 'a leg is curved');
  const aims =
    fields.waypointHeadingMode === 'smoothTransition' && fields.waypointHeadingPathMode === 'followBadArc';
  rule(aims && Math.abs(Number(fields.waypointHeadingAngle)) <= 180, 'a heading is not set');
  rule(Number(fields.waypointSpeed) > 0 && Number(fields.waypointSpeed) <= 15, 'a speed is out of range');
}

/** Flies the flown file or the template, which Pilot 2 builds it from. */
export function flyWpml({ fields: config, points }: WpmlRoute, aircraft: Aircraft, mostPoints: number): void {
  rule(points.length >= 2 && points.length <= mostPoints, `there are ${points.length} waypoints`);
  rule(
    (config.executeHeightMode ?? config.heightMode) === 'relativeToStartPoint',
    'heights are not relative',
  );
  rule(config.exitOnRCLost === 'goContinue', 'a lost link sends it off the route');
  const groupIds = points.flatMap(({ groups }) => groups.map(({ fields }) => fields.actionGroupId));
  rule(new Set(groupIds).size === groupIds.length, 'group ids repeat');

  let along = Number(config.globalTransitionalSpeed);
  rule(along > 0 && along <= 15 && config.flyToWaylineMode === 'safely', 'the way to the route is invalid');
  for (const [index, point] of points.entries()) {
    checkPoint(point, index);
    const { latitude, longitude, fields, groups } = point;
    const height = Number(fields.executeHeight ?? fields.height);
    const to = aircraft.pointAt(latitude, longitude, height);
    if (index === 0 && aircraft.landed) {
      aircraft.climbTo(Math.max(height, Number(config.takeOffSecurityHeight ?? 0)));
      aircraft.flyTo([to[0], to[1], aircraft.position[2]], { along });
    }
    rule(index === 0 || apart(aircraft.position, to) > 0.5, 'two waypoints are too close');
    const turned = aircraft.turnTo(Number(fields.waypointHeadingAngle), aircraft.time);
    aircraft.flyTo(to, { along });
    aircraft.waitUntil(turned);
    along = Number(fields.waypointSpeed);
    for (const group of groups) {
      const {
        actionGroupStartIndex: start,
        actionGroupEndIndex: end,
        actionGroupMode,
        actionTriggerType,
      } = group.fields;
      rule(
        start === String(index) && end === start && actionTriggerType === 'reachPoint',
        'a group is misplaced',
      );
      rule(actionGroupMode === 'sequence', 'actions run at once');
      for (const action of group.actions) act(action, aircraft);
    }
  }
  rule(['autoLand', 'noAction'].includes(String(config.finishAction)), 'it flies on by itself at the end');
  if (config.finishAction === 'autoLand') aircraft.land();
}
