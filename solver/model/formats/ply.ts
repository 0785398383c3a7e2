// PLY, text and binary. three.js's loader drops faces of over four corners without a word, and fans concave ones.
import { InputError } from '../../errors.ts';
import { lineBlocks } from '../../text/line-blocks.ts';
import { Scanner } from '../../text/scanner.ts';
import { checkPointCount, isNoise, PointCloud } from '../cloud/point-cloud.ts';
import { GrowingArray } from '../growing-array.ts';
import { checkCounts, MOST_BINARY_BYTES } from '../limits.ts';
import { appendFan, MeshBuilder, Runs } from '../mesh-builder.ts';
import { cutShort, readHead, readWhole, type FilePart, type ReadContext, type Reader } from '../reader.ts';
import type { Appearance, Material, SourceFile } from '../types.ts';
import {
  parsePlyHeader,
  plyBodyOffset,
  type PlyElement,
  type PlyHeader,
  type ScalarType,
} from './ply-header.ts';
import { float32Warnings, roundingWarnings } from './precision.ts';
import { PLAIN_MATERIAL, readTexture, uvsOfCorners } from './texture.ts';

const MOST_HEADER_BYTES = 2 ** 15;
const RECORDS_BETWEEN_PAUSES = 100_000;
/** Of a cloud, with all their digits, to tell whether those were rounded. */
const POINTS_KEPT_WHOLE = 1000;
const BYTES = { Int8: 1, Uint8: 1, Int16: 2, Uint16: 2, Int32: 4, Uint32: 4, Float32: 4, Float64: 8 };

/** The numbers of the body, in order. */
interface Values {
  next(type: ScalarType): number;
  fault(cause: string): InputError;
}

/** Takes the records of a file one by one, and keeps those of its vertices and faces. */
class Records {
  readonly mesh = new MeshBuilder();
  readonly colours = new GrowingArray<Uint8Array>(Uint8Array);
  readonly uvs = new GrowingArray<Float32Array>(Float32Array);
  readonly cornerUvs = new GrowingArray<Uint32Array>(Uint32Array);
  readonly textures = new Runs<number>();
  /** Takes the vertices of a file that has no faces. */
  readonly cloud: PointCloud | undefined;
  private readonly pending: PlyElement[];
  private readonly vertexCount: number;
  private readonly wantsAppearance: boolean;
  private taken = 0;
  private readonly scalars = new Map<string, number>();
  private readonly lists = new Map<string, number[]>();

  constructor({ elements }: PlyHeader, wantsAppearance: boolean) {
    this.pending = elements.filter(({ count, properties }) => count > 0 && properties.length > 0);
    this.vertexCount = elements.find(({ name }) => name === 'vertex')?.count ?? 0;
    this.wantsAppearance = wantsAppearance;
    const hasFaces = elements.some(
      ({ name, count }) => count > 0 && (name === 'face' || name === 'tristrips'),
    );
    this.cloud = hasFaces || this.vertexCount === 0 ? undefined : new PointCloud();
  }

  get isComplete(): boolean {
    return this.pending.length === 0;
  }

  take(values: Values): void {
    const [element] = this.pending;
    for (const { name, type, countType } of element.properties) {
      if (!countType) {
        this.scalars.set(name, values.next(type));
        continue;
      }
      const list: number[] = [];
      for (let left = values.next(countType); left > 0; left--) list.push(values.next(type));
      this.lists.set(name, list);
    }
    if (element.name === 'vertex') this.vertex(values, element);
    else if (element.name === 'face') this.face(values);
    else if (element.name === 'tristrips') throw values.fault('has triangle strips, which are not read');
    if (++this.taken < element.count) return;
    this.pending.shift();
    this.taken = 0;
  }

  private vertex(values: Values, { properties }: PlyElement): void {
    const { scalars } = this;
    const [x, y, z] = [scalars.get('x') ?? NaN, scalars.get('y') ?? NaN, scalars.get('z') ?? NaN];
    if (this.cloud) return this.point(this.cloud, x, y, z);
    if (!Number.isFinite(x + y + z))
      throw values.fault('has a vertex whose x, y or z is not a finite number');
    this.mesh.addVertex(x, y, z);
    if (!this.wantsAppearance || !scalars.has('red')) return;
    const isShare = properties.some(({ name, type }) => name === 'red' && type.startsWith('Float'));
    for (const channel of ['red', 'green', 'blue'])
      this.colours.push((scalars.get(channel) ?? 0) * (isShare ? 255 : 1));
  }

  private point(cloud: PointCloud, x: number, y: number, z: number): void {
    const { scalars } = this;
    const pointClass = scalars.get('classification') ?? scalars.get('scalar_classification') ?? 0;
    // Scanners write a point that is not a number where a ray came back from nothing.
    if (!Number.isFinite(x + y + z) || isNoise(pointClass)) return;
    cloud.add(x, y, z, pointClass);
    if (cloud.count <= POINTS_KEPT_WHOLE) this.mesh.addVertex(x, y, z);
  }

