// The five methods as `measure` runs them: their defaults, and when a result counts as a failure.

import { formatPoint } from "../../geometry/curve";
import { abs } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { InputError, requireInteger } from "../../numerics/input";
import type { AdaptiveResult } from "../../solvers/adaptive";
import type { HarmonicMeasure } from "../../solvers/result";
import type { Answer } from "./answer";
import { numberFlag, refuseFlags } from "./flags";
import { load } from "./load";
import type { Method, Problem } from "./problem";

export interface Measured extends Pick<Answer, "settings" | "failed" | "map"> {
  readonly result: HarmonicMeasure;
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

function exact({ builtIn, at, flags }: Problem, control: Control): Measured {
  const { name, length } = builtIn!;
  const wanted = numberFlag(flags, "digits");
  if (abs(at) === 0) {
    const settings = { digits: wanted ?? 20 };
    const result = load("../../solvers/exact/measure").exactMeasure(name, length, {
      ...settings,
      ...control,
    });
    return { result, settings, digits: result.digits, failed: false };
  }
  const map = load("../../solvers/exact/map").exactMap(name, length, { at });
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
    map,
  };
}

export function solveToTolerance(
  { shape, at, flags }: Problem,
  control: Control,
): { map: AdaptiveResult; settings: Answer["settings"] } {
  const settings = { tolerance: numberFlag(flags, "tolerance") ?? 1e-10 };
  const map = load("../../solvers/adaptive").solveAdaptive(shape, { at, ...settings, ...control });
  return { map, settings };
}

function adaptive(problem: Problem, control: Control): Measured {
  const { map, settings } = solveToTolerance(problem, control);
  return { result: map, settings, failed: !map.converged, map };
}

function symm({ shape, at, flags }: Problem, control: Control): Measured {
  // About 500 unknowns, which take a fraction of a second.
  const usual = Math.max(4, Math.min(128, Math.floor(512 / shape.pieces.length)));
  const settings = { nu: numberFlag(flags, "nu") ?? usual };
  const result = load("../../solvers/symm").solveSymm(shape, { at, ...settings, ...control });
  return { result, settings, failed: swamped(result) };
}

function schwarzChristoffel({ shape, at, flags, builtIn }: Problem, control: Control): Measured {
  if (builtIn?.name === "stadium") {
    const sides = numberFlag(flags, "sides") ?? 100;
    const result = load("./inscribed").stadiumByPolygons(shape, at, sides, control);
    const errorKind = "estimated for the stadium, from a second polygon";
    return { result, settings: { sides }, errorKind, failed: swamped(result) };
  }
  refuseFlags(flags, ["sides"], "is for the built-in stadium; a polygon has its own sides");
  const result = load("../../solvers/schwarz-christoffel").solveSchwarzChristoffel(shape, {
    at,
    ...control,
  });
  return { result, settings: {}, failed: swamped(result), map: result };
}

async function monteCarlo({ shape, at, flags }: Problem, control: Control): Promise<Measured> {
  const powerAbove = (value: number): number => Number(`1e${Math.ceil(Math.log10(value))}`);
  const usualStop = powerAbove(Math.max(shape.nearest(at).distance / 2e6, shape.resolution));
  const settings = {
    walks: numberFlag(flags, "walks") ?? 1e6,
    stop: numberFlag(flags, "stop") ?? usualStop,
    seed: numberFlag(flags, "seed") ?? 1,
  };
  const options = { at, ...settings, threads: numberFlag(flags, "threads"), ...control };
  const result = await load("../../solvers/monte-carlo").walkOnCircles(shape, options);
  const errorKind = result.p === null ? "one standard error" : "one standard error of p";
  return { result, settings, errorKind, failed: swamped(result) };
}

export const METHODS: Record<
  Method,
  (problem: Problem, control: Control) => Measured | Promise<Measured>
> = {
  exact,
  adaptive,
  symm,
  "schwarz-christoffel": schwarzChristoffel,
  "monte-carlo": monteCarlo,
};
