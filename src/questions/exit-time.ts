import { interiorPoint, startingPoint } from "../geometry/regions/interior-point";
import type { Shape } from "../geometry/regions/region";
import type { Complex } from "../numerics/complex";
import { checkpoint } from "../numerics/control";
import { InputError } from "../numerics/input";
import { type ComputedPotential, exitTimeByGreen, exitTimeField } from "../solvers/laplace";
import type { Computed, SolverOptions } from "../solvers/result";
import { type LaplaceOptions, checkedInput } from "./common/input";
import { type Potential, potentialFunctions } from "./common/potential";
import { verdictOn } from "./common/verdict";

export interface ExitTime extends Potential {
  readonly at: Complex;
  /** The mean time from `at`, for standard Brownian motion: 1/2 from the unit disk's centre. */
  readonly time: number;
}

/**
 * How long the particle lives, on average, before it meets an absorbing piece.
 *
 *     exitTime(stadium(1)).time;                        // 0.88535017704…
 *     exitTime(stadium(1), { reflect: [0, 2] }).time;   // with mirrors for sides
 *
 * The tolerance is relative: to the time, or to the square of the region's inradius if that is more.
 * `evaluate` gives the time from any other point.
 */
export function exitTime(shape: Shape, options: LaplaceOptions & SolverOptions = {}): ExitTime {
  const input = checkedInput(shape, options, ["at", "reflect"]);
  const { region, reflecting, tolerance } = input;
  if (region.outside) {
    throw new InputError(
      "The mean exit time from an unbounded region is infinite: the particle is sure to come back, but may wander very far first.",
    );
  }
  const at = startingPoint(region, options.at);
  const inradiusSquared = region.nearest(interiorPoint(region)).distance ** 2;
  const goal = (tolerance * inradiusSquared) / 4;
  let solved: ComputedPotential | undefined;
  const field = (): ComputedPotential =>
    (solved ??= exitTimeField(region, reflecting, at, goal, options));
  const fromField = (): Computed & { readonly time: number } => {
    const { value, error } = field().value(at);
    return { ...field(), time: value, error };
  };

  const found = reflecting.size > 0 ? fromField() : exitTimeByGreen(region, at, goal, options);
  checkpoint(options, 1);
  return {
    at,
    time: found.time,
    ...verdictOn(found, input, { unit: Math.max(found.time, inradiusSquared) }),
    ...potentialFunctions(field, tolerance, inradiusSquared, options),
  };
}
