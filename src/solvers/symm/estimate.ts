import type { Boundary } from "../../geometry/regions/boundary";
import type { Complex } from "../../numerics/complex";
import { largestMagnitude, total } from "../../numerics/vector";
import { endsMeasure } from "../result";

const ROUNDING = 1e-13;
/** Very short stadiums converge most slowly: their error reaches 1.5 times the last change. */
const SAFETY = 2;

/** The check on a solve uses ν over this, and half of that. A large ν can afford a wide step. */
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
  // The error falls at least as 1/ν. The earlier change guards against agreement by chance.
  const step = coarsening(nu);
  const drift = Math.max(change(coarse, full) / (step - 1), change(coarser, coarse) / step ** 2);
  // A start close to a long piece puts a peak in the density that all three solves can miss.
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
  if (error > 0.01) return ["ν is too small to resolve this shape from this point. Raise ν."];
  if (pieces.some((measure) => measure < 0)) {
    return ["A measure came out negative: it is smaller than the error. Raise ν."];
  }
  return [];
}
