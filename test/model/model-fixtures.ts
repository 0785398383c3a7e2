// Small models, and writers that save them in each format.
import { Document, WebIO } from '@gltf-transform/core';
import type { Vec3 } from '../../solver/geometry/vector.ts';
import { memorySource } from '../../solver/model/memory-source.ts';
import { readModel } from '../../solver/model/read-model.ts';
import type { Model } from '../../solver/model/types.ts';

export interface Polygons {
  points: Vec3[];
  faces: number[][];
}

export type Files = Record<string, string | Uint8Array>;

export function read(files: Files, appearance = false): Promise<Model> {
  const entries = Object.entries(files).map(([path, data]) => ({ path, data: Buffer.from(data as string) }));
  return readModel(memorySource(entries), {}, { appearance });
}

/** An upright prism with a roof, and with a floor if asked. */
export function prism(outline: [number, number][], bottom: number, top: number, floor = true): Polygons {
  const count = outline.length;
  const ring = outline.map((_, corner) => corner);
  const walls = ring.map((corner) => [
    corner,
    (corner + 1) % count,
    ((corner + 1) % count) + count,
    corner + count,
  ]);
  return {
    points: [bottom, top].flatMap((z) => outline.map(([x, y]): Vec3 => [x, y, z])),
    faces: [...walls, ring.map((corner) => corner + count), ...(floor ? [ring.toReversed()] : [])],
  };
}

export function block([x, y, z]: Vec3, [width, depth, height]: Vec3, floor = true): Polygons {
  const outline = [0, 1, 2, 3].map((corner): [number, number] => [
    x + (corner === 1 || corner === 2 ? width : 0),
    y + (corner >= 2 ? depth : 0),
  ]);
  return prism(outline, z, z + height, floor);
}

export function joined(...parts: Polygons[]): Polygons {
  const whole: Polygons = { points: [], faces: [] };
  for (const { points, faces } of parts) {
    whole.faces.push(...faces.map((face) => face.map((corner) => corner + whole.points.length)));
    whole.points.push(...points);
  }
  return whole;
}

export function moved({ points, faces }: Polygons, move: (point: Vec3) => Vec3): Polygons {
  return { points: points.map(move), faces };
}

/** An L-shaped hall, 30 by 20 by 8 m, whose roof a fan from its first corner would overfill. */
// prettier-ignore
export const HALL = prism([[30, 10], [10, 10], [10, 20], [0, 20], [0, 0], [30, 0]], 0, 8);
export const HALL_AREA = 2 * 400 + 100 * 8;

export function objText({ points, faces }: Polygons): string {
  const vertices = points.map((point) => `v ${point.map((value) => value.toFixed(4)).join(' ')}\n`);
  return [...vertices, ...faces.map((face) => `f ${face.map((corner) => corner + 1).join(' ')}\n`)].join('');
}

function plyHeader(format: string, { points, faces }: Polygons): string {
  const vertex = ['x', 'y', 'z'].map((name) => `property double ${name}\n`).join('');
  const face = 'property list uchar int vertex_indices\n';
  return `ply\nformat ${format} 1.0\nelement vertex ${points.length}\n${vertex}element face ${faces.length}\n${face}end_header\n`;
}

export function plyText(model: Polygons): string {
  const rows = [...model.points, ...model.faces.map((face) => [face.length, ...face])];
  return `${plyHeader('ascii', model)}${rows.map((row) => row.join(' ')).join('\n')}\n`;
}

export function plyBinary(model: Polygons, bigEndian = false): Uint8Array {
  const coordinates = Buffer.from(Float64Array.from(model.points.flat()).buffer);
  const faces = model.faces.flatMap((face) => {
    const corners = Buffer.from(Int32Array.from(face).buffer);
    return [Buffer.of(face.length), bigEndian ? corners.swap32() : corners];
  });
  const header = Buffer.from(plyHeader(`binary_${bigEndian ? 'big' : 'little'}_endian`, model));
  return Buffer.concat([header, bigEndian ? coordinates.swap64() : coordinates, ...faces]);
}

