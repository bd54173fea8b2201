// The harmonic conjugate v of a solution. Going once round a hole, it rises by the flux out of the hole.

import type { Complex } from "../../../numerics/complex";
import { Evaluator } from "../evaluation/evaluator";
import type { Solution } from "../solve/solution";
import type { ComputedLevel } from "./potential";

export interface ComputedConjugate {
  /** For each hole, in the order of the region's circuits, the rise of v on an anticlockwise way round it. */
  readonly periods: readonly ComputedLevel[];
  /** If a period is not 0, this is one of the values. */
  value(z: Complex): ComputedLevel;
}

/** `origin` is where v is to be 0, and `added` is a further error in it. */
export function conjugateOf(solution: Solution, origin: Complex, added: number): ComputedConjugate {
  const { problem, fluxes, errors } = solution;
  const { circuits, outside } = problem.region;
  const periods = circuits.slice(outside ? 0 : 1).map((circuit) => ({
    value: -circuit.reduce((sum, wall) => sum + fluxes.get(wall)!, 0),
    error: 2 * errors.ofF + added,
  }));
  // The branch cuts may cross the region, and v steps by a period at each, even one that should be 0.
  const ofCuts = periods.reduce(
    (sum, { value, error }) => sum + Math.min(Math.abs(value), error),
    0,
  );
  const evaluator = new Evaluator(solution, "F");
  const zero = evaluator.at(origin);

  function value(z: Complex): ComputedLevel {
    const field = evaluator.at(z);
    if (field.jump) return { value: field.jump * -Infinity, error: 0 };
    const found = {
      value: field.value.y - zero.value.y,
      error: field.error + zero.error + added + 2 * ofCuts,
    };
    const ambiguity = Math.max(
      0,
      ...(field.others ?? []).map(({ y }) => Math.abs(y - field.value.y)),
    );
    if (ambiguity <= found.error) return found;
    return {
      ...found,
      error: found.error + ambiguity,
      cause: "The value here depends on the side from which the point is reached",
    };
  }
  return { periods, value };
}
