// Legendre polynomials p_k, shifted to [0, 1] and scaled to be orthonormal there.

import type { Complex } from "./complex";
import { type Rule, gaussLegendre } from "./gauss-legendre";
import { zeros } from "./vector";

const MAX_TERMS = 64;
const NORMS = Float64Array.from({ length: MAX_TERMS }, (_, k) => Math.sqrt(2 * k + 1));
/** P_{k+1} = x P_k + RATIOS[k] (x P_k − P_{k−1}). */
const RATIOS = Float64Array.from({ length: MAX_TERMS }, (_, k) => k / (k + 1));

const unitRules: Rule[] = [];

/** The n-point Gauss–Legendre rule on [0, 1]. Rules are shared: do not write to one. */
export function unitRule(n: number): Rule {
  if (unitRules[n]) return unitRules[n];
  const { nodes, weights } = gaussLegendre(n);
  return (unitRules[n] = {
    nodes: nodes.map((x) => (x + 1) / 2),
    weights: weights.map((w) => w / 2),
  });
}

/** p_0(u) to p_{count−1}(u), each times `factor`. */
export function legendreValues(
  u: number,
  count: number,
  factor: number = 1,
  values: Float64Array = new Float64Array(count),
): Float64Array {
  const x = 2 * u - 1;
  for (let k = 0, before = 0, value = factor; k < count; k++) {
    values[k] = NORMS[k] * value;
    const next = x * value + RATIOS[k] * (x * value - before);
    before = value;
    value = next;
  }
  return values;
}

/** Σ c_k p_k(u). */
export function legendreSum(c: Float64Array, u: number): number {
  const x = 2 * u - 1;
  let sum = 0;
  for (let k = 0, before = 0, value = 1; k < c.length; k++) {
    sum += c[k] * NORMS[k] * value;
    const next = x * value + RATIOS[k] * (x * value - before);
    before = value;
    value = next;
  }
  return sum;
}

const tables: Float64Array[] = [];

/** By rows k, p_k at the nodes of `unitRule`. Tables are shared: do not write to one. */
export function legendreTable(n: number): Float64Array {
  if (tables[n]) return tables[n];
  const table = new Float64Array(n * n);
  unitRule(n).nodes.forEach((u, j) =>
    legendreValues(u, n).forEach((value, k) => (table[k * n + j] = value)),
  );
  return (tables[n] = table);
}

const transforms = new Map<number, Float64Array[]>();

/** The series through the values from `first` on, at the nodes of `unitRule`. It is added to `c`, whose length is theirs. */
export function legendreCoefficients(
  values: ArrayLike<number>,
  first: number = 0,
  c: Float64Array = zeros(values.length),
): Float64Array {
  const n = c.length;
  let rows = transforms.get(n);
  if (!rows) {
    const { nodes, weights } = unitRule(n);
    rows = Array.from(nodes, (u, j) => legendreValues(u, n, weights[j]));
    transforms.set(n, rows);
  }
  for (let j = 0; j < n; j++) {
    const row = rows[j];
    for (let k = 0; k < n; k++) c[k] += values[first + j] * row[k];
  }
  return c;
}

/** The series of the integral from 0 to u. */
export function legendreIntegral(c: Float64Array): Float64Array {
  const integral = new Float64Array(c.length + 1);
  c.forEach((value, k) => {
    const half = value / (2 * NORMS[k]);
    integral[k + 1] += half / NORMS[k + 1];
    if (k === 0) integral[0] += half;
    else integral[k - 1] -= half / NORMS[k - 1];
  });
  return integral;
}

/**
 * Writes ∫ p_k(r) dr / (r − ζ) over [0, 1] to `out`, real and imaginary parts in turn. `beyond` is
 * ζ − 1, passed apart so that ζ may be as near to 1 as to 0. The recurrence adds an error like
 * 1e-16 p_k(ζ), which is harmless against a decaying series as long as ζ is near the interval.
 */
export function legendreCauchy(zeta: Complex, beyond: Complex, out: Float64Array): void {
  const x = zeta.x + beyond.x;
  const y = zeta.y + beyond.y;
  let re = Math.log((beyond.x ** 2 + beyond.y ** 2) / (zeta.x ** 2 + zeta.y ** 2)) / 2;
  let im = Math.atan2(beyond.y * zeta.x - beyond.x * zeta.y, beyond.x * zeta.x + beyond.y * zeta.y);
  for (let k = 0, beforeRe = 0, beforeIm = 0; 2 * k < out.length; k++) {
    out[2 * k] = NORMS[k] * re;
    out[2 * k + 1] = NORMS[k] * im;
    const productRe = x * re - y * im;
    const productIm = x * im + y * re;
    const nextRe = productRe + (k === 0 ? 2 : RATIOS[k] * (productRe - beforeRe));
    const nextIm = productIm + RATIOS[k] * (productIm - beforeIm);
    beforeRe = re;
    beforeIm = im;
    re = nextRe;
    im = nextIm;
  }
}
