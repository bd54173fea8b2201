// How far to grade the mesh into a corner whose basis misses a power s^α of the distance.
//
// In the basis's variable u = s^power, that term is u^β with β = α/power. Polynomials of degree p fit
// it to about (β!)² / p^(2β). Each halving of the panel gains only 2^α, so it is far cheaper to raise β:
// the innermost panel gets a basis in a small power. It must still be short, since that basis holds
// only the first few whole powers of s.

import { powerNear } from "../mesh/corners";
import type { Corner } from "../mesh/panel";

/** The innermost panel's order, and the β that it fits best without putting its nodes too near the vertex. */
const INNER_ORDER = 16;
const BEST_BETA = 6;
const LEAST_POWER = 1 / 8;
/** At that order, u^20 is the first whole power that is fitted no better than this. */
const FIRST_MISSED = 20;
const FIT_OF_FIRST_MISSED = 1e-6;

export interface Grading {
  /** How many times the panel is to be halved towards the vertex. */
  readonly levels: number;
  /** What the innermost panel is to have, if not the usual. */
  readonly inner?: { readonly corner: Corner; readonly order: number };
}

/** The logarithm of (β!)² / p^(2β), by Stirling's formula. */
function logFit(beta: number, order: number): number {
  return Math.min(0, 2 * beta * Math.log(beta / (Math.E * order)) + Math.log(2 * Math.PI * beta));
}

/** The most that raising the order alone can be expected to gain at this corner. */
export function gainOfRaising({ smoothness, power }: Corner, from: number, to: number): number {
  return (to / from) ** ((2 * smoothness) / power);
}

/** For a panel of this order, whose roughness is to fall to `target`. `size` is that of its layers. */
export function gradingFor(
  corner: Corner,
  order: number,
  roughness: number,
  target: number,
  size: number,
): Grading {
  const { smoothness, exponent } = corner;
  const byHalving = Math.ceil(Math.log2(roughness / target) / smoothness);
  if (smoothness === 0 || smoothness === Infinity) return { levels: byHalving };
  const power = Math.min(
    corner.power,
    powerNear(exponent, Math.max(LEAST_POWER, smoothness / BEST_BETA)),
  );
  const innerOrder = Math.max(order, INNER_ORDER);
  const logGain = logFit(smoothness / corner.power, order) - logFit(smoothness / power, innerOrder);
  const forMissed = (Math.log(roughness / target) - logGain) / Math.LN2 / smoothness;
  const forWhole = Math.log2((FIT_OF_FIRST_MISSED * size) / target) / (FIRST_MISSED * power);
  const levels = Math.ceil(Math.max(1, forMissed, forWhole));
  if (levels >= byHalving) return { levels: byHalving };
  return { levels, inner: { corner: { ...corner, power }, order: innerOrder } };
}
