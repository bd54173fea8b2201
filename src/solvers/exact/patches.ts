// Solves (1 + s²)(1 + q²s²) y″ + C y = 0 for Re s ≥ 0 in double precision, by Taylor series on
// squares that shrink towards the junction s = −i. A square is made when a point first falls in it.

import {
  type Complex,
  ONE,
  ZERO,
  abs,
  add,
  complex,
  div,
  mul,
  scale,
  sub,
} from "../../numerics/complex";
import { type Polynomial, polynomialValue } from "../../numerics/polynomial";

/** A solution's value and derivative. */
export type State = readonly [Complex, Complex];

interface Patch {
  /** In t = s + i, which resolves the junction's neighbourhood fully. */
  readonly centre: Complex;
  /** Half the side of the square. */
  readonly size: number;
  /** In the variable (t − centre) / size. */
  readonly series: readonly Polynomial[];
  /** Null if the series are good for the whole square. */
  readonly children: (Patch | undefined)[] | null;
}

/** A series is used over its whole square only if its terms shrink at least this fast. */
const LEAF_RATIO = 0.4;
/** The solutions are continuous at the junction, and constant to rounding on a square this small. */
const SMALLEST = 2 ** -62;
/** The logarithm of a term that is lost beside 1. */
const NEGLIGIBLE = -38;

function statesAt({ centre, size, series }: Patch, t: Complex): State[] {
  const { x, y } = scale(sub(t, centre), 1 / size);
  return series.map((terms) => {
    const derivative = terms.subarray(2).map((term, k) => (term * ((k >> 1) + 1)) / size);
    return [polynomialValue(terms, x, y), polynomialValue(derivative, x, y)];
  });
}

/** The Taylor series of y, where (1 + Σ factors_j x^j) y″ + weight · y = 0. */
function taylor(factors: Complex[], weight: Complex, start: State, count: number): Polynomial {
  const y = [...start];
  const second: Complex[] = [];
  for (let n = 0; n + 2 < count; n++) {
    let sum = mul(weight, y[n]);
    for (let j = 1; j <= Math.min(n, 4); j++) sum = add(sum, mul(factors[j], second[n - j]));
    second.push(scale(sum, -1));
    y.push(scale(sum, -1 / ((n + 1) * (n + 2))));
  }
  return Float64Array.from(y.flatMap((term) => [term.x, term.y]));
}

/**
 * Continues solutions, given at the real point 1 ≤ `from` ≤ 3, to Re s ≥ 0, Im s ≤ 0, |s| ≤ 3.
 * Returns the function that gives their values.
 */
export function continueSolutions(
  C: number,
  q: number,
  from: number,
  start: readonly State[],
): (s: Complex) => Complex[] {
  function patch(centre: Complex, size: number, states: readonly State[]): Patch {
    // The leading coefficient is t (t − 2i)(1 + q + iqt)(1 − q − iqt): four values and slopes.
    const iqt = mul(complex(0, q), centre);
    const linear: State[] = [
      [centre, ONE],
      [complex(centre.x, centre.y - 2), ONE],
      [add(complex(1 + q), iqt), complex(0, q)],
      [sub(complex(1 - q), iqt), complex(0, -q)],
    ];
    let factors = [ONE, ZERO, ZERO, ZERO, ZERO];
    let weight = complex(C * size * size);
    let reach = 0;
    for (const [value, slope] of linear) {
      const ratio = scale(div(slope, value), size);
      factors = factors.map((term, j, all) => (j ? add(term, mul(ratio, all[j - 1])) : term));
      weight = div(weight, value);
      reach = Math.max(reach, Math.SQRT2 * abs(ratio));
    }
    const leaf = reach <= LEAF_RATIO;
    // A parent's series need only get to its children's centres, half way to its corners.
    const count =
      size <= SMALLEST ? 2 : 3 + Math.ceil(NEGLIGIBLE / Math.log(leaf ? reach : reach / 2));
    const series = states.map(([y, slope]) =>
      taylor(factors, weight, [y, scale(slope, size)], count),
    );
    return { centre, size, series, children: leaf || size <= SMALLEST ? null : [] };
  }

  // Three Taylor steps carry the solutions from the given point to the centre of the largest square.
  const rootCentre = complex(2);
  let point = complex(from, 1);
  let states = start;
  for (let stepsLeft = 3; stepsLeft > 0; stepsLeft--) {
    const next = add(point, scale(sub(rootCentre, point), 1 / stepsLeft));
    states = statesAt(patch(point, 0.7, states), next);
    point = next;
  }
  const root = patch(rootCentre, 2, states);

  return (s) => {
    const t = complex(s.x, s.y + 1);
    let here = root;
    while (here.children) {
      const { centre, size, children } = here;
      const right = t.x > centre.x;
      const up = t.y > centre.y;
      const index = (right ? 1 : 0) + (up ? 2 : 0);
      if (!children[index]) {
        const inner = add(centre, scale(complex(right ? 1 : -1, up ? 1 : -1), size / 2));
        children[index] = patch(inner, size / 2, statesAt(here, inner));
      }
      here = children[index];
    }
    const { x, y } = scale(sub(t, here.centre), 1 / here.size);
    return here.series.map((terms) => polynomialValue(terms, x, y));
  };
}
