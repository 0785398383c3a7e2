// Makes one model of what its files hold.
import { InputError } from '../errors.ts';
import type { Work } from '../parallel/work.ts';
import { checkPointCount, PointCloud } from './cloud/point-cloud.ts';
import { boundsOf } from './measure.ts';
import { mergeParts } from './merge-parts.ts';
import type { CloudPart, FilePart, MeshPart, OutlinesPart } from './reader.ts';
import { readingWork } from './reading-work.ts';
import { alignTiles, tileShifts, withoutCopies } from './tiles.ts';
import type { Model, ShapeSettings, Shaper, SourceFile } from './types.ts';

function joinClouds(name: string, parts: readonly CloudPart[], files: readonly SourceFile[]): CloudPart {
  const cloud = new PointCloud();
  for (const [index, shift] of tileShifts(parts, files).entries()) cloud.join(parts[index].cloud, shift);
  checkPointCount(name, cloud.count);
  if (cloud.count === 0)
    throw new InputError(`${name} holds nothing but noise or holes.`, 'Export it again.');
  const rasterCellM = Math.max(...parts.map((part) => part.rasterCellM ?? 0)) || undefined;
  return { ...parts[0], cloud, rasterCellM, warnings: parts.flatMap(({ warnings }) => warnings) };
}

function joinOutlines(parts: readonly OutlinesPart[], files: readonly SourceFile[]): OutlinesPart {
  tileShifts(parts, files);
  return {
    ...parts[0],
    outlines: parts.flatMap(({ outlines }) => outlines),
    warnings: parts.flatMap(({ warnings }) => warnings),
  };
}

async function shaped(
  name: string,
  settings: Shaper['settings'],
  meshOf: (settings: ShapeSettings, work: Work) => Promise<MeshPart>,
  work: Work,
): Promise<Model> {
  const build: Shaper['build'] = async (...given) => {
    const mesh = await meshOf(...given);
    return { ...mesh, bounds: boundsOf(mesh) };
  };
  return { name, ...(await build({}, work)), shaper: { settings, build } };
}

export async function assembleModel(
  name: string,
  parts: readonly FilePart[],
  files: readonly SourceFile[],
  work: Work,
): Promise<Model> {
  if (parts.every((part) => 'cloud' in part)) {
    const { cloudMesh } = await import('./cloud/cloud-mesh.ts');
    const whole = joinClouds(name, parts, files);
    const settings = [
      'up',
      'units',
      'height',
      'crs',
      ...(whole.rasterCellM ? [] : (['underOverhangs'] as const)),
    ] as const;
    return shaped(
      name,
      settings,
      (given, means) => cloudMesh(name, whole, given, readingWork(means, 'wrapping the points')),
      work,
    );
  }
  if (parts.every((part) => 'outlines' in part)) {
    const { footprintMesh } = await import('./outlines/footprint-mesh.ts');
    const whole = joinOutlines(parts, files);
    return shaped(
      name,
      ['units', 'height', 'crs', 'groundRises'],
      (given) => footprintMesh(name, whole, given),
      work,
    );
  }
  if (!parts.every((part) => 'indices' in part)) {
    throw new InputError(
      `${name} are not all meshes, all points or all outlines.`,
      'Give files of one kind.',
    );
  }
  if (parts.length > 1) alignTiles(parts, files);
  const whole = mergeParts(name, withoutCopies(parts, files));
  return { name, ...whole, bounds: boundsOf(whole) };
}
