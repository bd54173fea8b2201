import { type Boundary, requireShape } from "../../geometry/boundary";
import { formatPoint } from "../../geometry/curve";
import { startingPoint } from "../../geometry/interior-point";
import { type Complex, abs, add, arg, distance, mul, polar, scale } from "../../numerics/complex";
import { checkpoint, stage } from "../../numerics/control";
import { ConvergenceError, InputError } from "../../numerics/input";
import {
  type HarmonicMeasure,
  type MapValue,
  type SolverOptions,
  endsMeasure,
  requireInDisk,
  requireOptions,
} from "../result";
import { type DiskMap, centredMap } from "./disk-map";
import { ACCEPTABLE, CROWDED, residualOf, solveParameterProblem } from "./parameter-problem";
import { type Polygon, polygonOf } from "./polygon";

export { rectangleMeasure } from "./rectangle";

/** The relative error of a side's length that quadrature and rounding leave unseen. */
const ROUNDING = 2e-14;

export interface SchwarzChristoffelResult extends HarmonicMeasure {
  /** For this polygon. How well the polygon stands for a curved shape is another matter. */
  readonly error: number;
  /** The angle, in (−π, π], of each vertex's preimage on the circle. Vertex k starts piece k. */
  readonly prevertices: number[];
  readonly conformalRadius: number;
  /** The largest relative error in the length of a side: the map's accuracy. */
  readonly residual: number;
  /** How often all side lengths were evaluated. */
  readonly sweeps: number;
  /** Roughly, the arithmetic operations made, at twenty for each factor of the integrand. */
  readonly work: number;
  /** The map from the disk, |w| ≤ 1, with f(0) = at and f′(0) > 0. */
  fromDisk(w: Complex): MapValue;
}

function notConverged(detail: string): ConvergenceError {
  return new ConvergenceError(
    `The Schwarz–Christoffel parameter problem did not converge: ${detail}. Try the adaptive method.`,
  );
}

function requireConverged(residual: number, gaps: Float64Array): void {
  if (residual < ACCEPTABLE) return;
  throw notConverged(
    gaps.some((gap) => gap < CROWDED)
      ? "the prevertices crowd too closely for double precision"
      : `the logarithm of a side's length is still off by ${residual.toPrecision(2)}`,
  );
}

function mapValue(
  map: DiskMap,
  polygon: Polygon,
  at: Complex,
  accuracy: number,
  given: Complex,
): MapValue {
  const w = requireInDisk(given, 4 * Number.EPSILON);
  const turned = mul(w, polar(1 / Math.max(1, abs(w)), -arg(map.constant)));
  const z = map.value(turned);
  // The prevertices are uncertain by `accuracy`; see how far a move of that size takes the image.
  const nearby = map.value(scale(turned, 1 - Math.min(0.5, accuracy)));
  const error = 4 * distance(z, nearby) + accuracy * polygon.clearance + Number.EPSILON * abs(at);
  const value = { ...add(at, z), error };
  if (error < 1e-6 * (abs(z) + polygon.clearance)) return value;
  const warning = "The point is too close to crowded or sharp prevertices for double precision.";
  return Number.isFinite(error) ? { ...value, warning } : { ...at, error: Infinity, warning };
}

/**
 * The Schwarz–Christoffel map of a polygon, and its sides' harmonic measures: section 4.1 of the
 * paper. See Driscoll and Trefethen, Schwarz–Christoffel Mapping.
 *
 *     const { p, fromDisk } = solveSchwarzChristoffel(inscribedPolygon(1, 100));
 *
 * The iteration is not known to converge on every polygon; a ConvergenceError says when it fails.
 */
export function solveSchwarzChristoffel(
  shape: Boundary,
  options: SolverOptions = {},
): SchwarzChristoffelResult {
  requireShape(shape);
  requireOptions(options, "{ at: { x: 0, y: 0 } }");
  const curved = shape.pieces.findIndex((piece) => piece.kind !== "segment");
  if (curved >= 0) {
    throw new InputError(`Schwarz–Christoffel needs a polygon, and piece ${curved + 1} is curved.`);
  }
  const at = startingPoint(shape, options.at);
  const polygon = polygonOf(shape, at);
  const { gaps, sweeps, work, ...found } = solveParameterProblem(polygon, stage(options, 0, 0.95));
  requireConverged(found.residual, gaps);
  const map = centredMap(polygon, gaps, () => checkpoint(options, 0.95));
  const residual = map.gaps === gaps ? found.residual : residualOf(polygon, map.gaps);
  requireConverged(residual, map.gaps);
  const offCentre = abs(map.centre) / polygon.clearance;
  if (!(offCentre < 1e-6)) throw notConverged(`the map could not be centred on ${formatPoint(at)}`);
  // Errors in the lengths can add up all round the boundary, and matter on the scale of the clearance.
  const error = offCentre + ((residual + ROUNDING) * shape.perimeter) / polygon.clearance;

  const pieces = shape.pieces.map(() => 0);
  const prevertices = shape.pieces.map(() => NaN);
  polygon.pieces.forEach((piece, side) => {
    pieces[piece] += map.gaps[side] / (2 * Math.PI);
    // A clockwise piece starts where its last anticlockwise side ends.
    if (shape.orientation === 1 && side > 0 && polygon.pieces[side - 1] === piece) return;
    const angle = map.angles[side] + (shape.orientation === 1 ? 0 : map.gaps[side]);
    prevertices[piece] = arg(polar(1, angle + arg(map.constant)));
  });
  return {
    at,
    pieces,
    p: endsMeasure(shape, pieces),
    error,
    warnings: [],
    prevertices,
    conformalRadius: abs(map.constant),
    residual,
    sweeps,
    work: 20 * work,
    fromDisk: (w) => mapValue(map, polygon, at, error, w),
  };
}
