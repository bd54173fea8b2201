// The half-plane is e^(πw) for w in the strip. Going that way keeps relative accuracy near 0 and ∞.

import { formatPoint, requirePoint } from "../../geometry/curves/curve";
import {
  type Complex,
  INFINITY,
  ZERO,
  abs,
  complex,
  exp,
  isInfinite,
  log,
  mul,
  scale,
} from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { type MapFunctions, atEachPoint } from "../../solvers/map";
import type { MapValue } from "../../solvers/result";

/** Images beyond this size, or below its reciprocal, would soon overflow or underflow. */
const LARGEST_IMAGE = 1e300;
/** A point of the real axis that was printed to ten digits may lie this far below it, beside its size. */
const BELOW_AXIS = 1e-9;

function fromStrip(value: MapValue): MapValue {
  if (value.x === -Infinity) return { ...ZERO, error: 0 };
  if (value.x === Infinity) return { ...INFINITY, error: 0 };
  const w = exp(scale(value, Math.PI));
  if (!(abs(w) > 1 / LARGEST_IMAGE && abs(w) < LARGEST_IMAGE)) {
    const warning =
      "This image is beyond the range of double precision. Map onto the strip instead.";
    return value.x < 0
      ? { ...ZERO, error: 1 / LARGEST_IMAGE, warning }
      : { ...INFINITY, error: Infinity, warning };
  }
  const rounding = 4 * Number.EPSILON * (1 + Math.abs(value.x));
  return { ...value, ...w, error: abs(w) * (Math.expm1(Math.PI * value.error) + rounding) };
}

function toStrip(w: Complex): Complex {
  if (isInfinite(w)) return complex(Infinity, 0.5);
  // An image may be far larger than any point of a region.
  if (!Number.isFinite(w?.x) || !Number.isFinite(w.y)) requirePoint("The point", w);
  if (abs(w) === 0) return complex(-Infinity, 0.5);
  if (w.y < -BELOW_AXIS * abs(w)) {
    throw new InputError(`The point ${formatPoint(w)} lies outside the upper half-plane.`);
  }
  return scale(log(complex(w.x, Math.abs(w.y))), 1 / Math.PI);
}

export function halfPlaneMap(strip: MapFunctions): MapFunctions {
  return {
    forward: (z) => fromStrip(strip.forward(z)),
    forwardAll: (points) => strip.forwardAll(points).map(fromStrip),
    inverse: (w) => strip.inverse(toStrip(w)),
    inverseAll: (points) => strip.inverseAll(atEachPoint(points, toStrip)),
    derivative(z) {
      const w = fromStrip(strip.forward(z));
      const slope = strip.derivative(z);
      if (!Number.isFinite(slope.x) || !Number.isFinite(w.x)) {
        const warning = "The derivative is not found at this vertex.";
        return { ...INFINITY, error: Infinity, warning };
      }
      const error = Math.PI * (abs(w) * slope.error + w.error * (abs(slope) + slope.error));
      return { ...slope, ...scale(mul(w, slope), Math.PI), error };
    },
  };
}
