import type { Shape } from "../geometry/regions/region";
import { checkpoint } from "../numerics/control";
import { InputError } from "../numerics/input";
import {
  type Conductor,
  capacitancesOf,
  solveConductors,
  withRestFloating,
} from "../solvers/laplace";
import { claimPieces, isNeumann, requirePieces, wallsOf } from "./common/conditions";
import { requireApart, requireConductors } from "./common/conductors";
import { type Input, type LaplaceOptions, checkedInput } from "./common/input";
import { type Verdict, verdictOn } from "./common/verdict";

/** The rest of the tolerance is left for rounding in the boundary. */
const FOR_SOLVES = 0.9;
/**
 * An entry of PᵀCP has the errors of C, times the floating potentials on either side. Those are below 1 and
 * fall off quickly, so with a conductor's own they seldom add up to more than 4. If they do, the result says so.
 */
const THROUGH_FLOATING = 4 * 4;

export interface CapacitanceOptions extends LaplaceOptions {
  /** Each conductor's pieces, by index from 0. Any other piece that absorbs is held at 0. */
  readonly conductors: readonly (readonly number[])[];
  /** The same for conductors that carry no net charge. They get no row in the matrix. */
  readonly floating?: readonly (readonly number[])[];
}

export interface CapacitanceMatrix extends Verdict {
  /** Maxwell's, for permittivity 1: entry [i][j] is the charge on conductor i when j is at 1 and the rest at 0. */
  readonly matrix: number[][];
  /** Each entry's own error. `error` is the largest. */
  readonly errors: number[][];
}

function checkedConductors(
  { region, conditions }: Input,
  options: CapacitanceOptions,
): Conductor[] {
  const { conductors, floating = [] } = options;
  if (!Array.isArray(conductors) || conductors.length === 0 || !Array.isArray(floating)) {
    throw new InputError(
      "Give a list of pieces for each conductor, such as { conductors: [[4, 5], [6, 7]] }.",
    );
  }
  const taken = new Set([...conditions.keys()].map(({ piece }) => piece));
  const all = [...conductors, ...floating].map((given, k) => {
    const pieces = requirePieces(
      k < conductors.length ? `conductors[${k}]` : `floating[${k - conductors.length}]`,
      given,
      region,
    );
    claimPieces(taken, pieces);
    return wallsOf(region, pieces);
  });
  requireConductors(all);
  requireApart(
    region,
    conditions,
    all,
    "A conductor touches another, or a piece that is held at 0,",
  );
  const isGrounded = region.walls.some(
    (wall) => !isNeumann(conditions.get(wall)) && !all.some((one) => one.has(wall)),
  );
  if (!isGrounded && conductors.length === 1) {
    throw new InputError(
      "There is one conductor and nothing that is held at 0, so it can take no charge. Leave some pieces out, or add a second conductor.",
    );
  }
  return all;
}

/**
 * The capacitance matrix of conductors in a region, for a unit of length across the plane.
 *
 *     capacitanceMatrix(region([shield, wire, otherWire]), { conductors: [[2, 3], [4, 5]] }).matrix;
 *
 * The tolerance is relative to the largest entry. There may be up to 500 conductors.
 */
export function capacitanceMatrix(shape: Shape, options: CapacitanceOptions): CapacitanceMatrix {
  const input = checkedInput(shape, options, ["conductors", "floating", "reflect"]);
  const { region, conditions, tolerance } = input;
  const conductors = checkedConductors(input, options);
  const count = options.conductors.length;
  const goal = (FOR_SOLVES * tolerance) / (count < conductors.length ? THROUGH_FLOATING : 1);
  const condensers = solveConductors(region, conditions, conductors, goal, options);
  checkpoint(options, 1);
  const { matrix, errors } = withRestFloating(capacitancesOf(condensers), count);
  const computed = {
    error: Math.max(...errors.map((row) => Math.max(...row))),
    limitedByRounding: condensers.every(({ solution }) => solution.limitedByRounding),
    warnings: condensers[0].solution.warnings,
  };
  const unit = Math.max(...matrix.map((row, k) => row[k]));
  return { matrix, errors, ...verdictOn(computed, input, { unit }) };
}
