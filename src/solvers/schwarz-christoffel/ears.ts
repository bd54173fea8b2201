// Cuts a polygon into triangles by taking off one ear after another, always by the shortest cut. So
// a curve is thinned evenly, and a channel is crossed squarely, much as Delaunay's triangles do.

import TinyQueue from "tinyqueue";
import { type Complex, angleBetween, cross, distance, dot, sub } from "../../numerics/complex";

/** A vertex this near to an ear's cut, as a share of its length, may be on it but for rounding. */
const ON_CUT = 1e-13;
/** Only a vertex that is not convex can block an ear. One with an exponent above this may not be. */
const NOT_CONVEX = -1e-9;
/** A vertex that turns by fewer radians than this is straight but for rounding, and is no ear. */
const LEAST_TURN = 1e-12;

/** Three vertices in order, anticlockwise. The cut goes from the first to the last. */
export type Ear = readonly [a: number, b: number, c: number];

/** The vertices that could lie in an ear, in a tree of boxes that follows the boundary. */
class Blockers {
  /** Node k has the children 2k and 2k + 1, and vertex j is node `size` + j. */
  private readonly size: number;
  /** Left, right, bottom and top, for each node. */
  private readonly boxes: Float64Array;

  constructor(
    private readonly points: readonly Complex[],
    isBlocker: (vertex: number) => boolean,
  ) {
    this.size = 2 ** Math.ceil(Math.log2(points.length));
    this.boxes = new Float64Array(8 * this.size).map((_, k) => (k % 2 ? -Infinity : Infinity));
    points.forEach(({ x, y }, j) => {
      if (isBlocker(j)) this.boxes.set([x, x, y, y], 4 * (this.size + j));
    });
    for (let node = this.size - 1; node > 0; node--) this.fit(node);
  }

  remove(vertex: number): void {
    this.boxes.set([Infinity, -Infinity, Infinity, -Infinity], 4 * (this.size + vertex));
    for (let node = (this.size + vertex) >> 1; node > 0; node >>= 1) this.fit(node);
  }

  /** Whether one of them lies in the ear, or within rounding of its cut. */
  block(ear: Ear): boolean {
    const { boxes, size } = this;
    const [p, q, r] = ear.map((vertex) => this.points[vertex]);
    const margin = ON_CUT * dot(sub(r, p), sub(r, p));
    const slack = 1e-12 * distance(p, r);
    const left = Math.min(p.x, q.x, r.x) - slack;
    const right = Math.max(p.x, q.x, r.x) + slack;
    const bottom = Math.min(p.y, q.y, r.y) - slack;
    const top = Math.max(p.y, q.y, r.y) + slack;
    // How far to the left of a side the box reaches.
    const reach = (at: number, from: Complex, to: Complex): number => {
      const corner = {
        x: boxes[to.y < from.y ? at + 1 : at],
        y: boxes[to.x > from.x ? at + 3 : at + 2],
      };
      return cross(sub(to, from), sub(corner, from));
    };
    const search = (node: number): boolean => {
      const at = 4 * node;
      if (boxes[at] > right || boxes[at + 1] < left) return false;
      if (boxes[at + 2] > top || boxes[at + 3] < bottom) return false;
      if (reach(at, p, q) < 0 || reach(at, q, r) < 0 || reach(at, r, p) < -margin) return false;
      return node < size ? search(2 * node) || search(2 * node + 1) : !ear.includes(node - size);
    };
    return search(1);
  }

  private fit(node: number): void {
    const { boxes } = this;
    for (let k = 0; k < 4; k += 2) {
      boxes[4 * node + k] = Math.min(boxes[8 * node + k], boxes[8 * node + 4 + k]);
      boxes[4 * node + k + 1] = Math.max(boxes[8 * node + k + 1], boxes[8 * node + 5 + k]);
    }
  }
}

/**
 * The ears in the order of their cutting, down to the last triangle; or nothing, if rounding leaves
 * none to cut. `exponents` are α − 1, for interior angles απ.
 */
export function earsOf(
  points: readonly Complex[],
  exponents: readonly number[],
  advance: (fraction: number) => void,
): Ear[] | undefined {
  const n = points.length;
  const before = Int32Array.from(points, (_, k) => (k + n - 1) % n);
  const after = Int32Array.from(points, (_, k) => (k + 1) % n);
  const blockers = new Blockers(points, (k) => exponents[k] > NOT_CONVEX);
  const queue = new TinyQueue<{ ear: Ear; cut: number }>([], (one, other) => one.cut - other.cut);
  const offer = (b: number): void => {
    const ear = [before[b], b, after[b]] as const;
    const [p, q, r] = ear.map((vertex) => points[vertex]);
    if (angleBetween(sub(q, p), sub(r, q)) > LEAST_TURN) queue.push({ ear, cut: distance(p, r) });
  };
  points.forEach((_, k) => offer(k));

  const ears: Ear[] = [];
  for (let last = 0; ;) {
    if (ears.length === n - 3) return [...ears, [before[last], last, after[last]]];
    const ear = queue.pop()?.ear;
    if (!ear) return undefined;
    const [a, b, c] = ear;
    if (before[b] !== a || after[b] !== c || blockers.block(ear)) continue;
    if (ears.push(ear) % 256 === 0) advance(ears.length / n);
    after[a] = c;
    before[c] = a;
    after[b] = -1;
    last = a;
    blockers.remove(b);
    offer(a);
    offer(c);
  }
}
