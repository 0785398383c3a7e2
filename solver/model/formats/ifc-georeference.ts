// What an IFC file states about its place, in whichever of the ways that its version has.
import { atan2, toDegrees } from '../../geometry/angle.ts';
import { scale, type Vec3 } from '../../geometry/vector.ts';
import type { LatLon } from '../../georef/tangent-plane.ts';
import { listOf, numbersOf, valueOf, type Entity, type IfcFile } from './ifc-file.ts';

const PREFIXES: Record<string, number> = { MILLI: 0.001, CENTI: 0.01, DECI: 0.1, KILO: 1000 };
const NAMED_UNITS: [RegExp, number][] = [
  [/^milli/i, 0.001],
  [/^met(er|re)s?$|^m$/i, 1],
  [/(us|survey).*f(oo|ee)t|f(oo|ee)t.*us/i, 1200 / 3937],
  [/^f(oo|ee)?t$/i, 0.3048],
];

/** IFC 4's map conversion, IFC 4.3's rigid operation, or the property sets that stand in for them in IFC 2x3. */
export interface MapConversion {
  crs: string | undefined;
  /** In the map unit. */
  offset: Vec3;
  /** From grid east to the x axis, anticlockwise; undefined when it is not given. */
  rotation: number | undefined;
  scale: number | undefined;
  /** Metres in the map unit, by its definition and by its name. */
  mapUnit: { defined?: number; named?: number };
  /** The offset is a longitude and a latitude, in an order that the standard leaves open. */
  isInDegrees: boolean;
}

export interface IfcGeoreference {
  metresPerUnit: number;
  conversion: MapConversion | undefined;
  /** The context's world coordinate system, to which a conversion refers. The origin is in metres. */
  world: { origin: Vec3; rotation: number };
  /** The direction of the y axis, clockwise from true north. */
  heading: number | undefined;
  site: LatLon | undefined;
}

function metresIn(file: IfcFile, unit: Entity): number {
  if (!unit.ConversionFactor) return PREFIXES[String(valueOf(unit.Prefix))] ?? 1;
  const factor = file.entity(unit.ConversionFactor);
  return (
    Number(valueOf(factor.ValueComponent)) *
    (PREFIXES[String(valueOf(file.entity(factor.UnitComponent).Prefix))] ?? 1)
  );
}

function mapUnitOf(file: IfcFile, attribute: unknown): MapConversion['mapUnit'] {
  const named = (name: unknown): number | undefined =>
    NAMED_UNITS.find(([word]) => word.test(String(valueOf(name)).trim()))?.[1];
  if (typeof valueOf(attribute) !== 'number') return { named: named(attribute) };
  const unit = file.entity(attribute);
  return { defined: metresIn(file, unit), named: unit.ConversionFactor ? named(unit.Name) : undefined };
}

