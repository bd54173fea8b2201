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

/** With a tolerance, it stops there, and does not persevere with a polygon that is hard. */
export function mapOnto(
  shape: Boundary,
  at: Complex,
  control: Control,
  tolerance: number = 0,
): PolygonMap {
  const symmetric = polygonOf(shape, at, true);
  const gain = shape.perimeter / symmetric.clearance;
  const enough = Math.min(LOOSEST, 0.8 * tolerance - ROUNDING * gain);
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
  const { residual, harm, radius } = residualOf(polygon, map.logGaps);
  requireConverged(residual, map.logGaps);
  const offCentre = abs(map.centre) / polygon.clearance;
  if (!(offCentre < 1e-6)) throw notConverged(`the map could not be centred on ${formatPoint(at)}`);
  const error = offCentre + harm + (ROUNDING + noiseIn(map.logGaps)) * gain;
  if (error > 0.1) throw notConverged("the polygon is too long for double precision");
  return { polygon, map, radius, error, residual, sweeps: problem.sweeps, work: problem.work };
}
