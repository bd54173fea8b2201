// Harmonic measure is the flux of Green's function, so one solve gives that of every piece.

import type { Region, Wall } from "../../../geometry/regions/region";
import { type Complex, ONE, abs, div, sub } from "../../../numerics/complex";
import type { Control } from "../../../numerics/control";
import { largestMagnitude } from "../../../numerics/vector";
import type { ComputedMeasures, PotentialValue } from "../../result";
import { Evaluator, slopeAtVertex } from "../evaluation/evaluator";
import { meshPointsAt } from "../evaluation/mesh-points";
import { type Solution, Solver } from "../solve/solver";

export interface LaplaceMeasures extends ComputedMeasures {
  /** Green's function, with its pole at the start. */
  readonly solution: Solution;
}

/** The most walls whose measures are added: those of a piece that is cut, or of the two ends. */
function mostWallsInSum({ walls, pieces, provenance }: Region): number {
  const counts = pieces.map(() => 0);
  for (const { piece } of walls) counts[piece]++;
  const ofEnds = provenance.ends?.reduce((sum, piece) => sum + counts[piece], 0) ?? 0;
  return Math.max(ofEnds, largestMagnitude(counts));
}

/** `at` may be infinity. */
export function measuresByLaplace(
  region: Region,
  reflecting: ReadonlySet<Wall>,
  at: Complex,
  tolerance: number,
  control: Control,
): LaplaceMeasures {
  const solver = new Solver(region, { reflecting, pole: at, conjugate: true }, control);
  const mostWalls = mostWallsInSum(region);
  const solution = solver.solve((2.8 * tolerance) / mostWalls);
  const { fluxes, unresolved, blur, warnings, limitedByRounding } = solution;
  const pieces = region.pieces.map(() => 0);
  fluxes.forEach((flux, { piece }) => (pieces[piece] += flux));
  // Rounding in a wall close to the start moves only the little measure that is elsewhere.
  const elsewhere = 1 - largestMagnitude(pieces);
  const conjugateError = unresolved.reduce(
    (most, { residual }) => Math.max(most, residual),
    solution.error - blur * Math.max(0, 1 - 4 * elsewhere),
  );
  // A wall's measure is the change in v between its ends, over 2π.
  const wallError = conjugateError / Math.PI;
  const errors = pieces.map(() => 0);
  for (const { piece } of fluxes.keys()) errors[piece] += wallError;
  const error = Math.min(1, mostWalls * wallError);
  return { pieces, errors, error, warnings, limitedByRounding, work: solver.work, solution };
}

/** The measure per unit of length at a point of an absorbing wall, which is |F′| / 2π. */
export function densityOfMeasure(green: Solution): (z: Complex, wall: Wall) => PotentialValue {
  const evaluator = new Evaluator(green);
  const { pole } = green.problem;
  return (z, wall) => {
    const field = evaluator.on(meshPointsAt(green, z, wall)[0]);
    const atVertex = slopeAtVertex(field, true);
    if (atVertex?.warning) {
      return {
        value: Infinity,
        error: Infinity,
        warning: "The density is infinite at this corner.",
      };
    }
    if (atVertex) return { value: 0, error: 0 };
    const slope = pole ? sub(field.slope, div(ONE, sub(z, pole))) : field.slope;
    return { value: abs(slope) / (2 * Math.PI), error: field.slopeError / (2 * Math.PI) };
  };
}
