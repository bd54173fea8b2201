import { formatPoint, requirePoint } from "../geometry/curves/curve";
import type { Shape } from "../geometry/regions/region";
import { type Complex, abs } from "../numerics/complex";
import type { Control } from "../numerics/control";
import { InputError, requireNumber } from "../numerics/input";
import { ignoredOptions } from "../numerics/keys";
import { announced } from "./warnings";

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

/** The Riemann map of a region: `at` goes to 0, with a positive derivative there. */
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

/** An inverse or a derivative is worse conditioned than its map, and is allowed this many tolerances. */
export const ALLOWANCE = 100;
/** A value with a relative error above this is not worth having, whatever the tolerance. */
export const MEANINGLESS = 0.01;

export const requireTolerance = (tolerance: number | undefined): number =>
  requireNumber("The tolerance", tolerance ?? 1e-10, 1e-16, 0.1);

/** How a method that works to a tolerance has fared. */
export interface Verdict {
  /** The estimated absolute error. */
  readonly error: number;
  /** Whether that is within the tolerance. */
  readonly converged: boolean;
  /** Reasons to distrust the result, as sentences for the user. Usually empty. */
  readonly warnings: string[];
}

export const missed = (tolerance: number, error: number): string =>
  `The tolerance ${Number(tolerance).toExponential()} was missed: the error may be ${error.toExponential(1)}.`;

/** The tolerance is taken in multiples of `unit`. */
export function verdict(
  error: number,
  tolerance: number,
  unit: number = 1,
  doubts: readonly string[] = [],
): Verdict {
  const converged = error <= tolerance * unit;
  return {
    error,
    converged,
    warnings: announced([...(converged ? [] : [missed(tolerance, error)]), ...doubts]),
  };
}
