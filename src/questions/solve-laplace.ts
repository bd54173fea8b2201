import type { Shape, Wall } from "../geometry/regions/region";
import type { Complex } from "../numerics/complex";
import { checkpoint } from "../numerics/control";
import { InputError } from "../numerics/input";
import { Solver, realPartOf } from "../solvers/laplace";
import { type LaplaceOptions, checkedInput } from "./common/input";
import { type Potential, potentialFunctions } from "./common/potential";
import { verdictOn } from "./common/verdict";

/** The value wanted at a point of a piece, counting pieces from 0. */
export type BoundaryData = (z: Complex, piece: number) => number;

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
  const input = checkedInput(shape, options, ["data", "reflect"]);
  const { region, reflecting, tolerance } = input;
  const { data: given } = options;
  if (typeof given !== "function") {
    throw new InputError(
      "Give the boundary values as a function, such as { data: (z, piece) => z.x }.",
    );
  }
  const data = (z: Complex, { piece }: Wall): number => given(z, piece);
  const solver = new Solver(region, { reflecting, data, conjugate: false }, options);
  const { size } = solver.problem;
  // Half of the tolerance is left for the errors that belong to one point.
  const solved = realPartOf(solver.solve((tolerance * Math.min(1, size)) / 2));
  checkpoint(options, 1);
  const unit = Math.max(1, size);
  return {
    ...verdictOn(solved, input, { unit }),
    ...potentialFunctions(() => solved, tolerance, unit, options),
  };
}
