import { InputError } from '../../errors.ts';
import type { LineBlock } from '../../text/line-blocks.ts';
import { Scanner } from '../../text/scanner.ts';
import { GrowingArray } from '../growing-array.ts';
import { checkCounts } from '../limits.ts';
import { appendFan, MeshBuilder, Runs } from '../mesh-builder.ts';

const SPACE = 0x20;
const HASH = 0x23;
const SLASH = 0x2f;
const LOWER_F = 0x66;
const LOWER_N = 0x6e;
const LOWER_T = 0x74;
const LOWER_V = 0x76;
const LOWER_CASE_BIT = 0x20;
const UTF8_MARK = '\xef\xbb\xbf';

/** Exporters state their units in the comments at the top. */
const HEADER_LINES = 20;

/** Statements that hold no face. Ignoring any other could lose a wall, or shift every later index. */
const IGNORED = new Set(
  `vp s mg cstype deg bmat step curv curv2 parm trim hole scrv sp end con bevel c_interp d_interp lod
   maplib usemap shadow_obj trace_obj ctech stech`.split(/\s+/),
);

/** Reads the statements of a Wavefront OBJ file, block by block. */
export class ObjParser {
  readonly mesh = new MeshBuilder();
  readonly objects = new Runs<string>();
  readonly groups = new Runs<string>();
  readonly materials = new Runs<string>();
  readonly libraries = new Set<string>();
  readonly header: string[] = [];
  readonly uvs = new GrowingArray<Float32Array>(Float32Array);
  /** For each corner of each triangle, its place in `uvs` from 1, or 0 for none. */
  readonly cornerUvs = new GrowingArray<Uint32Array>(Uint32Array);
  readonly colours = new GrowingArray<Float32Array>(Float32Array);
  readonly scanner: Scanner;
  /** Whether the file has points or lines, which explain vertices that no face uses. */
  hasLines = false;
  /** The first line that is no OBJ statement, and how many there are. */
  strayLine = 0;
  strayCount = 0;
  /** The highest index so far. A face may come before its vertices, so it is checked at the end. */
  highestIndex = 0;
  private highestIndexLine = 0;
  private readonly wantsAppearance: boolean;
  private readonly corners = new GrowingArray<Uint32Array>(Uint32Array);
  private readonly faceUvs = new GrowingArray<Uint32Array>(Uint32Array);

  constructor(fileName: string, wantsAppearance: boolean) {
    this.scanner = new Scanner(fileName);
    this.wantsAppearance = wantsAppearance;
  }

  parse({ bytes, unterminated }: LineBlock): void {
    const { scanner } = this;
    scanner.start(bytes, unterminated);
    while (scanner.at < bytes.length) {
      if (scanner.nextField()) this.statement();
      else if (scanner.line <= HEADER_LINES && bytes[scanner.at] === HASH) {
        this.header.push(scanner.restOfLine());
      }
      scanner.nextLine();
    }
    checkCounts(scanner.fileName, this.mesh.vertexCount, this.mesh.triangleCount);
  }

  checkIndices(): void {
    const { vertexCount } = this.mesh;
    if (this.highestIndex <= vertexCount) return;
    throw new InputError(
      `${this.scanner.fileName}, line ${this.highestIndexLine}, has an index out of range: a face uses ` +
        `vertex ${this.highestIndex}, but there are ${vertexCount}.`,
      'Correct that line, or export the model again.',
    );
  }

  private statement(): void {
    const { scanner } = this;
    const { bytes, at } = scanner;
    const first = bytes[at] | LOWER_CASE_BIT;
    const second = bytes[at + 1];
    if (second <= SPACE && (first === LOWER_V || first === LOWER_F)) {
      scanner.at++;
      if (first === LOWER_V) this.vertex();
      else this.face();
    } else if (first === LOWER_V && (second | LOWER_CASE_BIT) === LOWER_T) {
      scanner.at += 2;
      if (this.wantsAppearance) this.textureVertex();
      scanner.skipFields();
    } else if (first === LOWER_V && (second | LOWER_CASE_BIT) === LOWER_N) {
      scanner.skipFields();
    } else {
      this.rareStatement();
    }
  }

