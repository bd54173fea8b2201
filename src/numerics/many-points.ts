// An analytic function at many points. Wherever points crowd into a disk that is clear of the
// boundary, a few values and slopes on its rim give a Taylor series that serves them all.

import { type Complex, abs, add, mul, polar, scale, sub } from "./complex";
import { polynomialValue } from "./polynomial";

const SAMPLES = 16;
/** A value and a slope each settle one term. */
const TERMS = 2 * SAMPLES;
/** Fewer points than this are not worth a series. */
const FEWEST_POINTS = 24;
/** A disk is tried if the boundary is this many radii from its centre. */
const LEAST_CLEARANCE = 1.25;
/** A series is accepted only if at least this many of its last terms are negligible. */
const SPARE_TERMS = 5;
/** Dropped terms may add up to this share of the samples' error. */
const TRUNCATION = 1 / 8;
/** A series' error over its samples', for interpolation and truncation together. Empirical. */
const ERROR_GROWTH = 1.5;

export interface Sample extends Complex {
  readonly error: number;
  readonly slope: Complex;
}

export interface Analytic<Value> {
  /** The value at the point with this index. */
  at(index: number): Value;
  /** Whether a series could serve this point. Any other, such as infinity, goes straight to `at`. */
  isUsable(z: Complex): boolean;
  /** The value at a point that is clear of the boundary; nothing, if it is not to be trusted. */
  within(z: Complex): Sample | undefined;
  /** At most the distance to the boundary. It is 0 or less outside. */
  clearance(z: Complex): number;
  /** Whether only the real part is wanted, and the imaginary part may step across branch cuts. */
  readonly isRealPartOnly?: boolean;
  /** Takes a value from a series. */
  accept(x: number, y: number, error: number, index: number): Value;
}

/** In (z − centre) / radius, with its terms as pairs. */
interface Series {
  readonly centre: Complex;
  readonly radius: number;
  readonly terms: Float64Array;
  readonly error: number;
}

const FINE_ROOTS = Array.from({ length: TERMS }, (_, k) => polar(1, (2 * Math.PI * k) / TERMS));
const ROOTS = FINE_ROOTS.filter((_, k) => k % 2 === 0);

/** The terms that matter, if the series is as good as the values that it comes from. */
function truncated(
  centre: Complex,
  radius: number,
  terms: Float64Array,
  error: number,
): Series | undefined {
  const size = (k: number): number => abs({ x: terms[2 * k], y: terms[2 * k + 1] });
  let count = TERMS;
  for (let dropped = 0; count > 1; count--) {
    dropped += size(count - 1);
    if (!(dropped <= TRUNCATION * error)) break;
  }
  // The terms beyond those found are taken to be no larger than the last few.
  if (count > TERMS - SPARE_TERMS) return undefined;
  return { centre, radius, terms: terms.subarray(0, 2 * count), error: ERROR_GROWTH * error };
}

/** The integral of the slope's interpolant on the rim, with the mean of the values there. No branch cut disturbs its real part. */
function seriesOfSlopes(f: Analytic<unknown>, centre: Complex, radius: number): Series | undefined {
  const terms = new Float64Array(2 * TERMS);
  let error = 0;
  for (let j = 0; j < TERMS; j++) {
    const offset = scale(FINE_ROOTS[j], radius);
    const sample = f.within({ x: centre.x + offset.x, y: centre.y + offset.y });
    if (!sample) return undefined;
    error = Math.max(error, sample.error);
    terms[0] += sample.x / TERMS;
    const slope = scale(mul(sample.slope, offset), 1 / TERMS);
    for (let k = 1; k < TERMS; k++) {
      const root = FINE_ROOTS[(j * (TERMS - k)) % TERMS];
      terms[2 * k] += (slope.x * root.x - slope.y * root.y) / k;
      terms[2 * k + 1] += (slope.x * root.y + slope.y * root.x) / k;
    }
  }
  return truncated(centre, radius, terms, error);
}

/** Hermite's interpolant on the rim of a disk. */
function seriesOn(f: Analytic<unknown>, centre: Complex, radius: number): Series | undefined {
  if (f.isRealPartOnly) return seriesOfSlopes(f, centre, radius);
  const terms = new Float64Array(2 * TERMS);
  let error = 0;
  let first = centre;
  for (let j = 0; j < SAMPLES; j++) {
    const offset = scale(ROOTS[j], radius);
    const sample = f.within({ x: centre.x + offset.x, y: centre.y + offset.y });
    if (!sample) return undefined;
    if (j === 0) first = sample;
    error = Math.max(error, sample.error);
    const value = scale(sub(sample, first), 1 / SAMPLES);
    const slope = scale(mul(sample.slope, offset), 1 / SAMPLES);
    // The values' Fourier terms are c_k + c_{k+n}, and the slopes' are k c_k + (k + n) c_{k+n}.
    for (let k = 0; k < SAMPLES; k++) {
      const root = ROOTS[(j * (SAMPLES - k)) % SAMPLES];
      const both = mul(value, root);
      const high = scale(sub(mul(slope, root), scale(both, k)), 1 / SAMPLES);
      terms[2 * k] += both.x - high.x;
      terms[2 * k + 1] += both.y - high.y;
      terms[2 * (k + SAMPLES)] += high.x;
      terms[2 * (k + SAMPLES) + 1] += high.y;
    }
  }
  terms[0] += first.x;
  terms[1] += first.y;
  return truncated(centre, radius, terms, error);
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
    for (let i = from; i < to; i++) {
      const { x, y } = polynomialValue(
        terms,
        (xs[i] - centre.x) / radius,
        (ys[i] - centre.y) / radius,
      );
      const at = 3 * indices[i];
      out[at] = x;
      out[at + 1] = y;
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

  const cover = (from: number, to: number, given?: Box): void => {
    advance(from / points.length);
    const { centre, corner } = given ?? sorted.box(from, to);
    const radius = abs(corner);
    // Rounding the samples' places must not matter, as it would in a tiny disk far from 0.
    if (to - from < FEWEST_POINTS * (f.isRealPartOnly ? 2 : 1) || radius <= 1e-9 * abs(centre)) {
      for (const index of sorted.indices.subarray(from, to)) values[index] = f.at(index);
      return;
    }
    const series = f.clearance(centre) >= LEAST_CLEARANCE * radius && seriesOn(f, centre, radius);
    if (series) return sorted.sum(from, to, series, sums);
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
