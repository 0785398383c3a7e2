/** A symmetric distance between items numbered from 0. */
export type Distance = (a: number, b: number) => number;

export interface SpanningTree {
  /** The item that each one hangs from; -1 for item 0, the root. */
  parent: Int32Array;
  /** The length of the edge to the parent. */
  length: Float64Array;
}

/** Prim's algorithm, in quadratic time. */
export function spanningTree(count: number, distance: Distance): SpanningTree {
  const parent = new Int32Array(count).fill(-1);
  const length = new Float64Array(count).fill(Infinity, 1);
  const outside = Int32Array.from({ length: count }, (_, item) => item);
  let joined = 0;
  for (let first = 1; first < count; first++) {
    let nearest = first;
    for (let place = first; place < count; place++) {
      const item = outside[place];
      const edge = distance(joined, item);
      if (edge < length[item]) {
        length[item] = edge;
        parent[item] = joined;
      }
      if (length[item] < length[outside[nearest]]) nearest = place;
    }
    joined = outside[nearest];
    outside[nearest] = outside[first];
  }
  return { parent, length };
}

/** The trees left by deleting every edge over `longest`, each in preorder: a tour at most twice its weight. */
export function preorders({ parent, length }: SpanningTree, longest = Infinity): number[][] {
  const children = Array.from(parent, (): number[] => []);
  const roots: number[] = [];
  for (const [item, above] of parent.entries()) {
    (above < 0 || length[item] > longest ? roots : children[above]).push(item);
  }
  return roots.map((root) => {
    const order: number[] = [];
    const stack = [root];
    for (let item = stack.pop(); item !== undefined; item = stack.pop()) {
      order.push(item);
      for (const child of children[item]) stack.push(child);
    }
    return order;
  });
}
