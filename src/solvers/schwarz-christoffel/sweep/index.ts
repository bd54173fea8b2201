// The lengths of the sides that given prevertices produce, in O(n) steps.
//
// The circle is opened into a line at the middle of its widest gap. Intervals of that line are then
// divided, first down to single gaps and then further. Each hands on a series for the prevertices
// that are far from it, and a list of the clusters that are not. Once only its own ends are left
// on that list, the series is integrated. A cluster is divided in three:
//
//     o--o-o---o ............ o-o--o----o
//        left       gap k        right          all held as logarithms of widths

import type { i32 } from "../../../numerics/portable";
import { logAdd } from "../logarithms";
import { Cluster, Line } from "./clusters";
import { Interval, LEFT, RIGHT } from "./interval";
import { Series } from "./series";

/** log ∫ s^(power − 1) ds from e^depth to 1. */
function logPowerIntegral(power: number, depth: number): number {
  if (power === 0) return Math.log(-depth);
  return (
    Math.max(0, power * depth) + Math.log(-Math.expm1(Math.abs(power) * depth) / Math.abs(power))
  );
}

/** One pass over the gaps of a line. */
class Sweep {
  private readonly spare: Interval[] = [];
  private readonly pending: Interval[] = [];

  constructor(
    private readonly line: Line,
    /** How many of the gaps before each prevertex are to be measured. */
    private readonly wantedBefore: Int32Array,
    private readonly logLengths: Float64Array,
  ) {}

  /** Measures the wanted gaps within a cluster, which fills the interval. */
  measure(cluster: Cluster, whole: Interval): void {
    const left = cluster.left!;
    const right = cluster.right!;
    const k = left.last;
    const logGap = this.line.logGaps[k];
    if (this.wants(left.first, k)) {
      const part = this.part(whole, -Infinity, left.logWidth, logAdd(logGap, right.logWidth));
      part.take(right, RIGHT, logGap);
      this.measure(left, part);
    }
    if (this.wants(k + 1, right.last)) {
      const part = this.part(whole, logAdd(left.logWidth, logGap), right.logWidth, -Infinity);
      part.take(left, LEFT, logGap);
      this.measure(right, part);
    }
    if (this.wants(k, k + 1)) {
      const part = this.part(whole, left.logWidth, logGap, right.logWidth);
      part.take(left, LEFT, -Infinity);
      part.take(right, RIGHT, -Infinity);
      this.logLengths[k] = this.logIntegral(part);
    }
    this.spare.push(whole);
  }

  /** log ∫ |f′| from one end of the line's prevertices out to infinity. */
  logTail(all: Cluster, side: i32): number {
    const close = this.empty(all.logWidth + Math.LN2);
    close.take(all, side, -Infinity);
    // Further out, |f′| dx is smooth in u, the cluster's radius over the distance from its centre.
    const moments = all.moments();
    const inU = new Series(this.line.small);
    inU.length = moments.length;
    for (let k = 1; k < moments.length; k++) inU.terms[k] = -moments[k] / k;
    // `close` reaches two widths past the end, where u = 1/5. This is the rest, 0 < u < 1/5.
    const beyond = new Series(this.line.small);
    beyond.restrict(inU, 0.1 * side, 0.1);
    return logAdd(this.logIntegral(close), beyond.logIntegral(0, 0) + Math.log(0.4) - all.logWidth);
  }

  empty(logWidth: number): Interval {
    const interval = new Interval(this.line.small);
    interval.logWidth = logWidth;
    return interval;
  }

  work(): number {
    let sum: number = 0;
    for (let k = 0; k < this.spare.length; k++) sum += this.spare[k].work;
    return sum;
  }

  private wants(first: i32, last: i32): boolean {
    return this.wantedBefore[last] > this.wantedBefore[first];
  }

  private part(whole: Interval, before: number, logWidth: number, after: number): Interval {
    const part = this.spare.length > 0 ? (this.spare.pop() as Interval) : this.empty(logWidth);
    part.becomePart(whole, before, logWidth, after);
    return part;
  }

  /** log ∫ |f′| over an interval that has no prevertex inside it. */
  private logIntegral(whole: Interval): number {
    let sum = -Infinity;
    const pending = this.pending;
    for (pending.push(whole); pending.length > 0;) {
      const interval = pending.pop() as Interval;
      const logWidth = interval.logWidth;
      const isClear = interval.isClear();
      const depth = isClear ? 0 : interval.emptyDepth();
      if (isClear) sum = logAdd(sum, interval.logIntegral());
      else if (depth < 0) {
        // Down a long channel, |f′| is a power of the distance from the cluster at its far end.
        const side = interval.near[0].side;
        const power = 1 + interval.exponentOn(side);
        sum = logAdd(
          sum,
          interval.far.terms[0] + power * logWidth + logPowerIntegral(power, depth),
        );
        const before = side === LEFT ? -Infinity : logWidth;
        const after = side === LEFT ? logWidth : -Infinity;
        pending.push(this.part(interval, before, logWidth + depth, after));
      } else {
        const half = logWidth - Math.LN2;
        pending.push(this.part(interval, -Infinity, half, half));
        pending.push(this.part(interval, half, half, -Infinity));
      }
      this.spare.push(interval);
    }
    return sum;
  }
}

/**
 * The logarithms of the lengths of the sides whose `wanted` is 1, and of the widest gap's. Two more
 * numbers follow: the share of that side which the gap's first half makes, and the operations made.
 * Terms of a series below `small` are dropped.
 */
export function sweepOver(
  exponents: Float64Array,
  logGaps: Float64Array,
  wanted: Float64Array,
  widest: i32,
  small: number,
): Float64Array {
  const n = logGaps.length;
  const line = new Line(exponents, logGaps, widest, small);
  const wantedBefore = new Int32Array(n);
  for (let k = 1; k < n; k++)
    wantedBefore[k] = wantedBefore[k - 1] + (wanted[(widest + k) % n] as i32);

  const found = new Float64Array(n);
  const sweep = new Sweep(line, wantedBefore, found);
  const all = new Cluster(line, 0, n - 1);
  sweep.measure(all, sweep.empty(all.logWidth));
  const outwards = sweep.logTail(all, LEFT);
  found[n - 1] = logAdd(outwards, sweep.logTail(all, RIGHT));
  const results = new Float64Array(n + 2);
  for (let k = 0; k < n; k++) results[(widest + 1 + k) % n] = found[k] + line.logFactor;
  results[n] = Math.exp(outwards - found[n - 1]);
  results[n + 1] = sweep.work() + 500 * n;
  return results;
}
