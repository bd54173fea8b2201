import type { ErrorBounds } from "../error/bounds";
import type { ResidualSampling } from "../error/sampling";
import type { UnresolvedPanel } from "../error/unresolved";
import type { Mesh } from "../mesh/mesh";
import type { Density } from "../operator/density";
import type { BoundaryValueProblem } from "../problem/problem";

/** An analytic function F, as layers on the boundary, and how far it is from the one that was asked for. */
export interface Solution extends Omit<ResidualSampling, "residuals"> {
  readonly problem: BoundaryValueProblem;
  readonly mesh: Mesh;
  readonly densities: readonly Density[];
  readonly errors: ErrorBounds;
  readonly unresolved: readonly UnresolvedPanel[];
  /** Warnings that the boundary is not quite what the user gave. */
  readonly warnings: readonly string[];
  /** Whether any error beyond the goal is due to rounding: in the boundary, if the goal was met; or else in the sums. */
  readonly limitedByRounding: boolean;
}

/** The size of u on the boundary, or of the data if that is more. */
export function sizeOf({ problem, tipValues, mesh }: Solution): number {
  let size = problem.size;
  mesh.panels.forEach(({ edge }, index) => {
    for (const { placeOnEdge, isDirichlet } of problem.edges[edge].faces) {
      if (!isDirichlet) size = Math.max(size, Math.abs(tipValues[2 * index + placeOnEdge]));
    }
  });
  return size;
}
