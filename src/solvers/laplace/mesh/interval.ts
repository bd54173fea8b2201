// Potentials of polynomial charges on the interval 0 ≤ r ≤ 1: by series from afar, and by
// recurrence close to it.

/** A point ζ = x + iy. Its `beyond` is x − 1, held apart so that ζ may be as near to 1 as to 0. */
export interface IntervalPoint {
  x: number;
  y: number;
  beyond: number;
}

/**
 * A panel's end is sampled at this distance from it. That is too small to change any value, but it
 * records the direction of approach. Its logarithm would cancel between the panels that meet there,
 * so all of them leave it out.
 */
export const NUDGE = 2 ** -400;

export const isNudged = (x: number, y: number): boolean => x * x + y * y < 2 ** -600;

/** x² + y², with a nudge counted as 1. */
export function squareOf(x: number, y: number): number {
  const square = x * x + y * y;
  return square < 2 ** -600 ? square * 2 ** 800 : square;
}

/** The length of a series. With |v| up to 0.43 it reaches rounding error. */
export const TERMS = 44;
const LEAST_REMOTENESS = (0.43 + 1 / 0.43) / 2;
const NORMS = Float64Array.from({ length: TERMS }, (_, k) => Math.sqrt(2 * k + 1));
const RECIPROCALS = Float64Array.from({ length: TERMS + 2 }, (_, k) => 1 / k);

/** The v in the unit disk with 2ζ − 1 = (v + 1/v)/2. Potentials are power series in it. */
export class Joukowski {
  x = 0;
  y = 0;
  /** d log v / dζ. */
  rateX = 0;
  rateY = 0;
  private readonly powers = new Float64Array(2 * TERMS);

  /** Finds v, and tells whether ζ is far enough from the interval for a series. */
  moveTo(x: number, y: number, beyond: number): boolean {
    const toRoot = Math.sqrt(x * x + y * y);
    const toTip = Math.sqrt(beyond * beyond + y * y);
    const major = toRoot + toTip;
    if (major < LEAST_REMOTENESS) return false;
    // In elliptic coordinates, 2ζ − 1 = major · cos + i minor · sin.
    const minor = Math.sqrt(major * major - 1);
    const cos = (x + beyond) / major;
    const sin = (2 * y) / minor;
    const size = 1 / (major + minor);
    this.x = size * cos;
    this.y = -size * sin;
    const factor = 1 / (2 * toRoot * toTip);
    this.rateX = -minor * cos * factor;
    this.rateY = major * sin * factor;
    return true;
  }

  /** How many terms of a series with coefficients up to 1 give this accuracy. */
  termsFor(accuracy: number): number {
    const square = this.x * this.x + this.y * this.y;
    let terms = 2;
    for (let size = square; size > accuracy && terms < TERMS; size *= square) terms += 2;
    return terms;
  }

  /** For each row s of `series`, adds Σ 2 s_m v^m / m to `out`, or else its derivative. */
  addRows(
    derivative: boolean,
    series: Float64Array,
    rows: number,
    accuracy: number,
    out: Float64Array,
  ): void {
    const { x, y, powers } = this;
    const terms = this.termsFor(accuracy);
    let re = derivative ? 2 * this.rateX : 2;
    let im = derivative ? 2 * this.rateY : 0;
    for (let m = 1; m < terms; m++) {
      const next = re * x - im * y;
      im = re * y + im * x;
      re = next;
      const factor = derivative ? 1 : RECIPROCALS[m];
      powers[2 * m] = re * factor;
      powers[2 * m + 1] = im * factor;
    }
    for (let k = 0; k < rows; k++) {
      let sumRe = 0;
      let sumIm = 0;
      for (let m = 1, entry = k * TERMS + 1; m < terms; m++, entry++) {
        sumRe += series[entry] * powers[2 * m];
        sumIm += series[entry] * powers[2 * m + 1];
      }
      out[2 * k] += sumRe;
      out[2 * k + 1] += sumIm;
    }
  }
}

/** The real and imaginary parts of Λ = log(1 − 1/ζ), which is cut along the interval. */
export const logRatio = (x: number, y: number, beyond: number): number =>
  Math.log(squareOf(beyond, y) / squareOf(x, y)) / 2;
export const subtended = (x: number, y: number, beyond: number): number =>
  Math.atan2(y, x * beyond + y * y);

/**
 * Writes ∫ p_k(r) log(1 − r/ζ) dr, for k below `count`. The recurrence adds an error like
 * 1e-16 p_k(ζ), which is harmless against a decaying series as long as ζ is near the interval.
 */
export function plainPotentials(
  x: number,
  y: number,
  beyond: number,
  count: number,
  out: Float64Array,
): void {
  const logRe = logRatio(x, y, beyond);
  const logIm = subtended(x, y, beyond);
  const tailRe = beyond * logRe - y * logIm;
  const tailIm = beyond * logIm + y * logRe;
  out[0] = -tailRe - 1;
  out[1] = -tailIm;
  const centredX = x + beyond;
  const centredY = 2 * y;
  let re = -(x * tailRe - y * tailIm) - centredX / 2;
  let im = -(x * tailIm + y * tailRe) - y;
  for (let k = 1, beforeRe = 0, beforeIm = 0; k < count; k++) {
    out[2 * k] = NORMS[k] * re;
    out[2 * k + 1] = NORMS[k] * im;
    const sumRe = (2 * k + 1) * (centredX * re - centredY * im) - (k - 1) * beforeRe;
    const sumIm = (2 * k + 1) * (centredX * im + centredY * re) - (k - 1) * beforeIm;
    beforeRe = re;
    beforeIm = im;
    re = (k === 1 ? sumRe + 1 : sumRe) * RECIPROCALS[k + 2];
    im = sumIm * RECIPROCALS[k + 2];
  }
}

/** Writes ∫ p_k(r) dr / (ζ − r) likewise. */
export function plainSlopes(
  x: number,
  y: number,
  beyond: number,
  count: number,
  out: Float64Array,
): void {
  const centredX = x + beyond;
  const centredY = 2 * y;
  let re = -logRatio(x, y, beyond);
  let im = -subtended(x, y, beyond);
  for (let k = 0, beforeRe = 0, beforeIm = 0; k < count; k++) {
    out[2 * k] = NORMS[k] * re;
    out[2 * k + 1] = NORMS[k] * im;
    const sumRe = (2 * k + 1) * (centredX * re - centredY * im) - k * beforeRe;
    const sumIm = (2 * k + 1) * (centredX * im + centredY * re) - k * beforeIm;
    beforeRe = re;
    beforeIm = im;
    re = (k === 0 ? sumRe - 2 : sumRe) * RECIPROCALS[k + 1];
    im = sumIm * RECIPROCALS[k + 1];
  }
}
