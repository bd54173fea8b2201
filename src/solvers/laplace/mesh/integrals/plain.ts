// Potentials of polynomial charges on the interval 0 ≤ r ≤ 1, by recurrence. It adds an error like
// 1e-16 p_k(ζ), which is harmless against a decaying series as long as ζ is near the interval.
// Portable: see numerics/portable.ts.

import type { i32 } from "../../../../numerics/portable";
import { logRatio, subtended } from "../nudge";
import { TERMS } from "./joukowski";

/** √(2k + 1), which makes the Legendre polynomials orthonormal on the interval; and 1/k. */
export const NORMS = new Float64Array(TERMS);
export const RECIPROCALS = new Float64Array(TERMS);
for (let k = 0; k < TERMS; k++) {
  NORMS[k] = Math.sqrt(2 * k + 1);
  RECIPROCALS[k] = 1 / (k as number);
}

/** Writes ∫ p_k(r) log(1 − r/ζ) dr as pairs, for k below `count`. */
export function plainPotentials(
  x: number,
  y: number,
  beyond: number,
  count: i32,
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
  let beforeRe: number = 0;
  let beforeIm: number = 0;
  for (let k = 1; k < count; k++) {
    out[2 * k] = NORMS[k] * re;
    out[2 * k + 1] = NORMS[k] * im;
    const sumRe = (centredX * re - centredY * im) * (2 * k + 1) - beforeRe * (k - 1);
    const sumIm = (centredX * im + centredY * re) * (2 * k + 1) - beforeIm * (k - 1);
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
  count: i32,
  out: Float64Array,
): void {
  const centredX = x + beyond;
  const centredY = 2 * y;
  let re = -logRatio(x, y, beyond);
  let im = -subtended(x, y, beyond);
  let beforeRe: number = 0;
  let beforeIm: number = 0;
  for (let k = 0; k < count; k++) {
    out[2 * k] = NORMS[k] * re;
    out[2 * k + 1] = NORMS[k] * im;
    const sumRe = (centredX * re - centredY * im) * (2 * k + 1) - beforeRe * k;
    const sumIm = (centredX * im + centredY * re) * (2 * k + 1) - beforeIm * k;
    beforeRe = re;
    beforeIm = im;
    re = (k === 0 ? sumRe - 2 : sumRe) * RECIPROCALS[k + 1];
    im = sumIm * RECIPROCALS[k + 1];
  }
}
