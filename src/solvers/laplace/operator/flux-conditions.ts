// Neumann's and Robin's conditions on one face of a panel.
//
// A flux q = ∂u/∂n is imposed in integrated form: v must rise along the wall as the stream ∫ q ds
// does. On a Robin face q is itself unknown. It is the face's own layer of charge, σ = −q/2π, and the
// further condition u + q/rate = flux/rate settles it. In that form a high rate tends to Dirichlet's.

import { scale } from "../../../numerics/complex";
import { rounded } from "../../../numerics/fine-point";
import type { LaplacePanel } from "../mesh/panel";
import { sideOf } from "../mesh/sides";
import type { WallData } from "../problem/conditions";
import { normalTo } from "../problem/data";
import type { Face } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";

/** A rate of 0 is raised to this, over the region's size. That keeps its reciprocal finite, and changes no digit. */
const LEAST_RATE = 1e-30;

export function dataOn(panel: LaplacePanel, face: Face, data: WallData, r: number): number {
  if (typeof data === "number") return data;
  const tangent = scale(panel.velocity(r), sideOf(panel, face));
  return data(rounded(panel.point(r)), normalTo(tangent));
}

/** Robin's condition at one point, as u − drop · (charge for a unit of the basis's variable) = value. */
export interface RobinPoint {
  readonly value: number;
  readonly drop: number;
  /**
   * At most 1. A residual on a stretch that absorbs little acts on u only through the flux that it
   * adds. Times this weight, it is on the same scale as a residual on a Dirichlet face.
   */
  readonly weight: number;
}

export function robinAt(
  { unit, wallResistance }: BoundaryValueProblem,
  panel: LaplacePanel,
  face: Face,
  r: number,
): RobinPoint {
  const rate = Math.max(dataOn(panel, face, face.rate!, r), LEAST_RATE / unit);
  const conductance = rate * panel.speed(r);
  return {
    value: dataOn(panel, face, face.flux, r) / rate,
    drop: (2 * Math.PI) / conductance,
    weight: Math.min(1, conductance * (1 + wallResistance)),
  };
}
