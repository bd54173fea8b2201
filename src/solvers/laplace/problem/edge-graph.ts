// Edges joined end to end, as a graph. Quantities that are known by their change along each edge
// are carried through it along a spanning tree.

import type { Edge, Face } from "./face";

/** A step of the tree: along an edge, from a node that has been reached to a new one. */
interface Step {
  readonly edge: number;
  readonly from: number;
  readonly to: number;
  /** 1 if the step goes the edge's own way, else −1. */
  readonly sense: number;
}

/** Edge k has the ends 2k and 2k + 1. These are the ones at which a face starts and finishes. */
export const startOf = ({ edge, forward }: Face): number => 2 * edge + (forward ? 0 : 1);
export const finishOf = (face: Face): number => startOf(face) ^ 1;

/** For each of `count` things, the least of those to which a chain of the pairs ties it. */
export function representatives(
  count: number,
  pairs: Iterable<readonly [number, number]>,
): Int32Array {
  const parents = Int32Array.from({ length: count }, (_, k) => k);
  const find = (k: number): number => {
    while (parents[k] !== k) k = parents[k] = parents[parents[k]];
    return k;
  };
  for (const pair of pairs) {
    const [a, b] = pair.map(find);
    parents[Math.max(a, b)] = Math.min(a, b);
  }
  return parents.map((_, k) => find(k));
}

export class EdgeGraph {
  /** The node at each end of each edge. */
  readonly nodes: Int32Array;
  /** Each edge's connected part, or −1 if it is left out. */
  readonly parts: Int32Array;
  /** For each part, the edge at whose start the tree is rooted. */
  readonly roots: number[] = [];
  private readonly steps: Step[] = [];

  /** The graph of the faces that pass the test. */
  constructor(edges: readonly Edge[], includes: (face: Face) => boolean) {
    const faces = edges.flatMap((edge) => edge.faces.filter(includes));
    const joints = faces.filter(({ next }) => includes(next));
    const nodes = (this.nodes = representatives(
      2 * edges.length,
      joints.map((face) => [finishOf(face), startOf(face.next)] as const),
    ));
    const endsAt: number[][] = [];
    for (const face of faces) {
      for (const end of [startOf(face), finishOf(face)]) (endsAt[nodes[end]] ??= []).push(end);
    }
    this.parts = new Int32Array(edges.length).fill(-1);
    const reached = new Uint8Array(nodes.length);
    for (const { edge: root } of faces) {
      if (this.parts[root] >= 0) continue;
      const queue = [nodes[2 * root]];
      reached[queue[0]] = 1;
      for (const from of queue) {
        for (const end of endsAt[from]) {
          const [edge, to] = [end >> 1, nodes[end ^ 1]];
          this.parts[edge] = this.roots.length;
          if (reached[to]) continue;
          reached[to] = 1;
          queue.push(to);
          this.steps.push({ edge, from, to, sense: end % 2 === 0 ? 1 : -1 });
        }
      }
      this.roots.push(root);
    }
  }

  /** The value at each edge's start of a continuous function that has these rises along them. */
  levels(rises: Float64Array): Float64Array {
    const atNodes = new Float64Array(this.nodes.length);
    for (const { edge, from, to, sense } of this.steps) {
      atNodes[to] = atNodes[from] + sense * rises[edge];
    }
    return rises.map((_, edge) => atNodes[this.nodes[2 * edge]]);
  }

  /**
   * A Cauchy integral of W along an edge has a point source W at the start and −W at the finish.
   * Given how much W rises along each, this finds the W at each start that cancels those sources,
   * and the `loads` on the edges' ends, everywhere but at the roots.
   */
  balance(rises: Float64Array, loads?: Float64Array): Float64Array {
    const { nodes, parts } = this;
    const excess = new Float64Array(nodes.length);
    loads?.forEach((load, end) => (excess[nodes[end]] += load));
    rises.forEach((rise, edge) => {
      if (parts[edge] >= 0) excess[nodes[2 * edge + 1]] -= rise;
    });
    const starts = new Float64Array(rises.length);
    for (let i = this.steps.length - 1; i >= 0; i--) {
      const { edge, from, to, sense } = this.steps[i];
      starts[edge] = sense * excess[to];
      excess[from] += excess[to];
    }
    return starts;
  }
}
