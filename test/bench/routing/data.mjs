import { readFileSync } from 'node:fs';
import { seededRandom } from '../../../dist/solver/random.js';

const read = (path) =>
  readFileSync(new URL(`../../../../shared/data/routing/${path}`, import.meta.url), 'utf8');

/** The entries of a folder's `best-known.json`, each with the text of its file if it has one. */
export function library(folder) {
  const { instances } = JSON.parse(read(`${folder}/best-known.json`));
  return instances.map((entry) => ({ ...entry, text: entry.file && read(`${folder}/${entry.file}`) }));
}

/** The rows of a section of a TSPLIB file, without their node numbers. */
export function section(text, name, count) {
  const lines = text.slice(text.indexOf(name)).split('\n');
  return lines.slice(1, count + 1).map((line) => line.trim().split(/\s+/).slice(1).map(Number));
}

export function roundedDistances(points) {
  return points.map(([x, y]) => points.map(([u, v]) => Math.round(Math.hypot(x - u, y - v))));
}

export function shuffled(items, seed) {
  const random = seededRandom(seed);
  return items
    .map((item) => ({ item, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}
