import {
  type Complex,
  ONE,
  ZERO,
  abs,
  add,
  complex,
  distance,
  div,
  exp,
  log,
  mul,
  scale,
  sub,
} from "../../numerics/complex";
import { ConvergenceError } from "../../numerics/input";
import { isLong } from "./conditions";
import { type StadiumSolution, solveStadium, stadiumConstants } from "./constants";
import type { Length } from "./decimal";
import { continueSolutions } from "./patches";
import { fourierSide } from "./series";
import { NEAREST_TO_END, type StripMap, stripPoint, wholeStrip } from "./strip";

/** The map's value at s = e^(T − τ), and the derivative ds/dz. */
interface Value {
  readonly z: Complex;
  readonly slope: Complex;
}

/** The map at a real s, where the Taylor patches take over: z, dz/dτ, and Y′/Y = −z″/2z′. */
interface Seed {
  readonly s: number;
  readonly z: number;
  readonly speed: number;
  readonly logSlope: number;
}

/** The |s| at which the Fourier series give way to the Taylor patches, as in series.ts. */
const MATCHING_POINT = 2;
/** There the terms fall as 4^(−n), so this many reach rounding level. */
const FOURIER_TERMS = 28;
/** The logarithm of a term that is lost beside 1. */
const NEGLIGIBLE = -39;
/**
 * Newton's method converges quadratically, so a relative step this short leaves only rounding
 * error.
 */
const LAST_STEP = 1e-9;
const MAX_NEWTON_STEPS = 50;

/** Σ coefficients_n x^n over n ≥ 1. */
function powerSum(coefficients: readonly number[], x: Complex): Complex {
  const count = Math.min(coefficients.length, Math.ceil(NEGLIGIBLE / Math.log(abs(x))));
  let re = 0;
  let im = 0;
  for (let n = count - 1; n >= 0; n--) {
    const shifted = re + coefficients[n];
    re = shifted * x.x - im * x.y;
    im = shifted * x.y + im * x.x;
  }
  return complex(re, im);
}

/** A long stadium's middle, |s| ≥ 2, where z = (2/π)(τ + H/Y) with Fourier series H and Y. */
function middle(
  { F, conditions, unknowns }: StadiumSolution,
  T: number,
  conformalRadius: number,
): { value: (s: Complex) => Value; seed: Seed } {
  const side = fourierSide(F, conditions.equation(unknowns), 0n);
  const [even, odd] = [side.coefficients, side.derivatives].map((terms) =>
    terms.slice(0, FOURIER_TERMS).map((term) => F.toNumber(term)),
  );
  const q = Math.exp(-2 * T);
  // dz/dτ is a constant over Y², and half the conformal radius at the centre.
  const wronskian = (conformalRadius / 2) * (1 + 2 * powerSum(even, complex(q)).x) ** 2;

  const value = (s: Complex): Value & { Y: Complex } => {
    const rising = div(ONE, mul(s, s));
    const falling = mul(scale(s, q), scale(s, q));
    const Y = add(ONE, add(powerSum(even, rising), powerSum(even, falling)));
    const H = sub(powerSum(odd, rising), powerSum(odd, falling));
    const z = scale(add(sub(complex(T), log(s)), div(H, Y)), 2 / Math.PI);
    return { z, slope: scale(mul(s, mul(Y, Y)), -1 / wronskian), Y };
  };

  const s = MATCHING_POINT;
  const { z, Y } = value(complex(s));
  const slopes = even.map((term, k) => 2 * (k + 1) * term);
  const slope = powerSum(slopes, complex(s ** -2)).x - powerSum(slopes, complex((q * s) ** 2)).x;
  return { value, seed: { s, z: z.x, speed: wronskian / Y.x ** 2, logSlope: slope / Y.x } };
}

/** The map around the dome, as z = seed.z + y₂/y₁ with dz/ds = −1/y₁². */
function dome(C: number, q: number, seed: Seed): (s: Complex) => Value {
  const y = Math.sqrt(seed.s / seed.speed);
  const solutions = continueSolutions(C, q, seed.s, [
    [complex(y), complex((y * (0.5 - seed.logSlope)) / seed.s)],
    [ZERO, complex(-1 / y)],
  ]);
  return (s) => {
    const [y1, y2] = solutions(s);
    return { z: add(complex(seed.z), div(y2, y1)), slope: scale(mul(y1, y1), -1) };
  };
}

/** The stadium's map, with the strip laid along it whatever its length. */
export function stadiumStrip(length: Length): StripMap {
  const solution = solveStadium(length, 64);
  const { c, conformalRadius } = stadiumConstants(length, solution);
  const { F, unknowns } = solution;
  const k = F.toNumber(F.exp(-unknowns[1])) / 2;
  const T = isLong(length) ? F.toNumber(unknowns[1]) + Math.LN2 : 2 * Math.atanh(k);
  const centre = Math.exp(T);
  const q = Math.exp(-2 * T);

  const fourier = isLong(length) ? middle(solution, T, conformalRadius) : null;
  const seed = fourier?.seed ?? { s: centre, z: 0, speed: conformalRadius / 2, logSlope: 0 };
  const taylor = dome((c! * (1 + q) ** 2) / 8, q, seed);
  const value = (s: Complex): Value =>
    fourier && abs(s) >= MATCHING_POINT ? fourier.value(s) : taylor(s);

  /** The nearest s that belongs to the first quadrant of the stadium. */
  const clamp = ({ x, y }: Complex): Complex => {
    const s = complex(Math.max(x, NEAREST_TO_END), Math.min(y, 0));
    return scale(s, Math.min(1, centre / abs(s)));
  };

  return wholeStrip({
    T,
    fromStrip: (tau) => value(exp(sub(complex(T), tau))).z,
    // Newton's method in log(1 + s), in which the map is close to linear from centre to tip.
    toStrip(z) {
      const toTip = sub(ONE, scale(z, 1 / (length.value + 1)));
      let s = clamp(sub(exp(scale(toTip, Math.log1p(centre))), ONE));
      for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
        const here = value(s);
        const shifted = add(ONE, s);
        const change = div(mul(sub(z, here.z), here.slope), shifted);
        const next = clamp(sub(mul(shifted, exp(change)), ONE));
        const settled = distance(next, s) < LAST_STEP * abs(shifted);
        s = next;
        if (settled) return stripPoint(T, s, scale(div(value(s).slope, s), -1));
      }
      throw new ConvergenceError(`The map could not be inverted at (${z.x}, ${z.y}).`);
    },
  });
}
