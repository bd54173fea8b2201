// Several conductors: their capacitance matrix, with some of them floating.

import type { Region } from "../../../geometry/regions/region";
import { type Control, stage } from "../../../numerics/control";
import { matrixLibrary } from "../../../numerics/matrix-library";
import type { WallConditions } from "../problem/conditions";
import { Solver } from "../solve/solver";
import { type Condenser, fluxThrough, solveForCapacity, withPotentials } from "./condenser";
import type { Conductor } from "./conductor-fluxes";

/** A symmetric matrix by rows, with the error of each entry. */
export interface Capacitances {
  readonly matrix: number[][];
  readonly errors: number[][];
}

/** The golden ratio's multiples give potentials that differ between any two conductors. */
const distinctPotential = (k: number): number => 2 * (((k + 1) * 0.6180339887498949) % 1) - 1;

/** Each conductor's condenser. They share one mesh and matrix, chosen with all the conductors at different potentials. */
export function solveConductors(
  region: Region,
  others: WallConditions,
  conductors: readonly Conductor[],
  goal: number,
  control: Control,
): Condenser[] {
  const steps = conductors.length + 1;
  const solverFor = (potentials: number[], step: number, similar?: Solver): Solver => {
    const walls = withPotentials(others, conductors, potentials);
    return new Solver(region, { walls }, stage(control, step / steps, (step + 1) / steps), similar);
  };
  let solver: Solver | undefined;
  if (conductors.length > 2) {
    solver = solverFor(
      conductors.map((_, k) => distinctPotential(k)),
      0,
    );
    // A capacity's relative error is twice that of u.
    solver.solve("u", goal / 2);
  }
  return conductors.map((plate, j) => {
    solver = solverFor(
      conductors.map((_, k) => Number(k === j)),
      j + 1,
      solver,
    );
    return solveForCapacity(solver, plate, "u", goal);
  });
}

/** Each entry is the flux of one solution or of the other, whichever has the smaller error. */
export function capacitancesOf(condensers: readonly Condenser[]): Capacitances {
  const oneWay = condensers.map((through) =>
    condensers.map(({ fluxes }) => fluxThrough(fluxes, through)),
  );
  const best = oneWay.map((row, i) =>
    row.map((_, j) => {
      const [a, b] = i < j ? [oneWay[i][j], oneWay[j][i]] : [oneWay[j][i], oneWay[i][j]];
      return a.error <= b.error ? a : b;
    }),
  );
  return {
    matrix: best.map((row) => row.map(({ value }) => value)),
    errors: best.map((row) => row.map(({ error }) => error)),
  };
}

/**
 * The matrix of the first `count` conductors, when the rest float. If the columns of P hold every
 * conductor's potential with one of the first at 1, it is PᵀCP. Those potentials make the energy
 * least, so their own errors count only to second order.
 */
export function withRestFloating({ matrix, errors }: Capacitances, count: number): Capacitances {
  const last = matrix.length - 1;
  if (count > last) return { matrix, errors };
  const { Matrix, solve } = matrixLibrary();
  const all = new Matrix(matrix);
  const floating = solve(
    all.subMatrix(count, last, count, last),
    all.subMatrix(count, last, 0, count - 1),
  ).neg();
  const potentials = Matrix.eye(last + 1, count).setSubMatrix(floating, count, 0);
  const sizes = Matrix.abs(potentials);
  const rounding = Matrix.abs(all).mul(matrix.length * Number.EPSILON);
  const reduced = potentials.transpose().mmul(all).mmul(potentials);
  return {
    matrix: reduced.transpose().add(reduced).div(2).to2DArray(),
    errors: sizes.transpose().mmul(rounding.add(errors)).mmul(sizes).to2DArray(),
  };
}
