// Fits a curve with piecewise Chebyshev series, much as Chebfun does with splitting on: an interval
// of the parameter is halved until one short series matches the curve on it to rounding error.

import {
  chebyshevCoefficients,
  chebyshevPoints,
  chebyshevSlope,
  chebyshevValue,
} from "../../numerics/chebyshev";
import { type Complex, abs, add, complex, distance, scale, sub } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { formatNear } from "./curve";

/** The terms in each series. Empirical. */
export const TERMS = 24;
const NODES = Array.from(chebyshevPoints(TERMS));
// A curve that needs more or narrower subintervals than these is taken not to be smooth.
const MAX_SUBINTERVALS = 4096;
const NARROWEST_SUBINTERVAL = 2 ** -20;
/** A fit is tried at this many evenly spaced parameters, so no wider feature can slip between them. */
const PROBES = 2 ** 14;
// The next five are empirical.
/** The rounding error of a user's function, relative to the curve's largest coordinate. */
const VALUE_NOISE = 8 * Number.EPSILON;
/** A fit may miss by this many rounding errors at its few check points. */
const CHECK_ALLOWANCE = 16;
/** And by this many at a probe, since the worst of so many rounding errors is far above the usual. */
const PROBE_ALLOWANCE = 256;
/** A series has converged if this many of its last terms are at the level of rounding. */
const TAIL = 4;
/**
 * Searches along the curve assume that it has few wiggles on a subinterval. So the terms from this
 * degree on must be below this share of the largest, even where a higher degree would fit exactly.
 */
const WIGGLES = { degree: 8, share: 1 / 100 };

/** The ends and an irrational point between the nodes expose aliasing, and corners near an end. */
const CHECK_POINTS = [-1, Math.SQRT1_2 / 3, 1];

/** A curve as the user's function gives it, for −1 ≤ t ≤ 1. */
export type Trace = (t: number) => Complex;

/** The curve on from ≤ t ≤ to, as Chebyshev series of its offset from `origin`. */
export interface Subinterval {
  readonly from: number;
  readonly to: number;
  readonly origin: Complex;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The rounding error of the values that were fitted. */
  readonly noise: number;
}

const local = ({ from, to }: Subinterval, t: number): number => (2 * t - from - to) / (to - from);

export function offsetIn(subinterval: Subinterval, t: number): Complex {
  const s = local(subinterval, t);
  return complex(chebyshevValue(subinterval.x, s), chebyshevValue(subinterval.y, s));
}

/** The divided difference between s and t; the derivative when they are equal. */
export function slope(subinterval: Subinterval, s: number, t: number): Complex {
  const a = local(subinterval, s);
  const b = local(subinterval, t);
  const perUnit = complex(chebyshevSlope(subinterval.x, a, b), chebyshevSlope(subinterval.y, a, b));
  return scale(perUnit, 2 / (subinterval.to - subinterval.from));
}

const residual = (subinterval: Subinterval, t: number, z: Complex): number =>
  distance(sub(z, subinterval.origin), offsetIn(subinterval, t));

/** Whether z is too far from the subinterval's point at t for rounding to be the cause. */
export const deviates = (subinterval: Subinterval, t: number, z: Complex): boolean =>
  residual(subinterval, t, z) > PROBE_ALLOWANCE * subinterval.noise;

function seriesThrough(offsets: readonly Complex[]): Pick<Subinterval, "x" | "y"> {
  return {
    x: chebyshevCoefficients(offsets.map((z) => z.x)),
    y: chebyshevCoefficients(offsets.map((z) => z.y)),
  };
}

/** Drops the last terms that are below `floor`: they cost time, and add noise to the derivative. */
function chopped(series: Float64Array, floor: number): Float64Array {
  const last = series.findLastIndex((term) => Math.abs(term) > floor);
  return series.slice(0, Math.max(2, last + 1));
}

