export interface FormatInfo {
  label: string;
  description: string;
  needsGeoreference: boolean;
}

export const EXPORT_FORMATS = {
  'qgc-px4': {
    label: 'QGroundControl, PX4',
    description: 'A .plan with the fence, for each drone and sortie.',
    needsGeoreference: true,
  },
  'qgc-ardupilot': {
    label: 'QGroundControl, ArduPilot',
    description: 'A .plan with the fence, for each drone and sortie.',
    needsGeoreference: true,
  },
  wpl: {
    label: 'Mission Planner, ArduPilot',
    description: 'A .waypoints file for each drone and sortie. It carries no fence.',
    needsGeoreference: true,
  },
  dji: {
    label: 'DJI Pilot 2',
    description: 'A WPML .kmz for each drone and sortie.',
    needsGeoreference: true,
  },
  'dji-fly': {
    label: 'DJI Fly',
    description: 'A .kmz of up to 200 waypoints for each drone and sortie.',
    needsGeoreference: true,
  },
  litchi: {
    label: 'Litchi',
    description: 'A .csv of up to 99 waypoints for each drone and sortie.',
    needsGeoreference: true,
  },
  kml: {
    label: 'KML map',
    description: "Routes, pads and the building's outline, to check the placement on a map.",
    needsGeoreference: true,
  },
  csv: {
    label: 'CSV tables',
    description: 'The tracks, the viewpoints and the timetable.',
    needsGeoreference: false,
  },
  colmap: {
    label: 'COLMAP poses',
    description: 'The camera and its pose at each viewpoint, as a COLMAP text model.',
    needsGeoreference: false,
  },
  report: {
    label: 'Crew briefing',
    description: 'One printable page of HTML: routes, timetable, batteries, limits, coverage and checks.',
    needsGeoreference: false,
  },
} as const satisfies Record<string, FormatInfo>;

export type ExportFormat = keyof typeof EXPORT_FORMATS;

export interface ExportedFile {
  /** Relative, with forward slashes, and safe on every system. */
  path: string;
  content: Uint8Array | string;
}

export interface Exported {
  files: ExportedFile[];
  /** What the operator should read before using the files. */
  notes: string[];
}
