// Two series for the stadium's differential equation; docs/methods/exact.md derives both.
//
// On the strip |Im τ| < π/2, with the prevertices at ±T ± iπ/2 and q = e^(−2T), the equation is
//
//     (1 + q² + 2q cosh 2τ) (Y″ − Y/4) + C Y = 0.
//
// Fourier series solve it between the prevertices, and a power series around the strip's end.
// Both converge at the matching point s = e^(T − τ) = 2, at rates that do not depend on L.

import type { FixedPoint } from "../../numerics/fixed-point";

export interface Equation {
  readonly C: bigint;
  readonly qSquared: bigint;
}

/** One side of a Floquet solution, e^(ντ) (1 + Σ β_n (q e^(2τ))^n + the other side). */
export interface FourierSide {
  /** β_1, β_2, … */
  readonly coefficients: bigint[];
  /** Their derivatives in ν, for ν = 0 alone, where they give the second solution. */
  readonly derivatives: bigint[];
  /** R_1, the continued fraction from which Hill's condition is made. */
  readonly fraction: bigint;
}

/**
 * With a_n = (2n + ν)² − 1/4, the numbers e_n = a_n β_n obey
 * e_(n−1) + (1 + q² + C/a_n) e_n + q² e_(n+1) = 0. The solution wanted is the one that grows
 * least, so the ratios R_n = e_n / e_(n−1) are found backwards.
 */
export function fourierSide(F: FixedPoint, { C, qSquared }: Equation, nu: bigint): FourierSide {
  const count = Math.ceil(F.bits / 2);
  const first = F.mul(nu, nu) - F.one / 4n;
  // For ν = 0, 4a_n is a small whole number, and dividing by it is much cheaper.
  const overA = (x: bigint, n: bigint): bigint =>
    nu === 0n ? (4n * x) / (16n * n * n - 1n) : F.div(x, first + 4n * n * (n * F.one + nu));

  const coefficients = new Array<bigint>(count);
  const derivatives = new Array<bigint>(nu === 0n ? count : 0);
  let ratio = -F.one;
  let ratioSlope = 0n;
  for (let k = count - 1; k >= 0; k--) {
    const n = BigInt(k + 1);
    const term = overA(C, n);
    ratio = -F.div(F.one, F.one + qSquared + term + F.mul(qSquared, ratio));
    coefficients[k] = ratio;
    if (nu !== 0n) continue;
    const change = F.mul(qSquared, ratioSlope) - overA(4n * n * term, n);
    derivatives[k] = ratioSlope = F.mul(F.mul(ratio, ratio), change);
  }

  // Forwards, each ratio gives way to its coefficient.
  let e = first;
  let eSlope = 0n;
  for (let k = 0; k < count; k++) {
    const n = BigInt(k + 1);
    if (nu === 0n) eSlope = F.mul(derivatives[k], e) + F.mul(coefficients[k], eSlope);
    e = F.mul(coefficients[k], e);
    coefficients[k] = overA(e, n);
    if (nu === 0n) derivatives[k] = overA(eSlope - 4n * n * coefficients[k], n);
  }
  return { coefficients, derivatives, fraction: ratio };
}

/** A function of τ at one point. */
export interface ValueAndSlope {
  readonly value: bigint;
  readonly slope: bigint;
}

/** Σ β_n x^n over n ≥ 1, for 0 ≤ x ≤ 1/4, and its derivative in τ if x is a multiple of e^(2τ). */
export function sumSide(F: FixedPoint, coefficients: readonly bigint[], x: bigint): ValueAndSlope {
  const needed = Math.ceil(F.bits / -Math.log2(F.toNumber(x) + Number.MIN_VALUE));
  let value = 0n;
  let slope = 0n;
  for (let n = Math.min(needed, coefficients.length); n > 0; n--) {
    value = F.mul(x, value + coefficients[n - 1]);
    slope = F.mul(x, slope + BigInt(2 * n) * coefficients[n - 1]);
  }
  return { value, slope };
}

/**
 * B′/B at the matching point, for the solution B that vanishes at the strip's end. With
 * s = tan α it is u / √(sin α cos α), where (1 − (1 − q²) sin²α)(u″ + u) + C u = 0, and u is an
 * odd power series in sin α. At s = 2, sin²α = 4/5.
 */
export function endSlope(F: FixedPoint, { C, qSquared }: Equation): bigint {
  let term = F.one;
  let bend = 0n; // the matching term of u″ + u
  let value = 0n;
  let slope = 0n;
  const last = BigInt(Math.ceil((2 * F.bits) / Math.log2(5 / 4)));
  for (let j = 1n; j <= last; j += 2n) {
    value += term;
    slope += j * term;
    bend = (4n * (bend - F.mul(qSquared, bend))) / 5n - F.mul(C, term);
    term = (4n * (bend + (j * j - 1n) * term)) / (5n * (j + 1n) * (j + 2n));
  }
  return -(3n * F.one + 2n * F.div(slope, value)) / 10n;
}
