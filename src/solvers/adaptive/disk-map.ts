// What a user may ask of a chart: the map, and the measures from another point.

import { requirePoint } from "../../geometry/curves/curve";
import { type Complex, ZERO, abs, arg, distance, polar } from "../../numerics/complex";
import {
  ALLOWANCE,
  type ConformalMap,
  MEANINGLESS,
  type MapValue,
  missed,
  requireInDisk,
} from "../result";
import type { RiemannMap } from "../kerzman-stein/riemann-map";
import { TURN } from "../kerzman-stein/correspondence";
import type { ComplexWithError } from "../kerzman-stein/forward-map";

export type Measures = Pick<RiemannMap, "at" | "pieces" | "error">;

/** Each piece's arc of the circle, as a particle from the image of z sees it. */
export function measuresFrom(chart: RiemannMap, z: Complex): Measures {
  const w = chart.forward.value(z);
  const radius = abs(w);
  const room = (1 - radius) * (1 + radius);
  const pieces = chart.pieces.map((measure, k) => {
    const half = Math.PI * measure;
    const middle = chart.angles[k] + chart.shape.orientation * half - arg(w);
    // (1 + |w|²) cos(half) − 2|w| cos(middle), without the cancellation near the circle.
    const across =
      (1 - radius) ** 2 * Math.cos(half) +
      4 * radius * Math.sin((middle + half) / 2) * Math.sin((middle - half) / 2);
    return Math.atan2(room * Math.abs(Math.sin(half)), across) / Math.PI;
  });
  const gap = Math.min(...chart.angles.map((angle) => distance(w, polar(1, angle))));
  const margin = gap - w.error - chart.angleError;
  const shift = (2 * w.error) / margin + (chart.angleError * room) / margin ** 2;
  // The ends of a built-in shape have four vertices between them.
  return { at: z, pieces, error: margin > 0 ? (4 * shift) / TURN : Infinity };
}

/** The map's three functions, with their input checked and their doubtful values flagged. */
export function mapOf(chart: RiemannMap, tolerance: number): ConformalMap {
  const { at, conformalRadius } = chart;
  const allowed = Math.min(ALLOWANCE * tolerance, MEANINGLESS);
  const flagged = (value: ComplexWithError, doubtful: boolean, reason: string): MapValue => {
    if (doubtful && chart.angleError <= tolerance) {
      return { ...value, warning: `${reason}: the error may be ${value.error.toExponential(1)}.` };
    }
    const poor = doubtful || chart.error > tolerance;
    return poor ? { ...value, warning: missed(tolerance, value.error) } : value;
  };
  return {
    at,
    conformalRadius,
    toDisk(z) {
      const point = requirePoint("The point", z);
      if (distance(point, at) === 0) return { ...ZERO, error: 0 };
      const w = chart.forward.value(point);
      return flagged(w, w.error > tolerance, "Rounding in the point or the boundary matters here");
    },
    fromDisk(w) {
      const point = requireInDisk(w);
      if (abs(point) === 0) return { ...at, error: 0 };
      const z = chart.inverse.value(point);
      const value = { ...z, error: z.error + Number.EPSILON * (abs(z) + chart.size) };
      const reason = "Crowding: distant points of the region have almost this image";
      return flagged(value, z.error > allowed * chart.size, reason);
    },
    derivative(z) {
      const slope = chart.forward.derivative(requirePoint("The point", z));
      if (slope.x === Infinity) {
        return { ...slope, warning: "The derivative is infinite at this re-entrant corner." };
      }
      if (slope.error > allowed * Math.max(abs(slope), 1 / conformalRadius)) {
        return flagged(slope, true, "The derivative is sensitive this close to the boundary");
      }
      const crowded = slope.error > MEANINGLESS * abs(slope);
      return flagged(slope, crowded, "Crowding makes the derivative too small to resolve");
    },
  };
}
