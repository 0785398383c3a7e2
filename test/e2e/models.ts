import { block, objText } from '../model/model-fixtures.ts';

export interface NamedFile {
  name: string;
  content: string | Uint8Array;
}

/** Counts its vertices backwards, so that objects can follow each other in a file. */
function objObject(name: string, ...shape: Parameters<typeof block>): string {
  const text = objText(block(...shape)).replace(/^f .*$/gm, (face) =>
    face.replace(/\d+/g, (corner) => String(Number(corner) - 9)),
  );
  return `o ${name}\n${text}`;
}

/** A hall with a tower at its east end: 30 by 14 m, and 18 m high. Small, so that it plans in moments. */
export const CHAPEL: NamedFile = {
  name: 'chapel.obj',
  content: objObject('Hall', [0, 0, 0], [24, 14, 10]) + objObject('Tower', [24, 4, 0], [6, 6, 18]),
};

export const ORIGIN = { latitude: 52.0116, longitude: 4.3571 };

/** One pixel of pure red. */
const RED_PNG =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVR4nGP4z8AAAAMBAQDJ/pLvAAAAAElFTkSuQmCC';

/** The chapel with a red texture on its hall, and a tower that is plain blue. */
export const PAINTED_CHAPEL: NamedFile[] = [
  {
    name: 'painted.obj',
    content: [
      'mtllib painted.mtl\nvt 0.5 0.5\nusemtl brick',
      objObject('Hall', [0, 0, 0], [24, 14, 10]).replace(/^f .*$/gm, (face) => face.replace(/\d+/g, '$&/1')),
      'usemtl slate',
      objObject('Tower', [24, 4, 0], [6, 6, 18]),
    ].join('\n'),
  },
  { name: 'painted.mtl', content: 'newmtl brick\nKd 1 1 1\nmap_Kd brick.png\nnewmtl slate\nKd 0 0 1\n' },
  { name: 'brick.png', content: Buffer.from(RED_PNG, 'base64') },
];

/** The share of a picture in which one channel stands out. */
export function shareOfColour(picture: number[][], channel: number): number {
  const standsOut = (pixel: number[]) =>
    pixel.every((value, other) => other === channel || pixel[channel] > value + 80);
  return picture.filter(standsOut).length / picture.length;
}
