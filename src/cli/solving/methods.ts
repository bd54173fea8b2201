// The five methods as `measure` runs them: their defaults, and when a result counts as a failure.

import type { Boundary } from "../../geometry/regions/boundary";
import { formatPoint } from "../../geometry/curves/curve";
import { regionOf } from "../../geometry/regions/region";
import { abs } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { InputError, requireInteger } from "../../numerics/input";
import type { HarmonicMeasure } from "../../solvers/result";
import type { Answer } from "./answer";
import { numberFlag, refuseFlags, toleranceFlag } from "./flags";
import type { Method, Problem } from "./problem";

export interface Measured extends Pick<Answer, "settings" | "failed"> {
  readonly result: HarmonicMeasure;
  /** Each piece's own error, where the method knows more than `result.error`. */
  readonly errors?: readonly number[];
  /** Schwarz–Christoffel: the angle on the circle of each piece's first vertex. */
  readonly prevertices?: readonly number[];
  /** The logarithm of the angle from each to the next, which tells crowded ones apart. */
  readonly logGaps?: readonly number[];
  /** Monte Carlo, if asked: the mean exit time and its standard error. */
  readonly time?: { readonly value: number; readonly error: number };
  /** What kind of error `result.error` is. */
  readonly errorKind?: string;
  /** From the exact method: p correctly rounded, or null if not one digit is confirmed. */
  readonly digits?: string | null;
}

/** A method of fixed resolution has no tolerance to miss, but its error may swallow the value. */
const swamped = ({ p, error }: HarmonicMeasure): boolean => error !== null && error >= (p ?? 1);

/** The value as a plain decimal of so many digits, if all within the error of it round alike. */
function confirmedDigits(value: number, error: number, count: number): string | undefined {
  const rounded = (value - error).toExponential(count - 1);
  if (rounded !== (value + error).toExponential(count - 1)) return undefined;
  const [mantissa, exponent] = rounded.split("e");
  if (Number(exponent) === 0) return mantissa;
  return `0.${"0".repeat(-1 - Number(exponent))}${mantissa.replace(".", "")}`;
}

async function exact({ builtIn, at, flags }: Problem, control: Control): Promise<Measured> {
  const { exactMap, exactMeasure } = await import("../../solvers/exact/index.js");
  const { name, length } = builtIn!;
  const wanted = numberFlag(flags, "digits");
  if (abs(at) === 0) {
    const settings = { digits: wanted ?? 20 };
    const result = exactMeasure(name, length, {
      ...settings,
      ...control,
    });
    return { result, settings, digits: result.digits, failed: false };
  }
  const map = exactMap(name, length, { at });
  const result = map.measure();
  const roundings = Array.from({ length: 15 }, (_, k) =>
    confirmedDigits(result.p, result.error, k + 1),
  );
  const most = roundings.findLastIndex(Boolean) + 1;
  const count =
    wanted === undefined ? most : requireInteger("The number of digits", wanted, 1, 1e9);
  const digits = roundings[count - 1] ?? null;
  if (wanted !== undefined && !digits) {
    throw new InputError(
      `Away from the centre the exact method works in double precision, which from ${formatPoint(at)} ` +
        `confirms ${most} digits of p; it cannot be sure of the rounding to ${wanted}.`,
    );
  }
  return {
    result,
    settings: digits ? { digits: count } : {},
    digits,
    failed: result.error > 1e-6,
  };
}

async function adaptive(
  { shape, at, reflect, flags }: Problem,
  control: Control,
): Promise<Measured> {
  const settings = { tolerance: toleranceFlag(flags) };
  const options = { at, ...settings, ...control };
  if ("loops" in shape || reflect.length > 0) {
    const { harmonicMeasure } = await import("../../solvers/laplace/index.js");
    const result = harmonicMeasure(shape, { reflect, ...options });
    return { result, errors: result.errors, settings, failed: !result.converged };
  }
  const { solveAdaptive } = await import("../../solvers/adaptive/index.js");
  const { sharpen } = await import("../../solvers/laplace/faint.js");
  const result = solveAdaptive(shape, options);
  sharpen(regionOf(shape), at, result.pieces, result.errors, settings.tolerance, control);
  return { result, errors: result.errors, settings, failed: !result.converged };
}

async function symm({ shape, at, flags }: Problem, control: Control): Promise<Measured> {
  const { solveSymm } = await import("../../solvers/symm/index.js");
  // About 500 unknowns, which take a fraction of a second.
  const usual = Math.max(4, Math.min(128, Math.floor(512 / shape.pieces.length)));
  const settings = { nu: numberFlag(flags, "nu") ?? usual };
  const result = solveSymm(shape as Boundary, { at, ...settings, ...control });
  return { result, settings, failed: swamped(result) };
}

async function schwarzChristoffel(
  { shape, at, flags, builtIn }: Problem,
  control: Control,
): Promise<Measured> {
  if (builtIn?.name === "stadium") {
    const sides = numberFlag(flags, "sides") ?? 100;
    const { stadiumByPolygons } = await import("./inscribed.js");
    const result = stadiumByPolygons(shape as Boundary, at, sides, control);
    const errorKind = "estimated for the stadium, from a second polygon";
    return {
      result,
      prevertices: result.prevertices,
      settings: { sides },
      errorKind,
      failed: swamped(result),
    };
  }
  refuseFlags(flags, ["sides"], "is for the built-in stadium; a polygon has its own sides");
  const { solveSchwarzChristoffel } = await import("../../solvers/schwarz-christoffel/index.js");
  const result = solveSchwarzChristoffel(shape as Boundary, {
    at,
    ...control,
  });
  const { prevertices, logGaps } = result;
  return { result, prevertices, logGaps, settings: {}, failed: swamped(result) };
}

export async function monteCarlo(
  { shape, at, flags }: Problem,
  control: Control,
  time = false,
): Promise<Measured> {
  const { walkOnCircles } = await import("../../solvers/monte-carlo/index.js");
  const powerAbove = (value: number): number => Number(`1e${Math.ceil(Math.log10(value))}`);
  const clearance = Math.min(
    shape.perimeter / 4,
    Number.isFinite(at.x) ? shape.nearest(at).distance : Infinity,
  );
  const settings = {
    walks: numberFlag(flags, "walks") ?? 1e6,
    stop: numberFlag(flags, "stop") ?? powerAbove(Math.max(clearance / 2e6, shape.resolution)),
    seed: numberFlag(flags, "seed") ?? 1,
  };
  const threads = numberFlag(flags, "threads");
  const result = await walkOnCircles(shape, { at, ...settings, threads, time, ...control });
  // With no hits, a measure of 3/N is still likely enough.
  const errors = result.hits.map(
    (hits) => (hits === 0 ? 3 : Math.sqrt(hits * (1 - hits / settings.walks))) / settings.walks,
  );
  return {
    result,
    errors,
    settings,
    time: time ? { value: result.time!, error: result.timeError! } : undefined,
    errorKind: result.p === null ? "one standard error" : "one standard error of p",
    failed: swamped(result),
  };
}

export const METHODS: Record<Method, (problem: Problem, control: Control) => Promise<Measured>> = {
  exact,
  adaptive,
  symm,
  "schwarz-christoffel": schwarzChristoffel,
  "monte-carlo": monteCarlo,
};
