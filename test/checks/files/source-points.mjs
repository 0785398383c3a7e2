import { scaling } from '../../../dist/solver/geometry/affine.js';
import { readLas } from '../../../dist/solver/model/cloud/las.js';
import { readSurfaceModel } from '../../../dist/solver/model/raster/surface-model.js';
import { openModelFiles } from '../../../dist/solver/node/model-files.js';

/** The points of a cloud, or the centres of a surface model's cells, in file coordinates. */
export async function sourcePoints(path) {
  const pause = async () => undefined;
  const [file] = (await openModelFiles([path])).files;
  const { cloud } = await (path.endsWith('.tif') ? readSurfaceModel : readLas)(file, {
    pause,
    report: pause,
  });
  const points = [];
  await cloud.scan(scaling(1), pause, (block, { length }) => {
    for (let at = 0; at < 3 * length; at += 3) points.push([block[at], block[at + 1], block[at + 2]]);
  });
  return points;
}
