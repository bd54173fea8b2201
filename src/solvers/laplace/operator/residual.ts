// What a face's conditions ask to be constant, from F at some samples on it.

import { legendreIntegral, legendreSum } from "../../../numerics/legendre";
import { zeros } from "../../../numerics/vector";
import type { Samples } from "../mesh/samples";
import type { BoundaryValueProblem } from "../problem/problem";
import { robinAt } from "./flux-conditions";
import { givenStream } from "./stream";

/** u less what it should be. `values` holds u and v in turn, and `charge` is a Robin face's own layer. */
export function residualOfU(
  problem: BoundaryValueProblem,
  samples: Samples,
  values: Float64Array,
  charge?: Float64Array,
): Float64Array {
  const { panel, parameters } = samples;
  const face = problem.ownFace(samples.face);
  const { constantValue } = face;
  const residual = zeros(parameters.length);
  for (let j = 0; j < parameters.length; j++) {
    const r = parameters[j];
    if (face.isDirichlet) {
      residual[j] = values[2 * j] - (constantValue ?? face.value(panel.point(r)));
    } else {
      const { value, drop } = robinAt(problem, panel, face, r);
      const ownCharge = charge ? legendreSum(charge, panel.variable(r)) : 0;
      residual[j] = values[2 * j] - drop * ownCharge - value;
    }
  }
  return residual;
}

/** v less the stream of the face's flux, which on a Robin face is −2π times its `charge`. */
export function residualOfV(
  problem: BoundaryValueProblem,
  samples: Samples,
  values: Float64Array,
  charge?: Float64Array,
): Float64Array {
  const { panel, parameters, side } = samples;
  const face = problem.ownFace(samples.face);
  const given = givenStream(problem, panel, face);
  const amount = charge && legendreIntegral(charge);
  const residual = zeros(parameters.length);
  for (let j = 0; j < parameters.length; j++) {
    const r = parameters[j];
    const stream = amount
      ? -2 * Math.PI * side * legendreSum(amount, panel.variable(r))
      : given.at(r);
    residual[j] = values[2 * j + 1] - stream;
  }
  return residual;
}
