// The fit of a parametric curve can miss a very narrow feature. A solver's own nodes give one more
// chance to notice that, by comparing the fit with the user's function there.

import { gaussLegendre } from "../../numerics/gauss-legendre";
import type { Curve } from "./index";
import { formatNear } from "./curve";

/** Part of a curve, from parameter t to t + dt. */
interface Part {
  readonly curve: Curve;
  readonly t: number;
  readonly dt: number;
}

/** A warning, if the user's function deviates from its fit at one of a part's nodes, given on [−1, 1]. */
export function unfittedFeatureWarnings(
  parts: readonly Part[],
  nodes: Float64Array = gaussLegendre(16).nodes,
): string[] {
  for (const { curve, t, dt } of parts) {
    if (curve.kind !== "parametric") continue;
    const deviation = curve.firstStray(nodes.map((s) => t + (dt * (1 + s)) / 2));
    if (deviation === undefined) continue;
    return [
      `A parametric curve has a feature near ${formatNear(curve.point(deviation), curve.length / 1e6)} that was ` +
        "too narrow to be fitted, and is left out of the result. Give it a piece of its own.",
    ];
  }
  return [];
}
