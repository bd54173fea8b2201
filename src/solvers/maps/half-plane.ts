// The half-plane is e^(πw) for w in the strip. Going that way keeps relative accuracy near 0 and ∞.

import { formatPoint, requirePoint } from "../../geometry/curves/curve";
import { type Complex, ZERO, abs, complex, exp, log, mul, scale } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import type { MapValue } from "../result";
import { type PointMap, eachPoint } from "./point-map";

function fromStrip(value: MapValue): MapValue {
  const w = exp(scale(value, Math.PI));
  if (value.x === -Infinity) return { ...ZERO, error: 0 };
  if (value.x === Infinity) return { x: Infinity, y: Infinity, error: 0 };
  if (!(abs(w) > 1e-300 && abs(w) < 1e300)) {
    const warning =
      "This image is beyond the range of double precision. Map onto the strip instead.";
    return value.x < 0
      ? { ...ZERO, error: 1e-300, warning }
      : { x: Infinity, y: Infinity, error: Infinity, warning };
  }
  return {
    ...value,
    ...w,
    error:
      abs(w) * (Math.expm1(Math.PI * value.error) + 4 * Number.EPSILON * (1 + Math.abs(value.x))),
  };
}

function toStrip(given: Complex): Complex {
  const w = requirePoint("The point", given);
  if (w.y < -1e-9 * abs(w))
    throw new InputError(`The point ${formatPoint(w)} lies outside the upper half-plane.`);
  // Any point this far down the strip is the first corner, to rounding.
  return abs(w) === 0 ? complex(-1e3, 0.5) : scale(log(complex(w.x, Math.abs(w.y))), 1 / Math.PI);
}

/** `corner` is the vertex that goes to 0. */
export function halfPlaneMap(strip: PointMap, corner: Complex): PointMap {
  const atZero = (w: Complex, value: () => MapValue): MapValue =>
    abs(w) === 0 ? { ...corner, error: 0 } : value();
  return {
    forward: (z) => fromStrip(strip.forward(z)),
    forwardAll: (points) => strip.forwardAll(points).map(fromStrip),
    inverse(w) {
      const point = toStrip(w);
      return atZero(w, () => strip.inverse(point));
    },
    inverseAll(points) {
      const convert = eachPoint(points, toStrip);
      const values = strip.inverseAll(Array.from(points.keys(), convert));
      return values.map((value, k) => atZero(points[k], () => value));
    },
    derivative(z) {
      const [w, slope] = [fromStrip(strip.forward(z)), strip.derivative(z)];
      if (!Number.isFinite(slope.x) || !Number.isFinite(w.x)) {
        return {
          x: Infinity,
          y: Infinity,
          error: Infinity,
          warning: "The derivative is not found at this vertex.",
        };
      }
      const error = Math.PI * (abs(w) * slope.error + w.error * (abs(slope) + slope.error));
      return { ...slope, ...scale(mul(w, slope), Math.PI), error };
    },
  };
}
