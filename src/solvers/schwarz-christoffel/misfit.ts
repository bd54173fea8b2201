// How far the lengths that a map gives are from the polygon's own.

import { innerProduct, largestMagnitude, total } from "../../numerics/vector";
import type { Polygon } from "./polygon";

/** The sides that stand for all the others. */
export const distinctSides = (polygon: Polygon): number[] =>
  polygon.twins.filter((twin, k) => twin === k);

/** Wanted over obtained lengths, as logarithms less their mean, since the map's scale is free. */
export function misfitOf(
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
 * The most that a misfit can move the measures. Each side's own changes in proportion; and the errors
 * in length add up all round the boundary, where they matter on the scale of the clearance.
 */
export function harmOf(
  { lengths, clearance }: Polygon,
  sides: readonly number[],
  misfit: Float64Array,
): number {
  let [moved, covered] = [0, 0];
  sides.forEach((side, k) => {
    moved += Math.abs(misfit[k]) * lengths[side];
    covered += lengths[side];
  });
  const perimeter = lengths.reduce((sum, length) => sum + length);
  return largestMagnitude(misfit) + (moved / covered) * (perimeter / clearance);
}

/** The map's scale. Any one side would give it, but their mean by measure cancels their misfits. */
export function radiusOf(
  { lengths, twins, clearance }: Polygon,
  logGaps: Float64Array,
  logLengths: Float64Array,
): number {
  const gaps = logGaps.map(Math.exp);
  const logScales = gaps.map((_, k) => Math.log(lengths[k] / clearance) - logLengths[twins[k]]);
  return clearance * Math.exp(innerProduct(gaps, logScales) / total(gaps));
}
