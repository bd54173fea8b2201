// Laplace's equation with the user's own data, and Green's function.

import { startingPoint } from "../../geometry/regions/interior-point";
import type { Region, Shape } from "../../geometry/regions/region";
import { type Complex, ONE, abs, conj, distance, div, sub } from "../../numerics/complex";
import { checkpoint } from "../../numerics/control";
import { InputError } from "../../numerics/input";
import {
  MEANINGLESS,
  type MapValue,
  type SolverOptions,
  type Verdict,
  missed,
  verdict,
} from "../result";
import type { BoundaryData } from "./problem/data";
import { Evaluator, slopeAtVertex } from "./evaluation/evaluator";
import { type LaplaceOptions, settingOf } from "./options";
import { type Solution, Solver } from "./solve/solver";

/** One value of a real function, with how far to trust it. */
export interface PotentialValue {
  readonly value: number;
  /** The estimated absolute error. */
  readonly error: number;
  /** Present when the error is beyond the tolerance; says why. */
  readonly warning?: string;
}

/** A function that can be read anywhere in a region or on its boundary. */
export interface Potential extends Verdict {
  evaluate(z: Complex): PotentialValue;
  gradient(z: Complex): MapValue;
}

export const INFINITY: Complex = Object.freeze({ x: Infinity, y: Infinity });

/** The caller's starting point, checked. By default it is well inside, or for the outside, infinity. */
export function poleFor(region: Region, at: Complex | undefined): Complex | "infinity" {
  const isInfinite = at === undefined || at?.x === Infinity;
  return region.outside && isInfinite ? "infinity" : startingPoint(region, at);
}

/** The real part of a solution, which was wanted to `tolerance` times `unit`. */
export function potentialOf(
  solution: Solution,
  tolerance: number,
  unit: number,
  doubts: string[],
): Potential {
  const { problem } = solution;
  const { pole } = problem;
  const evaluator = new Evaluator(solution);
  const reason = (error: number, cause: string): string =>
    solution.error > tolerance * unit
      ? missed(tolerance, error)
      : `${cause}: the error may be ${error.toExponential(1)}.`;
  return {
    ...verdict(solution.error, tolerance, unit, [...doubts, ...solution.doubts]),
    evaluate(z) {
      const { value: regular, error: own, others = [], jump = 0 } = evaluator.at(z);
      const singular = pole ? -Math.log(distance(z, pole) / problem.unit) : 0;
      if (singular === Infinity) return { value: Infinity, error: 0 };
      const doubt = Math.max(Math.abs(jump), ...others.map(({ x }) => Math.abs(x - regular.x)));
      const error = own + doubt + 2 * Number.EPSILON * Math.abs(singular);
      const value = regular.x + singular;
      if (error <= tolerance * Math.max(unit, Math.abs(value))) return { value, error };
      const cause =
        doubt > own
          ? "The value here depends on the side from which the point is reached"
          : "The solution is singular near this point";
      return { value, error, warning: reason(error, cause) };
    },
    gradient(z) {
      const estimate = evaluator.at(z);
      if (pole && distance(z, pole) === 0)
        throw new InputError("Green's function has no gradient at its pole.");
      const atVertex = slopeAtVertex(estimate, problem.level);
      if (atVertex) return atVertex;
      const slope = conj(pole ? sub(estimate.slope, div(ONE, sub(z, pole))) : estimate.slope);
      const onSlit = estimate.others?.length && problem.region.nearest(z).wall.twin;
      const error = estimate.slopeError + 4 * Number.EPSILON * abs(slope);
      if (onSlit)
        return {
          ...slope,
          error: Infinity,
          warning: "The gradient on a slit depends on the side.",
        };
      const isUseful = error <= MEANINGLESS * Math.max(abs(slope), problem.size / problem.unit);
      if (isUseful && solution.error <= tolerance * unit) return { ...slope, error };
      return {
        ...slope,
        error,
        warning: reason(error, "The gradient is sensitive this close to the boundary"),
      };
    },
  };
}

/**
 * The bounded harmonic function that equals `data` on the absorbing pieces, and has no normal
 * derivative on those that reflect.
 *
 *     const u = solveLaplace(stadium(1), { data: (z, piece) => (piece % 2 === 1 ? 1 : 0) });
 *     u.evaluate({ x: 0, y: 0 });   // { value: 0.2818298649…, error }
 *
 * The data may jump, at a vertex or anywhere else. A feature of it that is narrower than 1/4000 of
 * the boundary may be missed. Where the data exceeds 1, the tolerance is relative to its size.
 */
export function solveLaplace(
  shape: Shape,
  options: LaplaceOptions & { readonly data: BoundaryData },
): Potential {
  const { region, reflecting, tolerance, doubts } = settingOf(shape, options, ["data", "reflect"]);
  const { data } = options;
  if (typeof data !== "function") {
    throw new InputError(
      "Give the boundary values as a function, such as { data: (z, piece) => z.x }.",
    );
  }
  const solver = new Solver(region, { reflecting, data, conjugate: false }, options);
  const { size } = solver.problem;
  const solution = solver.solve((tolerance * Math.min(1, size)) / 2);
  checkpoint(options, 1);
  return potentialOf(solution, tolerance, Math.max(1, size), doubts);
}

/**
 * Green's function: −log|z − at| plus a harmonic function, and 0 on the absorbing pieces. Outside a
 * shape the pole is by default at infinity, where the function grows like log|z|.
 *
 *     greensFunction(stadium(1)).evaluate({ x: 1, y: 0 });
 */
export function greensFunction(
  shape: Shape,
  options: LaplaceOptions & SolverOptions = {},
): Potential & { readonly at: Complex } {
  const { region, reflecting, tolerance, doubts } = settingOf(shape, options, ["at", "reflect"]);
  const pole = poleFor(region, options.at);
  const solution = new Solver(region, { reflecting, pole, conjugate: false }, options).solve(
    tolerance / 2,
  );
  checkpoint(options, 1);
  return {
    at: pole === "infinity" ? INFINITY : pole,
    ...potentialOf(solution, tolerance, 1, doubts),
  };
}
