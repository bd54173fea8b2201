// An analytic function at many points. Wherever points crowd into a disk that is clear of the
// boundary, a few values and slopes on its rim give a Taylor series that serves them all.

import { type Complex, abs, add, sub } from "./complex";
import type { Series } from "./disk-series";

/** Fewer points than this are not worth a series. */
const FEWEST_POINTS = 24;
/**
 * A disk is tried if the boundary is far enough from its centre. Beside a smooth wall this many radii
 * are enough. Beside a rough one more are needed, so each failure raises the number, and eight successes undo that.
 */
const LEAST_CLEARANCE = 1.25;
/** With this many, the terms of any bounded function fall to rounding error. */
const MOST_CLEARANCE = 4;
const AFTER_FAILURE = 1.05;
const AFTER_SUCCESS = AFTER_FAILURE ** (-1 / 8);

export interface Analytic<Value> {
  /** The value at the point with this index. */
  at(index: number): Value;
  /** Whether a series could serve this point. Any other, such as infinity, goes straight to `at`. */
  isUsable(z: Complex): boolean;
  /** A series for a disk that is clear of the boundary; nothing, if none is accurate enough. */
  seriesOn(centre: Complex, radius: number): Series | undefined;
  /** At most the distance to the boundary. It is 0 or less outside. */
  clearance(z: Complex): number;
  /** Takes a value from a series. */
  accept(x: number, y: number, error: number, index: number): Value;
}

/** A box's middle, and the way from there to its upper right corner. */
interface Box {
  readonly centre: Complex;
  readonly corner: Complex;
}

/** The points, in an order that keeps those of each box together. */
class Sorted {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** Each one's place in the caller's list. */
  readonly indices: Int32Array;

  constructor(points: readonly Complex[], indices: Int32Array) {
    this.xs = new Float64Array(indices.length);
    this.ys = new Float64Array(indices.length);
    this.indices = indices;
    for (let i = 0; i < indices.length; i++) {
      this.xs[i] = points[indices[i]].x;
      this.ys[i] = points[indices[i]].y;
    }
  }

  /** The least box round some of them. */
  box(from: number, to: number): Box {
    const { xs, ys } = this;
    let left = Infinity;
    let right = -Infinity;
    let bottom = Infinity;
    let top = -Infinity;
    for (let i = from; i < to; i++) {
      if (xs[i] < left) left = xs[i];
      if (xs[i] > right) right = xs[i];
      if (ys[i] < bottom) bottom = ys[i];
      if (ys[i] > top) top = ys[i];
    }
    return {
      centre: { x: (left + right) / 2, y: (bottom + top) / 2 },
      corner: { x: (right - left) / 2, y: (top - bottom) / 2 },
    };
  }

  /** Moves those below `middle` to the front, and returns where the rest start. */
  partition(from: number, to: number, along: Float64Array, middle: number): number {
    const { xs, ys, indices } = this;
    let cut = from;
    // Always swapping is quicker than a branch that cannot be foreseen.
    for (let i = from; i < to; i++) {
      const isBelow = along[i] < middle;
      const x = xs[i];
      const y = ys[i];
      const index = indices[i];
      xs[i] = xs[cut];
      ys[i] = ys[cut];
      indices[i] = indices[cut];
      xs[cut] = x;
      ys[cut] = y;
      indices[cut] = index;
      cut += +isBelow;
    }
    return cut;
  }

  /** Writes x, y and the error for each, at three times its index. */
  sum(from: number, to: number, { centre, radius, terms, error }: Series, out: Float64Array): void {
    const { xs, ys, indices } = this;
    const scale = 1 / radius;
    for (let i = from; i < to; i++) {
      const x = (xs[i] - centre.x) * scale;
      const y = (ys[i] - centre.y) * scale;
      // The even and odd terms are summed apart, so that neither waits for the other.
      const squareX = x * x - y * y;
      const squareY = 2 * x * y;
      let evenX = 0;
      let evenY = 0;
      let oddX = 0;
      let oddY = 0;
      for (let k = terms.length - 4; k >= 0; k -= 4) {
        const nextEven = evenX * squareX - evenY * squareY + terms[k];
        evenY = evenX * squareY + evenY * squareX + terms[k + 1];
        evenX = nextEven;
        const nextOdd = oddX * squareX - oddY * squareY + terms[k + 2];
        oddY = oddX * squareY + oddY * squareX + terms[k + 3];
        oddX = nextOdd;
      }
      const at = 3 * indices[i];
      out[at] = evenX + oddX * x - oddY * y;
      out[at + 1] = evenY + oddX * y + oddY * x;
      out[at + 2] = error;
    }
  }
}

/** The values at all the points, in their order. `advance` is told the fraction done. */
export function manyValues<Value>(
  points: readonly Complex[],
  f: Analytic<Value>,
  advance: (fraction: number) => void,
): Value[] {
  const values = new Array<Value>(points.length);
  const sums = new Float64Array(3 * points.length);
  const usable = new Int32Array(points.length);
  let count = 0;
  for (let i = 0; i < points.length; i++) {
    if (f.isUsable(points[i])) usable[count++] = i;
    else values[i] = f.at(i);
  }
  const sorted = new Sorted(points, usable.subarray(0, count));

  let radii = LEAST_CLEARANCE;
  const cover = (from: number, to: number, given?: Box): void => {
    advance(from / points.length);
    const { centre, corner } = given ?? sorted.box(from, to);
    const radius = abs(corner);
    // Rounding the samples' places must not matter, as it would in a tiny disk far from 0.
    if (to - from < FEWEST_POINTS || radius <= 1e-9 * abs(centre)) {
      for (const index of sorted.indices.subarray(from, to)) values[index] = f.at(index);
      return;
    }
    if (f.clearance(centre) >= radii * radius) {
      const series = f.seriesOn(centre, radius);
      radii = Math.min(
        MOST_CLEARANCE,
        Math.max(LEAST_CLEARANCE, radii * (series ? AFTER_SUCCESS : AFTER_FAILURE)),
      );
      if (series) return sorted.sum(from, to, series, sums);
    }
    const isWide = corner.x > corner.y;
    const cut = isWide
      ? sorted.partition(from, to, sorted.xs, centre.x)
      : sorted.partition(from, to, sorted.ys, centre.y);
    // Points that fall evenly fill both halves of the box, which then need not be measured again.
    const isEven = Math.abs(2 * cut - from - to) < (to - from) / 4;
    const step = isWide ? { x: corner.x / 2, y: 0 } : { x: 0, y: corner.y / 2 };
    const half = sub(corner, step);
    cover(from, cut, isEven ? { centre: sub(centre, step), corner: half } : undefined);
    cover(cut, to, isEven ? { centre: add(centre, step), corner: half } : undefined);
  };
  cover(0, count);
  // Made last and in order, a million objects cost the garbage collector far less.
  for (let i = 0; i < points.length; i++)
    values[i] ??= f.accept(sums[3 * i], sums[3 * i + 1], sums[3 * i + 2], i);
  return values;
}
