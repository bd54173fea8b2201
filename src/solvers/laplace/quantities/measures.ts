// Harmonic measure is the flux of Green's function, so one solve gives that of every piece.

import type { Region, Wall } from "../../../geometry/regions/region";
import { type Complex, ONE, abs, distance, div, sub } from "../../../numerics/complex";
import type { Control } from "../../../numerics/control";
import { largestMagnitude } from "../../../numerics/vector";
import { type ComputedMeasures, type PotentialValue, endsMeasure } from "../../result";
import { Evaluator, slopeAtVertex } from "../evaluation/evaluator";
import { meshPointsAt } from "../evaluation/mesh-points";
import { dataOn } from "../operator/flux-conditions";
import type { WallConditions } from "../problem/conditions";
import type { Solution } from "../solve/solution";
import { Solver } from "../solve/solver";
import { fluxesOfPieces } from "./fluxes";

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
  walls: WallConditions,
  at: Complex,
  tolerance: number,
  control: Control,
): LaplaceMeasures {
  const solver = new Solver(region, { walls, pole: at }, control);
  // A tenth of the tolerance is left for rounding in the boundary.
  const solution = solver.solve("fluxes", (0.9 * 2 * Math.PI * tolerance) / mostWallsInSum(region));
  const { warnings, limitedByRounding } = solution;
  // Rounding in a wall close to the start moves only the little measure that is elsewhere.
  const mostOnOneWall = largestMagnitude([...solution.fluxes.values()]) / (2 * Math.PI);
  const fluxes = fluxesOfPieces(solution, Math.min(1, 4 * Math.abs(1 - mostOnOneWall)));
  const pieces = fluxes.values.map((flux) => (flux === 0 ? 0 : -flux / (2 * Math.PI)));
  const errors = fluxes.errors.map((error) => error / (2 * Math.PI));
  const error = Math.min(1, Math.max(largestMagnitude(errors), endsMeasure(region, errors) ?? 0));
  return { pieces, errors, error, warnings, limitedByRounding, work: solver.work, solution };
}

/** The measure per unit of length at a point of a wall: −∂G/∂n over 2π. */
export function densityOfMeasure(green: Solution): (z: Complex, wall: Wall) => PotentialValue {
  const evaluator = new Evaluator(green, "u");
  const { pole, unit } = green.problem;
  return (z, wall) => {
    const [place] = meshPointsAt(green, z, wall);
    const { panel, face, r } = place;
    const field = evaluator.on(place);
    if (!face.isDirichlet) {
      const factor = dataOn(panel, face, face.rate ?? 0, r) / (2 * Math.PI);
      const value = field.value.x - (pole ? Math.log(distance(z, pole) / unit) : 0);
      return { value: factor * Math.max(0, value), error: factor * field.error };
    }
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
