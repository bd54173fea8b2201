import type { Boundary } from "../../geometry/regions/boundary";
import type { Complex } from "../../numerics/complex";
import { largestMagnitude, total } from "../../numerics/vector";
import { endsMeasure } from "../result";

/** No estimate is smaller: the matrix is interpolated to about this accuracy. */
const ROUNDING = 1e-13;
/** An error above this leaves a measure less than two digits, and earns a warning. */
const UNRESOLVED = 0.01;
/** Very short stadiums converge most slowly: their error reaches 1.5 times the last change. */
const SAFETY = 2;

/** The two coarser solves have the degrees ν/c and ν/2c, for this c. At a large ν, 4 saves time. */
export const coarsening = (nu: number): number => (nu < 512 ? 2 : 4);

/** The error of the last of three sets of measures: the two checks, coarser first, and the solve. */
export function estimateError(
  shape: Boundary,
  at: Complex,
  nu: number,
  [coarser, coarse, full]: number[][],
  leak: number,
): number {
  const change = (from: number[], to: number[]): number => {
    const differences = to.map((measure, k) => measure - from[k]);
    return largestMagnitude([...differences, endsMeasure(shape, differences) ?? 0]);
  };
  // If the error falls at least as 1/ν, it is at most the last change over c − 1. The change before
  // that is counted too, in case the last two solves agree by chance.
  const step = coarsening(nu);
  const drift = Math.max(change(coarse, full) / (step - 1), change(coarser, coarse) / step ** 2);
  // A start at the distance d from a piece of length ℓ puts a peak in the density that all three
  // solves can miss. The terms of its Chebyshev series fall as e^(−2nd/ℓ).
  const unresolved = total(
    shape.pieces.map((piece) => Math.exp((-2 * nu * piece.nearest(at).distance) / piece.length)),
  );
  return Math.max(SAFETY * drift, 2 * SAFETY * leak, unresolved, ROUNDING);
}

export function warningsFor(
  pieces: readonly number[],
  p: number | null,
  error: number | null,
): string[] {
  if (error === null)
    return ["Below ν = 4 the result is rough, and its error cannot be estimated."];
  if (p !== null && error > p) return ["The estimated error exceeds p itself. Raise ν."];
  if (error > UNRESOLVED) return ["ν is too small to resolve this shape from this point. Raise ν."];
  if (pieces.some((measure) => measure < 0)) {
    return ["A measure came out negative: it is smaller than the error. Raise ν."];
  }
  return [];
}
