// Judging an error against the tolerance, and saying so when it is too large.

import type { Computed } from "../../solvers/result";
import { announced } from "../../solvers/warnings";
import type { Input } from "./input";

/** How a question has fared. */
export interface Verdict {
  /** The estimated absolute error. */
  readonly error: number;
  /** Whether that is within the tolerance, and the result has passed its checks. */
  readonly converged: boolean;
  /** Reasons to distrust the result, as sentences for the user. Usually empty. */
  readonly warnings: string[];
}

/** A value with a relative error above this is not worth having, whatever the tolerance. */
export const WORST_USEFUL_ERROR = 0.01;

export const errorMayBe = (cause: string, error: number): string =>
  `${cause}: the error may be ${error.toExponential(1)}.`;

/** The tolerance is a multiple of `unit`, and so the error is also given as one. */
export function missedTolerance(tolerance: number, error: number, unit: number = 1): string {
  const missed = `The tolerance ${tolerance.toExponential()} was missed`;
  if (unit === 1) return errorMayBe(missed, error);
  return (
    `${missed}: the relative error may be ${(error / unit).toExponential(1)}, which is ` +
    `${error.toExponential(1)} in ${Number(unit.toPrecision(3))}.`
  );
}

export interface Judging {
  /** The size to which the tolerance is relative; 1 by default. */
  readonly unit?: number;
  /** A sentence for each check that the result has failed. */
  readonly failedChecks?: readonly string[];
  /** Other things to warn of. */
  readonly remarks?: readonly string[];
}

/** The last step of every question. A notebook hears the warnings from here, and so hears each once. */
export function verdictOn(computed: Computed, input: Input, judging: Judging = {}): Verdict {
  const { unit = 1, failedChecks = [], remarks = [] } = judging;
  const { error, limitedByRounding } = computed;
  const isWithin = error <= input.tolerance * unit;
  const reason = limitedByRounding ? " Rounding allows no better for this problem." : "";
  const missed = isWithin ? [] : [missedTolerance(input.tolerance, error, unit) + reason];
  const warnings = [
    ...missed,
    ...failedChecks,
    ...remarks,
    ...input.warnings,
    ...computed.warnings,
  ];
  return { error, converged: isWithin && failedChecks.length === 0, warnings: announced(warnings) };
}
