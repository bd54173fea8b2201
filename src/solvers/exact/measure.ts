import { requirePoint } from "../../geometry/curves/curve";
import { ZERO, abs } from "../../numerics/complex";
import { checkpoint } from "../../numerics/control";
import { type Meter, magnitude } from "../../numerics/fixed-point";
import { ConvergenceError, InputError, requireInteger } from "../../numerics/input";
import { type HarmonicMeasure, type SolverOptions, requireOptions } from "../result";
import { announced } from "../warnings";
import {
  type Constants,
  type StadiumSolution,
  rectangleConstants,
  solveStadium,
  stadiumConstants,
} from "./constants";
import { parseLength, roundToDigits } from "./decimal";

export type ExactShape = "stadium" | "rectangle";

export interface ExactOptions extends SolverOptions {
  /** How many significant digits of p to find: 20 by default, and at most 5,000. */
  readonly digits?: number;
}

export interface ExactMeasure extends HarmonicMeasure {
  /** The double nearest to p, however few digits were asked for. */
  readonly p: number;
  /** The rounding of p to a double. Each piece is likewise right to its last place. */
  readonly error: number;
  /** p as a plain decimal, correctly rounded. */
  readonly digits: string;
  /** The prevertices on the unit circle are ±e^(±iφ), and p = 2φ/π. */
  readonly phi: number;
  /** The stadium's Schwarzian is c / (z⁴ − 2 cos(2φ) z² + 1). Null for the rectangle. */
  readonly c: number | null;
  readonly conformalRadius: number;
  /** Products of 64-bit words in all long multiplications and divisions, done as at school. */
  readonly work: number;
}

const MAX_DIGITS = 5000;
/** A near-tie may call for this many bits beyond the digits asked for. */
const MAX_EXTRA_BITS = 8192;
const WORK_BETWEEN_REPORTS = 1e6;

export function requireShapeName(name: ExactShape): ExactShape {
  if (name === "stadium" || name === "rectangle") return name;
  const given = typeof name === "string" ? `, not "${name}"` : ", by name";
  throw new InputError(`The exact method takes "stadium" or "rectangle"${given}.`);
}

/** The finer run's digits, if every number within the two runs' difference of it rounds to the same. */
function confirmed(rough: Constants, fine: Constants, bits: number, digits: number): string | null {
  const { F, p } = fine;
  const uncertainty = magnitude(p - F.convert(rough.p, rough.F)) + (p >> BigInt(bits));
  // However few digits were asked for, p must be right as a double.
  if (uncertainty > p >> 60n) return null;
  const low = roundToDigits(p - uncertainty, F.one, digits);
  return low === roundToDigits(p + uncertainty, F.one, digits) ? low : null;
}

/**
 * The harmonic measure of the two ends, seen from the centre, to any number of digits.
 *
 *     exactMeasure("stadium", "0.1", { digits: 50 }).digits
 *
 * L runs from 1e-6 to 100 and is read as an exact decimal. For other starting points, use
 * `exactMap(name, L).measure(z)`, which works in double precision. See docs/methods/exact.md.
 */
export function exactMeasure(
  name: ExactShape,
  L: string | number = 1,
  options: ExactOptions = {},
): ExactMeasure {
  requireShapeName(name);
  const warnings = requireOptions(options, "{ digits: 50 }", ["digits"]);
  const length = parseLength(L);
  const digits = requireInteger("The number of digits", options.digits ?? 20, 1, MAX_DIGITS);
  if (options.at !== undefined && abs(requirePoint("The starting point", options.at)) > 0) {
    throw new InputError(
      "Any number of digits is offered from the centre only; exactMap measures from other points.",
    );
  }
  const digitBits = Math.max(56, Math.ceil(digits * Math.log2(10)));

  // Both runs together make about this many long operations for each bit.
  const expectedWork = (name === "stadium" ? 105 : 2) * digitBits * (digitBits / 64 + 2) ** 2;
  let work = 0;
  let nextReport = 0;
  const meter: Meter = (cost) => {
    work += cost;
    if (work < nextReport) return;
    nextReport = work + WORK_BETWEEN_REPORTS;
    const fraction = work / expectedWork;
    // If the work overruns, progress creeps towards 1 without reaching it.
    checkpoint(options, fraction < 0.9 ? fraction : 1 - 0.01 / (fraction - 0.8));
  };

  let solution: StadiumSolution | undefined;
  const run = (bits: number): Constants => {
    if (name === "rectangle") return rectangleConstants(length, bits, meter);
    solution = solveStadium(length, bits, meter, solution);
    return stadiumConstants(length, solution);
  };

  let rough = run(digitBits + 16);
  for (let extra = 16; extra < MAX_EXTRA_BITS; extra *= 2) {
    const fine = run(digitBits + 2 * extra);
    const text = confirmed(rough, fine, digitBits + extra, digits);
    if (text !== null) {
      checkpoint(options, 1);
      const { F, sides, c, conformalRadius } = fine;
      const p = F.toNumber(fine.p);
      return {
        at: ZERO,
        pieces: [sides / 2, p / 2, sides / 2, p / 2],
        p,
        error: (Number.EPSILON / 2) * p,
        warnings: announced(warnings),
        digits: text,
        phi: F.toNumber(F.mul(F.pi, fine.p) / 2n),
        c,
        conformalRadius,
        work,
      };
    }
    rough = fine;
  }
  throw new ConvergenceError(
    `Digit ${digits} of p could not be confirmed: p lies too near a tie. Ask for one digit more.`,
  );
}
