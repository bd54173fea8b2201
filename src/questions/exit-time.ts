import { interiorPoint, startingPoint } from "../geometry/regions/interior-point";
import type { Shape } from "../geometry/regions/region";
import type { Complex } from "../numerics/complex";
import { checkpoint } from "../numerics/control";
import { InputError } from "../numerics/input";
import { type ComputedPotential, ExitTimeField, exitTimeFrom } from "../solvers/laplace";
import type { SolverOptions } from "../solvers/result";
import { type LaplaceOptions, checkedBasics, checkedInput } from "./common/input";
import { type Potential, potentialFunctions } from "./common/potential";
import { type Verdict, verdictOn } from "./common/verdict";

export interface ExitTime extends Potential {
  readonly at: Complex;
  /** The mean time from `at`, for standard Brownian motion: 1/2 from the unit disk's centre. */
  readonly time: number;
  /**
   * The mean time from a uniformly random start, which takes another solve. If every wall absorbs and
   * there is no hole, it is the torsion constant of a bar with this section, over twice the area.
   * The tolerance is relative, and by default the same as for `time`.
   */
  meanTime(options?: { readonly tolerance?: number }): MeanTime;
}

export interface MeanTime extends Verdict {
  readonly mean: number;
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
  const { region, conditions, tolerance } = input;
  if (region.outside) {
    throw new InputError(
      "The mean exit time from an unbounded region is infinite: the particle is sure to come back, but may wander very far first.",
    );
  }
  const at = startingPoint(region, options.at);
  const inradiusSquared = region.nearest(interiorPoint(region)).distance ** 2;
  const goal = { tolerance, leastUnit: inradiusSquared };
  const found = exitTimeFrom(region, conditions, at, goal, options);
  checkpoint(options, 1);

  let made: ExitTimeField | undefined;
  const field = (): ExitTimeField => (made ??= new ExitTimeField(region, conditions, options));
  let solved: ComputedPotential | undefined;
  // Half of the tolerance is left for the errors that belong to one point.
  const potential = (): ComputedPotential =>
    (solved ??= field().potential((tolerance * inradiusSquared) / 2));
  function meanTime(own: { readonly tolerance?: number } = {}): MeanTime {
    const asked = checkedBasics(shape, { tolerance, ...own }, []);
    const mean = field().mean({ tolerance: asked.tolerance, leastUnit: 0 });
    checkpoint(options, 1);
    return { mean: mean.time, ...verdictOn(mean, { ...asked, warnings: [] }, { unit: mean.time }) };
  }
  return {
    at,
    time: found.time,
    ...verdictOn(found, input, { unit: Math.max(found.time, inradiusSquared) }),
    meanTime,
    ...potentialFunctions(potential, input, inradiusSquared, options),
  };
}