  private face(values: Values): void {
    const { mesh, lists, uvs } = this;
    const corners = lists.get('vertex_indices') ?? lists.get('vertex_index') ?? [];
    if (corners.length < 3) throw values.fault('has a face with fewer than three corners');
    if (!corners.every((index) => Number.isInteger(index) && index >= 0 && index < this.vertexCount)) {
      throw values.fault(`has an index out of range (there are ${this.vertexCount} vertices)`);
    }
    const coordinates = this.wantsAppearance ? lists.get('texcoord') : undefined;
    if (coordinates) {
      this.textures.begin(this.scalars.get('texnumber') ?? 0, mesh.triangleCount);
      const places = corners.map((_, corner) => uvs.length / 2 + corner + 1);
      for (let at = 0; at < 2 * corners.length; at++) uvs.push(coordinates[at] || 0);
      appendFan(this.cornerUvs, places, places.length);
    }
    mesh.addFace(corners);
  }
}

async function readText(file: SourceFile, header: PlyHeader, records: Records): Promise<void> {
  const scanner = new Scanner(file.name);
  const values: Values = {
    next() {
      if (!scanner.nextField()) throw scanner.fault('has too few numbers');
      const value = scanner.decimal();
      // Normals and qualities are often "nan", which matters only in a position or an index.
      if (Number.isNaN(value)) scanner.keyword();
      return value;
    },
    fault: (cause) => scanner.fault(cause),
  };
  for await (const { bytes, unterminated } of lineBlocks(file.chunks(), file.name)) {
    for (scanner.start(bytes, unterminated); scanner.at < bytes.length; scanner.nextLine()) {
      if (scanner.line <= header.lineCount || !scanner.nextField()) continue;
      if (records.isComplete) throw scanner.fault('is past the end that the header gives');
      records.take(values);
      if (scanner.nextField()) throw scanner.fault('has too many numbers');
    }
  }
  if (!records.isComplete) throw cutShort(file.name, 'it has fewer lines than its header promises');
  scanner.checkDecimalMarks();
}

async function readBinary(
  file: SourceFile,
  header: PlyHeader,
  records: Records,
  { pause }: ReadContext,
): Promise<void> {
  const bytes = await readWhole(file, MOST_BINARY_BYTES);
  const view = new DataView(bytes.buffer);
  const littleEndian = header.format === 'binary_little_endian';
  const getters = new Map(
    Object.keys(BYTES).map((type) => [type, view[`get${type as ScalarType}`].bind(view)]),
  );
  let at = plyBodyOffset(bytes);
  const values: Values = {
    next(type) {
      at += BYTES[type];
      if (at > bytes.length) throw cutShort(file.name, 'it has less data than its header promises');
      return getters.get(type)?.(at - BYTES[type], littleEndian) ?? NaN;
    },
    fault: (cause) => new InputError(`${file.name}, near byte ${at}, ${cause}.`, 'Export the model again.'),
  };
  for (let record = 0; !records.isComplete; record++) {
    if (record % RECORDS_BETWEEN_PAUSES === 0) await pause();
    records.take(values);
  }
}

async function appearanceOf(
  header: PlyHeader,
  records: Records,
  context: ReadContext,
): Promise<Appearance | undefined> {
  const materials: Material[] = [];
  for (const path of header.textures) {
    const texture = await readTexture(await context.companion(path));
    materials.push(texture ? { colour: [1, 1, 1], texture } : PLAIN_MATERIAL);
  }
  const runs = records.textures
    .finish(records.mesh.triangleCount)
    .filter(({ label }) => materials[label]?.texture);
  const hasColours = records.colours.length === 3 * records.mesh.vertexCount;
  if (runs.length === 0 && !hasColours) return undefined;
  return {
    materials,
    ranges: runs.map(({ label, ...range }) => ({ ...range, material: label })),
    cornerUvs: runs.length > 0 ? uvsOfCorners(records.cornerUvs, records.uvs) : undefined,
    vertexColours: hasColours && runs.length === 0 ? records.colours.finish() : undefined,
  };
}

export const readPly: Reader<FilePart> = async (file, context) => {
  const header = parsePlyHeader(await readHead(file, MOST_HEADER_BYTES), file.name);
  const element = (wanted: string): PlyElement | undefined =>
    header.elements.find(({ name }) => name === wanted);
  const records = new Records(header, context.appearance);
  const { cloud } = records;
  if (cloud) checkPointCount(file.name, element('vertex')?.count ?? 0);
  checkCounts(file.name, element('vertex')?.count ?? 0, element('face')?.count ?? 0);
  await (header.format === 'ascii'
    ? readText(file, header, records)
    : readBinary(file, header, records, context));
  if (records.mesh.vertexCount < (cloud ? 1 : (element('vertex')?.count ?? 0))) {
    throw new InputError(`${file.name} gives its vertices no x, y and z.`, 'Export the model again.');
  }
  const { positions, indices } = records.mesh.finish(records.cornerUvs.values);
  const isSingle = header.format !== 'ascii' && element('vertex')?.properties[0]?.type === 'Float32';
  const warnings = isSingle ? float32Warnings(file.name, positions) : [];
  if (cloud)
    return { cloud, warnings: [...warnings, ...roundingWarnings(file.name, { positions, warnings })] };
  return {
    positions,
    indices,
    objects: [],
    appearance: context.appearance ? await appearanceOf(header, records, context) : undefined,
    warnings,
  };
};
