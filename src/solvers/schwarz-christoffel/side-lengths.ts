// The lengths of the sides that given prevertices produce. On the circle,
//     log |f′| = Σ (α_j − 1) log |2 sin((θ − θ_j) / 2)|.
// Summing that at every node would take n² steps. Instead the sides are halved recursively, and each
// run of sides keeps the sum over distant prevertices as one Chebyshev series: n log n steps.
//
// Prevertices are known only by the gaps between them, and distances only as sums of gaps, so
// prevertices 1e-100 apart are as good as any others.

import { chebyshevCoefficients, chebyshevPoints, chebyshevValue } from "../../numerics/chebyshev";
import { LogDerivative, type Sources } from "./log-derivative";
import type { Polygon } from "./polygon";

/** A prevertex is distant once it is a run's width away; then this many terms reach 1e-15. */
const POINTS = chebyshevPoints(20);

/** A run with fewer sides than this uses its parent's series: a new one would not repay its cost. */
const FEW_SIDES = 5;

/** The sides first ≤ k < last. */
interface Run {
  readonly first: number;
  readonly last: number;
  readonly width: number;
  /** The rest of the circle. */
  readonly outside: number;
  readonly near: Sources;
  /** The sum over all other prevertices, on an interval `span` wide that holds the run. */
  readonly distant: Float64Array;
  readonly span: number;
  /** Twice the angle from that interval's middle to the run's. */
  readonly shift: number;
}

export interface SideLengths {
  /** For the map with f′(0) = 1. Zero for a side that was not asked for. */
  readonly lengths: Float64Array;
  /** The part of each length that the first half of its gap makes. */
  readonly firstHalves: Float64Array;
  /** The factors of |f′| evaluated. */
  readonly work: number;
}

/** One pass over the sides, for one set of gaps. */
class Sweep implements SideLengths {
  readonly lengths: Float64Array;
  readonly firstHalves: Float64Array;
  work: number = 0;
  private readonly atPoints: LogDerivative = new LogDerivative(POINTS.length);
  private readonly atNodes: LogDerivative;

  constructor(
    private readonly polygon: Polygon,
    private readonly gaps: Float64Array,
  ) {
    this.lengths = new Float64Array(gaps.length);
    this.firstHalves = new Float64Array(gaps.length);
    this.atNodes = new LogDerivative(polygon.rule(0).nodes.length);
  }

  /** Measures wanted[from] up to wanted[to − 1], which all lie in the run. */
  measure(run: Run, wanted: readonly number[], from: number, to: number): void {
    if (run.last - run.first === 1) {
      this.firstHalves[run.first] = this.halfSide(run, true);
      this.lengths[run.first] = this.firstHalves[run.first] + this.halfSide(run, false);
      return;
    }
    const middle = this.cut(run);
    let split = from;
    while (split < to && wanted[split] < middle) split++;
    if (split > from) this.measure(this.half(run, middle, true), wanted, from, split);
    if (split < to) this.measure(this.half(run, middle, false), wanted, split, to);
  }

  width(first: number, last: number): number {
    let sum = 0;
    for (let k = first; k < last; k++) sum += this.gaps[k];
    return sum;
  }

  /** Where to divide a run. One long gap is cut out at once, since nothing is distant from it. */
  private cut({ first, last, width }: Run): number {
    for (let k = first; k < last && last - first > 16; k++) {
      if (this.gaps[k] > width / 3) return k > first ? k : k + 1;
    }
    return (first + last) >> 1;
  }

