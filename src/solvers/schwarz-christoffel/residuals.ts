// How far the lengths that a map gives are from the polygon's own.

import { innerProduct, largestMagnitude, total } from "../../numerics/vector";
import type { Polygon } from "./polygon";

/** One side from each set that symmetry makes equal. */
export const distinctSides = (polygon: Polygon): number[] =>
  polygon.twins.filter((twin, k) => twin === k);

/** Wanted over obtained lengths, as logarithms less their mean, since the map's scale is free. */
export function lengthResiduals(
  { lengths, clearance }: Polygon,
  sides: readonly number[],
  logLengths: Float64Array,
): Float64Array {
  const ratios = new Float64Array(sides.length);
  sides.forEach((side, k) => (ratios[k] = Math.log(lengths[side] / clearance) - logLengths[side]));
  const mean = total(ratios) / ratios.length;
  return ratios.map((ratio) => ratio - mean);
}

/**
 * The most that these residuals can move a measure. A side's measure changes in proportion to its
 * length. Also, errors in length add up round the boundary, and shift sides against the clearance.
 */
export function measureErrorFrom(
  { lengths, clearance }: Polygon,
  sides: readonly number[],
  residuals: Float64Array,
): number {
  let moved = 0;
  let covered = 0;
  sides.forEach((side, k) => {
    moved += Math.abs(residuals[k]) * lengths[side];
    covered += lengths[side];
  });
  const perimeter = lengths.reduce((sum, length) => sum + length);
  return largestMagnitude(residuals) + (moved / covered) * (perimeter / clearance);
}

/**
 * |f′(0)|. Any one side would give it, but in their mean, weighted by measure, the residuals
 * cancel.
 */
export function radiusOf(
  { lengths, twins, clearance }: Polygon,
  logGaps: Float64Array,
  logLengths: Float64Array,
): number {
  const gaps = logGaps.map(Math.exp);
  const logScales = gaps.map((_, k) => Math.log(lengths[k] / clearance) - logLengths[twins[k]]);
  return clearance * Math.exp(innerProduct(gaps, logScales) / total(gaps));
}
