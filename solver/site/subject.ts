import { InputError } from '../errors.ts';
import { emptyBounds, grow, include, intersect, isEmpty } from '../geometry/bounds.ts';
import type { Bounds, Vec3 } from '../geometry/vector.ts';
import { volumeContains, volumeReach, volumeTop, type Volume } from '../geometry/volume.ts';
import type { Mesh, ModelObject } from '../model/types.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import { cellCentre, gridOver } from './grid.ts';
import { groundHeightAt, isGroundShownAt, type Ground } from './ground.ts';
import { heightMapOf, type HeightMap } from './height-map.ts';
import { findModelGround } from './model-ground.ts';
import { faceAt } from './subject-faces.ts';
import { withTerrain, type LocalTerrain } from './terrain-ground.ts';

export type SubjectSettings = Pick<ResolvedSettings, 'subjectBox' | 'subjectObjects' | 'includeGround'> &
  Partial<Pick<ResolvedSettings, 'subjectFaces'>>;

/** The part of a model that is to be photographed. All of the model stays an obstacle. */
export interface Subject {
  bounds: Bounds;
  /** 1 for each triangle of the chosen objects and faces; undefined when all are chosen. */
  chosen: Uint8Array | undefined;
  box: Volume | undefined;
  ground: Ground;
  includeGround: boolean;
}

/** What is no higher than this above the ground is ground: kerbs, and the roughness of a scan. */
const GROUND_DEPTH_M = 0.3;
const GROUND_PLANE_DEPTH_M = 1.5;
const SURROUNDINGS_M = 200;
/** The cells round the model hold the ground that is taken to go on from its edge. */
const RIM_M = 6;
const GROUND_CELL_M = 1;
const MOST_GROUND_CELLS = 300_000;

function chosenTriangles(
  objects: readonly ModelObject[],
  names: readonly string[],
  count: number,
): Uint8Array {
  const chosen = new Uint8Array(count);
  for (const name of names) {
    const ranges = objects.filter((object) => object.name === name);
    if (ranges.length === 0) {
      const remedy =
        'Give one of the names that "skyrounds inspect" lists, or choose the subject with a box.';
      throw new InputError(`The model has no object named "${name}".`, remedy, 'subjectObjects');
    }
    for (const { firstTriangle, triangleCount } of ranges)
      chosen.fill(1, firstTriangle, firstTriangle + triangleCount);
  }
  return chosen;
}

/** The bounds of the chosen triangles that reach above `levelZ`. */
function boundsAbove({ positions, indices }: Mesh, chosen: Uint8Array | undefined, levelZ: number): Bounds {
  const bounds = emptyBounds();
  for (let first = 0; first < indices.length; first += 3) {
    if (chosen && !chosen[first / 3]) continue;
    const a = 3 * indices[first];
    const b = 3 * indices[first + 1];
    const c = 3 * indices[first + 2];
    if (Math.max(positions[a + 2], positions[b + 2], positions[c + 2]) <= levelZ) continue;
    include(bounds, positions[a], positions[a + 1], positions[a + 2]);
    include(bounds, positions[b], positions[b + 1], positions[b + 2]);
    include(bounds, positions[c], positions[c + 1], positions[c + 2]);
  }
  return bounds;
}

function volumeBounds(volume: Volume): Bounds {
  const [x, y, z] = volume.base;
  const reach = volumeReach(volume);
  return { min: [x - reach, y - reach, z], max: [x + reach, y + reach, volumeTop(volume)] };
}

function nothingToPhotograph({ subjectBox, subjectFaces = [] }: SubjectSettings): InputError {
  if (subjectFaces.length > 0) {
    const cause = `The chosen faces lie on the ground${subjectBox ? ', or outside the subject box' : ''}.`;
    return new InputError(cause, 'Choose a point on a wall or a roof.', 'subjectFaces');
  }
  return subjectBox
    ? new InputError(
        'The subject box holds nothing to photograph.',
        'Move it over the building.',
        'subjectBox',
      )
    : new InputError(
        'Nothing in the model stands above the ground.',
        'Check the up axis and the units, or turn on "Photograph the ground" (--include-ground).',
        'up',
      );
}

