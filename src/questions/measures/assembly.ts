// Putting a result together from the measures: once, after all the solving is done.

import type { Complex } from "../../numerics/complex";
import { total } from "../../numerics/vector";
import { type ComputedMeasures, type HarmonicMeasure, endsMeasure } from "../../solvers/result";
import type { Input } from "../common/input";
import { type Verdict, verdictOn } from "../common/verdict";
import { failedChecksOn } from "./checks";

export interface CheckedMeasures extends HarmonicMeasure, Verdict {
  readonly error: number;
  /** Each piece's own error, which for a faint one may be far below `error`. */
  readonly errors: number[];
  /** The same for p; null where there is no p. */
  readonly pError: number | null;
  /** Roughly, the multiplications that the first answer took. */
  readonly work: number;
}

const TOO_SMALL =
  "p is too small for this tolerance: it is within the error of 0, and its digits may all be wrong.";

export function assembled(
  measures: ComputedMeasures & { readonly failedChecks?: readonly string[] },
  input: Input,
  at: Complex,
): CheckedMeasures {
  const failedChecks = [...(measures.failedChecks ?? []), ...failedChecksOn(measures)];
  // True measures lie in [0, 1] and sum to 1. Whatever it takes to make these do so is added to their errors.
  const clamped = measures.pieces.map((measure) => Math.max(0, Math.min(1, measure)));
  const sum = failedChecks.length === 0 ? total(clamped) : 1;
  const pieces = clamped.map((measure) => measure / sum);
  const errors = measures.errors.map((own, k) => own + Math.abs(pieces[k] - clamped[k]));
  const error = measures.error + Math.abs(sum - 1);
  const p = endsMeasure(input.region, pieces);
  const pError = p === null ? null : Math.min(error, endsMeasure(input.region, errors)!);
  const remarks = p !== null && p < pError! ? [TOO_SMALL] : [];
  const verdict = verdictOn({ ...measures, error }, input, { failedChecks, remarks });
  return { at, pieces, errors, p, pError, work: measures.work, ...verdict };
}
