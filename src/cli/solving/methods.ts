// The five methods as `measure` runs them: their defaults, and when a result counts as a failure.

import type { Boundary } from "../../geometry/regions/boundary";
import type { Control } from "../../numerics/control";
import type { HarmonicMeasure } from "../../questions";
import type { MethodName } from "../../questions/named-methods/choice";
import type { Answer } from "./answer";
import { numberFlag, refuseFlags, toleranceFlag } from "./flags";
import type { Request } from "./request";

export interface Measured extends Pick<Answer, "settings" | "failed"> {
  readonly result: HarmonicMeasure;
  /** Each piece's own error, where the method knows more than `result.error`. */
  readonly errors?: readonly number[];
  /** The same for p. */
  readonly pError?: number | null;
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

async function exact({ builtIn, at, flags }: Request, control: Control): Promise<Measured> {
  const { WORST_EXACT_ERROR, exactAnswer } = await import("../../questions/named-methods/exact.js");
  const options = { at, digits: numberFlag(flags, "digits"), ...control };
  const result = exactAnswer(builtIn!.name, builtIn!.length, options);
  const { digits, digitCount, error } = result;
  const settings: Measured["settings"] = digits ? { digits: digitCount } : {};
  return { result, settings, digits, failed: error > WORST_EXACT_ERROR };
}

async function adaptive(
  { shape, at, reflect, conditions, flags }: Request,
  control: Control,
): Promise<Measured> {
  const { harmonicMeasure } = await import("../../questions/harmonic-measure.js");
  const settings = { tolerance: toleranceFlag(flags) };
  const result = harmonicMeasure(shape, { at, reflect, conditions, ...settings, ...control });
  const { errors, pError, converged } = result;
  return { result, errors, pError, settings, failed: !converged };
}

async function symm({ shape, at, flags }: Request, control: Control): Promise<Measured> {
  const { solveSymm, usualDegree } = await import("../../questions/named-methods/symm.js");
  const settings = { nu: numberFlag(flags, "nu") ?? usualDegree(shape) };
  const result = solveSymm(shape, { at, ...settings, ...control });
  return { result, settings, failed: swamped(result) };
}

async function schwarzChristoffel(
  { shape, at, flags, builtIn }: Request,
  control: Control,
): Promise<Measured> {
  const { solveSchwarzChristoffel, stadiumByPolygons } =
    await import("../../questions/named-methods/schwarz-christoffel.js");
  if (builtIn?.name === "stadium") {
    const sides = numberFlag(flags, "sides") ?? 100;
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
  const result = solveSchwarzChristoffel(shape as Boundary, {
    at,
    ...control,
  });
  const { prevertices, logGaps } = result;
  return { result, prevertices, logGaps, settings: {}, failed: swamped(result) };
}

export async function monteCarlo(
  { shape, at, flags }: Request,
  control: Control,
  time = false,
): Promise<Measured> {
  const { errorsOfWalks, usualStop, walkOnCircles } =
    await import("../../questions/named-methods/monte-carlo.js");
  const settings = {
    walks: numberFlag(flags, "walks") ?? 1e6,
    stop: numberFlag(flags, "stop") ?? usualStop(shape, at),
    seed: numberFlag(flags, "seed") ?? 1,
  };
  const threads = numberFlag(flags, "threads");
  const result = await walkOnCircles(shape, { at, ...settings, threads, time, ...control });
  return {
    result,
    errors: errorsOfWalks(result, settings.walks),
    settings,
    time: time ? { value: result.time!, error: result.timeError! } : undefined,
    errorKind: result.p === null ? "one standard error" : "one standard error of p",
    failed: swamped(result),
  };
}

export const METHODS: Record<
  MethodName,
  (request: Request, control: Control) => Promise<Measured>
> = {
  exact,
  adaptive,
  symm,
  "schwarz-christoffel": schwarzChristoffel,
  "monte-carlo": monteCarlo,
};
