// Densities p_k(u) du on 0 ≤ r ≤ 1, with u = r^power and p_k the orthonormal Legendre polynomials,
// and their potentials E_k(ζ) = ∫ p_k(u) log(1 − r/ζ) du, which are single-valued off the interval.
// Away from corners the power is 1. Complex rows are stored as pairs.

import { legendreTable, legendreValues, unitRule } from "../../../numerics/legendre";
import { zeros } from "../../../numerics/vector";
import {
  type IntervalPoint,
  Joukowski,
  TERMS,
  isNudged,
  plainPotentials,
  plainSlopes,
  squareOf,
} from "./interval";

/** Legendre terms that resolve a corner's densities on the outer half of the interval. */
const OUTER_TERMS = 24;
const NORMS = Float64Array.from({ length: OUTER_TERMS }, (_, k) => Math.sqrt(2 * k + 1));

/** ∫ p_k g du = Σ_j weights[j · order + k] g(nodes[j]), for g smooth in r. */
export interface SmoothRule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

interface Halves {
  /** Row k: the inner half of density k, in the same basis at half the size. */
  readonly inner: Float64Array;
  /** Row k: its outer half, in Legendre polynomials, and as a series. */
  readonly outer: Float64Array;
  readonly outerSeries: Float64Array;
}

const joukowski = new Joukowski();
const plainRow = new Float64Array(2 * OUTER_TERMS + 2);
let plain: Basis | undefined;

export class Basis {
  /** Row k: the s_m in E_k = Σ 2 s_m v^m / m, for m ≥ 1 and Joukowski's variable v. */
  readonly series: Float64Array;
  private readonly rules: SmoothRule[] = [];
  private halves?: Halves;

  constructor(
    readonly order: number,
    readonly power: number,
  ) {
    const series = (this.series = chebyshevMoments(order, power));
    for (let i = 0; i < series.length; i++)
      series[i] = (i < TERMS ? 1 - 2 * (i % 2) : 0) - series[i];
  }

  /** The r at which u takes this value. */
  parameter(u: number): number {
    return this.power === 1 ? u : u ** (1 / this.power);
  }

  /** The rule on `count` Chebyshev points. */
  rule(count: number): SmoothRule {
    if (this.rules[count]) return this.rules[count];
    const { order, series } = this;
    const nodes = zeros(count);
    const weights = zeros(count * order);
    for (let j = 0; j < count; j++) {
      const x = Math.cos((Math.PI * (j + 0.5)) / count);
      nodes[j] = (1 + x) / 2;
      weights[j * order] = 1 / count;
      for (let m = 1, before = 1, value = x; m < count; m++) {
        const share = (2 * value) / count;
        weights[j * order] += share * (1 - 2 * (m % 2));
        for (let k = 0; k < order; k++) weights[j * order + k] -= share * series[k * TERMS + m];
        const next = 2 * x * value - before;
        before = value;
        value = next;
      }
    }
    return (this.rules[count] = { nodes, weights });
  }

  /** Writes the first `count` of the E_k(ζ), to an absolute `accuracy`, however near ζ is. */
  potentials(zeta: IntervalPoint, count: number, accuracy: number, out: Float64Array): void {
    if (this.power !== 1 && isNudged(zeta.x, zeta.y)) this.atRoot(zeta, count, out);
    else this.integrals(false, zeta.x, zeta.y, zeta.beyond, count, accuracy, out);
  }

  /** Writes ∫ p_k(u) du / (ζ − r) likewise. */
  slopes(zeta: IntervalPoint, count: number, accuracy: number, out: Float64Array): void {
    this.integrals(true, zeta.x, zeta.y, zeta.beyond, count, accuracy, out);
  }

  /** A corner's densities are smooth on the outer half, and the inner half is a copy of the whole. */
  private integrals(
    slopes: boolean,
    x: number,
    y: number,
    beyond: number,
    count: number,
    accuracy: number,
    out: Float64Array,
  ): void {
    if (joukowski.moveTo(x, y, beyond)) {
      out.fill(0, 0, 2 * count);
      joukowski.addRows(slopes, this.series, count, accuracy, out);
      if (slopes) addReciprocal(x, y, 1, 0, out);
      return;
    }
    if (this.power === 1) return (slopes ? plainSlopes : plainPotentials)(x, y, beyond, count, out);

    const { inner, outer, outerSeries } = (this.halves ??= this.halve());
    const middle = x < 0.75 ? 2 * x - 1 : 2 * beyond + 1;
    const shrink = inner[0];
    // The inner half has this share of the charge, but at half the size its slopes count double.
    const weight = slopes ? Math.min(1, 2 * shrink) : shrink;
    this.integrals(slopes, 2 * x, 2 * y, middle, count, accuracy / weight, out);
    for (let k = count - 1; k >= 0; k--) {
      let re = 0;
      let im = 0;
      for (let j = 0, entry = k * this.order; j <= k; j++, entry++) {
        re += inner[entry] * out[2 * j];
        im += inner[entry] * out[2 * j + 1];
      }
      out[2 * k] = re;
      out[2 * k + 1] = im;
    }

    const isFar = joukowski.moveTo(middle, 2 * y, 2 * beyond);
    if (isFar) joukowski.addRows(slopes, outerSeries, count, accuracy, out);
    else {
      // The outer half lies its own length from the root, so each term gains 3 + √8, or e^(1/0.57).
      const terms = Math.min(OUTER_TERMS, (count >> 1) + Math.ceil(-0.57 * Math.log(accuracy)) + 2);
      (slopes ? plainSlopes : plainPotentials)(middle, 2 * y, 2 * beyond, terms, plainRow);
      for (let k = 0; k < count; k++) {
        let re = 0;
        let im = 0;
        for (let j = 0, entry = k * OUTER_TERMS; j < terms; j++, entry++) {
          re += outer[entry] * plainRow[2 * j];
          im += outer[entry] * plainRow[2 * j + 1];
        }
        out[2 * k] += re;
        out[2 * k + 1] += im;
      }
    }

    if (slopes) {
      for (let k = 0; k < count; k++) {
        if (isFar) addReciprocal(middle, 2 * y, outer[k * OUTER_TERMS], k, out);
        out[2 * k] *= 2;
        out[2 * k + 1] *= 2;
      }
      return;
    }
    // The outer half's potentials were measured from the middle, and not from the root.
    const re = Math.log((middle * middle + 4 * y * y) / (4 * (x * x + y * y))) / 2;
    const im = Math.atan2(y, middle * x + 2 * y * y);
    for (let k = 0; k < count; k++) {
      out[2 * k] += re * outer[k * OUTER_TERMS];
      out[2 * k + 1] += im * outer[k * OUTER_TERMS];
    }
  }

