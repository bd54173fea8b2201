// The Taylor series of an analytic function in a disk, from samples on its rim.

import { type Complex, abs, add, mul, polar, scale, sub } from "./complex";

const SAMPLES = 16;
/** A value and a slope each settle one term. */
const TERMS = 2 * SAMPLES;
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

/** A slope, and the error of the real part at the same point. */
export type SlopeSample = Pick<Sample, "slope" | "error">;

/** In (z − centre) / radius, with an even number of terms, as pairs. */
export interface Series {
  readonly centre: Complex;
  readonly radius: number;
  readonly terms: Float64Array;
  readonly error: number;
}

const FINE_ROOTS = Array.from({ length: TERMS }, (_, k) => polar(1, (2 * Math.PI * k) / TERMS));
const COSINES = Float64Array.from(FINE_ROOTS, ({ x }) => x);
const SINES = Float64Array.from(FINE_ROOTS, ({ y }) => y);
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
  count += count % 2;
  return { centre, radius, terms: terms.subarray(0, 2 * count), error: ERROR_GROWTH * error };
}

/** For the real part alone: the integral of the slope's interpolant on the rim. No branch cut disturbs it. */
export function seriesOfSlopes(
  slopeAt: (z: Complex) => SlopeSample,
  valueAt: (z: Complex) => number,
  centre: Complex,
  radius: number,
): Series | undefined {
  const terms = new Float64Array(2 * TERMS);
  let error = 0;
  for (let j = 0; j < TERMS; j++) {
    const offset = scale(FINE_ROOTS[j], radius);
    const sample = slopeAt(add(centre, offset));
    error = Math.max(error, sample.error);
    const { x, y } = mul(sample.slope, offset);
    for (let k = 1, root = j; k < TERMS; k++, root = (root + j) % TERMS) {
      terms[2 * k] += x * COSINES[root] + y * SINES[root];
      terms[2 * k + 1] += y * COSINES[root] - x * SINES[root];
    }
  }
  for (let k = 2; k < 2 * TERMS; k++) terms[k] /= TERMS * (k >> 1);
  const series = truncated(centre, radius, terms, error);
  if (series) series.terms[0] = valueAt(centre);
  return series;
}

/** Hermite's interpolant on the rim of a disk. */
export function seriesOfSamples(
  sampleAt: (z: Complex) => Sample | undefined,
  centre: Complex,
  radius: number,
): Series | undefined {
  const terms = new Float64Array(2 * TERMS);
  let error = 0;
  let first = centre;
  for (let j = 0; j < SAMPLES; j++) {
    const offset = scale(ROOTS[j], radius);
    const sample = sampleAt(add(centre, offset));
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
