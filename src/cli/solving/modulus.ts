import { regionOf } from "../../geometry/regions/region";
import { modulus as modulusOf } from "../../questions";
import { respond } from "./answer";
import { type Flags, toleranceFlag } from "./flags";
import { cornersOf, readRequest } from "./request";
import { formatEstimate } from "./terminal";

export function runModulus(name: string, flags: Flags): Promise<void> {
  const request = readRequest(name, flags);
  const isQuadrilateral =
    regionOf(request.shape).circuits.length === 1 || flags.corners !== undefined;
  const corners = isQuadrilateral ? cornersOf(request, 4) : undefined;
  const settings = { tolerance: toleranceFlag(flags) };

  return respond(request, "adaptive", (control) => {
    const { modulus, error, converged, warnings } = modulusOf(request.shape, {
      corners,
      ...settings,
      ...control,
    });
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
        pictures.grid(corners ? { onto: "rectangle", corners } : { onto: "annulus" }),
    };
  });
}
