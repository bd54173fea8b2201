// The Riemann map of the inside of one curve, from Szegő's kernel S. With z(t) the boundary,
// ψ = S(z, at) √z′ satisfies the integral equation of the second kind
//
//     ψ(t) − (1/π) ∫ Im[√z′(t) √z′(s) / (z(s) − z(t))] ψ(s) ds = conj[√z′(t) / (2πi (z(t) − at))].
//
// Scaled to unit norm, |ψ|² is the density of harmonic measure. The kernel is antisymmetric, so the
// residual bounds the error of ψ on every shape.
//
// N. Kerzman and E. M. Stein, "The Cauchy kernel, the Szegő kernel, and the Riemann mapping
// function", Math. Ann. 236 (1978); N. Kerzman and M. R. Trummer, "Numerical conformal mapping via
// the Szegő kernel", J. Comput. Appl. Math. 14 (1986).
//
//     basis, panel, mesh        the discretisation
//     equation, szego           the linear system, and its adaptive solution
//     correspondence            the angle on the circle of each boundary point
//     forward-map, inverse-map  the map and its inverse, by Cauchy's and Poisson's integrals
//     riemann-map               all of these for one starting point

import { unfittedFeatureWarnings } from "../../geometry/curves/unfitted-features";
import type { Boundary } from "../../geometry/regions/boundary";
import { requirePoint } from "../../geometry/curves/curve";
import { type Complex, ONE, ZERO, abs, distance, div } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import type { ComputedDiskMap, ComputedValue } from "../map";
import type { Computed, ComputedMeasures } from "../result";
import { RiemannMap, solverFor } from "./riemann-map";

/** Below this, the residual of ψ is rounding error: that is about 4e-15 on a plain shape. */
const ROUNDING_LEVEL = 1e-13;

function reportOn({ circle, szegoError }: RiemannMap): Omit<Computed, "error"> {
  return {
    warnings: unfittedFeatureWarnings(circle.panels.map(({ subcurve }) => subcurve)),
    limitedByRounding: szegoError < ROUNDING_LEVEL,
  };
}

/** The measures and the map, which come from the same solve. */
export function solveKerzmanStein(
  shape: Boundary,
  at: Complex,
  tolerance: number,
  control: Control,
): ComputedMeasures & { readonly diskMap: ComputedDiskMap } {
  const map = new RiemannMap(solverFor(shape, tolerance, control), at, control);
  const { pieces, error, work } = map;
  // A measure m is the square of the norm of ψ on a piece, and that norm is out by at most `error`.
  const errors = pieces.map((m) => Math.min(error, error * (2 * Math.sqrt(m) + error)));
  const report = reportOn(map);
  return { pieces, errors, error, work, ...report, diskMap: diskMapOf(map, report) };
}

function diskMapOf(map: RiemannMap, report: Omit<Computed, "error">): ComputedDiskMap {
  const { shape, at } = map;

  function forward(given: Complex): ComputedValue {
    const z = requirePoint("The point", given);
    return distance(z, at) === 0 ? { ...ZERO, error: 0 } : map.forward.value(z);
  }

  function derivative(z: Complex): ComputedValue {
    const slope = map.forward.derivative(requirePoint("The point", z));
    if (slope.x !== Infinity) return slope;
    return { ...slope, warning: "The derivative is infinite at this re-entrant corner." };
  }

  function inverse(w: Complex): ComputedValue {
    if (abs(w) === 0) return { ...at, error: 0 };
    const z = map.inverse.value(w);
    return { ...z, error: z.error + Number.EPSILON * (abs(z) + map.size) };
  }

  return {
    ...report,
    error: map.angleError,
    conformalRadius: map.conformalRadius,
    unit: () => 1,
    depth: (w) => 1 - abs(w),
    forward,
    derivative,
    interior: (z) => ({ ...forward(z), slope: derivative(z) }),
    inverter: () => (w) => {
      const z = inverse(w);
      // Few callers need the slope, and it is as much work as the value.
      return {
        ...z,
        get slope() {
          return shape.locate(z) === "inside" ? div(ONE, derivative(z)) : ZERO;
        },
      };
    },
  };
}
