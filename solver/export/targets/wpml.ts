// The elements of DJI's waypoint markup that Pilot 2 and DJI Fly share.
import { strToU8, zipSync } from 'fflate';
import { turnDegrees } from '../../aircraft/flight-time.ts';
import { element, xmlDocument, type Content, type Markup } from '../markup.ts';
import type { SortiePath } from '../mission/sorties.ts';
import { rounded } from '../wording.ts';
import type { Action, Waypoint, WaypointMission } from './waypoints.ts';

export const STOP_AT_CORNERS = 'toPointAndStopWithDiscontinuityCurvature';
const PASS_CORNERS = 'toPointAndPassWithContinuityCurvature';
/** The apps' own limit on one hover. */
const MOST_HOVER_SECONDS = 900;

/** What differs between the two apps' actions. */
export interface WpmlDialect {
  version: string;
  gimbalYawBase: 'north' | 'aircraft';
  /** What starts a tilt that is spread over a leg. */
  evenTiltTrigger: 'betweenAdjacentPoints' | 'reachPoint';
  /** The lens that takes the photos, on cameras that have several. */
  lens?: string;
}

/** An element in DJI's namespace for each field that has a value. */
export function wpml(fields: Record<string, Content>): Markup[] {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return given.map(([name, value]) => element(`wpml:${name}`, value));
}

/** From -180 to 180. */
function signedHeading(heading: number): number {
  return rounded(turnDegrees(0, heading), 1);
}

export function headingParam(heading: number): Markup[] {
  return wpml({
    waypointHeadingMode: 'smoothTransition',
    waypointHeadingAngle: signedHeading(heading),
    waypointPoiPoint: '0.000000,0.000000,0.000000',
    waypointHeadingAngleEnable: 1,
    waypointHeadingPathMode: 'followBadArc',
    waypointHeadingPoiIndex: 0,
  });
}

type Call = [name: string, parameters: Record<string, Content>];

function hovers(seconds: number): Call[] {
  if (seconds <= MOST_HOVER_SECONDS) return [['hover', { hoverTime: rounded(seconds, 2) }]];
  return [...hovers(MOST_HOVER_SECONDS), ...hovers(seconds - MOST_HOVER_SECONDS)];
}

function callsOf(action: Action, fromHeading: number, { gimbalYawBase, lens }: WpmlDialect): Call[] {
  switch (action.kind) {
    case 'wait':
      return hovers(action.seconds);
    case 'turn': {
      const aircraftPathMode =
        turnDegrees(fromHeading, action.heading) < 0 ? 'counterClockwise' : 'clockwise';
      return [['rotateYaw', { aircraftHeading: signedHeading(action.heading), aircraftPathMode }]];
    }
    case 'photo': {
      const fileSuffix = `V${action.viewpoint + 1}`;
      const parameters = {
        fileSuffix,
        payloadPositionIndex: 0,
        useGlobalPayloadLensIndex: 0,
        payloadLensIndex: lens,
      };
      return [['takePhoto', parameters]];
    }
    case 'tilt': {
      const parameters = {
        gimbalHeadingYawBase: gimbalYawBase,
        gimbalRotateMode: 'absoluteAngle',
        gimbalPitchRotateEnable: 1,
        gimbalPitchRotateAngle: rounded(action.pitch, 1),
        gimbalRollRotateEnable: 0,
        gimbalRollRotateAngle: 0,
        gimbalYawRotateEnable: 0,
        gimbalYawRotateAngle: 0,
        gimbalRotateTimeEnable: 0,
        gimbalRotateTime: 0,
        payloadPositionIndex: 0,
      };
      return [['gimbalRotate', parameters]];
    }
  }
}

function group(
  id: number,
  [start, end]: number[],
  actionTriggerType: string,
  calls: readonly Call[],
): Markup[] {
  if (calls.length === 0) return [];
  const actions = calls.map(([name, parameters], actionId) =>
    wpml({ action: wpml({ actionId, actionActuatorFunc: name, actionActuatorFuncParam: wpml(parameters) }) }),
  );
  const header = wpml({
    actionGroupId: id,
    actionGroupStartIndex: start,
    actionGroupEndIndex: end,
    actionGroupMode: 'sequence',
    actionTrigger: wpml({ actionTriggerType }),
  });
  return wpml({ actionGroup: [header, actions] });
}

