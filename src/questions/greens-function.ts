import type { Shape } from "../geometry/regions/region";
import type { Complex } from "../numerics/complex";
import { checkpoint } from "../numerics/control";
import { Solver, realPartOf } from "../solvers/laplace";
import type { SolverOptions } from "../solvers/result";
import { type LaplaceOptions, checkedInput, checkedStart } from "./common/input";
import { type Potential, potentialFunctions } from "./common/potential";
import { verdictOn } from "./common/verdict";

/**
 * Green's function: −log|z − at| plus a harmonic function, and 0 on the absorbing pieces. Outside a
 * shape the pole is by default at infinity, where the function grows like log|z|.
 *
 *     greensFunction(stadium(1)).evaluate({ x: 1, y: 0 });
 *
 * The tolerance is absolute. Behind reflecting walls the function may be large, and where it is
 * above 1 the tolerance is relative.
 */
export function greensFunction(
  shape: Shape,
  options: LaplaceOptions & SolverOptions = {},
): Potential & { readonly at: Complex } {
  const input = checkedInput(shape, options, ["at", "reflect"]);
  const { region, conditions, tolerance } = input;
  const at = checkedStart(region, options.at);
  const solver = new Solver(region, { walls: conditions, pole: at }, options);
  // Half of the tolerance is left for the errors that belong to one point.
  const solved = realPartOf(solver.solve("u", tolerance / 2));
  checkpoint(options, 1);
  return {
    at,
    ...verdictOn(solved, input, { unit: solved.size }),
    ...potentialFunctions(() => solved, input, 1, options),
  };
}
