// What the integrals of one basis are made from. Portable: see numerics/portable.ts.
//
// A table has a column for each basis density, and is held by rows of ROW_LENGTH numbers.

import { both, bothAt, numbersOf, pairAt, plus, setPair, times } from "../../../../numerics/pair";
import type { i32 } from "../../../../numerics/portable";
import { TERMS } from "./joukowski";
import { NORMS, RECIPROCALS } from "./plain";

/** Room for the densities of any basis, and for the Legendre polynomials of the outer half. */
export const ROW_LENGTH: i32 = 24;
/** Legendre terms that resolve a corner's densities on the outer half of the interval. */
export const OUTER_TERMS: i32 = 24;

/** The Gauss rule of that many points on the interval. The caller writes it, and then calls `prepareTables`. */
export const gaussNodes = new Float64Array(OUTER_TERMS);
export const gaussWeights = new Float64Array(OUTER_TERMS);

/** Row i: the weights at those nodes that give the i-th Legendre coefficient. */
const TRANSFORM = new Float64Array(OUTER_TERMS * OUTER_TERMS);
/** The logarithms of the same nodes on the outer half of the interval. */
const OUTER_LOGARITHMS = new Float64Array(OUTER_TERMS);

const sampled = new Float64Array(OUTER_TERMS * ROW_LENGTH);

/** Writes p_k(u) times a factor, from `start` on. */
function writeLegendre(u: number, count: i32, factor: number, out: Float64Array, start: i32): void {
  const x = 2 * u - 1;
  let before: number = 0;
  let value = factor;
  for (let k = 0; k < count; k++) {
    out[start + k] = NORMS[k] * value;
    const next = x * value + RECIPROCALS[k + 1] * k * (x * value - before);
    before = value;
    value = next;
  }
}

/** Sets a row of a table to the sum of the first `count` rows of another, times the factors from `start` on. */
function combineRows(
  from: Float64Array,
  count: i32,
  factors: Float64Array,
  start: i32,
  to: Float64Array,
  row: i32,
  order: i32,
): void {
  const source = numbersOf(from);
  const weights = numbersOf(factors);
  for (let k = 0; k < order; k += 4) {
    let left = both(0);
    let right = both(0);
    for (let j = 0; j < count; j++) {
      const weight = bothAt(weights, start + j);
      left = plus(left, times(weight, pairAt(source, j * ROW_LENGTH + k)));
      right = plus(right, times(weight, pairAt(source, j * ROW_LENGTH + k + 2)));
    }
    setPair(numbersOf(to), row * ROW_LENGTH + k, left);
    setPair(numbersOf(to), row * ROW_LENGTH + k + 2, right);
  }
}

/** For the densities p_k(u) du, with u = r^power and k below an order that is a multiple of 4. Rows are made as they are needed. */
export class Tables {
  order: i32 = 0;
  power: number = 1;
  /** Each density's inner half, in the same basis at half the size; and its outer half, in Legendre polynomials. */
  readonly inner: Float64Array = new Float64Array(ROW_LENGTH * ROW_LENGTH);
  readonly outer: Float64Array = new Float64Array(OUTER_TERMS * ROW_LENGTH);
  private hasHalves: boolean = false;
  private readonly series: Float64Array = new Float64Array(TERMS * ROW_LENGTH);
  private seriesRows: i32 = 0;
  /** For each density, the sum of its moments in those rows. */
  private readonly momentSums: Float64Array = new Float64Array(ROW_LENGTH);
  private readonly outerSeries: Float64Array = new Float64Array(TERMS * ROW_LENGTH);
  private outerRows: i32 = 0;

  reset(order: i32, power: number): void {
    this.order = order;
    this.power = power;
    this.hasHalves = false;
    this.seriesRows = 0;
    this.outerRows = 0;
    this.momentSums.fill(0);
  }

  /**
   * Row m ≥ 1: the s_m in E_k = Σ 2 s_m v^m / m. They are ∫ p_k(u) ((−1)^m − T_m(2r − 1)) du. Integrating
   * by parts trades u d/du for r d/dr, and both are triangular, so each moment of T_m follows from earlier ones.
   */
  seriesTo(terms: i32): Float64Array {
    const series = this.series;
    const sums = this.momentSums;
    for (; this.seriesRows < terms; this.seriesRows++) {
      const m = this.seriesRows;
      const rate = m / this.power;
      let ofLower: number = 0;
      for (let k = 0; k < this.order; k++) {
        const scale = 1 / (rate + (1 + k));
        const moment = (NORMS[k] * (1 - ofLower) - 2 * rate * sums[k]) * scale;
        series[m * ROW_LENGTH + k] = -moment;
        ofLower += NORMS[k] * moment;
        sums[k] += m === 0 ? moment / 2 : moment;
      }
      series[m * ROW_LENGTH] += m % 2 === 0 ? 1 : -1;
    }
    return series;
  }

  /** The same for the outer halves, once those have been made. */
  outerSeriesTo(terms: i32): Float64Array {
    for (; this.outerRows < terms; this.outerRows++) {
      const m = this.outerRows;
      // T_m holds only the Legendre polynomials up to its degree.
      const count = m < OUTER_TERMS ? m + 1 : OUTER_TERMS;
      const factors = plain.seriesTo(terms);
      combineRows(this.outer, count, factors, m * ROW_LENGTH, this.outerSeries, m, this.order);
    }
    return this.outerSeries;
  }

  /** Only a point close to the interval needs the halves. */
  requireHalves(): void {
    if (this.hasHalves) return;
    this.hasHalves = true;
    const order = this.order;
    const power = this.power;
    const shrink = Math.pow(0.5, power);
    for (let j = 0; j < OUTER_TERMS; j++)
      writeLegendre(shrink * gaussNodes[j], order, shrink, sampled, j * ROW_LENGTH);
    for (let i = 0; i < order; i++) {
      combineRows(sampled, OUTER_TERMS, TRANSFORM, i * OUTER_TERMS, this.inner, i, order);
      // A polynomial has no terms above its degree. Rounding would leave some.
      for (let k = 0; k < i; k++) this.inner[i * ROW_LENGTH + k] = 0;
    }

    for (let j = 0; j < OUTER_TERMS; j++) {
      const u = Math.exp(power * OUTER_LOGARITHMS[j]);
      writeLegendre(u, order, (power * u) / (1 + gaussNodes[j]), sampled, j * ROW_LENGTH);
    }
    for (let i = 0; i < OUTER_TERMS; i++)
      combineRows(sampled, OUTER_TERMS, TRANSFORM, i * OUTER_TERMS, this.outer, i, order);
  }
}

const plain = new Tables();

export function prepareTables(): void {
  for (let j = 0; j < OUTER_TERMS; j++) {
    writeLegendre(gaussNodes[j], OUTER_TERMS, gaussWeights[j], sampled, 0);
    for (let i = 0; i < OUTER_TERMS; i++) TRANSFORM[i * OUTER_TERMS + j] = sampled[i];
    OUTER_LOGARITHMS[j] = Math.log((1 + gaussNodes[j]) / 2);
  }
  plain.reset(OUTER_TERMS, 1);
}