  /** The limit as ζ → 0: ∫ p_k log r du, less log(−ζ) for k = 0. */
  private atRoot({ x, y }: IntervalPoint, count: number, out: Float64Array): void {
    out[0] = -1 / this.power - Math.log(squareOf(x, y)) / 2;
    out[1] = -Math.atan2(-y, -x);
    for (let k = 1; k < count; k++) {
      out[2 * k] = (NORMS[k] * (2 * (k % 2) - 1)) / (k * (k + 1) * this.power);
      out[2 * k + 1] = 0;
    }
  }

  private halve(): Halves {
    const { order, power } = this;
    const shrink = 0.5 ** power;
    const inner = projected(order, order, (u) =>
      legendreValues(shrink * u, order, shrink, plainRow),
    );
    const outer = projected(order, OUTER_TERMS, (s) => {
      const u = ((1 + s) / 2) ** power;
      return legendreValues(u, order, (power * u) / (1 + s), plainRow);
    });
    const outerSeries = zeros(order * TERMS);
    const { series } = (plain ??= new Basis(OUTER_TERMS, 1));
    for (let k = 0; k < order; k++) {
      for (let m = 1; m < TERMS; m++) {
        let sum = outer[k * OUTER_TERMS] * series[m];
        // T_m holds only the Legendre polynomials of its own parity, up to its degree.
        for (let j = 2 - (m % 2); j <= m && j < OUTER_TERMS; j += 2) {
          sum += outer[k * OUTER_TERMS + j] * series[j * TERMS + m];
        }
        outerSeries[k * TERMS + m] = sum;
      }
    }
    return { inner, outer, outerSeries };
  }
}

const sampled = new Float64Array(OUTER_TERMS * OUTER_TERMS);

/** By rows, the Legendre series of `count` functions, which `valuesAt` gives together. */
function projected(
  count: number,
  terms: number,
  valuesAt: (s: number) => Float64Array,
): Float64Array {
  const { nodes, weights } = unitRule(terms);
  const table = legendreTable(terms);
  const rows = zeros(count * terms);
  for (let j = 0; j < terms; j++) {
    const values = valuesAt(nodes[j]);
    for (let k = 0; k < count; k++) sampled[k * terms + j] = weights[j] * values[k];
  }
  for (let k = 0; k < count; k++) {
    for (let i = 0; i < terms; i++) {
      let sum = 0;
      for (let j = 0; j < terms; j++) sum += sampled[k * terms + j] * table[i * terms + j];
      rows[k * terms + i] = sum;
    }
  }
  return rows;
}

function addReciprocal(x: number, y: number, mass: number, k: number, out: Float64Array): void {
  const factor = mass / (x * x + y * y);
  out[2 * k] += x * factor;
  out[2 * k + 1] -= y * factor;
}

/**
 * ∫ p_k(u) T_m(2r − 1) du, by rows k. Integrating by parts trades u d/du for r d/dr, and both are
 * triangular, so each moment follows from the earlier ones.
 */
function chebyshevMoments(order: number, power: number): Float64Array {
  const moments = zeros(order * TERMS);
  const above = sampled.fill(0, 0, TERMS);
  for (let k = 0; k < order; k++) {
    for (let m = 0, before = 0; m < TERMS; m++) {
      const rate = m / power;
      const moment = (NORMS[k] * (1 - above[m]) - 2 * rate * before) / (1 + k + rate);
      moments[k * TERMS + m] = moment;
      above[m] += NORMS[k] * moment;
      before += m === 0 ? moment / 2 : moment;
    }
  }
  return moments;
}

/**
 * Makes each basis once. Powers are rounded to three bits for each order, since a basis of low order
 * cannot tell closer ones apart, and so the corners of a long outline share a few.
 */
export class Bases {
  private readonly made: Map<number, Basis>[] = [];

  get(order: number, power: number): Basis {
    const size = 4 * Math.ceil(order / 4);
    const grain = 2 ** Math.min(46, 3 * size);
    const rounded = Math.round(power * grain) / grain;
    const made = (this.made[size] ??= new Map());
    if (!made.has(rounded)) made.set(rounded, new Basis(size, rounded));
    return made.get(rounded)!;
  }
}
