// Where an IFC file says that it is.
import type { IfcAPI } from 'web-ifc';
import { atan2, toDegrees } from '../../geometry/angle.ts';
import type { DeclaredPlace } from '../../georef/declared-place.ts';
import { formatLatLon } from '../../georef/tangent-plane.ts';

const PREFIXES: Record<string, number> = { MILLI: 0.001, CENTI: 0.01, DECI: 0.1, KILO: 1000 };

/** An entity as web-ifc gives it: each attribute is null, a `{ value }`, or a list. */
export type Entity = Record<string, unknown>;

export function valueOf(attribute: unknown): unknown {
  return typeof attribute === 'object' && attribute && 'value' in attribute ? attribute.value : attribute;
}

export class IfcFile {
  readonly api: IfcAPI;
  readonly id: number;

  constructor(api: IfcAPI, id: number) {
    this.api = api;
    this.id = id;
  }

  /** Of a type, and of those derived from it. */
  idsOf(type: string): number[] {
    const ids = this.api.GetLineIDsWithType(this.id, this.api.GetTypeCodeFromName(type), true);
    return Array.from({ length: ids.size() }, (_, index) => ids.get(index));
  }

  entity(reference: unknown): Entity {
    const id = valueOf(reference);
    return (typeof id === 'number' && (this.api.GetLine(this.id, id) as Entity | undefined)) || {};
  }
}

function metresIn(file: IfcFile, unit: Entity): number {
  if (!unit.ConversionFactor) return PREFIXES[String(valueOf(unit.Prefix))] ?? 1;
  const factor = file.entity(unit.ConversionFactor);
  return Number(valueOf(factor.ValueComponent)) * metresIn(file, file.entity(factor.UnitComponent));
}

function projectUnit(file: IfcFile): Entity {
  const { Units: units } = file.entity(file.entity(file.idsOf('IFCPROJECT')[0]).UnitsInContext);
  const all = Array.isArray(units) ? units.map((unit) => file.entity(unit)) : [];
  return all.find((unit) => valueOf(unit.UnitType) === 'LENGTHUNIT') ?? {};
}

/** IFC 4's map conversion. Its scale is not used: files mix a change of unit into it, and the grid's own is known. */
export function mapConversionOf(file: IfcFile, source: string): DeclaredPlace | undefined {
  const conversion = file.entity(file.idsOf('IFCMAPCONVERSION')[0]);
  const system = file.entity(conversion.TargetCRS);
  const number = (name: string, otherwise = 0): number => Number(valueOf(conversion[name]) ?? otherwise);
  const code = /EPSG:\s*(\d+)/i.exec(String(valueOf(system.Name)))?.[1];
  if (!conversion.TargetCRS) return undefined;
  const metres = metresIn(file, system.MapUnit ? file.entity(system.MapUnit) : projectUnit(file));
  return {
    crs: code && `EPSG:${code}`,
    offset: [number('Eastings') * metres, number('Northings') * metres, number('OrthogonalHeight') * metres],
    inMetres: true,
    rotation: toDegrees(atan2(number('XAxisOrdinate'), number('XAxisAbscissa', 1))),
    source,
  };
}

/** Degrees, minutes, seconds and millionths. */
function degreesOf(attribute: unknown): number {
  const parts = valueOf(attribute);
  if (!Array.isArray(parts)) return NaN;
  const [degrees, minutes = 0, seconds = 0, millionths = 0] = parts.map((part) => Number(valueOf(part)));
  return degrees + minutes / 60 + (seconds + millionths / 1e6) / 3600;
}

/** A site's latitude and longitude are mostly those of the author's template, so they never place a mission. */
export function siteWarnings(file: IfcFile, fileName: string): string[] {
  const site = file.entity(file.idsOf('IFCSITE')[0]);
  const place = { latitude: degreesOf(site.RefLatitude), longitude: degreesOf(site.RefLongitude) };
  if (!Number.isFinite(place.latitude + place.longitude)) return [];
  return [
    `${fileName} puts its site near ${formatLatLon(place)}. That is often a template's default, so it is not used.`,
  ];
}
