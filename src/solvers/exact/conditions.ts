// The two conditions that fix the stadium's two unknown numbers. The strip of series.ts is laid
// along a long stadium and across a short one, which keeps q below 1/5 for every L.

import type { FixedPoint } from "../../numerics/fixed-point";
import type { Length } from "./decimal";
import { type Equation, type ValueAndSlope, endSlope, fourierSide, sumSide } from "./series";

/**
 * The unknowns, both of moderate size: C over its limit 1/4 − ν² for q = 0, and the τ of the
 * matching point, T − log 2. The conditions' two residuals are a pair too.
 */
export type Pair = readonly [bigint, bigint];

export interface Conditions {
  equation(unknowns: Pair): Equation;
  residuals(unknowns: Pair): Pair;
  conformalRadius(unknowns: Pair): bigint;
}

/** Near L = 0.6, the two ways to lay the strip give about the same q. */
export const isLong = (length: Length): boolean => length.value >= 0.6;

/** Starting values, from the leading terms of the long and the short law. */
export function firstGuess(length: Length): [number, number] {
  const L = length.value;
  if (isLong(length)) return [1, (Math.PI * L) / 2 + 2 - Math.log(16)];
  return [1, -Math.log(L * (1 + (L / Math.PI) * (1 - 2 * Math.log(L))))];
}

const qOf = (F: FixedPoint, tau: bigint): bigint => F.exp(-2n * tau) / 4n;

function equationOf(F: FixedPoint, nu: bigint, [ratio, tau]: Pair): Equation {
  return { C: F.mul(ratio, F.one / 4n - F.mul(nu, nu)), qSquared: F.exp(-4n * tau) / 16n };
}

/** Hill's condition that ν is a Floquet exponent: the recurrence holds at n = 0 too. */
function hill(F: FixedPoint, ratio: bigint, { qSquared }: Equation, fractions: bigint): bigint {
  return ratio - F.one - F.mul(qSquared, F.one + fractions);
}

/** constant + Σ rising_n x^n + Σ falling_n y^n, where x = q e^(2τ) and y = q e^(−2τ). */
function sum(
  F: FixedPoint,
  constant: bigint,
  [rising, falling]: readonly bigint[][],
  [x, y]: Pair,
): ValueAndSlope {
  const up = sumSide(F, rising, x);
  const down = sumSide(F, falling, y);
  return { value: constant + up.value + down.value, slope: up.slope - down.slope };
}

/**
 * The strip's edges go to the straight sides, so f(τ + iπ) = f(τ) + 2i. Then ν = 0 and
 * f = (2/π)(τ + H/Y) with periodic Y and H. The strip's end must go to the tip, L + 1.
 */
function along(F: FixedPoint, L: bigint): Conditions {
  const solutions = (
    equation: Equation,
    at: Pair,
  ): { Y: ValueAndSlope; H: ValueAndSlope; fraction: bigint } => {
    const { coefficients, derivatives, fraction } = fourierSide(F, equation, 0n);
    const Y = sum(F, F.one, [coefficients, coefficients], at);
    return { Y, H: sum(F, 0n, [derivatives, derivatives.map((d) => -d)], at), fraction };
  };
  return {
    equation: (unknowns) => equationOf(F, 0n, unknowns),
    residuals([ratio, tau]) {
      const equation = equationOf(F, 0n, [ratio, tau]);
      const { Y, H, fraction } = solutions(equation, [F.one / 4n, 4n * equation.qSquared]);
      // A solution's value at the end is in proportion to its Wronskian with B.
      const slope = endSlope(F, equation);
      const atEnd = (solution: ValueAndSlope): bigint =>
        solution.slope - F.mul(slope, solution.value);
      const tip = tau + F.div(Y.value + atEnd(H), atEnd(Y));
      return [hill(F, ratio, equation, 2n * fraction), tip - F.mul(F.pi, L + F.one) / 2n];
    },
    conformalRadius(unknowns) {
      const q = qOf(F, unknowns[1]);
      const { Y, H } = solutions(equationOf(F, 0n, unknowns), [q, q]);
      return F.div(4n * (F.one + F.div(H.slope, Y.value)), F.pi);
    },
  };
}

/**
 * The strip's edges go to the domes, whose circles cross at ±ih, h = √(1 − L²), at the angle
 * 2πν = π + 2 arcsin L. Then (ih + f)/(ih − f) = Y(τ)/Y(−τ) for the Floquet solution Y of
 * exponent ν. The strip's end must go to f = i, the middle of the top side.
 */
function across(F: FixedPoint, L: bigint): Conditions {
  const h = F.sqrt(F.one - F.mul(L, L));
  const nu = F.one / 2n + F.div(F.atan(F.div(L, h)), F.pi);
  const target = F.div(F.one + h, F.one - h);
  return {
    equation: (unknowns) => equationOf(F, nu, unknowns),
    residuals([ratio, tau]) {
      const equation = equationOf(F, nu, [ratio, tau]);
      const up = fourierSide(F, equation, nu);
      const down = fourierSide(F, equation, -nu);
      const slope = endSlope(F, equation);
      const atEnd = (exponent: bigint, sides: bigint[][]): bigint => {
        const solution = sum(F, F.one, sides, [F.one / 4n, 4n * equation.qSquared]);
        return solution.slope + F.mul(exponent - slope, solution.value);
      };
      const forward = atEnd(nu, [up.coefficients, down.coefficients]);
      const backward = atEnd(-nu, [down.coefficients, up.coefficients]);
      const top = F.div(F.mul(target, backward), F.mul(F.exp(2n * F.mul(nu, tau)), forward));
      return [hill(F, ratio, equation, up.fraction + down.fraction), top + F.one];
    },
    conformalRadius(unknowns) {
      const equation = equationOf(F, nu, unknowns);
      const q = qOf(F, unknowns[1]);
      const sides = [nu, -nu].map((exponent) => fourierSide(F, equation, exponent).coefficients);
      const Y = sum(F, F.one, sides, [q, q]);
      return 2n * F.mul(h, nu + F.div(Y.slope, Y.value));
    },
  };
}

export function conditions(F: FixedPoint, length: Length): Conditions {
  return (isLong(length) ? along : across)(F, F.div(length.numerator, length.denominator));
}
