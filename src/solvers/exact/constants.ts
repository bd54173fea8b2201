// p and the map's other constants, to any precision, for the stadium and the rectangle.

import { FixedPoint, type Meter, bitLength, magnitude } from "../../numerics/fixed-point";
import { ConvergenceError } from "../../numerics/input";
import { type Conditions, type Pair, conditions, firstGuess, isLong } from "./conditions";
import type { Length } from "./decimal";

export interface Constants {
  /** The arithmetic that p is given in. */
  readonly F: FixedPoint;
  readonly p: bigint;
  /** 1 − p, to its own relative accuracy. */
  readonly sides: number;
  readonly c: number | null;
  readonly conformalRadius: number;
}

/** Covers the rounding in sums of many terms. */
const GUARD_BITS = 32;
/** Up to twice this many bits are found straight from the first guess. */
const FIRST_BITS = 24;
const MAX_NEWTON_STEPS = 30;

/** The zeros that lead e^(−πL/2), and so a long shape's p, in binary. */
const leadingZeros = (L: number): number => Math.ceil((Math.PI * L) / 2 / Math.LN2);

/** Newton's method with a Jacobian by differences, until a step leaves `bits` bits right. */
function newton(F: FixedPoint, { residuals }: Conditions, start: Pair, bits: number): Pair {
  const half = Math.ceil(bits / 2) + 4;
  const differenceStep = F.one >> BigInt(half);
  let [x, y] = start;
  for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
    const r = residuals([x, y]);
    const column = (moved: Pair): bigint[] =>
      residuals(moved).map((value, k) => (value - r[k]) << BigInt(half));
    const [a, c] = column([x + differenceStep, y]);
    const [b, d] = column([x, y + differenceStep]);
    const determinant = F.mul(a, d) - F.mul(b, c);
    const dx = F.div(F.mul(d, r[0]) - F.mul(b, r[1]), determinant);
    const dy = F.div(F.mul(a, r[1]) - F.mul(c, r[0]), determinant);
    [x, y] = [x - dx, y - dy];
    if (magnitude(dx) + magnitude(dy) < differenceStep) return [x, y];
  }
  throw new ConvergenceError("Newton's method did not find the stadium's two unknown numbers.");
}

export interface StadiumSolution {
  readonly F: FixedPoint;
  readonly conditions: Conditions;
  readonly unknowns: Pair;
  /** How many bits of the unknowns are right. */
  readonly bits: number;
}

/** Solves the two conditions, doubling the precision from `start` or from the first guess. */
export function solveStadium(
  length: Length,
  bits: number,
  meter?: Meter,
  start?: StadiumSolution,
): StadiumSolution {
  // A short stadium's second condition divides by 1 − h, which is about L²/2.
  const F = new FixedPoint(
    bits + GUARD_BITS + 2 * bitLength(length.denominator / length.numerator),
    meter,
  );
  const needed = Math.ceil(bits / 2) + 8;
  if (bits > FIRST_BITS * 2 && (start?.bits ?? 0) < needed) {
    start = solveStadium(length, needed, meter, start);
  }
  const [x, y] = start
    ? start.unknowns.map((value) => F.convert(value, start.F))
    : firstGuess(length).map((value) => F.fromNumber(value));
  const system = conditions(F, length);
  return { F, conditions: system, unknowns: newton(F, system, [x, y], bits), bits };
}

export function stadiumConstants(length: Length, solution: StadiumSolution): Constants {
  const { unknowns, conditions: system } = solution;
  const F = solution.F.widened(leadingZeros(length.value));
  // e^(−T) is tan(φ/2) along a long stadium, and tan(π/4 − φ/2) across a short one.
  const k = F.exp(-F.convert(unknowns[1], solution.F)) / 2n;
  const beyondStrip = F.div(4n * F.atan(k), F.pi);
  const p = isLong(length) ? beyondStrip : F.one - beyondStrip;
  const onePlusQ = F.one + F.mul(k, k);
  const C = F.convert(system.equation(unknowns).C, solution.F);
  return {
    F,
    p,
    sides: F.toNumber(F.one - p),
    c: Math.abs(F.toNumber(F.div(8n * C, F.mul(onePlusQ, onePlusQ)))),
    conformalRadius: solution.F.toNumber(system.conformalRadius(unknowns)),
  };
}

/**
 * By separation of variables, the two shorter sides of a rectangle of aspect a ≥ 1 have the
 * measure (4/π) Σ (−1)^n sech((2n + 1) πa/2) / (2n + 1).
 */
export function rectangleConstants(length: Length, bits: number, meter?: Meter): Constants {
  const { numerator, denominator, value } = length;
  const wide = numerator >= denominator;
  const aspect = wide ? value : 1 / value;
  // 2^−1100 is zero as a double, so no more bits than that are of use to 1 − p.
  const F = new FixedPoint(bits + GUARD_BITS + Math.min(leadingZeros(aspect), 1100), meter);
  const exactAspect = wide ? F.div(numerator, denominator) : F.div(denominator, numerator);
  const x = F.exp(-F.mul(F.pi, exactAspect) / 2n);
  const square = F.mul(x, x);
  let sum = 0n;
  for (let n = 1n, power = x; magnitude(power) > 1n; n += 2n) {
    sum += F.div(power, F.one + F.mul(power, power)) / n;
    power = -F.mul(power, square);
  }
  const shorter = F.div(8n * sum, F.pi);
  const p = wide ? shorter : F.one - shorter;

  // The conformal radius is (4/π) / θ₃² times the half-width, for the nome e^(−πa).
  let theta = F.one;
  for (let power = square, odd = square; power > 0n; power = F.mul(power, odd)) {
    theta += 2n * power;
    odd = F.mul(odd, F.mul(square, square));
  }
  const radius = F.toNumber(F.div(4n * F.one, F.mul(F.pi, F.mul(theta, theta))));
  const conformalRadius = radius * Math.min(1, value);
  return { F, p, sides: F.toNumber(F.one - p), c: null, conformalRadius };
}
