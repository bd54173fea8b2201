// The densities on the boundary: what the conditions give, and that with the unknown part added.
// By Cauchy's formula, F is the integral of its own boundary values. On an absorbing face u is
// known, and the rise of v is a sheet of charge; on a reflecting face it is the other way round.

import { ZERO, complex } from "../../numerics/complex";
import { addMultiple, zeros } from "../../numerics/vector";
import { Density, derivativeOf } from "./density";
import type { Element } from "./element";
import { tipsOf } from "./mesh";
import { finishOf, startOf } from "./network";
import { type Problem, sideOf } from "./problem";

const TURN = 2 * Math.PI;

/** The unknown sheets of one element. A slit with a face of each kind has both. */
export interface Sheets {
  charge?: Float64Array;
  vortex?: Float64Array;
}

/** The point vortices that the known part leaves where a reflecting wall meets an absorbing one. */
export function loadsOf({ strands }: Problem): Float64Array {
  const loads = new Float64Array(2 * strands.length);
  for (const face of strands.flatMap(({ faces }) => faces.filter((it) => it.reflecting))) {
    const { previous, next } = face;
    if (!previous.reflecting) loads[startOf(face)] -= previous.known(previous.ends[1]) / TURN;
    if (!next.reflecting) loads[finishOf(face)] += next.known(next.ends[0]) / TURN;
  }
  return loads;
}

export function densitiesOf(
  problem: Problem,
  elements: readonly Element[],
  unknown: readonly Sheets[] | undefined,
  allowedError: number,
): Density[] {
  const { strands, mirrors, conditions } = problem;
  const totals = Float64Array.from(elements, (_, i) => unknown?.[i].vortex?.[0] ?? 0);
  const loads = loadsOf(problem);
  const tips = tipsOf(elements, totals, strands.length, (rises) => mirrors.balance(rises, loads));
  return elements.map((element, i) => {
    const { faces } = strands[element.strand];
    const charge = unknown?.[i].charge;
    const re = (conditions.drift ? charge?.slice() : charge) ?? zeros(element.order);
    let im = unknown?.[i].vortex?.slice();
    let tip = tips[i];
    for (const face of faces) {
      const factor = sideOf(element, face) / TURN;
      if (face.reflecting && conditions.drift) {
        addMultiple(
          re,
          -factor,
          derivativeOf(element, (r) => problem.stream(element, r)),
        );
      } else if (!face.reflecting && conditions.data) {
        const known = (r: number): number => face.known(element.point(r));
        addMultiple((im ??= new Float64Array(element.order)), factor, derivativeOf(element, known));
        tip += factor * known(1);
      }
    }
    return new Density(element, re, im, tip === 0 ? ZERO : complex(0, tip), re[0], allowedError);
  });
}
