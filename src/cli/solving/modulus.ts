import { InputError, requireInteger } from "../../numerics/input";
import { respond } from "./answer";
import { type Flags, numbersFlag } from "./flags";
import { load } from "./load";
import { solveToTolerance } from "./methods";
import { readProblem } from "./problem";
import { formatEstimate, withProgress } from "./terminal";

export function runModulus(name: string, flags: Flags): Promise<void> {
  const corners = numbersFlag(flags, "corners", 4, "four vertex numbers such as 1,2,3,4")!;
  const problem = readProblem(name, flags);
  const count = problem.shape.pieces.length;
  if (count < 4) throw new InputError(`A modulus needs four vertices, and ${name} has ${count}.`);
  const indices = corners.map((corner) => requireInteger("A corner", corner, 1, count) - 1);
  load("../../solvers/adaptive/modulus").requireCorners(indices, count);

  return respond(problem, () =>
    withProgress("adaptive", (control) => {
      const { map, settings } = solveToTolerance(problem, control);
      const { modulus, error, converged, warnings } = map.modulus(indices);
      return {
        method: "adaptive",
        settings,
        json: { modulus, error, corners },
        summary: [
          ["corners", corners.join(", ")],
          ["modulus", formatEstimate(modulus, error)],
        ],
        warnings,
        failed: !converged,
        map,
      };
    }),
  );
}
