// F′ very near to a vertex at which it stays bounded.
//
// A corner's basis in a small power fits F well, but the slopes of its terms grow without limit at
// the vertex, and magnify their rounding. So F′ is read a little way along the wall, and carried from
// there by the corner's own power law. Reading it again farther off shows how well that law holds.

import {
  type Complex,
  ONE,
  ZERO,
  abs,
  add,
  distance,
  div,
  exp,
  log,
  mul,
  scale,
  sub,
} from "../../../numerics/complex";
import { type FinePoint, difference } from "../../../numerics/fine-point";
import type { LaplacePanel } from "../mesh/panel";
import type { BoundaryValueProblem } from "../problem/problem";

/** A corner this close to straight is taken to be smooth, as its vertices were rounded. */
export const NEARLY_STRAIGHT = 1e-9;
/** The two places, as shares of the panel, at which F′ is read. */
const NEARER = 1e-4;
const FARTHER = 4 * NEARER;

export interface Slope {
  readonly slope: Complex;
  readonly slopeError: number;
}

/** Nothing, unless z is nearer to such a vertex of the panel than F′ is read. `slopeAt` takes the panel's parameter. */
export function slopeNearVertex(
  { pole, edges }: BoundaryValueProblem,
  panel: LaplacePanel,
  z: FinePoint,
  slopeAt: (r: number) => Slope,
): Slope | undefined {
  const { corner, subcurve, basis, length } = panel;
  if (!corner || basis.power >= 1 || edges[panel.edge].faces.length > 1) return undefined;
  const offset = difference(z, subcurve.root);
  const { exponent, smoothness } = corner;
  const isStraight = Math.abs(exponent - 1) <= NEARLY_STRAIGHT;
  const followsLaw = isStraight ? smoothness >= 1 : exponent > 1 && smoothness > exponent;
  if (!followsLaw || abs(offset) >= (NEARER * length) / 2) return undefined;

  // The law is for the whole of F′, and the slopes here leave the pole's term out.
  const ofPole = (point: FinePoint): Complex => (pole ? div(ONE, difference(point, pole)) : ZERO);
  const [nearer, farther] = [NEARER, FARTHER].map((r): Slope => {
    const { slope, slopeError } = slopeAt(r);
    const factor = isStraight ? ONE : exp(scale(log(div(offset, panel.offset(r))), exponent - 1));
    const whole = mul(sub(slope, ofPole(panel.point(r))), factor);
    return { slope: add(whole, ofPole(z)), slopeError: slopeError * abs(factor) };
  });
  // Where the data has a kink, F′ changes as much again in each such step towards the vertex.
  const steps =
    smoothness > 1 ? 1 : Math.log((NEARER * length) / abs(offset)) / Math.log(FARTHER / NEARER);
  const departure = distance(nearer.slope, farther.slope) + nearer.slopeError;
  return { slope: nearer.slope, slopeError: nearer.slopeError + (1 + steps) * departure };
}
