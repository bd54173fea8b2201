// The densities on the boundary: what the conditions give, and that with the unknown part added.
// By Cauchy's formula, F is the integral of its own boundary values. On a Dirichlet face u is
// known, and the rise of v is a layer of charge; on a Neumann face it is the other way round. On a
// Robin face both layers are unknown.

import { ZERO, complex } from "../../../numerics/complex";
import { addMultiple, zeros } from "../../../numerics/vector";
import { tipsOf } from "../mesh/mesh";
import type { LaplacePanel } from "../mesh/panel";
import { sideOf } from "../mesh/sides";
import { finishOf, startOf } from "../problem/edge-graph";
import type { BoundaryValueProblem } from "../problem/problem";
import { Density, derivativeOf } from "./density";
import { givenStream } from "./stream";

const TURN = 2 * Math.PI;

/** The unknown layers of one panel. */
export interface LayerCoefficients {
  /** By the face's place on its edge. The faces of a slit share one, if both have given values. */
  readonly charges: readonly (Float64Array | undefined)[];
  readonly vortex?: Float64Array;
}

/** The point vortices that the known layer leaves where a Dirichlet face meets another kind. */
export function loadsOf({ edges, isDirichlet }: BoundaryValueProblem): Float64Array {
  if (isDirichlet) return new Float64Array(0);
  const loads = new Float64Array(2 * edges.length);
  for (const face of edges.flatMap(({ faces }) => faces)) {
    if (face.isDirichlet) continue;
    const { previous, next } = face;
    if (previous.isDirichlet) loads[startOf(face)] -= previous.knownLayer(previous.ends[1]) / TURN;
    if (next.isDirichlet) loads[finishOf(face)] += next.knownLayer(next.ends[0]) / TURN;
  }
  return loads;
}

/** a + factor · b, as a new array. */
function plusMultiple(a: Float64Array | undefined, factor: number, b: Float64Array): Float64Array {
  const sum = zeros(b.length);
  if (a) sum.set(a);
  addMultiple(sum, factor, b);
  return sum;
}

function densityOn(
  problem: BoundaryValueProblem,
  panel: LaplacePanel,
  unknown: LayerCoefficients | undefined,
  vortexTip: number,
  allowedError: number,
): Density {
  // A layer that nothing is added to needs no copy.
  const [first, second] = unknown?.charges ?? [];
  let re = first ?? second ?? zeros(panel.order);
  if (first && second) re = plusMultiple(first, 1, second);
  let im: Float64Array | undefined = unknown?.vortex;
  let tip = vortexTip;
  for (const face of problem.edges[panel.edge].faces) {
    const factor = sideOf(panel, face) / TURN;
    const { constantValue } = face;
    if (constantValue !== undefined) {
      tip += factor * constantValue;
    } else if (face.isDirichlet) {
      const known = (r: number): number => face.knownLayer(panel.point(r));
      im = plusMultiple(im, factor, derivativeOf(panel, known));
      tip += factor * known(1);
    } else if (!face.absorbs && face.flux !== 0) {
      re = plusMultiple(re, -factor, derivativeOf(panel, givenStream(problem, panel, face).at));
    }
  }
  return new Density(panel, re, im, tip === 0 ? ZERO : complex(0, tip), re[0], allowedError);
}

/** `allowedError` is for the potential of each panel. */
export function densitiesOf(
  problem: BoundaryValueProblem,
  panels: readonly LaplacePanel[],
  unknown: readonly LayerCoefficients[] | undefined,
  allowedError: number,
): Density[] {
  const { edges, fluxGraph } = problem;
  const totals = Float64Array.from(panels, (_, i) => unknown?.[i].vortex?.[0] ?? 0);
  const loads = loadsOf(problem);
  const tips = tipsOf(panels, totals, edges.length, (rises) => fluxGraph.balance(rises, loads));
  return panels.map((panel, i) => densityOn(problem, panel, unknown?.[i], tips[i], allowedError));
}
