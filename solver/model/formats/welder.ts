import type { MeshBuilder } from '../mesh-builder.ts';

/** Gives equal points one vertex, for formats that repeat a point in each of its triangles. */
export class Welder {
  private readonly mesh: MeshBuilder;
  /** An open hash table of vertices, counted from 1. */
  private slots = new Uint32Array(1024);
  private readonly point = new Float64Array(3);
  private readonly words = new Int32Array(this.point.buffer);

  constructor(mesh: MeshBuilder) {
    this.mesh = mesh;
  }

  vertexAt(x: number, y: number, z: number): number {
    const slot = this.slotOf(x, y, z);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    const { mesh } = this;
    mesh.addVertex(x, y, z);
    this.slots[slot] = mesh.vertexCount;
    if (2 * mesh.vertexCount > this.slots.length) this.grow();
    return mesh.vertexCount - 1;
  }

  /** The slot that holds the point, or the free one where it belongs. */
  private slotOf(x: number, y: number, z: number): number {
    const { slots, point, words } = this;
    const { values } = this.mesh.positions;
    point[0] = x;
    point[1] = y;
    point[2] = z;
    let hash = 0;
    for (let word = 0; word < words.length; word++) {
      hash = Math.imul(hash ^ words[word], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * (slots[slot] - 1);
      if (at < 0 || (values[at] === x && values[at + 1] === y && values[at + 2] === z)) return slot;
    }
  }

  private grow(): void {
    const { values } = this.mesh.positions;
    this.slots = new Uint32Array(4 * this.slots.length);
    for (let vertex = 0, at = 0; vertex < this.mesh.vertexCount; vertex++, at += 3) {
      this.slots[this.slotOf(values[at], values[at + 1], values[at + 2])] = vertex + 1;
    }
  }
}
