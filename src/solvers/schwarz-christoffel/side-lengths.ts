// The lengths of the sides that given prevertices produce. On the circle,
//     log |f′| = Σ (α_j − 1) log |2 sin((θ − θ_j) / 2)|.
// Summing that at every node would take n² steps. Instead the sides are halved recursively, and each
// run of sides keeps the sum over distant prevertices as one Chebyshev series: n log n steps.
//
// Prevertices are known only by the gaps between them, and distances only as sums of gaps, so
// prevertices 1e-100 apart are as good as any others.

import { chebyshevCoefficients, chebyshevPoints, chebyshevValue } from "../../numerics/chebyshev";
import type { Polygon } from "./polygon";

/** A prevertex is distant once it is a run's width away; then this many terms reach 1e-15. */
const POINTS = chebyshevPoints(20);

/**
 * Prevertices outside a run, three numbers for each: its exponent, its angle past the run's end,
 * and its angle before the run's start. Objects would spend more time in allocation than in sums.
 */
type Sources = number[];

/** The sides first ≤ k < last. */
interface Run {
  readonly first: number;
  readonly last: number;
  readonly width: number;
  /** The rest of the circle. */
  readonly outside: number;
  readonly near: Sources;
  readonly distant: Float64Array;
}

export interface SideLengths {
  /** For the map with f′(0) = 1. Zero for a side that was not asked for. */
  readonly lengths: Float64Array;
  /** The part of each length that the first half of its gap makes. */
  readonly firstHalves: Float64Array;
  /** The factors of |f′| evaluated. */
  readonly work: number;
}

/** 2 sin(angle / 2). Most angles here are small, and the series is quicker than Math.sin. */
function chordLength(angle: number): number {
  if (angle > 0.1) return 2 * Math.sin(angle / 2);
  const s = angle * angle;
  return angle * (1 - s * (1 / 24 - s * (1 / 1920 - s * (1 / 322560 - s * (1 / 92897280)))));
}

/** Adds the sources' terms of log |f′| to `sums`, at points given by their angles to a run's ends. */
function addSources(
  sums: Float64Array,
  sources: Sources,
  fromStart: Float64Array,
  toEnd: Float64Array,
): void {
  for (let j = 0; j < sums.length; j++) {
    let product = 1;
    for (let k = 0; k < sources.length; k += 3) {
      const ahead = sources[k + 1] + toEnd[j];
      const behind = sources[k + 2] + fromStart[j];
      const factor = chordLength(ahead < behind ? ahead : behind);
      // Factors with one exponent share a logarithm, as long as their product is safely in range.
      if (factor > 1e-100 && product > 1e-100 && product < 1e100) product *= factor;
      else {
        sums[j] += sources[k] * Math.log(product);
        product = factor;
      }
      if (k + 3 === sources.length || sources[k + 3] !== sources[k]) {
        sums[j] += sources[k] * Math.log(product);
        product = 1;
      }
    }
  }
}

/** One pass over the sides, for one set of gaps. */
class Sweep implements SideLengths {
  readonly lengths: Float64Array;
  readonly firstHalves: Float64Array;
  work: number = 0;
  private readonly fromStart: Float64Array = new Float64Array(POINTS.length);
  private readonly toEnd: Float64Array = new Float64Array(POINTS.length);
  private readonly atPoints: Float64Array = new Float64Array(POINTS.length);
  private readonly atNodes: Float64Array;

  constructor(
    private readonly polygon: Polygon,
    private readonly gaps: Float64Array,
  ) {
    this.lengths = new Float64Array(gaps.length);
    this.firstHalves = new Float64Array(gaps.length);
    this.atNodes = new Float64Array(polygon.rule(0).nodes.length);
  }

  /** Measures wanted[from] up to wanted[to − 1], which all lie in the run. */
  measure(run: Run, wanted: readonly number[], from: number, to: number): void {
    if (run.last - run.first === 1) {
      this.firstHalves[run.first] = this.halfSide(run, true);
      this.lengths[run.first] = this.firstHalves[run.first] + this.halfSide(run, false);
      return;
    }
    const middle = (run.first + run.last) >> 1;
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

  private half(run: Run, middle: number, isFirst: boolean): Run {
    const first = isFirst ? run.first : middle;
    const last = isFirst ? middle : run.last;
    const width = this.width(first, last);
    const otherWidth = isFirst ? this.width(middle, run.last) : this.width(run.first, middle);
    const near: Sources = [];
    const far: Sources = [];
    const inherited = run.near;
    for (let k = 0; k < inherited.length; k += 3) {
      const ahead = inherited[k + 1] + (isFirst ? otherWidth : 0);
      const behind = inherited[k + 2] + (isFirst ? 0 : otherWidth);
      (ahead < width || behind < width ? near : far).push(inherited[k], ahead, behind);
    }
    this.addOtherHalf(run, middle, isFirst, width, near, far);

    const { atPoints, fromStart, toEnd } = this;
    const centre = isFirst ? -otherWidth : otherWidth;
    for (let j = 0; j < POINTS.length; j++) {
      atPoints[j] = chebyshevValue(run.distant, (centre + POINTS[j] * width) / run.width);
      fromStart[j] = (width * (1 + POINTS[j])) / 2;
      toEnd[j] = (width * (1 - POINTS[j])) / 2;
    }
    addSources(atPoints, far, fromStart, toEnd);
    this.work += (POINTS.length * far.length) / 3;
    const outside = run.outside + otherWidth;
    return { first, last, width, outside, near, distant: chebyshevCoefficients(atPoints) };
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
  private halfSide({ first, width, near, distant }: Run, atStart: boolean): number {
    const { atNodes, fromStart, toEnd, gaps, polygon } = this;
    const n = gaps.length;
    let rule = polygon.rule(polygon.exponents[atStart ? first : (first + 1) % n]);
    let from = 0;
    let to = Math.min(gaps[(first + (atStart ? n - 1 : 1)) % n], width / 2);
    let sum = 0;
    for (; from < to; from = to, to = Math.min(2 * to, width / 2)) {
      if (from > 0) rule = polygon.rule(0);
      const logWidth = Math.log(to - from);
      for (let j = 0; j < atNodes.length; j++) {
        const s = from + (to - from) * rule.nodes[j];
        fromStart[j] = atStart ? s : width - s;
        toEnd[j] = atStart ? width - s : s;
        atNodes[j] = logWidth + chebyshevValue(distant, (fromStart[j] - toEnd[j]) / width);
      }
      addSources(atNodes, near, fromStart, toEnd);
      for (let j = 0; j < atNodes.length; j++) sum += rule.weights[j] * Math.exp(atNodes[j]);
      this.work += (atNodes.length * near.length) / 3;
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
  };
  sweep.measure(circle, wanted, 0, wanted.length);
  return sweep;
}