function trianglesOf({ positions, indices }: Model): number[][][] {
  const corners = [...indices].map((index) => Array.from(positions.subarray(3 * index, 3 * index + 3)));
  return Array.from({ length: corners.length / 3 }, (_, triangle) =>
    corners.slice(3 * triangle, 3 * triangle + 3),
  );
}

export function stlText(model: Model): string {
  const facets = trianglesOf(model).map((corners) => {
    const vertices = corners.map((corner) => `  vertex ${corner.join(' ')}\n`).join('');
    return `facet normal 0 0 0\n outer loop\n${vertices} endloop\nendfacet\n`;
  });
  return `solid hall\n${facets.join('')}endsolid hall\n`;
}

export function stlBinary(model: Model): Uint8Array {
  const facets = trianglesOf(model).map((corners) => Float32Array.from([0, 0, 0, ...corners.flat()]));
  const header = [
    Buffer.from('solid, as many binary files begin'.padEnd(80)),
    Buffer.from(Uint32Array.of(facets.length).buffer),
  ];
  return Buffer.concat([
    ...header,
    ...facets.flatMap(({ buffer }) => [Buffer.from(buffer), Buffer.alloc(2)]),
  ]);
}

export function cityJson({ points, faces }: Polygons, extra: object = {}): string {
  const geometry = [{ type: 'Solid', lod: '2', boundaries: [faces.map((face) => [face])] }];
  const vertices = points.map((point) =>
    point.map((value, axis) => Math.round(1000 * (value - points[0][axis]))),
  );
  const transform = { scale: [0.001, 0.001, 0.001], translate: points[0] };
  const CityObjects = { hall: { type: 'Building', geometry } };
  return JSON.stringify({ type: 'CityJSON', version: '2.0', transform, CityObjects, vertices, ...extra });
}

/** The first vertex goes into a parent node's translation, as exporters do to keep precision. */
export function gltfDocument({ positions, indices }: Model): Document {
  const document = new Document();
  const buffer = document.createBuffer();
  const local = Float32Array.from(positions, (value, at) => value - positions[at % 3]);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', document.createAccessor().setType('VEC3').setArray(local).setBuffer(buffer))
    .setIndices(document.createAccessor().setArray(Uint16Array.from(indices)).setBuffer(buffer));
  const node = document.createNode('hall').setMesh(document.createMesh().addPrimitive(primitive));
  const parent = document.createNode().setTranslation([positions[0], positions[1], positions[2]]);
  document.createScene().addChild(parent.addChild(node));
  return document;
}

export function glb(model: Model): Promise<Uint8Array> {
  return new WebIO().writeBinary(gltfDocument(model));
}

/** A wall 10 by 0.3 by 3 m and a room, in millimetres, with `extra` entities from #50 on. */
export function ifcText(extra = ''): string {
  return `ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
#1=IFCCARTESIANPOINT((0.,0.,0.));
#2=IFCAXIS2PLACEMENT3D(#1,$,$);
#3=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#2,$);
#4=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#5=IFCUNITASSIGNMENT((#4));
#6=IFCPROJECT('0YvctVUKr0kugbFTf53O9L',$,'Test',$,$,$,$,(#3),#5);
#7=IFCCARTESIANPOINT((5000.,150.));
#8=IFCAXIS2PLACEMENT2D(#7,$);
#9=IFCRECTANGLEPROFILEDEF(.AREA.,$,#8,10000.,300.);
#10=IFCDIRECTION((0.,0.,1.));
#11=IFCEXTRUDEDAREASOLID(#9,#2,#10,3000.);
#12=IFCSHAPEREPRESENTATION(#3,'Body','SweptSolid',(#11));
#13=IFCPRODUCTDEFINITIONSHAPE($,$,(#12));
#14=IFCLOCALPLACEMENT($,#2);
#15=IFCWALL('1YvctVUKr0kugbFTf53O9L',$,'North wall',$,$,#14,#13,$,$);
#16=IFCSPACE('2YvctVUKr0kugbFTf53O9L',$,'Room',$,$,#14,#13,$,$,$,$);
${extra}
ENDSEC;
END-ISO-10303-21;
`;
}
