// A bend is the shape of a curved panel, as a complex polynomial Z(r) for 0 ≤ r ≤ 1. A polynomial can
// be continued to complex r, which is how a nearby target's singularity is found and integrated
// exactly. The series is fitted to √Z′, since the Kerzman–Stein equation needs that root.

import type { Curve } from "../curves";
import { chebyshevCoefficients, chebyshevPoints } from "../../numerics/chebyshev";
import { type Complex, ONE, abs, complex, div, sqrt, sub } from "../../numerics/complex";
import {
  type Polynomial,
  fromChebyshev,
  polynomialIntegral,
  polynomialProduct,
  polynomialValue,
} from "../../numerics/polynomial";

// The first three are empirical.
const TERMS = 16;
/**
 * A bend is gentle if √Z′ varies by at most this share, on the Bernstein ellipse that reaches this
 * many half-lengths from its middle. Z is then nearly linear there, so `preimage` has one root to find.
 */
const MAX_VARIATION = 0.32;
const REACH = 2.5;
/** A term of Z′ that stays below this out to |r| = 2 is dropped. */
const NEGLIGIBLE_TERM = 1e-18;
/** Newton's method converges quadratically, so a relative step this small leaves only rounding error. */
const LAST_STEP = 1e-9;
const MAX_NEWTON_STEPS = 20;

/** The shape of a short part of a curve, moved and scaled so that Z(0) = 0 and Z(1) = 1. */
export interface Bend {
  /** Z, Z′ and √Z′. */
  readonly position: Polynomial;
  readonly slope: Polynomial;
  readonly rootOfSlope: Polynomial;
}

/** The bend from t to t + dt, and whether it is gentle enough to be a panel. */
export function fitBend(curve: Curve, t: number, dt: number): { bend: Bend; gentle: boolean } {
  const middle = curve.derivative(t + dt / 2);
  const samples = Array.from(chebyshevPoints(TERMS), (x) =>
    sqrt(div(curve.derivative(t + (dt * (1 + x)) / 2), middle)),
  );
  // Taking 1 away first keeps the rounding errors of the transform small.
  const re = chebyshevCoefficients(samples.map((z) => z.x - 1));
  const im = chebyshevCoefficients(samples.map((z) => z.y));
  const series = Array.from(re, (x, k) => complex(k === 0 ? x + 1 : x, im[k]));

  // The derivative is rounded, and so is the parameter at which it is taken.
  const noise = Number.EPSILON * (curve.length / (2 * abs(middle)) + abs(series[1]) / Math.abs(dt));
  const degree = series.findLastIndex((c, k) => k === 0 || abs(c) > noise);
  const kept = series.slice(0, degree + 1);
  const resolved = series.slice(-3).every((c) => abs(c) <= 4 * noise);
  // On that ellipse, |T_k| is at most cosh(k acosh REACH).
  let variation = 0;
  for (let k = 1; k <= degree; k++) variation += abs(kept[k]) * Math.cosh(k * Math.acosh(REACH));
  return { bend: bendFrom(kept), gentle: resolved && variation <= MAX_VARIATION };
}

function bendFrom(series: readonly Complex[]): Bend {
  const root = fromChebyshev(series);
  const chord = polynomialValue(polynomialIntegral(polynomialProduct(root, root)), 1);
  const factor = div(ONE, sqrt(chord));
  const rootOfSlope = polynomialProduct(root, Float64Array.of(factor.x, factor.y));
  const square = polynomialProduct(rootOfSlope, rootOfSlope);
  // Entries 2k and 2k + 1 are the two parts of the coefficient of rᵏ, and are kept or dropped together.
  const last = square.findLastIndex((c, i) => Math.abs(c) * 2 ** (i >> 1) > NEGLIGIBLE_TERM);
  const slope = square.slice(0, 2 * ((last >> 1) + 1));
  return { position: polynomialIntegral(slope), slope, rootOfSlope };
}

/** The complex r at which the bend, continued off the real line, passes through a nearby z. */
export function preimage({ position, slope }: Bend, z: Complex): Complex {
  let r = z;
  for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
    const miss = sub(polynomialValue(position, r.x, r.y), z);
    const change = div(miss, polynomialValue(slope, r.x, r.y));
    r = sub(r, change);
    if (abs(change) <= LAST_STEP * abs(r)) break;
  }
  return r;
}
