// The part that distant prevertices have in log |f′(x)| = Σ β_j log |x − x_j|, as a series on an
// interval. This is the fast multipole method in one dimension.

import type { i32 } from "../../../numerics/portable";
import { Cluster, TERMS, termsFor } from "./clusters";

/** A cluster with fewer prevertices than this is cheaper to add one by one. */
const FEW = 10;
/** The exponential of a series may take more terms than the series. */
const MOST_TERMS = 96;

function reciprocals(): Float64Array {
  const table = new Float64Array(MOST_TERMS + 1);
  for (let k = 1; k < table.length; k++) table[k] = 1 / (k as number);
  return table;
}

/** C(k + l − 1, k) / l at TERMS · k + l, for l ≥ 1: the terms of Σ (v − u)ⁿ / n. */
function weights(): Float64Array {
  const table = new Float64Array(TERMS * TERMS);
  for (let l = 1; l < TERMS; l++) {
    for (let k = 0, weight = 1 / (l as number); k < TERMS; k++) {
      table[TERMS * k + l] = weight;
      weight *= ((k + l) as number) / (k + 1);
    }
  }
  return table;
}

const RECIPROCALS = reciprocals();
const WEIGHTS = weights();
const scaled = new Float64Array(MOST_TERMS + 2);
const exponential = new Float64Array(MOST_TERMS + 2);

/** ∫ (1 + v)ᵃ (1 − v)ᵇ dv from −1 to 0, by a series of positive terms. */
function halfMass(a: number, b: number, small: number): number {
  let sum: number = 0;
  for (let k = 2, term = 0.5 / (a + 1); term > small * sum; k++) {
    sum += term;
    term *= (a + b + k) / (2 * (a + k));
  }
  return sum;
}

/** log ∫ sᵃ (1 − s)ᵇ ds from 0 to 1. */
function logBeta(a: number, b: number, small: number): number {
  if (a === 0 || b === 0) return -Math.log(a + b + 1);
  return Math.log(halfMass(a, b, small) + halfMass(b, a, small)) - (a + b + 1) * Math.LN2;
}

/** A Taylor series in v, which runs from −1 to 1 across an interval. */
export class Series {
  /** Zero from `length` on. */
  readonly terms: Float64Array = new Float64Array(TERMS + 2);
  length: i32 = 1;

  constructor(private readonly small: number) {}

  /**
   * log ∫ sᵃ (1 − s)ᵇ exp(the series) ds, with v = 2s − 1. It goes term by term, and needs no
   * nodes.
   */
  logIntegral(a: number, b: number): number {
    const terms = this.terms;
    const length = this.length;
    const small = this.small;
    for (let j = 1; j <= length; j++) scaled[j] = j * terms[j];
    // g = exp f obeys g′ = f′g, which gives each term from the earlier ones. They are stored
    // backwards.
    exponential[MOST_TERMS] = 1;
    exponential[MOST_TERMS + 1] = 0;
    let sum: number = 0;
    // The means of vᵏ under the weight obey a recurrence too, by parts.
    let mean: number = 1;
    let meanBefore: number = 0;
    for (let k = 1, latest = 1.0; k <= MOST_TERMS; k++) {
      const at = MOST_TERMS - k;
      let odd: number = 0;
      let even: number = 0;
      for (let j = ((k < length ? k : length - 1) - 1) | 1; j > 0; j -= 2) {
        even += scaled[j + 1] * exponential[at + j + 1];
        odd += scaled[j] * exponential[at + j];
      }
      const term = (odd + even) * RECIPROCALS[k];
      exponential[at] = term;
      const next = ((a - b) * mean + (k - 1) * meanBefore) / (a + b + k + 1);
      meanBefore = mean;
      mean = next;
      sum += term * mean;
      if (k >= length - 1 && Math.abs(term) + Math.abs(latest) < 10 * small) break;
      latest = term;
    }
    return terms[0] + Math.log(1 + sum) + logBeta(a, b, small);
  }

  /** Becomes another series on the part of its interval with this centre and radius. */
  restrict(whole: Series, centre: number, radius: number): void {
    const terms = this.terms;
    const last = whole.length - 1;
    for (let k = last < this.length ? this.length : last; k >= 0; k--) terms[k] = whole.terms[k];
    // Horner's shift, two passes at a time.
    const twice = 2 * centre;
    const square = centre * centre;
    let from = last - 1;
    for (; from >= 1; from -= 2) {
      let here = terms[from];
      let next = terms[from + 1];
      terms[from - 1] += centre * (here + centre * next);
      for (let j = from; j < last; j++) {
        const beyond = terms[j + 2];
        terms[j] = here + twice * next + square * beyond;
        here = next;
        next = beyond;
      }
    }
    if (from === 0) for (let j = 0; j < last; j++) terms[j] += centre * terms[j + 1];
    for (let k = 1, power = radius; k <= last; k++, power *= radius) terms[k] *= power;
    let end = last;
    while (end > 0 && Math.abs(terms[end]) <= this.small) terms[end--] = 0;
    this.length = end + 1;
  }

  /** Adds Σ β_j log |D + b v − a u_j|, given log |D|, b / D and a / D. Returns the operations made. */
  add(cluster: Cluster, logDistance: number, own: number, other: number): i32 {
    this.terms[0] += cluster.exponent * logDistance;
    if (!cluster.left) return this.addPoint(cluster.exponent, own);
    if (cluster.last - cluster.first >= FEW) return this.addMoments(cluster, own, other);
    const positions = cluster.positions();
    let work = 0;
    for (let j = 0; j < positions.length; j++) {
      const exponent = cluster.line.exponents[cluster.first + j];
      const distance = 1 - other * positions[j];
      this.terms[0] += exponent * Math.log(distance);
      work += this.addPoint(exponent, own / distance);
    }
    return work;
  }

  /** Adds β log(1 + ratio · v). */
  private addPoint(exponent: number, ratio: number): i32 {
    const terms = this.terms;
    const small = this.small;
    let l = 1;
    for (let power = exponent * ratio; l < TERMS; l++, power *= -ratio) {
      const term = power * RECIPROCALS[l];
      if (!(Math.abs(term) > small)) break;
      terms[l] += term;
    }
    if (l > this.length) this.length = l;
    return 3 * l + 20;
  }

  private addMoments(cluster: Cluster, own: number, other: number): i32 {
    const terms = this.terms;
    const moments = cluster.moments();
    const needed = termsFor(Math.abs(own + other), cluster.strength, this.small);
    const count = needed < moments.length ? needed : moments.length;
    // A narrow interval needs few powers of v.
    const seen = termsFor(Math.abs(own) / (1 - Math.abs(other)), cluster.strength, this.small);
    const powers = seen < count ? seen : count;
    let constant: number = 0;
    scaled[0] = moments[0];
    for (let k = 1, power = other; k < count; k++, power *= other) {
      scaled[k] = moments[k] * power;
      constant -= scaled[k] * RECIPROCALS[k];
    }
    terms[0] += constant;
    for (let l = 1, power = own; l < powers; l++, power *= -own) {
      let sum: number = 0;
      for (let k = count - l - 1; k >= 0; k--) sum += scaled[k] * WEIGHTS[TERMS * k + l];
      terms[l] += power * sum;
    }
    if (powers > this.length) this.length = powers;
    return count * powers;
  }
}
