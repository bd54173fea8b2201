// Cosine series at any angles in [0, π], in n log n steps: the non-uniform FFT by Gaussian gridding
// (Greengard and Lee, SIAM Review 46, 2004). Portable: see ../portable.ts.

import type { i32 } from "../portable";
import { evenSpectrum } from "./fourier";

/** Grid points on each side of a node that its Gaussian reaches; enough for 14 digits. */
const SPREAD = 15;
const WIDTH = 2 * SPREAD;

/** Even steps round the circle, with a Gaussian about any angle. */
class Grid {
  size: i32 = 64;
  /** The Gaussian is exp(−sharpness · d²) at a distance of d steps. */
  private sharpness: number = 0;
  private readonly atSteps: Float64Array = new Float64Array(WIDTH);
  /** The Gaussian last placed. */
  readonly bump: Float64Array = new Float64Array(WIDTH);

  constructor(terms: i32) {
    while (this.size < 4 * terms) this.size *= 2;
    this.sharpness = (Math.PI * (1 - (terms as number) / this.size)) / SPREAD;
    for (let k = 0; k < WIDTH; k++)
      this.atSteps[k] = Math.exp(-this.sharpness * (k + 1 - SPREAD) * (k + 1 - SPREAD));
  }

  /** Samples the Gaussian about an angle, and returns its first step, which may be negative. */
  place(angle: number): i32 {
    const position = (angle * this.size) / (2 * Math.PI);
    const offset = position - Math.floor(position);
    const ratio = Math.exp(2 * this.sharpness * offset);
    let factor = Math.exp(-this.sharpness * offset * (offset + 2 * (SPREAD - 1)));
    for (let k = 0; k < WIDTH; k++, factor *= ratio) this.bump[k] = factor * this.atSteps[k];
    return (Math.floor(position) as i32) + 1 - SPREAD;
  }

  /** The factor that undoes the Gaussian's effect on term n. */
  deconvolution(n: i32): number {
    const phase = (Math.PI * n) / this.size;
    return Math.sqrt(this.sharpness / Math.PI) * Math.exp((phase * phase) / this.sharpness);
  }
}

/** Σ_j weights[j] cos(n angles[j]), for each n below `terms`. */
export function cosineSums(angles: Float64Array, weights: Float64Array, terms: i32): Float64Array {
  const grid = new Grid(terms);
  const bump = grid.bump;
  const last = grid.size - 1;
  const spread = new Float64Array(grid.size);
  for (let j = 0; j < angles.length; j++) {
    const first = grid.place(angles[j]);
    const weight = weights[j];
    for (let k = 0; k < WIDTH; k++) spread[(first + k) & last] += weight * bump[k];
  }
  const sums = evenSpectrum(spread).slice(0, terms);
  for (let n = 0; n < terms; n++) sums[n] *= grid.deconvolution(n);
  return sums;
}

/** Σ_n coefficients[n] cos(n angles[j]), for each j. The transpose of `cosineSums`. */
export function cosineValues(coefficients: Float64Array, angles: Float64Array): Float64Array {
  const grid = new Grid(coefficients.length);
  const bump = grid.bump;
  const size = grid.size;
  const padded = new Float64Array(size);
  for (let n = 0; n < coefficients.length; n++) padded[n] = grid.deconvolution(n) * coefficients[n];
  const spectrum = evenSpectrum(padded);
  const values = new Float64Array(angles.length);
  for (let j = 0; j < angles.length; j++) {
    const first = grid.place(angles[j]);
    let sum: number = 0;
    for (let k = 0; k < WIDTH; k++) {
      const step = (first + k) & (size - 1);
      sum += spectrum[2 * step > size ? size - step : step] * bump[k];
    }
    values[j] = sum;
  }
  return values;
}
