// Prevertices on a line, as a tree of clusters. Nothing has a coordinate, so no crowding can cost a
// digit. This folder is portable: see numerics/portable.ts.

import type { i32 } from "../../../numerics/portable";
import { logAdd, logSinHalf } from "../logarithms";

/** A series is used while the two radii are at most this share of the distance between centres. */
export const SEPARATION = 0.4;
/** SEPARATION to this power is 1e-16. */
export const TERMS = 40;

/** How many terms a series needs that starts at this size and falls by this ratio. */
export function termsFor(ratio: number, size: number, small: number): i32 {
  let terms = 1;
  for (let left = size * ratio; left > 10 * small && terms < TERMS; left *= ratio) terms++;
  return terms;
}

/** The prevertices after the widest gap, sent to x = −cot(θ/2), with θ from that gap's middle. */
export class Line {
  readonly exponents: Float64Array;
  /** Gap k lies between prevertices k and k + 1. */
  readonly logGaps: Float64Array;
  /** What that change of variable adds to the logarithm of every side's length. */
  readonly logFactor: number;

  constructor(
    exponents: Float64Array,
    logAngles: Float64Array,
    widest: i32,
    /** Terms of a series below this are dropped. */
    readonly small: number,
  ) {
    const n = logAngles.length;
    const logSines = new Float64Array(n);
    // Each angle is summed from the nearer side of the cut, where its sine is small.
    let k = 0;
    for (let angle = Math.exp(logAngles[widest]) / 2; k < n && angle <= Math.PI; k++) {
      logSines[k] = Math.log(Math.sin(angle / 2));
      angle += Math.exp(logAngles[(widest + 1 + k) % n]);
    }
    for (let j = n - 1, angle = Math.exp(logAngles[widest]) / 2; j >= k; j--) {
      logSines[j] = Math.log(Math.sin(angle / 2));
      angle += Math.exp(logAngles[(widest + j) % n]);
    }
    this.exponents = new Float64Array(n);
    this.logGaps = new Float64Array(n - 1);
    let logFactor = -Math.LN2;
    for (let j = 0; j < n; j++) {
      const vertex = (widest + 1 + j) % n;
      this.exponents[j] = exponents[vertex];
      logFactor += exponents[vertex] * logSines[j];
      if (j < n - 1)
        this.logGaps[j] = logSinHalf(logAngles[vertex]) - logSines[j] - logSines[j + 1];
    }
    this.logFactor = logFactor;
  }
}

/** Prevertices `first` to `last`. Its halves lie on either side of one gap. */
export class Cluster {
  left: Cluster | null = null;
  right: Cluster | null = null;
  logWidth: number = -Infinity;
  /** Σ β_j, and Σ |β_j|. */
  exponent: number = NaN;
  strength: number = NaN;
  private knownPositions: Float64Array | null = null;
  private knownMoments: Float64Array | null = null;

  constructor(
    readonly line: Line,
    readonly first: i32,
    readonly last: i32,
  ) {
    if (first < last) this.split();
    else {
      this.exponent = line.exponents[first];
      this.strength = Math.abs(this.exponent);
    }
  }

  /** Each prevertex's u, which runs from −1 to 1 across the cluster. */
  positions(): Float64Array {
    if (this.knownPositions) return this.knownPositions!;
    const positions = new Float64Array(this.last - this.first + 1);
    positions[0] = -1;
    for (let j = 1; j < positions.length; j++) {
      const logGap = this.line.logGaps[this.first + j - 1];
      positions[j] = positions[j - 1] + 2 * Math.exp(logGap - this.logWidth);
    }
    return (this.knownPositions = positions);
  }

  /** Σ β_j u_jᵏ. */
  moments(): Float64Array {
    if (this.knownMoments) return this.knownMoments!;
    const count = termsFor(SEPARATION, this.strength, this.line.small);
    const moments = new Float64Array(count + (count & 1));
    const positions = this.positions();
    for (let j = 0; j < positions.length; j++) {
      const u = positions[j];
      for (let k = 0, even = this.line.exponents[this.first + j]; k < count; k += 2) {
        moments[k] += even;
        moments[k + 1] += even * u;
        even *= u * u;
      }
    }
    return (this.knownMoments = moments);
  }

  private split(): void {
    const middle = (this.first + this.last) >> 1;
    const left = (this.left = new Cluster(this.line, this.first, middle));
    const right = (this.right = new Cluster(this.line, middle + 1, this.last));
    this.logWidth = logAdd(logAdd(left.logWidth, right.logWidth), this.line.logGaps[middle]);
    this.exponent = left.exponent + right.exponent;
    this.strength = left.strength + right.strength;
  }
}
