import { type Shape, region as regionAmong } from "../geometry/regions/region";
import { INFINITY } from "../numerics/complex";
import { checkpoint } from "../numerics/control";
import { InputError } from "../numerics/input";
import { Solver, logarithmicCapacityOf, realPartOf, solveCondenser } from "../solvers/laplace";
import type { Condenser } from "../solvers/laplace";
import { isNeumann, requirePieces, wallsOf } from "./common/conditions";
import { requireApart } from "./common/conductors";
import { type Input, type LaplaceOptions, checkedInput } from "./common/input";
import { type Potential, potentialFunctions } from "./common/potential";
import { verdictOn } from "./common/verdict";

export interface CapacityOptions extends LaplaceOptions {
  /** The pieces, by index from 0, that are held at 1. The other absorbing pieces are held at 0. */
  readonly plate?: readonly number[];
}

/** With the potential: the condenser's, or else Green's function with its pole at infinity. */
export interface Capacity extends Potential {
  readonly capacity: number;
}

type ComputedCapacity = Pick<Condenser, "solution" | "capacity" | "error">;

function ofCondenser(input: Input, options: CapacityOptions): ComputedCapacity {
  const { region, conditions, tolerance } = input;
  const plate = wallsOf(region, requirePieces("plate", options.plate!, region));
  if ([...plate].some((wall) => conditions.has(wall))) {
    throw new InputError("A piece cannot both reflect and be part of the plate.");
  }
  if (plate.size === 0) {
    throw new InputError("The plate has no absorbing piece that borders the region.");
  }
  if (region.walls.every((wall) => plate.has(wall) || isNeumann(conditions.get(wall)))) {
    throw new InputError(
      "The plate is all of the absorbing boundary, and so nothing is held at 0. Leave some pieces out.",
    );
  }
  requireApart(region, conditions, [plate], "The plate touches another absorbing piece");
  return solveCondenser(region, conditions, plate, { wanted: "u", goal: tolerance / 2 }, options);
}

function logarithmic({ region, tolerance }: Input, options: CapacityOptions): ComputedCapacity {
  if (options.reflect?.length || options.conditions?.length) {
    throw new InputError("Reflecting pieces belong to a condenser: name its plate as well.");
  }
  const outside = region.outside
    ? region
    : regionAmong(region.loops, { outside: true, repair: true });
  const solver = new Solver(outside, { pole: INFINITY }, options);
  const solution = solver.solve("u", 0.6 * tolerance);
  const value = logarithmicCapacityOf(solution);
  return { solution, capacity: value, error: value * Math.expm1(solution.errors.ofU) };
}

/**
 * The logarithmic capacity of a shape's loops and all that they enclose: 1 for the unit disk. With
 * `plate`, the condenser's instead: ∫|∇u|² over the region. The tolerance is relative.
 *
 *     capacity(stadium(1)).capacity;                          // 1.5906112909…
 *     capacity(region([outer, hole]), { plate: [4, 5] });
 */
export function capacity(shape: Shape, options: CapacityOptions = {}): Capacity {
  const input = checkedInput(shape, options, ["plate", "reflect"]);
  const found = (options.plate === undefined ? logarithmic : ofCondenser)(input, options);
  checkpoint(options, 1);
  const potential = realPartOf(found.solution);
  return {
    capacity: found.capacity,
    ...verdictOn({ ...potential, error: found.error }, input, { unit: found.capacity }),
    ...potentialFunctions(
      () => potential,
      { ...input, region: found.solution.problem.region },
      1,
      options,
    ),
  };
}
