// At a singular point of the data, a few tiny panels cannot meet the conditions. Their residuals are
// kept apart from the rest, since they matter only nearby.

import type { FinePoint } from "../../../numerics/fine-point";
import type { Mesh } from "../mesh/mesh";
import type { LaplacePanel } from "../mesh/panel";
import { type Face, exponentAt } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";
import { SAMPLING_FACTOR } from "./sampling-factor";
import type { Residual } from "./residual";
import { type ResidualSampling, isTiny } from "./sampling";

/** Beside the solution's size, a residual this small is not worth keeping apart. */
const HARMLESS = 1e-13;
/** An error dies along a wedge of angle α as the distance to the power π/α. A cusp's tip is narrower than this allows for. */
const DECAY_IN_CUSP = 20;

export interface UnresolvedPanel {
  readonly centre: FinePoint;
  readonly length: number;
  /** The error of F beside it. */
  readonly error: number;
  /** That falls as this power of the distance: 1 on a straight wall, and 1/2 at the tip of a slit. */
  readonly decay: number;
}

/** Whether refining the panel cannot make this residual smaller. */
export const isSettled = (
  problem: BoundaryValueProblem,
  { length, centre }: LaplacePanel,
  { roughness, noise }: Pick<Residual, "roughness" | "noise">,
): boolean => roughness <= noise || length <= 2 * problem.shortestAt(centre);

const decayOn = (face: Face): number => Math.min(1, exponentAt(face), exponentAt(face.next));

/** `allowed` is a residual that would do no harm. */
export function withUnresolvedApart(
  problem: BoundaryValueProblem,
  { panels }: Mesh,
  { residuals, strength }: ResidualSampling,
  allowed: number,
): { resolved: Residual[]; unresolved: UnresolvedPanel[] } {
  const harmless = Math.max(allowed, HARMLESS * strength);
  const resolved: Residual[] = [];
  const unresolved: UnresolvedPanel[] = [];
  for (const residual of residuals) {
    const panel = panels[residual.index];
    const { centre, length } = panel;
    const isInCusp = problem.cuspTipAt(centre) !== undefined;
    const isLocal = isInCusp || isTiny(problem, panel);
    // A smooth residual on a tiny panel has come from elsewhere, and does not fade with distance.
    const isOwn = residual.largest < 10 * Math.max(residual.roughness, residual.noise);
    if (isLocal && isOwn && residual.largest > harmless && isSettled(problem, panel, residual)) {
      // The conjugate function is as large again, from either side.
      const error = 3 * SAMPLING_FACTOR * residual.largest;
      unresolved.push({
        centre,
        length,
        error,
        decay: isInCusp ? DECAY_IN_CUSP : decayOn(residual.face),
      });
    } else {
      resolved.push(residual);
    }
  }
  return { resolved, unresolved };
}
