// The exact method from any start: to any number of digits at the centre, and elsewhere in doubles.

import { formatPoint } from "../../geometry/curves/curve";
import { type Complex, abs } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { InputError, requireInteger } from "../../numerics/input";
import { type ExactShape, exactMap, exactMeasure } from "../../solvers/exact";
import type { HarmonicMeasure } from "../../solvers/result";

export { exactMap };

const DEFAULT_DIGITS = 20;
/** A double can confirm no more digits than this. */
const DIGITS_IN_DOUBLE = 15;
/** The exact method has no tolerance. In doubles, it counts as failing if its error is above this. */
export const WORST_EXACT_ERROR = 1e-6;

export interface ExactAnswer extends HarmonicMeasure {
  readonly error: number;
  readonly errors: number[];
  /** p correctly rounded, or null if not one digit is confirmed. */
  readonly digits: string | null;
  readonly digitCount: number;
}

/** The value as a plain decimal of so many digits, if all within the error of it round alike. */
function confirmedDigits(value: number, error: number, count: number): string | undefined {
  const rounded = (value - error).toExponential(count - 1);
  if (rounded !== (value + error).toExponential(count - 1)) return undefined;
  const [mantissa, exponent] = rounded.split("e");
  if (Number(exponent) === 0) return mantissa;
  return `0.${"0".repeat(-1 - Number(exponent))}${mantissa.replace(".", "")}`;
}

/** Without `digits`, p has 20 at the centre, and elsewhere as many as are sure. */
export function exactAnswer(
  name: ExactShape,
  length: string,
  { at, digits: wanted, ...control }: Control & { readonly at: Complex; readonly digits?: number },
): ExactAnswer {
  if (abs(at) === 0) {
    const digitCount = wanted ?? DEFAULT_DIGITS;
    const result = exactMeasure(name, length, { digits: digitCount, ...control });
    const errors = result.pieces.map((measure) => Number.EPSILON * measure);
    return { ...result, errors, digitCount };
  }
  const result = exactMap(name, length, { at }).measure();
  const roundings = Array.from({ length: DIGITS_IN_DOUBLE }, (_, k) =>
    confirmedDigits(result.p, result.error, k + 1),
  );
  const most = roundings.findLastIndex(Boolean) + 1;
  const digitCount =
    wanted === undefined ? most : requireInteger("The number of digits", wanted, 1, 1e9);
  const digits = roundings[digitCount - 1] ?? null;
  if (wanted !== undefined && !digits) {
    throw new InputError(
      `Away from the centre the exact method works in double precision, which from ${formatPoint(at)} ` +
        `confirms ${most} digits of p; it cannot be sure of the rounding to ${wanted}.`,
    );
  }
  return { ...result, errors: result.pieces.map(() => result.error), digits, digitCount };
}
