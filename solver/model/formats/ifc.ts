// IFC 2x3 and 4, through web-ifc. The result is in metres with z up, whatever the file's unit.
import { IfcAPI, LogLevel, type PlacedGeometry } from 'web-ifc';
import { InputError } from '../../errors.ts';
import { scaling, transformPoint } from '../../geometry/affine.ts';
import { centreOf } from '../../geometry/bounds.ts';
import { asciiCompatible, concatenate, decodeText, excerpt } from '../../text/decode.ts';
import { checkCounts, checkSize, MOST_DOCUMENT_BYTES } from '../limits.ts';
import { boundsOf } from '../measure.ts';
import { MeshBuilder, Runs } from '../mesh-builder.ts';
import { byLibrary, cutShort, type MeshPart, type ReadContext, type Reader } from '../reader.ts';
import type { Appearance, Material, SourceFile } from '../types.ts';
import { IfcFile, listOf, valueOf, type Entity } from './ifc-file.ts';
import { georeferenceOf } from './ifc-georeference.ts';
import { ifcPlace } from './ifc-place.ts';
import { IN_BROWSER } from './wasm.ts';

/** Products that have a shape but no substance. */
const UNBUILT = [
  'IFCFEATUREELEMENTSUBTRACTION',
  'IFCSPACE',
  'IFCSPATIALZONE',
  'IFCVIRTUALELEMENT',
  'IFCANNOTATION',
  'IFCGRID',
];
/** Shapes that are empty space, and those that only sum up a body. */
const EMPTY_SHAPE = /^(Clearance|Lighting)$/i;
const SUMMARY_SHAPE = /^(Box|Reference|Axis|FootPrint|CoG|Profile|Annotation)$/i;
/** A position and a normal. */
const NUMBERS_PER_VERTEX = 6;

async function stepBytes(file: SourceFile): Promise<Uint8Array> {
  checkSize(file.name, file.sizeBytes, MOST_DOCUMENT_BYTES);
  const chunks: Uint8Array[] = [];
  for await (const chunk of asciiCompatible(file.chunks())) chunks.push(chunk);
  const bytes = concatenate(chunks);
  if (!/ISO-10303-21\s*;/i.test(decodeText(bytes.subarray(0, 4096)))) {
    throw new InputError(`${file.name} is not an IFC text file.`, 'Unzip it, or export it as plain IFC.');
  }
  if (!/END-ISO-10303-21/i.test(decodeText(bytes.subarray(-4096))))
    throw cutShort(file.name, 'its last line is missing');
  return bytes;
}

function addGeometry({ api, id }: IfcFile, placed: PlacedGeometry, mesh: MeshBuilder): void {
  const geometry = api.GetGeometry(id, placed.geometryExpressID);
  const vertices = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
  const indices = api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
  geometry.delete();

  const matrix = Array.from({ length: 16 }, (_, at) => placed.flatTransformation[4 * (at % 4) + (at >> 2)]);
  const first = mesh.vertexCount;
  for (let at = 0; at < vertices.length; at += NUMBERS_PER_VERTEX) {
    // web-ifc turns the model to y up, which is undone here.
    const [x, y, z] = transformPoint(matrix, [vertices[at], vertices[at + 1], vertices[at + 2]]);
    mesh.addVertex(x, -z, y);
  }
  for (let at = 0; at < indices.length; at += 3) {
    mesh.addFace([first + indices[at], first + indices[at + 1], first + indices[at + 2]]);
  }
}

/** web-ifc builds all the shapes of a product, so those with no substance are taken out. False when none is left. */
function keepSolidShapes(ifc: IfcFile, product: Entity): boolean {
  const definition = ifc.entity(product.Representation);
  const shapes = listOf(definition.Representations);
  const kindOf = (shape: unknown): string => String(valueOf(ifc.entity(shape).RepresentationIdentifier));
  const filled = shapes.filter((shape) => !EMPTY_SHAPE.test(kindOf(shape)));
  const hasBody = filled.length > 1 && filled.some((shape) => /^Body/i.test(kindOf(shape)));
  const solid = hasBody ? filled.filter((shape) => !SUMMARY_SHAPE.test(kindOf(shape))) : filled;
  if (solid.length > 0 && solid.length < shapes.length) {
    definition.Representations = solid;
    ifc.api.WriteLine(ifc.id, definition as never);
  }
  return solid.length > 0 || shapes.length === 0;
}

function appearanceOf(colours: Runs<string>, triangles: number): Appearance {
  const runs = colours.finish(triangles);
  const keys = [...new Set(runs.map(({ label }) => label))];
  return {
    materials: keys.map((key) => ({ colour: key.split(',').map(Number) }) as Material),
    ranges: runs.map(({ label, ...range }) => ({ ...range, material: keys.indexOf(label) })),
  };
}

async function readProducts(ifc: IfcFile, fileName: string, context: ReadContext): Promise<MeshPart> {
  const unbuilt = new Set(UNBUILT.flatMap((type) => ifc.idsOf(type)));
  const elements = new Set(ifc.idsOf('IFCELEMENT'));
  const mesh = new MeshBuilder();
  const [names, colours] = [new Runs<string>(), new Runs<string>()];
  const missing: string[] = [];
  for (const id of ifc.idsOf('IFCPRODUCT')) {
    const product = unbuilt.has(id) ? {} : ifc.entity(id);
    if (!product.Representation || !keepSolidShapes(ifc, product)) continue;
    await context.pause();
    const name = String(valueOf(product.Name) || `#${id}`);
    const before = mesh.triangleCount;
    names.begin(name, before);
    const { geometries } = ifc.api.GetFlatMesh(ifc.id, id);
    for (let index = 0; index < geometries.size(); index++) {
      const placed = geometries.get(index);
      colours.begin([placed.color.x, placed.color.y, placed.color.z].join(), mesh.triangleCount);
      addGeometry(ifc, placed, mesh);
    }
    checkCounts(fileName, mesh.vertexCount, mesh.triangleCount);
    if (mesh.triangleCount === before && elements.has(id)) missing.push(name);
  }

  const triangles = mesh.finish();
  const centre = centreOf(boundsOf(triangles, scaling(1)));
  const { declared, warnings } = await ifcPlace(georeferenceOf(ifc), centre, fileName);
  if (missing.length > 0) {
    warnings.push(
      `The shapes of ${missing.length} of the elements of ${fileName}, such as ` +
        `"${excerpt(missing[0])}", could not be built. Drones will not avoid them.`,
    );
  }
  return {
    ...triangles,
    objects: names.named(mesh.triangleCount),
    appearance: context.appearance ? appearanceOf(colours, mesh.triangleCount) : undefined,
    declared,
    warnings,
  };
}

export const readIfc: Reader = byLibrary(async (file, context) => {
  const bytes = await stepBytes(file);
  const api = new IfcAPI();
  const locateFile = (): string => new URL('web-ifc/web-ifc.wasm', import.meta.url).href;
  // One thread, since its own workers would need a looser content security policy.
  await api.Init(IN_BROWSER ? locateFile : undefined, true);
  api.SetLogLevel(LogLevel.LOG_LEVEL_OFF);
  try {
    const id = api.OpenModel(bytes);
    if (id < 0)
      throw new InputError(
        `${file.name} is in a version of IFC that is not read.`,
        'Export it as IFC 2x3 or IFC 4.',
      );
    return await readProducts(new IfcFile(api, id), file.name, context);
  } finally {
    api.Dispose();
  }
});