function evenTilt(waypoints: readonly Waypoint[], index: number): Call[] {
  const [waypoint, next] = [waypoints[index], waypoints.at(index + 1)];
  const isSet = waypoint.pitch === next?.pitch && waypoint.dampingM !== undefined;
  if (next?.dampingM === undefined || isSet) return [];
  return [
    ['gimbalEvenlyRotate', { gimbalPitchRotateAngle: rounded(next.pitch, 1), payloadPositionIndex: 0 }],
  ];
}

/** The actions at each waypoint, and the tilt on the way to one that is passed. Ids rise through the file. */
export function actionGroups(waypoints: readonly Waypoint[], dialect: WpmlDialect): Markup[][] {
  const idsEach = waypoints.some(({ dampingM }) => dampingM !== undefined) ? 2 : 1;
  return waypoints.map((waypoint, index) => {
    let { heading } = waypoint;
    const calls = waypoint.actions.flatMap((action) => {
      const made = callsOf(action, heading, dialect);
      if (action.kind === 'turn') heading = action.heading;
      return made;
    });
    return [
      ...group(idsEach * index, [index, index], 'reachPoint', calls),
      ...group(idsEach * index + 1, [index, index + 1], dialect.evenTiltTrigger, evenTilt(waypoints, index)),
    ];
  });
}

export function pointOf({ longitude, latitude }: Waypoint): Markup {
  return element('Point', [element('coordinates', `${longitude.toFixed(9)},${latitude.toFixed(9)}`)]);
}

/** How the aircraft arrives, turns and leaves, which the template and the flown file write alike. */
export function motionOf({ speed, heading, dampingM }: Waypoint): Markup[] {
  return wpml({
    waypointSpeed: speed,
    waypointHeadingParam: headingParam(heading),
    waypointTurnParam: wpml({
      waypointTurnMode: dampingM === undefined ? STOP_AT_CORNERS : PASS_CORNERS,
      waypointTurnDampingDist: dampingM ?? 0,
    }),
    useStraightLine: 1,
  });
}

/** With the link lost, the checked route is the safest way home. It ends with a landing on the pad. */
export function failsafeSettings({ endsAloft }: SortiePath): Markup[] {
  return wpml({
    flyToWaylineMode: 'safely',
    finishAction: endsAloft ? 'noAction' : 'autoLand',
    exitOnRCLost: 'goContinue',
    executeRCLostAction: 'hover',
  });
}

export function waylineFolder(mission: WaypointMission, speed: number, dialect: WpmlDialect): Markup {
  const groups = actionGroups(mission.waypoints, dialect);
  const placemarks = mission.waypoints.map((waypoint, index) =>
    element('Placemark', [
      pointOf(waypoint),
      wpml({ index, executeHeight: waypoint.height }),
      motionOf(waypoint),
      groups[index],
    ]),
  );
  const header = wpml({
    templateId: 0,
    executeHeightMode: 'relativeToStartPoint',
    waylineId: 0,
    distance: rounded(mission.lengthM, 1),
    duration: rounded(mission.seconds, 1),
    autoFlightSpeed: speed,
  });
  return element('Folder', [header, placemarks]);
}

/** Every date in it is fixed, so that one plan always gives the same bytes. */
export function kmzOf(template: Content[], waylines: Content[], { version }: WpmlDialect): Uint8Array {
  const namespaces = {
    xmlns: 'http://www.opengis.net/kml/2.2',
    'xmlns:wpml': `http://www.dji.com/wpmz/${version}`,
  };
  const file = (content: Content[]): Uint8Array =>
    strToU8(xmlDocument(element('kml', [element('Document', content)], namespaces)));
  const files = { 'wpmz/template.kml': file(template), 'wpmz/waylines.wpml': file(waylines) };
  return zipSync(files, { mtime: new Date(2020, 0, 1, 12) });
}