function crsOf(file: IfcFile, system: Entity): string | undefined {
  const texts = [system.Name, system.Description].map((text) => String(valueOf(text) ?? '').trim());
  const code = texts
    .map((text) => /^(?:[^[]*EPSG\D{0,3}(?:0\/)?)?(\d{4,5})\b/i.exec(text)?.[1])
    .find(Boolean);
  if (code) return `EPSG:${code}`;
  const own = file
    .all('IFCWELLKNOWNTEXT')
    .find((text) => valueOf(text.CoordinateReferenceSystem) === system.expressID);
  return [...texts, String(valueOf(own?.WellKnownText))].find((text) =>
    /^(PROJ|COMP|BOUND)\w+\s*\[/i.test(text),
  );
}

/** The properties of the first set of each name, as an entity. */
function propertySets(file: IfcFile, names: RegExp[]): (Entity | undefined)[] {
  const nameOf = (id: number): string => String(valueOf(file.api.GetRawLineData(file.id, id).arguments[2]));
  const sets = file.idsOf('IFCPROPERTYSET').map((id) => ({ id, name: nameOf(id) }));
  return names.map((wanted) => {
    const found = sets.find(({ name }) => wanted.test(name));
    const properties =
      found && listOf(file.entity(found.id).HasProperties).map((property) => file.entity(property));
    return (
      properties &&
      Object.fromEntries(properties.map(({ Name, NominalValue }) => [valueOf(Name), NominalValue]))
    );
  });
}

/** A file may have one for its plans too, so that of the model's own context comes first. */
function operationOf(file: IfcFile, context: Entity): [operation?: Entity, system?: Entity] {
  const all = [...file.all('IFCMAPCONVERSION'), ...file.all('IFCRIGIDOPERATION')];
  const operation = all.find(({ SourceCRS }) => valueOf(SourceCRS) === context.expressID) ?? all.at(0);
  if (operation) return [operation, file.entity(operation.TargetCRS)];
  const [conversion, system] = propertySets(file, [/^e?pset_?MapConversion$/i, /^e?pset_?ProjectedCRS$/i]);
  return [conversion, system ?? { Name: conversion?.TargetCRS }];
}

function conversionOf(file: IfcFile, context: Entity): MapConversion | undefined {
  const [operation, system = {}] = operationOf(file, context);
  if (!operation) return undefined;
  const number = (...names: string[]): number | undefined =>
    names.map((name) => Number(valueOf(operation[name]) ?? NaN)).find(Number.isFinite);
  const [across, up] = [number('XAxisAbscissa'), number('XAxisOrdinate')];
  const [ownScale, factor] = [number('Scale'), number('FactorX')];
  const measure = (operation.FirstCoordinate as { name?: unknown; label?: unknown } | undefined) ?? {};
  return {
    crs: crsOf(file, system),
    offset: [
      number('Eastings', 'FirstCoordinate') ?? 0,
      number('Northings', 'SecondCoordinate') ?? 0,
      number('OrthogonalHeight', 'Height') ?? 0,
    ],
    rotation: across || up ? toDegrees(atan2(up ?? 0, across ?? 1)) : undefined,
    scale: ownScale || factor ? (ownScale || 1) * (factor || 1) : undefined,
    mapUnit: mapUnitOf(file, system.MapUnit),
    isInDegrees: /ANGLE/i.test(String(measure.name ?? measure.label)),
  };
}

/** Degrees, minutes, seconds and millionths. */
function degreesOf(attribute: unknown): number {
  const [degrees = NaN, minutes = 0, seconds = 0, millionths = 0] = numbersOf(attribute);
  return degrees + minutes / 60 + (seconds + millionths / 1e6) / 3600;
}

export function georeferenceOf(file: IfcFile): IfcGeoreference {
  const project = file.entity(file.idsOf('IFCPROJECT')[0]);
  const units = listOf(file.entity(project.UnitsInContext).Units).map((unit) => file.entity(unit));
  const metresPerUnit = metresIn(file, units.find((unit) => valueOf(unit.UnitType) === 'LENGTHUNIT') ?? {});
  const contexts = listOf(project.RepresentationContexts).map((context) => file.entity(context));
  const context =
    contexts.find(({ ContextType }) => /^model$/i.test(String(valueOf(ContextType)))) ?? contexts.at(0) ?? {};

  const world = file.entity(context.WorldCoordinateSystem);
  const [x = 0, y = 0, z = 0] = numbersOf(file.entity(world.Location).Coordinates);
  const [across = 1, up = 0] = numbersOf(file.entity(world.RefDirection).DirectionRatios);
  const [northX = 0, northY = 1] = numbersOf(file.entity(context.TrueNorth).DirectionRatios);
  const heading = toDegrees(atan2(-northX, northY));
  const site = file.entity(file.idsOf('IFCSITE')[0]);
  const place = { latitude: degreesOf(site.RefLatitude), longitude: degreesOf(site.RefLongitude) };
  return {
    metresPerUnit,
    conversion: conversionOf(file, context),
    world: { origin: scale([x, y, z], metresPerUnit), rotation: toDegrees(atan2(up, across)) },
    heading: Math.abs(heading) > 0.01 ? heading : undefined,
    site: Number.isFinite(place.latitude + place.longitude) ? place : undefined,
  };
}
