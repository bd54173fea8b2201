// What a face's conditions ask to be constant, from F at some samples on it.

import { legendreIntegral, legendreSum } from "../../../numerics/legendre";
import type { Samples } from "../mesh/samples";
import type { BoundaryValueProblem } from "../problem/problem";
import { robinAt } from "./flux-conditions";
import { givenStream } from "./stream";

/** One face's share of F on the boundary. */
export interface FaceTrace {
  /** u and v in turn at all the samples of a mesh, of which this face's start at the one numbered `row`. */
  readonly trace: Float64Array;
  readonly row: number;
  /** A Robin face's own layer. */
  readonly charge?: Float64Array;
}

/** Writes u less what it should be, from `start` on. */
export function writeResidualOfU(
  problem: BoundaryValueProblem,
  samples: Samples,
  { trace, row, charge }: FaceTrace,
  residual: Float64Array,
  start: number,
): void {
  const { panel, parameters } = samples;
  const face = problem.ownFace(samples.face);
  const { constantValue } = face;
  for (let j = 0; j < parameters.length; j++) {
    const r = parameters[j];
    const u = trace[2 * (row + j)];
    if (face.isDirichlet) {
      residual[start + j] = u - (constantValue ?? face.value(panel.point(r)));
    } else {
      const { value, drop } = robinAt(problem, panel, face, r);
      const ownCharge = charge ? legendreSum(charge, panel.variable(r)) : 0;
      residual[start + j] = u - drop * ownCharge - value;
    }
  }
}

/** Writes v less the stream of the face's flux, which on a Robin face is −2π times its charge. */
export function writeResidualOfV(
  problem: BoundaryValueProblem,
  samples: Samples,
  { trace, row, charge }: FaceTrace,
  residual: Float64Array,
  start: number,
): void {
  const { panel, parameters, side } = samples;
  const face = problem.ownFace(samples.face);
  const given = givenStream(problem, panel, face);
  const amount = charge && legendreIntegral(charge);
  for (let j = 0; j < parameters.length; j++) {
    const r = parameters[j];
    const stream = amount
      ? -2 * Math.PI * side * legendreSum(amount, panel.variable(r))
      : given.at(r);
    residual[start + j] = trace[2 * (row + j) + 1] - stream;
  }
}
