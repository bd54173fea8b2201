// The lengths of the sides that given prevertices produce. On the circle,
//     log |f′| = Σ (α_j − 1) log |2 sin((θ − θ_j) / 2)|.
// Summing that at every node would take n² steps. Instead the sides are halved recursively, and each
// run of sides keeps the sum over distant prevertices as one Chebyshev series: n log n steps.
//
// Prevertices are known only by the gaps between them, and distances only as sums of gaps, so
// prevertices 1e-100 apart are as good as any others.

import { chebyshevCoefficients, chebyshevPoints, chebyshevValue } from "../../numerics/chebyshev";
import { total } from "../../numerics/vector";
import type { Polygon } from "./polygon";

/** A prevertex is distant once it is a run's width away; then this many terms reach 1e-15. */
const POINTS = chebyshevPoints(20);

/** A prevertex outside a run, by its angles past the run's end and before the run's start. */
interface Source {
  readonly exponent: number;
  readonly ahead: number;
  readonly behind: number;
}

/** The sides first ≤ k < last. */
interface Run {
  readonly first: number;
  readonly last: number;
  readonly width: number;
  /** The rest of the circle. */
  readonly outside: number;
  readonly near: Source[];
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
  return angle * (1 - s * (1 / 24 - s * (1 / 1920 - s * (1 / 322560 - s / 92897280))));
}

function logDerivative(sources: readonly Source[], fromStart: number, toEnd: number): number {
  let sum = 0;
  let product = 1;
  for (let k = 0; k < sources.length; k++) {
    const { exponent, ahead, behind } = sources[k];
    const factor = chordLength(Math.min(behind + fromStart, ahead + toEnd));
    // Factors with one exponent share a logarithm, as long as their product is safely in range.
    const safe = factor > 1e-100 && product > 1e-100 && product < 1e100;
    if (safe) product *= factor;
    else sum += exponent * Math.log(factor);
    if (!safe || k + 1 === sources.length || sources[k + 1].exponent !== exponent) {
      sum += exponent * Math.log(product);
      product = 1;
    }
  }
  return sum;
}

/** The sources of one half of a run: the run's own, and the prevertices of the other half. */
function sourcesOfHalf(
  exponents: number[],
  gaps: Float64Array,
  run: Run,
  middle: number,
  isFirst: boolean,
  otherWidth: number,
): Source[] {
  const sources = run.near.map(({ exponent, ahead, behind }) =>
    isFirst
      ? { exponent, ahead: ahead + otherWidth, behind }
      : { exponent, ahead, behind: behind + otherWidth },
  );
  // Count outwards from the middle: gap j lies between the j-th prevertex and the next one out.
  const count = isFirst ? run.last - middle : middle - run.first;
  const gap = (j: number): number => gaps[isFirst ? middle + j : middle - j - 1];
  const roundTheBack = new Float64Array(count + 1).fill(run.outside);
  for (let j = count - 1; j >= 0; j--) roundTheBack[j] = roundTheBack[j + 1] + gap(j);
  for (let j = 0, direct = 0; j < count; direct += gap(j++)) {
    const exponent = exponents[isFirst ? middle + j : middle - j];
    const [ahead, behind] = isFirst ? [direct, roundTheBack[j]] : [roundTheBack[j], direct];
    sources.push({ exponent, ahead, behind });
  }
  return sources;
}

/** `wanted` lists, ascending, the sides to measure. */
export function sideLengths(
  polygon: Polygon,
  gaps: Float64Array,
  wanted: readonly number[],
): SideLengths {
  const { exponents, rule } = polygon;
  const n = gaps.length;
  const lengths = new Float64Array(n);
  const firstHalves = new Float64Array(n);
  let work = 0;

  /** From one end of a side to its middle, in intervals that double away from the prevertex. */
  function halfSide({ first, width, near, distant }: Run, fromStart: boolean): number {
    const neighbour = gaps[(first + (fromStart ? n - 1 : 1)) % n];
    let { nodes, weights } = rule(exponents[fromStart ? first : (first + 1) % n]);
    let sum = 0;
    for (let from = 0, to = Math.min(neighbour, width / 2); from < to;) {
      const logWidth = Math.log(to - from);
      for (let j = 0; j < nodes.length; j++) {
        const s = from + (to - from) * nodes[j];
        const [after, before] = fromStart ? [s, width - s] : [width - s, s];
        const logarithm =
          logDerivative(near, after, before) + chebyshevValue(distant, (after - before) / width);
        sum += Math.exp(logarithm + logWidth) * weights[j];
      }
      work += nodes.length * near.length;
      [from, to] = [to, Math.min(2 * to, width / 2)];
      ({ nodes, weights } = rule(0));
    }
    return sum;
  }

  function half(run: Run, middle: number, isFirst: boolean): Run {
    const widths = [
      total(gaps.subarray(run.first, middle)),
      total(gaps.subarray(middle, run.last)),
    ];
    const [width, otherWidth] = isFirst ? widths : widths.reverse();
    const near: Source[] = [];
    const far: Source[] = [];
    for (const source of sourcesOfHalf(exponents, gaps, run, middle, isFirst, otherWidth)) {
      (Math.min(source.ahead, source.behind) < width ? near : far).push(source);
    }
    const centre = isFirst ? -otherWidth : otherWidth;
    const values = POINTS.map(
      (x) =>
        chebyshevValue(run.distant, (centre + x * width) / run.width) +
        logDerivative(far, (width * (1 + x)) / 2, (width * (1 - x)) / 2),
    );
    work += POINTS.length * far.length;
    const [first, last] = isFirst ? [run.first, middle] : [middle, run.last];
    const outside = run.outside + otherWidth;
    return { first, last, width, outside, near, distant: chebyshevCoefficients(values) };
  }

  function measure(run: Run, sides: readonly number[]): void {
    if (run.last - run.first === 1) {
      firstHalves[run.first] = halfSide(run, true);
      lengths[run.first] = firstHalves[run.first] + halfSide(run, false);
      return;
    }
    const middle = (run.first + run.last) >> 1;
    for (const isFirst of [true, false]) {
      const within = sides.filter((side) => side < middle === isFirst);
      if (within.length > 0) measure(half(run, middle, isFirst), within);
    }
  }

  const near = [{ exponent: exponents[0], ahead: 0, behind: 0 }];
  measure(
    { first: 0, last: n, width: total(gaps), outside: 0, near, distant: Float64Array.of(0) },
    wanted,
  );
  return { lengths, firstHalves, work };
}