  private vertex(): void {
    const { scanner, mesh, colours } = this;
    mesh.addVertex(scanner.coordinate(), scanner.coordinate(), scanner.coordinate());
    if (!scanner.nextField()) return;

    // One more number is a weight, and three are a colour. Anything else may be a line that lost its ending.
    const red = scanner.coordinate();
    if (!scanner.nextField()) return;
    const green = scanner.coordinate();
    const blue = scanner.coordinate();
    if (!this.wantsAppearance) return;
    colours.extend(3 * mesh.vertexCount - colours.length);
    colours.values[colours.length - 3] = red;
    colours.values[colours.length - 2] = green;
    colours.values[colours.length - 1] = blue;
  }

  /** Looks never stop a model from loading, nor have a say in its decimal mark. */
  private textureVertex(): void {
    const { scanner } = this;
    const { pointLine, commaLine } = scanner;
    this.uvs.push((scanner.nextField() && scanner.decimal()) || 0);
    this.uvs.push((scanner.nextField() && scanner.decimal()) || 0);
    scanner.pointLine = pointLine;
    scanner.commaLine = commaLine;
  }

  private face(): void {
    const { scanner, corners, faceUvs, wantsAppearance } = this;
    const { bytes } = scanner;
    corners.length = 0;
    faceUvs.length = 0;
    while (scanner.nextField()) {
      const index = scanner.integer();
      let uv = 0;
      if (bytes[scanner.at] === SLASH) {
        scanner.at++;
        uv = scanner.integer() || 0;
        if (bytes[scanner.at] === SLASH) {
          scanner.at++;
          scanner.integer();
        }
      }
      if (Number.isNaN(index) || !scanner.atFieldEnd()) {
        throw scanner.fault('has a face whose index is not a whole number');
      }
      corners.push(this.vertexOf(index));
      if (wantsAppearance) faceUvs.push(uv < 0 ? Math.max(0, this.uvs.length / 2 + uv + 1) : uv);
    }
    if (corners.length < 3) throw scanner.fault('has a face with fewer than three corners');
    this.mesh.addFace(corners.values, corners.length);
    if (wantsAppearance) appendFan(this.cornerUvs, faceUvs.values, faceUvs.length);
  }

  private vertexOf(index: number): number {
    const fromOne = index < 0 ? this.mesh.vertexCount + index + 1 : index;
    if (fromOne < 1) throw this.scanner.fault('has an index out of range (vertices count from 1)');
    if (fromOne > this.highestIndex) {
      this.highestIndex = fromOne;
      this.highestIndexLine = this.scanner.line;
    }
    return fromOne - 1;
  }

  private rareStatement(): void {
    const { scanner } = this;
    const start = scanner.at;
    const keyword = scanner.keyword();
    const { triangleCount } = this.mesh;
    if (keyword === 'o') this.objects.begin(scanner.restOfLine(), triangleCount);
    else if (keyword === 'g') this.groups.begin(scanner.restOfLine(), triangleCount);
    else if (keyword === 'usemtl') {
      if (this.wantsAppearance) this.materials.begin(scanner.restOfLine(), triangleCount);
    } else if (keyword === 'mtllib') this.libraries.add(scanner.restOfLine());
    else if (keyword === 'l' || keyword === 'p' || IGNORED.has(keyword)) {
      this.hasLines ||= keyword.length === 1 && keyword !== 's';
      scanner.skipFields();
    } else if (keyword === 'surf') {
      throw new InputError(
        `${scanner.fileName}, line ${scanner.line}, has a free-form (NURBS) surface, which would be missing from the model.`,
        'Export the model as a polygon mesh.',
      );
    } else if (keyword.startsWith(UTF8_MARK)) {
      // Files that were joined end to end keep their marks.
      scanner.at = start + UTF8_MARK.length;
      if (scanner.nextField()) this.statement();
    } else if (keyword === '' || /^[^a-z]*[vf](?![a-z_])/.test(keyword)) {
      throw scanner.fault('is damaged, or is not OBJ text');
    } else if (this.strayCount++ === 0) {
      this.strayLine = scanner.line;
    }
  }
}
