import { formatPoint, requirePoint } from "../geometry/curves/curve";
import type { Shape } from "../geometry/regions/region";
import { type Complex, abs } from "../numerics/complex";
import type { Control } from "../numerics/control";
import { InputError } from "../numerics/input";
import { ignoredOptions } from "../numerics/keys";

/** What every solver accepts. */
export interface SolverOptions extends Control {
  /** Where the particle starts, and what a map sends to 0. By default, a point well inside. */
  readonly at?: Complex;
}

/**
 * For callers without types: a bare number or point in place of the options would be ignored.
 * Returns a warning, for the result, about each key that is neither every solver's nor in `own`.
 */
export function requireOptions(
  options: SolverOptions,
  example: string,
  own?: readonly string[],
): string[] {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new InputError(`The options must be an object, such as ${example}.`);
  }
  if ("x" in options && options.at === undefined) {
    throw new InputError("A starting point goes in the options as { at: { x, y } }.");
  }
  if (options.onProgress && typeof options.onProgress !== "function") {
    throw new InputError("onProgress must be a function.");
  }
  if (options.signal && typeof options.signal.throwIfAborted !== "function") {
    throw new InputError("The signal must be an AbortSignal, such as an AbortController's signal.");
  }
  return own ? ignoredOptions(options, ["at", ...own, "onProgress", "signal"]) : [];
}

/** What every solver returns. */
export interface HarmonicMeasure {
  readonly at: Complex;
  /** Each piece's measure, in the order in which the pieces were given. */
  readonly pieces: number[];
  /** The measure of the two ends of a built-in shape; null for any other shape. */
  readonly p: number | null;
  /** The estimated absolute error of p and of each piece; null where the method cannot tell. */
  readonly error: number | null;
  /** Reasons to distrust the result, as sentences for the user. Usually empty. */
  readonly warnings: string[];
}

/** One value of a conformal map or of its derivative, with how far to trust it. */
export interface MapValue extends Complex {
  /** The estimated absolute error. */
  readonly error: number;
  /** Present when crowding or a missed tolerance spoils this value; says which. */
  readonly warning?: string;
}

/** A map onto the disk under its older names: `at` goes to 0, with a positive derivative there. */
export interface ConformalMap {
  readonly at: Complex;
  /** 1 / |derivative(at)|. */
  readonly conformalRadius: number;
  /** For z in the region or on its boundary. */
  toDisk(z: Complex): MapValue;
  /** For |w| ≤ 1. */
  fromDisk(w: Complex): MapValue;
  /** The derivative of `toDisk` at z. */
  derivative(z: Complex): MapValue;
}

/** A copy of the point, once it is known to lie in the unit disk, or outside by at most `slack`. */
export function requireInDisk(given: Complex, slack: number = 8 * Number.EPSILON): Complex {
  const w = requirePoint("The point of the disk", given);
  if (abs(w) <= 1 + slack) return w;
  throw new InputError(`The point ${formatPoint(w)} lies outside the unit disk.`);
}

/** Totals the pieces that make up the shape's two ends, if it has ends. */
export function endsMeasure(shape: Shape, pieces: readonly number[]): number | null {
  return shape.provenance.ends?.reduce((sum, k) => sum + pieces[k], 0) ?? null;
}

/** One value of a real function, with how far to trust it. */
export interface PotentialValue {
  readonly value: number;
  /** The estimated absolute error. */
  readonly error: number;
  /** Present when the error is beyond the tolerance; says why. */
  readonly warning?: string;
}

/** What any method that works to a tolerance reports, before its answer is checked and judged. */
export interface Computed {
  readonly error: number;
  /** Whether it was rounding, and not a limit on time or memory, that kept the error this large. */
  readonly limitedByRounding: boolean;
  /** What the method noticed about the input, as sentences for the user. */
  readonly warnings: readonly string[];
}

/** Each piece's harmonic measure, by any method. `error` covers each one, and also p. */
export interface ComputedMeasures extends Computed {
  readonly pieces: readonly number[];
  readonly errors: readonly number[];
  /** Roughly, the multiplications made. */
  readonly work: number;
}
