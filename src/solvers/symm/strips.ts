// Without the singular term of its own arc, a row of Symm's matrix is a smooth function of the
// collocation angle, except towards the arc's ends. So most rows need never be made: they are
// interpolated from a few, on strips that shrink towards the ends. That leaves O(log ν) rows an arc.
//
//     start of arc                 middle                    end
//     |--|------|--------------------|--------------------|------|--|     equations m = 0 … ν
//      ^^  x x x   x   x   x   x   x
//      all made    x: rows made at Chebyshev points, ORDER of them in each strip

import { chebyshevPoints } from "../../numerics/chebyshev";
import { addTransposedProduct, multiply } from "../../numerics/dense";
import { largestMagnitude } from "../../numerics/vector";

/**
 * The ratio of the distances of a strip's two ends from the arc's end. For it, ORDER rows are
 * enough.
 */
const GROWTH = 3;
const ORDER = 28;
const NODES = chebyshevPoints(ORDER);
/** A strip with fewer equations than this would save too little. */
const FEWEST = 1.5 * ORDER;
/** The largest last terms that an entry's Chebyshev series may have: a few rounding errors. */
const TOLERANCE = 3e-14;

/** Equations first ≤ i < last. */
export interface Strip {
  readonly first: number;
  readonly last: number;
  /** The rows themselves, or those at Chebyshev points between the first and the last. */
  readonly rows: readonly Float64Array[];
  /** For each equation, the weights that interpolate it from the rows at Chebyshev points. */
  readonly interpolation?: readonly Float64Array[];
}

/** The row of an arc's equation m, which need not be a whole number. */
type RowAt = (m: number) => Float64Array;

const atNodes = (f: (angle: number) => number): Float64Array =>
  NODES.map((_, j) => f(((j + 0.5) * Math.PI) / ORDER));
const BARYCENTRIC = atNodes((angle) => Math.sin(angle) * Math.sin(ORDER * angle));
const LAST_TERMS = [1, 2].map((back) =>
  atNodes((angle) => (2 * Math.cos((ORDER - back) * angle)) / ORDER),
);

function isResolved(rows: readonly Float64Array[]): boolean {
  return LAST_TERMS.every((weights) => {
    const terms = new Float64Array(rows[0].length);
    addTransposedProduct(terms, rows, weights);
    return largestMagnitude(terms) <= TOLERANCE;
  });
}

/** The weights that interpolate from Chebyshev points to `count` even ones, from 1 down to −1. */
function interpolationFor(count: number): Float64Array[] {
  const storage = new Float64Array(count * ORDER);
  return Array.from({ length: count }, (_, i) => {
    const weights = storage.subarray(i * ORDER, (i + 1) * ORDER);
    const s = 1 - (2 * i) / (count - 1);
    let sum = 0;
    for (let j = 0; j < ORDER; j++) {
      // On a node itself, a tiny divisor gives that node all the weight.
      weights[j] = BARYCENTRIC[j] / (s - NODES[j] || 1e-100);
      sum += weights[j];
    }
    for (let j = 0; j < ORDER; j++) weights[j] /= sum;
    return weights;
  });
}

/**
 * The strips for an arc's `count` equations, numbered from `offset`. If the arc is `folded` on its
 * mirror line, they stop at its middle.
 */
export function stripsOf(rowAt: RowAt, offset: number, count: number, folded: boolean): Strip[] {
  const cover = (from: number, to: number): Strip[] => {
    const range = { first: offset + from, last: offset + to };
    if (to - from < FEWEST)
      return [{ ...range, rows: Array.from({ length: to - from }, (_, m) => rowAt(from + m)) }];
    const rows = Array.from(NODES, (s) => rowAt(from + ((to - 1 - from) * (1 - s)) / 2));
    if (isResolved(rows)) return [{ ...range, rows, interpolation: interpolationFor(to - from) }];
    // The rows are not smooth enough here, as where another part of the boundary comes close.
    const middle = (from + to) >> 1;
    return [...cover(from, middle), ...cover(middle, to)];
  };
  const cuts = [folded ? count : count >> 1];
  while (cuts[0] >= FEWEST) cuts.unshift(Math.ceil(cuts[0] / GROWTH));
  const firstHalf = [0, ...cuts];
  const secondHalf = firstHalf
    .slice(0, -1)
    .reverse()
    .map((cut) => count - cut);
  const edges = folded ? firstHalf : [...firstHalf, ...secondHalf];
  return edges.slice(1).flatMap((to, k) => cover(edges[k], to));
}

/** The strips' matrix times x, in the first entries of `product`. */
export function multiplyStrips(
  strips: readonly Strip[],
  x: Float64Array,
  product: Float64Array,
): void {
  for (const { first, rows, interpolation } of strips) {
    const values = multiply(rows, x);
    product.set(interpolation ? multiply(interpolation, values) : values, first);
  }
}

/** Adds the transposed matrix times y to the start of `sum`. */
export function addTransposedStrips(
  sum: Float64Array,
  strips: readonly Strip[],
  y: Float64Array,
): void {
  for (const { first, last, rows, interpolation } of strips) {
    const part = y.subarray(first, last);
    const weights = interpolation ? new Float64Array(ORDER) : part;
    if (interpolation) addTransposedProduct(weights, interpolation, part);
    addTransposedProduct(sum, rows, weights);
  }
}
