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

const TERMS = 16;
/** A bend must be nearly linear this many half-lengths from its middle, in every direction. */
const REACH = 2.5;
const MOST_WANDER = 0.32;

/** The shape of a short subcurve of curve, moved and scaled so that Z(0) = 0 and Z(1) = 1. */
export interface Bend {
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
  const kept = series.slice(0, 1 + series.findLastIndex((c, k) => k === 0 || abs(c) > noise));
  const resolved = series.slice(-3).every((c) => abs(c) <= 4 * noise);
  const wander = kept.reduce(
    (sum, c, k) => (k === 0 ? 0 : sum + abs(c) * Math.cosh(k * Math.acosh(REACH))),
    0,
  );
  return { bend: bendFrom(kept), gentle: resolved && wander <= MOST_WANDER };
}

function bendFrom(series: readonly Complex[]): Bend {
  const root = fromChebyshev(series);
  const span = polynomialValue(polynomialIntegral(polynomialProduct(root, root)), 1);
  const factor = div(ONE, sqrt(span));
  const rootOfSlope = polynomialProduct(root, Float64Array.of(factor.x, factor.y));
  const square = polynomialProduct(rootOfSlope, rootOfSlope);
  const last = square.findLastIndex((c, i) => Math.abs(c) * 2 ** (i >> 1) > 1e-18);
  const slope = square.slice(0, (last | 1) + 1);
  return { position: polynomialIntegral(slope), slope, rootOfSlope };
}

/** The complex r at which the bend, continued off the real line, passes through a nearby z. */
export function preimage({ position, slope }: Bend, z: Complex): Complex {
  let r = z;
  for (let step = 0; step < 20; step++) {
    const miss = sub(polynomialValue(position, r.x, r.y), z);
    const change = div(miss, polynomialValue(slope, r.x, r.y));
    r = sub(r, change);
    if (abs(change) <= 1e-9 * abs(r)) break;
  }
  return r;
}
