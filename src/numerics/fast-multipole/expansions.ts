import type { Cluster } from "../cluster-tree";
import { type Complex, complex } from "../complex";

/** Terms fall by the tree's SEPARATION, 1/2, so this many reach 1e-15. */
export const MAX_TERMS = 50;
export const RECIPROCALS = Float64Array.from({ length: MAX_TERMS + 2 }, (_, k) => 1 / k);

/** A series for each cluster of a tree. A field's is followed by the potential at the centre. */
export class Expansions {
  constructor(
    readonly store: Float64Array,
    readonly terms: number,
  ) {}

  copy(): Expansions {
    return new Expansions(this.store.slice(), this.terms);
  }

  start(cluster: number): number {
    return 2 * (this.terms + 1) * cluster;
  }

  /** Σ c_m w^m over a cluster's first `count` terms, with w = x + iy. */
  sum({ index }: Cluster, x: number, y: number, count: number = this.terms): Complex {
    const { store } = this;
    const start = this.start(index);
    let re = 0;
    let im = 0;
    for (let k = start + 2 * count - 2; k >= start; k -= 2) {
      const next = re * x - im * y + store[k];
      im = re * y + im * x + store[k + 1];
      re = next;
    }
    return complex(re, im);
  }

  /**
   * Adds the real (0) or imaginary (1) part of a field's potential at each place to `values`, from
   * `first` on. It is on some branch that is continuous within the cluster.
   */
  addPotentials(
    { index, radius }: Cluster,
    places: Float64Array,
    part: number,
    values: Float64Array,
    first: number,
  ): void {
    const { store, terms } = this;
    const start = this.start(index);
    const level = store[start + 2 * terms + part];
    // Two points at a time, so that the processor can overlap their chains of multiplications.
    for (let j = 0; j < places.length; j += 4) {
      const other = j + 2 < places.length ? j + 2 : j;
      const x = places[j];
      const y = places[j + 1];
      const u = places[other];
      const v = places[other + 1];
      let re = 0;
      let im = 0;
      let otherRe = 0;
      let otherIm = 0;
      for (let k = terms - 1; k >= 0; k--) {
        const a = store[start + 2 * k] * RECIPROCALS[k + 1];
        const b = store[start + 2 * k + 1] * RECIPROCALS[k + 1];
        const next = (re + a) * x - (im + b) * y;
        im = (re + a) * y + (im + b) * x;
        re = next;
        const otherNext = (otherRe + a) * u - (otherIm + b) * v;
        otherIm = (otherRe + a) * v + (otherIm + b) * u;
        otherRe = otherNext;
      }
      values[first + (j >> 1)] += level - radius * (part === 0 ? re : im);
      if (other > j)
        values[first + (other >> 1)] += level - radius * (part === 0 ? otherRe : otherIm);
    }
  }
}

/** Adds the moments of charges at these places, of which there must be an even number. */
export function addCharges(
  places: Float64Array,
  charges: Float64Array,
  moments: Float64Array,
): void {
  // Two charges at a time, so that the processor can overlap their chains of multiplications.
  for (let j = 0; j < places.length; j += 4) {
    const x = places[j];
    const y = places[j + 1];
    const u = places[j + 2];
    const v = places[j + 3];
    let re = charges[j];
    let im = charges[j + 1];
    let otherRe = charges[j + 2];
    let otherIm = charges[j + 3];
    for (let m = 0; m < moments.length; m += 2) {
      moments[m] += re + otherRe;
      moments[m + 1] += im + otherIm;
      const next = re * x - im * y;
      im = re * y + im * x;
      re = next;
      const otherNext = otherRe * u - otherIm * v;
      otherIm = otherRe * v + otherIm * u;
      otherRe = otherNext;
    }
  }
}
