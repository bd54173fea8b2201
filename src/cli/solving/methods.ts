// The five methods as `measure` runs them: their defaults, and when a result counts as a failure.

import { formatPoint } from "../../geometry/curve";
import { inscribedPolygon } from "../../geometry/shapes";
import { abs } from "../../numerics/complex";
import { type Control, stage } from "../../numerics/control";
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
  // About a thousand unknowns, which take a fraction of a second.
  const usual = Math.max(4, Math.min(256, Math.floor(1024 / shape.pieces.length)));
  const settings = { nu: numberFlag(flags, "nu") ?? usual };
  const result = load("../../solvers/symm").solveSymm(shape, { at, ...settings, ...control });
  return { result, settings, failed: swamped(result) };
}

/** The stadium's four pieces from its inscribed polygon, and the error that a second one shows. */
function stadiumByPolygons(
  { shape, at }: Problem,
  sides: number,
  control: Control,
): HarmonicMeasure {
  const { solveSchwarzChristoffel } = load("../../solvers/schwarz-christoffel");
  const { length } = shape.provenance.builtIn!;
  const holdsStart = (n: number): boolean => inscribedPolygon(length, n).locate(at) === "inside";
  const solve = (n: number, part: Control): HarmonicMeasure & { error: number } => {
    const { pieces, p, error, warnings } = solveSchwarzChristoffel(inscribedPolygon(length, n), {
      at,
      ...part,
    });
    const dome = (first: number): number =>
      pieces.slice(first, first + n / 2 - 1).reduce((a, b) => a + b);
    return { at, pieces: [pieces[0], dome(1), pieces[n / 2], dome(n / 2 + 1)], p, error, warnings };
  };
  if (!holdsStart(sides)) {
    throw new InputError(
      `The point ${formatPoint(at)} is not inside the ${sides}-gon in the stadium. Raise --sides.`,
    );
  }
  // Half the chords, if that is still a fair polygon round the start. Twice the chords always is.
  const chords = sides / 2 - 1;
  const coarser = 2 * Math.floor(chords / 2) + 2;
  const other = chords >= 8 && holdsStart(coarser) ? coarser : 4 * chords + 2;
  const share = sides ** 2 / (sides ** 2 + other ** 2);
  const result = solve(sides, stage(control, 0, share));
  const check = solve(other, stage(control, share, 1));
  const changes = [
    result.p! - check.p!,
    ...result.pieces.map((measure, k) => measure - check.pieces[k]),
  ];
  // The error falls at least as 1/n. Then the change is all of it, or half; allow half as much again.
  const factor = other < sides ? 1.5 : 3;
  return {
    ...result,
    error: factor * (Math.max(...changes.map(Math.abs)) + result.error + check.error),
  };
}

function schwarzChristoffel(problem: Problem, control: Control): Measured {
  const { shape, at, flags, builtIn } = problem;
  if (builtIn?.name === "stadium") {
    const sides = numberFlag(flags, "sides") ?? 100;
    const result = stadiumByPolygons(problem, sides, control);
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
  return { result, settings, errorKind: "one standard error", failed: swamped(result) };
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
