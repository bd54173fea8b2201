// The error that comes from rounding in the boundary itself, which no refinement removes.

import { innerProduct } from "../../../numerics/vector";
import { SAMPLING_FACTOR } from "./sampling-factor";
import type { Density } from "../operator/density";
import { exponentAt } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";

export interface GeometryError {
  /** ∮ δ |F′|² ds, where δ is how far the boundary may have moved. By Hadamard's formula, a capacity changes by so much. */
  readonly ofEnergy: number;
  readonly ofU: number;
  readonly ofF: number;
}

export function geometryErrorOf(
  problem: BoundaryValueProblem,
  densities: readonly Density[],
): GeometryError {
  let ofEnergy = 0;
  let ofF = 0;
  let largestChange = 0;
  for (const { panel, re, im } of densities) {
    const { positionError, length } = panel;
    const rise = 2 * Math.PI * Math.hypot(re[0], im?.[0] ?? 0);
    const change = rise * Math.min(1, positionError / length);
    // By Parseval's identity. A density that is peaked has more energy than its total suggests.
    const squares = innerProduct(re, re) + (im ? innerProduct(im, im) : 0);
    ofEnergy +=
      SAMPLING_FACTOR * (2 * Math.PI) ** 2 * squares * Math.min(1, positionError / length);
    largestChange = Math.max(largestChange, change);
    // For a value, one factor in that formula is the measure of the panel. The solution's own rise
    // stands in for it, except beside a jump, where that is far larger than any measure.
    let measure = rise / (2 * Math.PI * problem.size);
    for (const face of problem.jumps.length > 0 ? problem.edges[panel.edge].faces : []) {
      const corners = [face, face.next].filter(({ startsAtJump }) => startsAtJump);
      if (corners.length === 0) continue;
      const power = Math.min(1, ...corners.map((corner) => exponentAt(corner)));
      measure = Math.min(measure, (length / problem.unit) ** power);
    }
    ofF += SAMPLING_FACTOR * change * measure;
  }
  // Moving a wall on which u is given only changes that value.
  return { ofEnergy, ofF, ofU: problem.isDirichlet ? Math.min(ofF, largestChange) : ofF };
}
