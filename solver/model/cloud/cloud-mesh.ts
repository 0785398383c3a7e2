// Makes a cloud into an envelope: a mesh that holds every one of its points.
import { inOrder, transformPoint, transformPoints, translation } from '../../geometry/affine.ts';
import { emptyBounds, include, sizeOf } from '../../geometry/bounds.ts';
import { matrix4Of } from '../../geometry/frames.ts';
import { scale } from '../../geometry/vector.ts';
import { checkWidth } from '../limits.ts';
import type { CloudPart, MeshPart, ReadContext } from '../reader.ts';
import type { ShapeSettings } from '../types.ts';
import { cellsFor, cellsOver, FINEST_CELL_M, MOST_CELLS } from './cells.ts';
import { cloudFrame } from './cloud-frame.ts';
import { columnsOf, type Columns } from './columns.ts';
import { addCubes } from './cubes.ts';
import { addEnvelope, cutHeightM } from './envelope.ts';
import { groundOf } from './ground.ts';
import { PartedMesh, partsOf } from './parts.ts';
import type { Scan } from './point-cloud.ts';

const WARN_CELL_M = 2;
const WARN_CUT_M = 3;
const WARN_UNSEEN_M2 = 25;
const COARSER = 1.5;

function warningsOf(name: string, columns: Columns, hasGround: boolean, isRound: boolean): string[] {
  const { cells, unseenM2 } = columns;
  const cutM = cutHeightM(columns);
  return [
    cells.cellM > WARN_CELL_M &&
      `${name} is so sparse or so wide that it is read in cells of ${cells.cellM.toFixed(1)} m. Masts and wires may be missing from it.`,
    cutM > WARN_CUT_M &&
      `The edge of ${name} cuts through something ${cutM.toFixed(0)} m high. What stands beyond the edge is not avoided: fence the flight in.`,
    unseenM2 > WARN_UNSEEN_M2 &&
      `${name} has holes of ${unseenM2.toFixed(0)} m² in all. ${isRound ? 'They are taken to be empty' : 'Each is taken to be as high as its rim'}: check what stands there.`,
    !hasGround && `${name} shows no ground, so it is taken to be level with the lowest point. Check that.`,
    isRound &&
      `Under overhangs, only the points of ${name} are avoided. A wall that was not scanned, as from the air, is taken for open space.`,
  ].filter((warning) => warning !== false);
}

/** The mesh is in the cloud's own file coordinates. */
export async function cloudMesh(
  name: string,
  part: CloudPart,
  settings: ShapeSettings,
  { pause, report }: Pick<ReadContext, 'pause' | 'report'>,
): Promise<MeshPart> {
  const { cloud, rasterCellM } = part;
  const { fileToMetres, declared } = await cloudFrame(name, part, settings, pause);
  // The grids are in single precision, so they are kept near zero.
  const toGrid = inOrder(
    fileToMetres,
    translation(scale(transformPoint(fileToMetres, cloud.bounds.min), -1)),
  );
  const scan: Scan = (visit) => cloud.scan(toGrid, pause, visit);
  const bounds = emptyBounds();
  await scan((points, { length }) => {
    for (let at = 0; at < 3 * length; at += 3) include(bounds, points[at], points[at + 1], points[at + 2]);
  });
  const size = sizeOf(bounds);
  checkWidth(name, Math.max(...size));

  // A surface model knows nothing of what is under its surface.
  const isRound = Boolean(settings.underOverhangs) && rasterCellM === undefined;
  const tilesCellM =
    rasterCellM && rasterCellM * Math.ceil(Math.sqrt((size[0] * size[1]) / MOST_CELLS) / rasterCellM || 1);
  let cells = tilesCellM ? cellsOver(bounds, tilesCellM) : await cellsFor(scan, bounds, FINEST_CELL_M);
  for (; ; cells = cellsOver(bounds, COARSER * cells.cellM)) {
    await report(0.2);
    const ground = await groundOf(scan, bounds, cells, pause);
    await report(0.5);
    const columns = await columnsOf(scan, cells, ground.heights);
    await report(0.8);
    const mesh = new PartedMesh();
    if (!isRound) addEnvelope(mesh, columns, partsOf(columns));
    else if (!(await addCubes(mesh, scan, bounds, columns, partsOf(columns)))) continue;

    const built = mesh.finish();
    transformPoints(matrix4Of(toGrid).invert().transpose().toArray(), built.positions, built.positions);
    const warnings = [...part.warnings, ...warningsOf(name, columns, ground.source !== 'none', isRound)];
    return { ...built, declared: { ...declared, ...(isRound && { stepM: cells.cellM }) }, warnings };
  }
}
