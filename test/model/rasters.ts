import { writeArrayBuffer } from 'geotiff';

export const UTM_32N = { GTModelTypeGeoKey: 1, ProjectedCSTypeGeoKey: 32632 };

/** A GeoTIFF of `side` cells squared. `corner` is the north-west one of the first cell. */
export function geoTiff(
  side: number,
  heightAt: (column: number, row: number) => number,
  {
    corner = [500_000, 5_400_000],
    cell = 1,
    ...tags
  }: { corner?: number[]; cell?: number; [tag: string]: unknown } = UTM_32N,
): Uint8Array {
  const heights = Float32Array.from({ length: side * side }, (_, at) =>
    heightAt(at % side, Math.floor(at / side)),
  );
  const place = { ModelPixelScale: [cell, cell, 0], ModelTiepoint: [0, 0, 0, ...corner, 0] };
  return new Uint8Array(writeArrayBuffer(heights, { width: side, height: side, ...place, ...tags }));
}