/** The bounds of all that stands on the ground. */
function standingBounds({ grid, top }: HeightMap, ground: Ground): Bounds {
  const bounds = emptyBounds();
  for (let cell = 0; cell < top.length; cell++) {
    if (top[cell] === -Infinity) continue;
    const [x, y] = cellCentre(grid, cell);
    const groundZ = groundHeightAt(ground, x, y);
    if (isGroundShownAt(ground, x, y) || top[cell] <= groundZ + GROUND_DEPTH_M) continue;
    include(bounds, x, y, groundZ);
    include(bounds, x, y, top[cell]);
  }
  return grow(bounds, grid.cellM);
}

/** The cells whose top is a part that the model's reader calls ground. */
function markedGround(
  { positions, indices }: Mesh,
  objects: readonly ModelObject[],
  { grid, top }: HeightMap,
): number[] {
  return objects
    .filter(({ role }) => role === 'ground')
    .flatMap(({ firstTriangle, triangleCount }) => {
      const own = indices.subarray(3 * firstTriangle, 3 * (firstTriangle + triangleCount));
      const groundTop = heightMapOf({ positions, indices: own }, grid).top;
      return [...top.keys()].filter((cell) => top[cell] > -Infinity && groundTop[cell] >= top[cell]);
    });
}

export function findSubject(
  mesh: Mesh,
  objects: readonly ModelObject[],
  settings: SubjectSettings,
  terrain?: LocalTerrain,
): Subject {
  const { subjectBox: box, subjectObjects, subjectFaces = [] } = settings;
  const triangles = mesh.indices.length / 3;
  const isChoosing = subjectObjects.length + subjectFaces.length > 0;
  const chosen = isChoosing ? chosenTriangles(objects, subjectObjects, triangles) : undefined;
  for (const triangle of subjectFaces.flatMap((point) => faceAt(mesh, point)))
    chosen?.fill(1, triangle, triangle + 1);
  const inBox = (bounds: Bounds): Bounds => (box ? intersect(bounds, volumeBounds(box)) : bounds);

  // A ground plane may be far wider than the building, so it must not decide how fine the height map is.
  const whole = boundsAbove(mesh, chosen, -Infinity);
  const planeTop = Math.min(GROUND_PLANE_DEPTH_M, whole.max[2] / 10);
  const focus = inBox(settings.includeGround ? whole : boundsAbove(mesh, chosen, planeTop));
  if (isEmpty(focus)) throw nothingToPhotograph(settings);
  const everything = grow(chosen ? boundsAbove(mesh, undefined, -Infinity) : whole, RIM_M);
  const area = intersect(grow(focus, SURROUNDINGS_M), everything);
  const heightMap = heightMapOf(mesh, gridOver(area, GROUND_CELL_M, MOST_GROUND_CELLS));
  const modelGround = findModelGround(heightMap, markedGround(mesh, objects, heightMap));

  const standing = intersect(focus, standingBounds(heightMap, modelGround));
  // A bare hillside or a quarry has nothing else to photograph.
  const includeGround = settings.includeGround || (isEmpty(standing) && !modelGround.isLevel);
  const bounds = includeGround ? focus : standing;
  if (isEmpty(bounds)) throw nothingToPhotograph(settings);
  const ground = terrain ? withTerrain(modelGround, terrain, bounds) : modelGround;
  return { bounds, chosen, box, ground, includeGround };
}

/** Whether a point on one of the mesh's triangles is part of the subject. */
export function isOnSubject(subject: Subject, triangle: number, point: Vec3): boolean {
  const { chosen, box, ground, includeGround } = subject;
  if (chosen && !chosen[triangle]) return false;
  if (box && !volumeContains(box, point)) return false;
  return includeGround || point[2] > groundHeightAt(ground, point[0], point[1]) + GROUND_DEPTH_M;
}
