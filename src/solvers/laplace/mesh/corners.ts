// The basis for the panels that end at a vertex.
//
// Between straight sides at an angle π/λ, a solution that is level on both is a power series in the
// distance to the power λ, or λ/2 if just one side has a given value. Polynomials in that power then
// need no grading. Curvature and data add other powers, and the least of those sets how quickly
// halving the panel removes what the basis misses.

import type { Curve } from "../../../geometry/curves";
import { distance } from "../../../numerics/complex";
import { type Face, exponentAt } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";
import type { Corner } from "./panel";

/** Past this exponent the solution is so flat at a corner that plain polynomials fit it. */
const FLAT_EXPONENT = 40;
/** The largest power of a basis. Above 2, its first node would be too far from the vertex. */
const GREATEST_POWER = 2;
/** The largest where the series has other powers too: polynomials in a small power fit those better. */
const GREATEST_MIXED_POWER = 0.5;

const onOneCircle = (a: Curve, b: Curve): boolean =>
  a.kind === "arc" && b.kind === "arc" && distance(a.centre, b.centre) <= 1e-14 * a.radius;

/** Whether curvature adds no powers: both sides are straight, or they are parts of one circle. */
function isPlain(face: Face): boolean {
  const [before, after] = [face.previous.wall.curve, face.wall.curve];
  if (before.kind === "segment" && after.kind === "segment") return true;
  return face.angle === Math.PI && exponentAt(face) === 1 && onOneCircle(before, after);
}

/** The largest whole fraction of the exponent that is about `greatest` or less. Any such power keeps the series. */
export function powerNear(exponent: number, greatest: number): number {
  // The 0.01 keeps rounding from adding a part.
  return exponent > FLAT_EXPONENT ? 1 : exponent / Math.ceil(exponent / greatest - 0.01);
}

/** `starting` are the faces that start at the vertex: one, or one on each side of a slit. */
export function cornerAt(starting: readonly Face[], { hasRamps }: BoundaryValueProblem): Corner {
  const exponents = starting.map((face) => exponentAt(face));
  const exponent = Math.min(...exponents);
  const isLevel = !hasRamps && starting.every((face) => face.isLevel && face.previous.isLevel);

  const missedPowers = exponents.filter((other) => other > exponent * (1 + 1e-13));
  // Data adds whole powers, which the plain polynomials of a very sharp corner hold already.
  if (!isLevel && exponent <= FLAT_EXPONENT) missedPowers.push(1, 2 * exponent);
  if (!starting.every(isPlain)) missedPowers.push(exponent + 1);
  // A ramp's vortex makes a field beyond the walls too, which has the powers of the outer angle.
  if (hasRamps) missedPowers.push(exponentAt(starting[0], 2 * Math.PI - starting[0].angle));
  // At a jump with no ramp v grows like a logarithm, which no halving makes smoother.
  if (!hasRamps && starting.some(({ startsAtJump }) => startsAtJump)) missedPowers.push(0);
  const smoothness = Math.min(...missedPowers);

  const isStraight = exponent === 1 && starting.every(({ jump }) => jump === 0);
  const greatest = isLevel || isStraight ? GREATEST_POWER : GREATEST_MIXED_POWER;
  const power = powerNear(exponent, greatest);
  return { exponent, power, smoothness, isSingular: exponent !== 1 || smoothness < Infinity };
}
