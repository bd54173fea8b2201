import type { Region } from "../../geometry/regions/region";
import { type Control, checkpoint, stage } from "../../numerics/control";
import { type Verdict, requireTolerance, verdict } from "../result";
import { annulusChart, rectangleChart } from "../laplace/maps/charts";
import { cornerWalls } from "./corners";

export interface Modulus extends Verdict {
  /** The height of the rectangle with corners 0, 1, 1 + iM, iM onto which the region maps. */
  readonly modulus: number;
}

/** The modulus of four vertices, in either direction. Above 1, the tolerance is relative. */
export function modulusOf(
  region: Region,
  corners: readonly number[],
  tolerance: number,
  control: Control,
): Modulus {
  const { walls, isForward } = cornerWalls(region, corners, 4);
  const [a, b, c, d] = isForward ? walls : [walls[1], walls[0], walls[3], walls[2]];
  // The equations are better conditioned if it is the short sides that reflect.
  const isTall =
    rectangleChart(region, [a, b, c, d], 0.1, stage(control, 0, 0.1)).modulus.value >= 1;
  const turned = isTall ? [a, b, c, d] : [b, c, d, a];
  const chart = rectangleChart(region, turned, requireTolerance(tolerance), stage(control, 0.1, 1));
  const { value, error } = chart.modulus;
  const { doubts } = chart.evaluator.solution;
  checkpoint(control, 1);
  const modulus = isTall ? value : 1 / value;
  return {
    modulus,
    ...verdict((modulus * error) / value, tolerance, Math.max(1, modulus), doubts),
  };
}

/** The modulus log(1/ρ) of a ring that maps onto ρ < |w| < 1, with the same tolerance. */
export function ringModulus(region: Region, tolerance: number, control: Control): Modulus {
  const chart = annulusChart(region, region.walls[0], 8 * requireTolerance(tolerance), control);
  const { value, error } = chart.modulus;
  const { doubts } = chart.evaluator.solution;
  checkpoint(control, 1);
  return { modulus: value, ...verdict(error, tolerance, Math.max(1, value), doubts) };
}
