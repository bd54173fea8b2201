import { regionOf } from "../../geometry/regions/region";
import { InputError } from "../../numerics/input";
import { cornerWalls } from "../../solvers/maps/corners";
import { modulusOf, ringModulus } from "../../solvers/maps/modulus";
import { respond } from "./answer";
import { type Flags, toleranceFlag } from "./flags";
import { cornersOf, readProblem } from "./problem";
import { formatEstimate } from "./terminal";

export function runModulus(name: string, flags: Flags): Promise<void> {
  const problem = readProblem(name, flags);
  const region = regionOf(problem.shape);
  const parts = region.circuits.length;
  if (parts > 2 || (parts === 2 && flags.corners !== undefined)) {
    throw new InputError(
      "A modulus belongs to a ring, or to a region with no hole and four --corners. " +
        `This boundary has ${parts} separate parts; \`stadium capacity --plate\` takes any number.`,
    );
  }
  const corners = parts === 1 ? cornersOf(problem, 4) : undefined;
  const isForward = corners && cornerWalls(region, corners, 4).isForward;
  const settings = { tolerance: toleranceFlag(flags) };

  return respond(problem, "adaptive", (control) => {
    const { modulus, error, converged, warnings } = corners
      ? modulusOf(region, corners, settings.tolerance, control)
      : ringModulus(region, settings.tolerance, control);
    const typed = corners?.map((corner) => corner + 1);
    return {
      method: "adaptive",
      settings,
      startless: true,
      json: { modulus, error, corners: typed },
      summary: [
        typed
          ? ["corners", typed.join(", ")]
          : ["annulus", `${Math.exp(-modulus).toPrecision(6)} < |w| < 1`],
        ["modulus", formatEstimate(modulus, error)],
      ],
      warnings,
      failed: !converged,
      picture: (pictures) =>
        pictures.grid(
          corners
            ? {
                onto: "rectangle",
                corners: isForward ? corners : [1, 0, 3, 2].map((k) => corners[k]),
              }
            : { onto: "annulus" },
        ),
    };
  });
}