  private half(run: Run, middle: number, isFirst: boolean): Run {
    const first = isFirst ? run.first : middle;
    const last = isFirst ? middle : run.last;
    const width = this.width(first, last);
    const otherWidth = isFirst ? this.width(middle, run.last) : this.width(run.first, middle);
    const near: Sources = [];
    const far: Sources = last - first < FEW_SIDES ? near : [];
    const inherited = run.near;
    for (let k = 0; k < inherited.length; k += 3) {
      const ahead = inherited[k + 1] + (isFirst ? otherWidth : 0);
      const behind = inherited[k + 2] + (isFirst ? 0 : otherWidth);
      (ahead < width || behind < width ? near : far).push(inherited[k], ahead, behind);
    }
    this.addOtherHalf(run, middle, isFirst, width, near, far);

    const outside = run.outside + otherWidth;
    const shift = run.shift + (isFirst ? -otherWidth : otherWidth);
    if (far === near)
      return { first, last, width, outside, near, distant: run.distant, span: run.span, shift };

    for (let j = 0; j < POINTS.length; j++) {
      const x = POINTS[j];
      const known = chebyshevValue(run.distant, (shift + x * width) / run.span);
      this.atPoints.place(j, (width * (1 + x)) / 2, (width * (1 - x)) / 2, known);
    }
    this.atPoints.add(far);
    this.work += (POINTS.length * far.length) / 3;
    const distant = chebyshevCoefficients(this.atPoints.values);
    return { first, last, width, outside, near, distant, span: width, shift: 0 };
  }

  /** Sorts the prevertices of the run's other half into those near this half and the rest. */
  private addOtherHalf(
    run: Run,
    middle: number,
    isFirst: boolean,
    width: number,
    near: Sources,
    far: Sources,
  ): void {
    // Count outwards from the middle. Each prevertex is also reached by going round the back.
    const count = isFirst ? run.last - middle : middle - run.first;
    const outwards = isFirst ? 1 : -1;
    const firstGap = isFirst ? middle : middle - 1;
    const roundTheBack: number[] = [];
    for (let j = count - 1, sum = run.outside; j >= 0; j--) {
      roundTheBack.push((sum += this.gaps[firstGap + outwards * j]));
    }
    for (let j = 0, direct = 0; j < count; j++) {
      const back = roundTheBack[count - 1 - j];
      const exponent = this.polygon.exponents[middle + outwards * j];
      const sources = direct < width || back < width ? near : far;
      sources.push(exponent, isFirst ? direct : back, isFirst ? back : direct);
      direct += this.gaps[firstGap + outwards * j];
    }
  }

  /** From one end of a side to its middle, in intervals that double away from the prevertex. */
  private halfSide({ first, width, near, distant, span, shift }: Run, atStart: boolean): number {
    const { atNodes, gaps, polygon } = this;
    const n = gaps.length;
    let rule = polygon.rule(polygon.exponents[atStart ? first : (first + 1) % n]);
    let from = 0;
    let to = Math.min(gaps[(first + (atStart ? n - 1 : 1)) % n], width / 2);
    let sum = 0;
    for (; from < to; from = to, to = Math.min(2 * to, width / 2)) {
      if (from > 0) rule = polygon.rule(0);
      const logWidth = Math.log(to - from);
      const { nodes, weights } = rule;
      for (let j = 0; j < nodes.length; j++) {
        const s = from + (to - from) * nodes[j];
        const fromStart = atStart ? s : width - s;
        const toEnd = atStart ? width - s : s;
        const known = logWidth + chebyshevValue(distant, (shift + fromStart - toEnd) / span);
        atNodes.place(j, fromStart, toEnd, known);
      }
      atNodes.add(near);
      for (let j = 0; j < nodes.length; j++) sum += weights[j] * Math.exp(atNodes.values[j]);
      this.work += (nodes.length * near.length) / 3;
    }
    return sum;
  }
}

/** `wanted` lists, ascending, the sides to measure. */
export function sideLengths(
  polygon: Polygon,
  gaps: Float64Array,
  wanted: readonly number[],
): SideLengths {
  const sweep = new Sweep(polygon, gaps);
  const width = sweep.width(0, gaps.length);
  const near = [polygon.exponents[0], 0, 0];
  const circle = {
    first: 0,
    last: gaps.length,
    width,
    outside: 0,
    near,
    distant: Float64Array.of(0),
    span: width,
    shift: 0,
  };
  sweep.measure(circle, wanted, 0, wanted.length);
  return sweep;
}
