// Fitting a curve with Chebyshev series, on intervals that are halved until each series matches.

import {
  chebyshevCoefficients,
  chebyshevPoints,
  chebyshevSlope,
  chebyshevValue,
} from "../../numerics/chebyshev";
import { type Complex, abs, add, complex, distance, scale, sub } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { formatNear } from "./curve";

export const TERMS = 24;
const NODES = Array.from(chebyshevPoints(TERMS));
const MAX_SPANS = 4096;
const NARROWEST_SPAN = 2 ** -20;
/** A fit is tried at this many evenly spaced parameters, so no wider feature can slip between them. */
const PROBES = 2 ** 14;
/** Among so many, a function's worst rounding error is many times its usual one. */
const PROBE_ALLOWANCE = 256;

export type Trace = (t: number) => Complex;

/** The curve on from ≤ t ≤ to, as Chebyshev series of its offset from `origin`. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly origin: Complex;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The rounding error of the values that were fitted. */
  readonly noise: number;
}

const local = ({ from, to }: Span, t: number): number => (2 * t - from - to) / (to - from);

export function offsetIn(span: Span, t: number): Complex {
  const s = local(span, t);
  return complex(chebyshevValue(span.x, s), chebyshevValue(span.y, s));
}

/** The divided difference between s and t; the derivative when they are equal. */
export function slope(span: Span, s: number, t: number): Complex {
  const [a, b] = [local(span, s), local(span, t)];
  const perUnit = complex(chebyshevSlope(span.x, a, b), chebyshevSlope(span.y, a, b));
  return scale(perUnit, 2 / (span.to - span.from));
}

const misfit = (span: Span, t: number, z: Complex): number =>
  distance(sub(z, span.origin), offsetIn(span, t));

/** Whether z is too far from the span's point at t for rounding to be the cause. */
export const strays = (span: Span, t: number, z: Complex): boolean =>
  misfit(span, t, z) > PROBE_ALLOWANCE * span.noise;

function seriesThrough(offsets: readonly Complex[]): Pick<Span, "x" | "y"> {
  return {
    x: chebyshevCoefficients(offsets.map((z) => z.x)),
    y: chebyshevCoefficients(offsets.map((z) => z.y)),
  };
}

/** Terms that are only rounding errors cost time, and add noise to the derivative. */
const chopped = (series: Float64Array, floor: number): Float64Array =>
  series.slice(0, Math.max(2, series.findLastIndex((term) => Math.abs(term) > floor) + 1));

function passesProbes(span: Span, trace: Trace): boolean {
  // An irrational offset keeps the probes out of step with any whole number of waves.
  const first = (Math.floor((span.from * PROBES) / 2) + Math.SQRT1_2) * (2 / PROBES);
  for (let t = first; t < span.to; t += 2 / PROBES) {
    if (t > span.from && strays(span, t, trace(t))) return false;
  }
  return true;
}

/** Spans from t = −1 to 1. A `suspect` trace is searched for narrow features. */
export function fitSpans(trace: Trace, jitter: number, suspect: boolean): Span[] {
  const valueNoise = 8 * Number.EPSILON * Math.max(...NODES.map((t) => abs(trace(t))));
  const spans: Span[] = [];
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
    // Searches along the curve count on few wiggles in a span, even where a polynomial has many.
    const resolved =
      largestFrom(TERMS - 4) <= noise && largestFrom(8) <= noise + largestFrom(1) / 100;
    const span = {
      from,
      to,
      origin,
      x: chopped(x, valueNoise / 16),
      y: chopped(y, valueNoise / 16),
      noise,
    };
    // The ends and an irrational point between the nodes expose aliasing and corners near an end.
    const matches = (s: number): boolean => misfit(span, at(s), trace(at(s))) <= 16 * noise;
    if (
      resolved &&
      [-1, Math.SQRT1_2 / 3, 1].every(matches) &&
      (!suspect || passesProbes(span, trace))
    ) {
      spans.push(span);
    } else if (to - from <= NARROWEST_SPAN || spans.length >= MAX_SPANS) {
      throw new InputError(
        `A parametric curve is not smooth near ${formatNear(origin, valueNoise * 1e9)}, or its values are noisy there, or it needs more than ` +
          `${MAX_SPANS} polynomial spans. Split it into pieces at its corners.`,
      );
    } else {
      fit(from, (from + to) / 2);
      fit((from + to) / 2, to);
    }
  };
  fit(-1, 1);
  return spans;
}

export function reversedSpan(span: Span): Span {
  const mirrored = (series: Float64Array): Float64Array =>
    series.map((term, n) => (n % 2 ? -term : term));
  return { ...span, from: -span.to, to: -span.from, x: mirrored(span.x), y: mirrored(span.y) };
}

/** The span on low ≤ t ≤ high, for a curve whose parameter runs from −1 at `from` to 1 at `to`. */
export function partOfSpan(span: Span, low: number, high: number, from: number, to: number): Span {
  const [middle, half] = [(low + high) / 2, (high - low) / 2];
  const { x, y } = seriesThrough(
    NODES.map((s) => scale(slope(span, middle, middle + s * half), s * half)),
  );
  const moved = (t: number): number => (2 * (t - from)) / (to - from) - 1;
  return {
    from: moved(low),
    to: moved(high),
    origin: add(span.origin, offsetIn(span, middle)),
    x: x.slice(0, span.x.length),
    y: y.slice(0, span.y.length),
    noise: span.noise,
  };
}
