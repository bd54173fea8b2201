// How a point lies beside one panel, and how steep that panel's residual can be there.

import { type Complex, abs, cross } from "../../../numerics/complex";
import { type FinePoint, difference, separation } from "../../../numerics/fine-point";
import type { LaplacePanel } from "../mesh/panel";
import { sideOf } from "../mesh/sides";
import type { Solution } from "../solve/solution";

/** By Harnack's inequality, a positive harmonic function's gradient is at most this times its value over the clearance. */
export const HARNACK = 2;

export interface Approach {
  readonly index: number;
  readonly panel: LaplacePanel;
  readonly distance: number;
  /** Whether the panel runs past the point, with the region between them. */
  readonly isAbreast: boolean;
  /** The distance to its root, and to its nearer end, in its own lengths. */
  readonly toRoot: number;
  readonly toEnd: number;
  /** The distance to the nearest singular point that the panel's basis does not follow. */
  readonly toSingular: number;
}

/**
 * How steep a residual of size 1 can be, as a polynomial of two more terms than the panel's own. By
 * Bernstein's inequality that is its degree in the middle, and by Markov's the square of that at the
 * ends. Where two panels meet it may also have a kink, beside which the slope has a logarithm.
 * Close to a singular point it is no polynomial, and varies as quickly as the distance from that does.
 */
export function steepness({ panel, toRoot, toEnd, toSingular }: Approach): number {
  const { order, basis, length } = panel;
  const { power } = basis;
  const degree = order + 1;
  const toEndInBasis = Math.min(toEnd, toRoot ** power);
  const inBasis = Math.min(2 * degree * degree, (2 * degree) / Math.sqrt(toEndInBasis));
  const stretch = power < 1 ? Math.max(1, toRoot ** (power - 1)) : power;
  const asPolynomial =
    (inBasis * stretch * (1 - Math.log(Math.min(1, toEnd * degree * degree)))) / length;
  return Math.max(asPolynomial, HARNACK / toSingular);
}

export function approachTo(
  { mesh, problem, singularities }: Solution,
  index: number,
  z: FinePoint,
): Approach {
  const panel = mesh.panels[index];
  const r = panel.foot(z);
  const offset: Complex = difference(z, panel.point(r));
  const side = cross(panel.velocity(r), offset);
  const isFacing = problem.edges[panel.edge].faces.some((face) => sideOf(panel, face) * side >= 0);
  const [toRoot, toTip] = [panel.subcurve.root, panel.subcurve.tip].map((end) =>
    Math.max(separation(z, end) / panel.length, 1e-100),
  );
  let toSingular = Infinity;
  for (const point of singularities[index])
    if (point !== panel.subcurve.root) toSingular = Math.min(toSingular, separation(z, point));
  const isAbreast = isFacing && r > 0 && r < 1;
  return {
    index,
    panel,
    distance: abs(offset),
    isAbreast,
    toRoot,
    toEnd: Math.min(1, toRoot, toTip),
    toSingular,
  };
}
