// Seeded buildings of common kinds, z up and in metres.
import type { Vec3 } from '../../solver/geometry/vector.ts';
import { seededRandom } from '../../solver/random.ts';
import { block, joined, moved, prism, type Polygons } from './model-fixtures.ts';

type Between = (least: number, most: number) => number;

function gabled([x, y, z]: Vec3, [width, depth, eaves]: Vec3, ridge: number, floor: boolean): Polygons {
  // prettier-ignore
  const gable = prism([[0, 0], [depth, 0], [depth, eaves], [depth / 2, eaves + ridge], [0, eaves]], 0, width);
  return moved({ ...gable, faces: gable.faces.slice(floor ? 0 : 1) }, ([across, up, along]) => [
    x + along,
    y + across,
    z + up,
  ]);
}

function round([x, y]: number[], radius: number, bottom: number, top: number): Polygons {
  const outline = Array.from({ length: 16 }, (_, corner): [number, number] => {
    return [x + radius * Math.cos((corner * Math.PI) / 8), y + radius * Math.sin((corner * Math.PI) / 8)];
  });
  return prism(outline, bottom, top, false);
}

export const KINDS: Record<string, (between: Between, floor: boolean) => Polygons> = {
  house(between, floor) {
    const size: Vec3 = [between(9, 18), between(7, 10), between(3, 7)];
    const wing = gabled([between(0, 3), size[1], 0], [between(4, 6), between(4, 7), 3], 2, floor);
    return joined(gabled([0, 0, 0], size, between(2.5, 5), floor), wing);
  },
  church(between, floor) {
    const [length, width] = [between(30, 70), between(12, 22)];
    const tower = block([-9, width / 2 - 4.5, 0], [9, 9, between(35, 70)], floor);
    return joined(gabled([0, 0, 0], [length, width, between(10, 18)], between(5, 10), floor), tower);
  },
  offices(between) {
    const [width, depth, storeys] = [between(20, 50), between(14, 25), Math.round(between(3, 9))];
    const floors = Array.from({ length: storeys }, (_, storey) =>
      block([0, 0, 3.2 * storey], [width, depth, 3.2]),
    );
    return joined(...floors, block([width / 3, depth / 3, 3.2 * storeys], [6, 5, 3]));
  },
  tower(between, floor) {
    const [side, height] = [between(20, 35), between(60, 180)];
    const podium = block(
      [-between(8, 20), -between(8, 20), 0],
      [side + 30, side + 30, between(8, 18)],
      floor,
    );
    return joined(
      podium,
      block([0, 0, 0], [side, side, height], floor),
      block([5, 5, height], [side / 2, side / 2, 8]),
    );
  },
  rotunda(between) {
    const [radius, drum] = [between(8, 20), between(8, 20)];
    const rings = [0, 1, 2, 3].map((ring) =>
      round([0, 0], radius * Math.cos(0.38 * ring), ring ? drum : 0, drum + radius * Math.sin(0.38 * ring)),
    );
    return joined(block([-1.5 * radius, -1.5 * radius, 0], [3 * radius, 3 * radius, 1.5]), ...rings);
  },
  street(between, floor) {
    const houses = Array.from({ length: 14 }, () => {
      return block(
        [between(0, 120), between(0, 90), 0],
        [between(8, 20), between(8, 20), between(6, 25)],
        floor,
      );
    });
    return joined(...houses);
  },
  pavilion(between, floor) {
    const [width, depth, height, eaves] = [
      between(12, 25),
      between(8, 14),
      between(3.5, 7),
      between(0.5, 1.5),
    ];
    const roof = gabled(
      [-eaves, -eaves, height],
      [width + 2 * eaves, depth + 2 * eaves, 0.3],
      between(1.5, 3),
      true,
    );
    return joined(block([0, 0, 0], [width, depth, height], floor), roof);
  },
  piled(between) {
    const [width, depth, pile] = [between(20, 40), between(14, 22), between(2, 5)];
    const piles = [0, 1, 2, 3, 4, 5].map((at) =>
      block([((at % 3) * (width - 1)) / 2, at < 3 ? 0 : depth - 1, -pile], [1, 1, pile]),
    );
    return joined(gabled([0, 0, 0], [width, depth, between(8, 16)], between(3, 5), true), ...piles);
  },
  site(between) {
    const ground = {
      ...block([-between(20, 60), -between(20, 60), 0], [110, 100, 1]),
      faces: [[0, 1, 2, 3]],
    };
    return joined(ground, block([0, 0, 0], [between(12, 30), between(10, 25), between(6, 25)], false));
  },
};

/** Some are turned about the vertical, and some are centred on zero. */
export function building(kind: string, seed: number): Polygons {
  const random = seededRandom(seed);
  const shape = KINDS[kind]((least, most) => least + (most - least) * random(), random() < 0.5);
  const angle = random() < 0.5 ? 0 : 2 * Math.PI * random();
  const drop = random() < 0.3 ? 40 * random() : 0;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return moved(shape, ([x, y, z]) => [x * cos - y * sin, x * sin + y * cos, z - drop]);
}
