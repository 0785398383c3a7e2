import type { Command } from 'commander';
import { sizeOf } from '../geometry/bounds.ts';
import { formatLatLon } from '../georef/tangent-plane.ts';
import { surfaceArea } from '../model/measure.ts';
import { placeModel } from '../model/placement.ts';
import { readModel } from '../model/read-model.ts';
import { shapeModel } from '../model/shape.ts';
import type { Model, Placement } from '../model/types.ts';
import { openModelFiles } from '../node/model-files.ts';
import { parseSettings, resolveSettings, type Settings } from '../settings/settings.ts';
import { excerpt } from '../text/decode.ts';
import { parseFlag } from './setting-flags.ts';

const OBJECTS_SHOWN = 15;

interface InspectOptions extends Pick<Settings, 'up' | 'units' | 'crs' | 'underOverhangs'> {
  height?: string;
  json?: boolean;
  objects?: boolean;
}

/** Each name once, from the most triangles to the fewest. */
function objectsOf({ objects }: Model): { name: string; triangles: number }[] {
  const counts = new Map<string, number>();
  for (const { name, triangleCount } of objects) counts.set(name, (counts.get(name) ?? 0) + triangleCount);
  return [...counts]
    .map(([name, triangles]) => ({ name, triangles }))
    .sort((a, b) => b.triangles - a.triangles);
}

function asData(model: Model, placement: Placement): object {
  const { up, units, guessed, groundM, georeference, modelToLocal } = placement;
  return {
    triangles: model.indices.length / 3,
    area: surfaceArea(model),
    bounds: model.bounds,
    up,
    units,
    guessed,
    size: sizeOf(placement.bounds),
    ground: groundM,
    modelToLocal,
    georeference,
    objects: objectsOf(model),
    warnings: [...model.warnings, ...placement.warnings],
  };
}

function asText(model: Model, placement: Placement, options: InspectOptions): string {
  const { georeference, groundM } = placement;
  const { up, units, place } = model.declared ?? {};
  const isDeclared = { up: up ?? place, units: units ?? place?.crs ?? options.crs };
  const how = (name: 'up' | 'units'): string =>
    options[name] ? 'given' : isDeclared[name] ? 'declared' : 'guessed';
  const isScaled = options.height && model.declared?.heightsAbove !== 'ground';
  const corner = (point: number[]): string =>
    `(${point.map((value) => Number(value.toFixed(3))).join(', ')})`;
  const [east, north, height] = sizeOf(placement.bounds).map((metres) => metres.toFixed(1));
  const objects = objectsOf(model);
  const shown = options.objects ? objects : objects.slice(0, OBJECTS_SHOWN);
  return [
    excerpt(model.name, 200),
    `  Triangles  ${model.indices.length / 3}`,
    `  Area       ${Number(surfaceArea(model).toPrecision(7))}, in the file's units`,
    `  Bounds     ${corner(model.bounds.min)} to ${corner(model.bounds.max)}`,
    `  Up axis    ${placement.up} (${how('up')})`,
    `  Units      ${isScaled ? 'scaled to the given height' : `${placement.units} (${how('units')})`}`,
    `  Size       ${east} m east to west, ${north} m north to south, ${height} m high`,
    ...(groundM ? [`  Ground     ${groundM.toFixed(2)} m above the lowest point`] : []),
    `  Place      ${georeference ? `${formatLatLon(georeference)} (${excerpt(georeference.source, 200)})` : 'not known'}`,
    `  Objects    ${objects.length}`,
    ...shown.map(({ name, triangles }) => `    ${excerpt(name, 200)} (${triangles} triangles)`),
    ...(shown.length < objects.length
      ? [`    and ${objects.length - shown.length} more; --objects lists all`]
      : []),
    ...[...model.warnings, ...placement.warnings].map((warning) => `Warning: ${warning}`),
  ].join('\n');
}

export function addInspectCommand(program: Command): void {
  program
    .command('inspect')
    .description("show a model's size, its guessed up axis and units, its place and its objects")
    .argument('<model...>', 'a model file, several tiles, or a folder of tiles')
    .option('--up <axis>', 'the axis that points to the sky, in place of the guess')
    .option('--units <unit>', 'the unit of length, in place of the guess')
    .option('--height <metres>', 'scale the model to this height, or raise footprints to it')
    .option('--under-overhangs', 'wrap a point cloud closely, not down to the ground')
    .option('--crs <system>', "the model's coordinate system: an EPSG code, or a PROJ or WKT string")
    .option('--objects', 'list every object')
    .option('--json', 'print JSON alone')
    .action(async (paths: string[], options: InspectOptions) => {
      const { up, units, crs, height, underOverhangs } = options;
      const given = { up, units, crs, underOverhangs, height: height && parseFlag('height', height) };
      const settings = resolveSettings(parseSettings(given));
      const model = await shapeModel(await readModel(await openModelFiles(paths)), settings);
      const placement = await placeModel(model, settings);
      console.log(
        options.json ? JSON.stringify(asData(model, placement), null, 2) : asText(model, placement, options),
      );
    });
}
