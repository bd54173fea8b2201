// From a polygon to its map, centred on the start, and the error of its measures.

import type { Boundary } from "../../geometry/regions/boundary";
import { formatPoint } from "../../geometry/curves/curve";
import { type Complex, abs } from "../../numerics/complex";
import { type Control, stage } from "../../numerics/control";
import { ConvergenceError } from "../../numerics/input";
import { type DiskMap, centredMap } from "./disk-map";
import { ParameterProblem, acceptable, noiseIn, residualOf } from "./parameter-problem";
import { type Polygon, polygonOf } from "./polygon";

/** The relative error of a side's length that quadrature and rounding leave unseen. */
const ROUNDING = 2e-14;
/** The map cannot be centred unless it is this good. */
const LOOSEST = 1e-4;
/** The share of a tolerance that the residuals may use. The rest is for centring. */
const RESIDUALS_SHARE = 0.8;
/**
 * Centring ends at rounding level if it works at all. This miss, in clearances, means that it
 * failed.
 */
const MAX_OFF_CENTRE = 1e-6;
/** With a larger error than this, no digit of a measure is left. */
const MAX_ERROR = 0.1;

export interface PolygonMap {
  readonly polygon: Polygon;
  readonly map: DiskMap;
  /** The conformal radius. */
  readonly radius: number;
  readonly error: number;
  readonly residual: number;
  readonly sweeps: number;
  readonly work: number;
}

function notConverged(detail: string): ConvergenceError {
  return new ConvergenceError(
    `The Schwarz–Christoffel parameter problem did not converge: ${detail}. Try the adaptive method.`,
  );
}

/**
 * Given a tolerance, it stops there, and soon gives up on a hard polygon. Else it works to rounding
 * level.
 */
export function mapOnto(
  shape: Boundary,
  at: Complex,
  control: Control,
  tolerance: number = 0,
): PolygonMap {
  const symmetric = polygonOf(shape, at, true);
  // A relative error in the lengths can move a side by that much of the perimeter.
  const gain = shape.perimeter / symmetric.clearance;
  const enough = Math.min(LOOSEST, RESIDUALS_SHARE * tolerance - ROUNDING * gain);
  if (tolerance > 0 && enough < ROUNDING * gain) throw notConverged("the tolerance is too fine");
  const requireConverged = (residual: number, logGaps: Float64Array): void => {
    if (residual < Math.max(enough, acceptable(logGaps))) return;
    throw notConverged(
      `the logarithm of a side's length is still off by ${residual.toPrecision(2)}`,
    );
  };

  const problem = new ParameterProblem(stage(control, 0, 0.85), enough);
  const whole = (): Polygon =>
    symmetric.landmark === undefined ? polygonOf(shape, at, false) : symmetric;
  const { polygon, ...found } = problem.solve(symmetric, whole);
  requireConverged(found.residual, found.logGaps);
  const map = centredMap(polygon, found.logGaps, stage(control, 0.85, 1));
  const { residual, measureError, radius } = residualOf(polygon, map.logGaps);
  requireConverged(residual, map.logGaps);
  const offCentre = abs(map.centre) / polygon.clearance;
  if (!(offCentre < MAX_OFF_CENTRE))
    throw notConverged(`the map could not be centred on ${formatPoint(at)}`);
  const error = offCentre + measureError + (ROUNDING + noiseIn(map.logGaps)) * gain;
  if (error > MAX_ERROR) throw notConverged("the polygon is too long for double precision");
  return { polygon, map, radius, error, residual, sweeps: problem.sweeps, work: problem.work };
}
