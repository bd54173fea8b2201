// What one panel's residual does at a distance. It changes sign from node to node, while the weight that
// it meets in Green's identity is smooth on the scale of that distance. So it largely cancels:
//
//        weight      ▁▁▂▃▅▆▇▇▆▅▃▂▁▁        as wide as the distance
//        residual    ▲▼▲▼▲▼▲▼▲▼▲▼▲▼        as fine as the nodes
//
// A weight with one peak is a stack of intervals, and on each of those the residual's integral is at
// most its `swing`. So it counts as the swing times the weight's peak over its mean.

import type { LaplacePanel } from "../mesh/panel";
import type { Residual } from "./residual";

/** A residual's largest sample, or the error that sampling cannot show if that is more. */
export const largestOf = ({ largest, unseen }: Residual): number => Math.max(largest, unseen);

/**
 * What it adds to a sum over many panels, from its panel's length or farther. Rounding in u does not
 * keep one sign, and the samples cover it. That in v is carried from panel to panel.
 */
export const fromAfar = ({ of, swing, mean, truncation, unseen }: Residual): number =>
  Math.max(Math.min(mean, 2 * swing), of === "u" ? truncation : unseen);

/** In the panel's lengths, the width of the weight: the distance, or that to a corner at which it peaks. */
function widthOfWeight(
  { cornerGap, weights }: Residual,
  { length }: LaplacePanel,
  distance: number,
): number {
  // A wall that absorbs little on a whole panel leaves Green's function no sharper peak than a logarithm's.
  if (weights && !weights.includes(1)) return 1;
  return Math.min(cornerGap, distance / length);
}

/** The size with which it enters a mean that is taken from this distance, as harmonic measure's is. */
export function effectAt(residual: Residual, panel: LaplacePanel, distance: number): number {
  const { largest, swing, unseen } = residual;
  const peak = 1 + 1 / widthOfWeight(residual, panel, distance);
  return Math.max(unseen, swing * peak < largest ? swing * peak : largest);
}

/**
 * Its conjugate function at this distance, from the scales up to its panel's length. Each factor of e
 * above the spacing of the nodes adds 2/π times its effect at that scale.
 */
export function conjugateAt(residual: Residual, panel: LaplacePanel, distance: number): number {
  const { corner, basis, order } = panel;
  const width = widthOfWeight(residual, panel, distance);
  const finest = Math.max(width, 1 / order);
  const ofScales = Math.min(
    residual.mean * Math.log(1 / finest),
    residual.swing * (1 / finest - 1),
  );
  if (width >= finest) return effectAt(residual, panel, distance) + (2 / Math.PI) * ofScales;
  // In a basis whose power is 1/m, the first wave at the vertex spans about m factors of e in the
  // distance. A sharp corner adds more, but as a channel.
  const atVertex = corner ? Math.max(0, Math.min(corner.exponent, 1) / basis.power - 1) : 0;
  return largestOf(residual) * (1 + (2 / Math.PI) * atVertex) + (2 / Math.PI) * ofScales;
}
