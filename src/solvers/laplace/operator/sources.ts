// The densities on the boundary: what the conditions give, and that with the unknown part added.
// By Cauchy's formula, F is the integral of its own boundary values. On an absorbing face u is
// known, and the rise of v is a layer of charge; on a reflecting face it is the other way round.

import { ZERO, complex } from "../../../numerics/complex";
import { addMultiple, zeros } from "../../../numerics/vector";
import { Density, derivativeOf } from "./density";
import type { LaplacePanel } from "../mesh/panel";
import { tipsOf } from "../mesh/mesh";
import { finishOf, startOf } from "../problem/edge-graph";
import { type BoundaryValueProblem, sideOf } from "../problem/problem";

const TURN = 2 * Math.PI;

/** The unknown layers of one panel. A slit with a face of each kind has both. */
export interface LayerCoefficients {
  charge?: Float64Array;
  vortex?: Float64Array;
}

/** The point vortices that the known part leaves where a reflecting wall meets an absorbing one. */
export function loadsOf({ edges }: BoundaryValueProblem): Float64Array {
  const loads = new Float64Array(2 * edges.length);
  for (const face of edges.flatMap(({ faces }) => faces.filter((it) => it.reflecting))) {
    const { previous, next } = face;
    if (!previous.reflecting) loads[startOf(face)] -= previous.known(previous.ends[1]) / TURN;
    if (!next.reflecting) loads[finishOf(face)] += next.known(next.ends[0]) / TURN;
  }
  return loads;
}

export function densitiesOf(
  problem: BoundaryValueProblem,
  panels: readonly LaplacePanel[],
  unknown: readonly LayerCoefficients[] | undefined,
  allowedError: number,
): Density[] {
  const { edges, reflectingGraph, conditions } = problem;
  const totals = Float64Array.from(panels, (_, i) => unknown?.[i].vortex?.[0] ?? 0);
  const loads = loadsOf(problem);
  const tips = tipsOf(panels, totals, edges.length, (rises) =>
    reflectingGraph.balance(rises, loads),
  );
  return panels.map((panel, i) => {
    const { faces } = edges[panel.edge];
    const charge = unknown?.[i].charge;
    const re = (conditions.drift ? charge?.slice() : charge) ?? zeros(panel.order);
    let im = unknown?.[i].vortex?.slice();
    let tip = tips[i];
    for (const face of faces) {
      const factor = sideOf(panel, face) / TURN;
      if (face.reflecting && conditions.drift) {
        addMultiple(
          re,
          -factor,
          derivativeOf(panel, (r) => problem.stream(panel, r)),
        );
      } else if (!face.reflecting && conditions.data) {
        const known = (r: number): number => face.known(panel.point(r));
        addMultiple((im ??= new Float64Array(panel.order)), factor, derivativeOf(panel, known));
        tip += factor * known(1);
      }
    }
    return new Density(panel, re, im, tip === 0 ? ZERO : complex(0, tip), re[0], allowedError);
  });
}
