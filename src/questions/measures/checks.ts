// What must be true of any set of harmonic measures, whichever method found them.

import { total } from "../../numerics/vector";

export interface PieceValues {
  readonly pieces: readonly number[];
  readonly errors: readonly number[];
}

/** The rounding of a measure itself, which its error need not include. */
const roundingOf = (measure: number): number => 4 * Number.EPSILON * Math.abs(measure);

/** Whether two sets of measures of the same pieces can both be right. */
export function agreeWithin(a: PieceValues, b: PieceValues): boolean {
  return a.pieces.every(
    (measure, k) =>
      Math.abs(measure - b.pieces[k]) <= a.errors[k] + b.errors[k] + roundingOf(measure),
  );
}

/** A sentence for each way in which these cannot be probabilities, even allowing for their errors. */
export function failedChecksOn({ pieces, errors }: PieceValues): string[] {
  const failures: string[] = [];
  const stray = pieces.findIndex(
    (measure, k) => !(measure >= -errors[k] && measure <= 1 + errors[k] + roundingOf(1)),
  );
  if (stray >= 0) failures.push(`the measure of the piece of index ${stray} is ${pieces[stray]}`);
  const sum = total(pieces);
  if (!(Math.abs(sum - 1) <= total(errors) + pieces.length * roundingOf(1))) {
    failures.push(`the measures add up to ${sum}`);
  }
  return failures.map(
    (failure) => `A check has failed: ${failure}, which the estimated error cannot explain.`,
  );
}
