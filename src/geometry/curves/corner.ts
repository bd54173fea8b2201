import { type Complex, abs, angleBetween, cross, scale } from "../../numerics/complex";
import type { Curve } from "./index";

// Directions and angles where two curves join. The constants are empirical.

/** A corner sharper than this is a cusp, as far as any solver can tell. */
export const CUSP_ANGLE = 0.01;
/** Tangents within this angle of opposite do not tell which way the boundary turns. */
export const OPPOSITE_TANGENTS = 1e-3;
/** A cusp's sides are then compared this share of the shorter side's length from its tip. */
const CUSP_REACH = 1 / 20;
/** Below this speed, relative to its length, a curve is at rest, and its derivative is no guide. */
const AT_REST = 1e-7;
/** Its direction is then that of a chord of this share of its length. */
const SHORT_CHORD = 1e-12;

/** The chord of the given length from one end of a curve (t = ±1), pointing along the curve. */
export function chordOfLength(curve: Curve, end: number, length: number): Complex {
  // Doubling brackets the step in the parameter, and bisection then finds it to rounding error.
  let low = 0;
  let high = 2 ** -30;
  while (high < 1 && abs(curve.chord(end, -end * high)) < length) {
    low = high;
    high = 2 * high;
  }
  for (let step = 0; step < 50; step++) {
    const middle = (low + high) / 2;
    if (abs(curve.chord(end, -end * middle)) < length) low = middle;
    else high = middle;
  }
  return scale(curve.chord(end, -end * high), -end);
}

/** The direction of travel at one end, even if the curve comes to rest there, as a cardioid does. */
export function heading(curve: Curve, end: -1 | 1): Complex {
  const velocity = curve.derivative(end);
  const moving = abs(velocity) > AT_REST * curve.length;
  return moving ? velocity : chordOfLength(curve, end, SHORT_CHORD * curve.length);
}

/** The angle, from −π to π, through which a chain turns from one piece to the next. */
export function turnBetween(before: Curve, after: Curve): number {
  const turn = angleBetween(heading(before, 1), heading(after, -1));
  if (Math.abs(turn) < Math.PI - OPPOSITE_TANGENTS) return turn;
  // A little way from the tip of a cusp, its sides have parted.
  const reach = CUSP_REACH * Math.min(before.length, after.length);
  const side = cross(chordOfLength(before, 1, reach), chordOfLength(after, -1, reach));
  return side * turn >= 0 ? turn : Math.sign(side) * Math.PI;
}
