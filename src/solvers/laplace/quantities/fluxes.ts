import type { Wall } from "../../../geometry/regions/region";
import type { Complex } from "../../../numerics/complex";
import { finePoint } from "../../../numerics/fine-point";
import { SAMPLING_FACTOR } from "../error/sampling-factor";
import { SingularPoints } from "../error/singular-points";
import { givenStream } from "../operator/stream";
import type { Solution } from "../solve/solution";

/** For each piece, ∫ ∂u/∂n ds with n out of the region, and its error. */
export interface PieceFluxes {
  readonly values: number[];
  readonly errors: number[];
}

/** `geometryShare` is the part of the error from rounding in the boundary that can move flux between walls. */
export function fluxesOfPieces(solution: Solution, geometryShare: number = 1): PieceFluxes {
  const { problem, mesh, fluxes } = solution;
  const { ofFluxes, geometry } = solution.errors;
  const { pieces } = problem.region;
  const values = pieces.map(() => 0);
  const errors = pieces.map(() => 0);
  const singularPoints = new SingularPoints(solution);
  // A flux is the change in v between the wall's two ends.
  const atEnd = (z: Complex): number =>
    geometryShare * geometry.ofF + singularPoints.errorAt(finePoint(z), 0).value;
  const absorbing = new Set<Wall>();
  for (const { faces } of problem.edges)
    for (const { wall, absorbs } of faces) if (absorbs) absorbing.add(wall);
  for (const [wall, flux] of fluxes) {
    values[wall.piece] += flux;
    if (absorbing.has(wall))
      errors[wall.piece] += ofFluxes.get(wall)! + atEnd(wall.curve.start) + atEnd(wall.curve.end);
  }
  // A given flux is only integrated.
  for (const panel of mesh.panels) {
    for (const face of problem.edges[panel.edge].faces)
      errors[face.wall.piece] += SAMPLING_FACTOR * givenStream(problem, panel, face).error;
  }
  // Beside a jump in the value the flux goes like 1/distance. Within a piece the two sides cancel.
  for (const { wall, previous, jump } of problem.jumps) {
    if (wall.piece === previous.wall.piece) continue;
    values[wall.piece] += jump * Infinity;
    values[previous.wall.piece] -= jump * Infinity;
  }
  return {
    values,
    errors: errors.map((error, piece) => (Number.isFinite(values[piece]) ? error : 0)),
  };
}
