import { formatPoint } from "../geometry/curves/curve";
import type { Shape } from "../geometry/regions/region";
import { type Complex, isInfinite } from "../numerics/complex";
import { checkpoint } from "../numerics/control";
import { largestMagnitude } from "../numerics/vector";
import {
  FloatingProblem,
  type Solution,
  conjugateOf,
  fluxesOfPieces,
  realPartOf,
  shiftedBy,
  sizeOf,
} from "../solvers/laplace";
import type { PotentialValue, SolverOptions } from "../solvers/result";
import { type Input, type ToleranceOptions, checkedBasics, checkedStart } from "./common/input";
import { type Potential, judgedValue, potentialFunctions } from "./common/potential";
import { type Verdict, verdictOn } from "./common/verdict";
import {
  type BoundaryOptions,
  checkedProblem,
  requireBalance,
} from "./potentials/boundary-problem";

export interface SolveOptions extends BoundaryOptions, ToleranceOptions, SolverOptions {
  /** Where the conjugate is 0, and also u if no condition fixes its level. By default, well inside or at infinity. */
  readonly at?: Complex;
}

export interface Fluxes extends Verdict {
  /** For each piece, ∫ ∂u/∂n ds with n out of the region. It is infinite beside a jump in the value. */
  readonly fluxes: number[];
  readonly errors: number[];
}

export interface Conjugate extends Verdict {
  /** The v for which u + iv is analytic. */
  evaluate(z: Complex): PotentialValue;
  /** Whether flux comes out of some hole. Then v rises by that much on each way round it, and `evaluate` gives one of its values. */
  readonly manyValued: boolean;
  /** Those rises, anticlockwise, for the holes in the order of the region's `circuits`. */
  readonly periods: PotentialValue[];
}

/** Fluxes and the conjugate need a finer solve than u does. It is made when one is first asked for. */
export interface LaplaceSolution extends Potential {
  /** The potential of each floating conductor, in the order of the conditions. */
  readonly floating: PotentialValue[];
  fluxes(): Fluxes;
  conjugate(): Conjugate;
}

/** The solver aims at the tolerance as an absolute error, but at no less than this share of it as a relative one. */
const LEAST_RELATIVE = 1e-3;

function fluxesFrom(
  problem: FloatingProblem,
  input: Input,
  goal: (size: number, latest?: Solution) => number,
): Fluxes {
  const { solution, addedToFlux } = problem.solve("fluxes", goal);
  const { values, errors: own } = fluxesOfPieces(solution);
  const errors = own.map((error) => (error === 0 ? 0 : error + addedToFlux));
  const unit = Math.max(1, sizeOf(solution), largestMagnitude(values.filter(Number.isFinite)));
  return {
    fluxes: values,
    errors,
    ...verdictOn({ ...solution, error: largestMagnitude(errors) }, input, { unit }),
  };
}

function conjugateFrom(
  problem: FloatingProblem,
  input: Input,
  goal: (size: number, latest?: Solution) => number,
  at: Complex,
): Conjugate {
  // A value is the difference between v at two points.
  const { solution, addedToFlux } = problem.solve("F", (size, latest) => goal(size, latest) / 2);
  const { periods, value } = conjugateOf(solution, at, addedToFlux);
  const manyValued = periods.some(({ value: rise, error }) => Math.abs(rise) > error);
  const remarks = manyValued
    ? [
        "The conjugate is many-valued: it rises by a hole's flux on each way round the hole. See `periods`.",
      ]
    : [];
  const unit = Math.max(1, sizeOf(solution), solution.strength);
  const verdict = verdictOn({ ...solution, error: 2 * solution.errors.ofF + addedToFlux }, input, {
    unit,
    remarks,
  });
  const evaluate = (z: Complex): PotentialValue =>
    judgedValue(value(z), input.tolerance, unit, verdict.converged);
  return { evaluate, manyValued, periods: [...periods], ...verdict };
}

/**
 * The bounded harmonic function that meets a condition on each piece: a value, a flux, Robin's, or
 * floating. A piece with none takes its value from `data`, or else is held at 0.
 *
 *     const u = solveLaplace(stadium(1), { data: (z, piece) => (piece % 2 === 1 ? 1 : 0) });
 *     u.evaluate({ x: 0, y: 0 });   // { value: 0.2818298649…, error }
 *
 *     const heated = solveLaplace(stadium(1), { conditions: [{ pieces: [1, 3], flux: 1 }] });
 *     heated.fluxes().fluxes;       // [−π, π, −π, π]
 *
 * The data may jump, at a vertex or anywhere else. A feature of it that is narrower than 1/4000 of
 * the boundary may be missed. Where the solution exceeds 1, the tolerance is relative to its size.
 */
export function solveLaplace(shape: Shape, options: SolveOptions): LaplaceSolution {
  const input = checkedBasics(shape, options, ["data", "reflect", "conditions", "at"]);
  const { region, tolerance } = input;
  const given = checkedProblem(region, options);
  // Finding a point well inside takes time on a long outline, and is often not needed.
  let start = options.at === undefined ? undefined : checkedStart(region, options.at);
  const at = (): Complex => (start ??= checkedStart(region, undefined));
  // Half of the tolerance is left for the errors that belong to one point, or to the level of u.
  const goal = (size: number, latest?: Solution): number =>
    (tolerance / (given.isLevelFixed ? 2 : 4)) *
    Math.max(Math.min(1, size), LEAST_RELATIVE * (latest ? sizeOf(latest) : size));

  const problem = new FloatingProblem(region, given.walls, given.floating, tolerance, options);
  // The first mesh already has the given fluxes to rounding error, and no more time is spent if they do not balance.
  const first = given.isLevelFixed
    ? undefined
    : problem.solve("u", (size, latest) => (latest ? Infinity : goal(size)));
  const excess = first ? requireBalance(given, first.solution, Math.max(tolerance, 1e-13)) : 0;
  const settled = problem.solve("u", goal);
  checkpoint(options, 1);
  const unshifted = shiftedBy(
    realPartOf(settled.solution),
    { value: 0, error: 0 },
    settled.addedToU,
  );

  let shift = { value: 0, error: 0 };
  const remarks: string[] = [];
  if (!given.isLevelFixed) {
    const { value, error } = unshifted.value(at());
    shift = { value: -value, error };
    const where = isInfinite(at()) ? "infinity" : formatPoint(at());
    remarks.push(
      `No condition fixes the level of u, so any constant may be added to it. This solution is 0 at ${where}.`,
    );
  }
  const solved = shiftedBy(unshifted, shift, Math.abs(excess));
  const floating = settled.potentials.map((value, k) => ({ value, error: settled.errors[k] }));
  if (given.heldAtZero) floating.unshift({ value: 0, error: 0 });

  const unit = Math.max(1, solved.size);
  const later = { ...input, warnings: [] };
  return {
    ...verdictOn(solved, input, { unit, remarks }),
    ...potentialFunctions(() => solved, input, unit, options),
    floating: floating.map(({ value, error }) => ({
      value: value + shift.value,
      error: error + shift.error + Math.abs(excess),
    })),
    fluxes: () => fluxesFrom(problem, later, goal),
    conjugate: () => conjugateFrom(problem, later, goal, at()),
  };
}