function passesProbes(subinterval: Subinterval, trace: Trace): boolean {
  // An irrational offset keeps the probes out of step with any whole number of waves.
  const first = (Math.floor((subinterval.from * PROBES) / 2) + Math.SQRT1_2) * (2 / PROBES);
  for (let t = first; t < subinterval.to; t += 2 / PROBES) {
    if (t > subinterval.from && deviates(subinterval, t, trace(t))) return false;
  }
  return true;
}

/**
 * The subintervals from t = −1 to 1. `jitter` is the rounding error of t. With `probe`, the trace is
 * also searched for features so narrow that they fall between the nodes.
 */
export function fitSubintervals(trace: Trace, jitter: number, probe: boolean): Subinterval[] {
  const valueNoise = VALUE_NOISE * Math.max(...NODES.map((t) => abs(trace(t))));
  const subintervals: Subinterval[] = [];
  const fit = (from: number, to: number): void => {
    const at = (s: number): number => (from + to) / 2 + (s * (to - from)) / 2;
    const origin = trace(at(0));
    const { x, y } = seriesThrough(NODES.map((s) => sub(trace(at(s)), origin)));
    const largestFrom = (n: number): number => {
      let most = 0;
      for (let k = n; k < TERMS; k++) most = Math.max(most, Math.abs(x[k]), Math.abs(y[k]));
      return most;
    };
    // A fast curve magnifies the rounding of its parameter.
    const noise = valueNoise + (jitter * largestFrom(1)) / ((to - from) / 2);
    const converged = largestFrom(TERMS - TAIL) <= noise;
    const isSimple = largestFrom(WIGGLES.degree) <= noise + WIGGLES.share * largestFrom(1);
    const subinterval = {
      from,
      to,
      origin,
      x: chopped(x, valueNoise / CHECK_ALLOWANCE),
      y: chopped(y, valueNoise / CHECK_ALLOWANCE),
      noise,
    };
    const matches = (s: number): boolean =>
      residual(subinterval, at(s), trace(at(s))) <= CHECK_ALLOWANCE * noise;
    const isResolved = converged && isSimple && CHECK_POINTS.every(matches);
    if (isResolved && (!probe || passesProbes(subinterval, trace))) {
      subintervals.push(subinterval);
    } else if (to - from <= NARROWEST_SUBINTERVAL || subintervals.length >= MAX_SUBINTERVALS) {
      throw new InputError(
        `A parametric curve is not smooth near ${formatNear(origin, valueNoise * 1e9)}, or its values are noisy there, or it needs more than ` +
          `${MAX_SUBINTERVALS} polynomial subintervals. Split it into pieces at its corners.`,
      );
    } else {
      fit(from, (from + to) / 2);
      fit((from + to) / 2, to);
    }
  };
  fit(-1, 1);
  return subintervals;
}

export function reversedSubinterval(subinterval: Subinterval): Subinterval {
  const mirrored = (series: Float64Array): Float64Array =>
    series.map((term, n) => (n % 2 ? -term : term));
  return {
    ...subinterval,
    from: -subinterval.to,
    to: -subinterval.from,
    x: mirrored(subinterval.x),
    y: mirrored(subinterval.y),
  };
}

/** The subinterval on low ≤ t ≤ high, for a curve whose parameter runs from −1 at `from` to 1 at `to`. */
export function partOfSubinterval(
  subinterval: Subinterval,
  low: number,
  high: number,
  from: number,
  to: number,
): Subinterval {
  const middle = (low + high) / 2;
  const half = (high - low) / 2;
  const { x, y } = seriesThrough(
    NODES.map((s) => scale(slope(subinterval, middle, middle + s * half), s * half)),
  );
  const moved = (t: number): number => (2 * (t - from)) / (to - from) - 1;
  return {
    from: moved(low),
    to: moved(high),
    origin: add(subinterval.origin, offsetIn(subinterval, middle)),
    x: x.slice(0, subinterval.x.length),
    y: y.slice(0, subinterval.y.length),
    noise: subinterval.noise,
  };
}
