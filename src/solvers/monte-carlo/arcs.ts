import { Arc } from "../../geometry/curves/arc";
import type { Parametric } from "../../geometry/curves/parametric";
import { Segment } from "../../geometry/curves/segment";
import { angleBetween, distance, sub } from "../../numerics/complex";

/** Where a part is compared with its arc. Their gap is largest near 0.21 and 0.79. */
const CHECKS = [0.07, 0.21, 0.36, 0.5, 0.64, 0.79, 0.93];
/** An arc turns through at most twice this angle, so that the checks see all of it. */
const WIDEST_TURN = 0.4;
/** How much closer the two end arcs keep. Curves that meet in a cusp must not be made to cross. */
const CLOSER_AT_ENDS = 1e-6;
/** The checks are only samples, so they are held to this share of the tolerance. Empirical. */
const CHECK_MARGIN = 0.8;
/** A turn this small, and a range of parameters this narrow, are at the level of rounding. */
const LEAST_TURN = 1e-15;
const NARROWEST_PART = 1e-14;

/**
 * A chain of arcs within `tolerance` of a smooth curve, each through three of its points. Their
 * number grows only as the cube root of 1 / tolerance. `noise` is the rounding error of a point.
 */
export function arcsAlong(curve: Parametric, tolerance: number, noise: number): (Arc | Segment)[] {
  const arcs: (Arc | Segment)[] = [];
  const approximate = (from: number, to: number): void => {
    const middle = (from + to) / 2;
    const [start, between, end] = [from, middle, to].map((t) => curve.point(t));
    const turn = angleBetween(sub(between, start), sub(end, between));
    const isFlat = Math.abs(turn) < LEAST_TURN || Math.abs(turn) > WIDEST_TURN;
    const fit = isFlat ? new Segment(start, end) : new Arc(start, end, Math.tan(turn / 2));
    const isAtEnd = from === -1 || to === 1;
    const allowed = Math.max(noise, tolerance * (isAtEnd ? CLOSER_AT_ENDS : CHECK_MARGIN));
    const isClose = (share: number): boolean => {
      const z = curve.point(from + share * (to - from));
      return (fit.length > 0 ? fit.nearest(z).distance : distance(z, start)) <= allowed;
    };
    if (to - from > NARROWEST_PART && !CHECKS.every(isClose)) {
      approximate(from, middle);
      approximate(middle, to);
    } else if (fit.length > 0) arcs.push(fit);
  };
  curve.breaks.slice(1).forEach((to, k) => approximate(curve.breaks[k], to));
  return arcs;
}
