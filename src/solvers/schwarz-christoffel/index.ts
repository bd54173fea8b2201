// The Schwarz–Christoffel map of the disk onto a polygon with the interior angles α_k π:
//
//     f(w) = f(0) + C ∫₀ʷ Π (1 − s/w_k)^(α_k − 1) ds.
//
// The prevertices w_k on the circle are found so that every side has its length: the parameter
// problem. A side's harmonic measure from f(0) is then the gap between its prevertices, over 2π.
// Section 4.1 of the paper; T. A. Driscoll and L. N. Trefethen, Schwarz–Christoffel Mapping (2002).
//
//     polygon                            the vertices, exponents and symmetries
//     side-lengths, sweep/, residuals    the lengths that given gaps produce, and how wrong they are
//     parameter-problem                  which iteration to try, of these:
//     anderson, newton, cross-ratios     rescaling, Levenberg–Marquardt, or cross-ratios on a
//     triangulation, ears                Delaunay triangulation
//     disk-map, solve                    f itself, centred on the start; and the error of the measures
//     point-map                          f and its inverse for the caller, with errors
//     rectangle                          the rectangle's two closed forms

import { startingPoint } from "../../geometry/regions/interior-point";
import { type Shape } from "../../geometry/regions/region";
import { type Complex, arg, dot, polar, sub } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { requireJordan } from "../jordan";
import type { MapFunctions } from "../map";
import {
  type HarmonicMeasure,
  type MapValue,
  type SolverOptions,
  endsMeasure,
  requireOptions,
} from "../result";
import { announced } from "../warnings";
import type { DiskMap } from "./disk-map";
import { logAdd } from "./logarithms";
import type { Polygon } from "./polygon";
import { polygonPointMap } from "./point-map";
import { mapOnto } from "./solve";

export { rectangleMeasure } from "./rectangle";

const TOO_LONG =
  "The polygon is so long, beside the start's distance from it, that rounding limits the accuracy.";

export interface SchwarzChristoffelResult extends HarmonicMeasure, MapFunctions {
  readonly onto: "disk";
  /** For this polygon. How well the polygon stands for a curved shape is another matter. */
  readonly error: number;
  /**
   * The angle, in (−π, π], of each vertex's preimage on the circle. Vertex k starts piece k. NaN for
   * a region's piece that the particle cannot reach.
   */
  readonly prevertices: number[];
  /**
   * The natural logarithm of the angle that each piece takes up on the circle: 2π times its measure.
   * It keeps its digits where prevertices crowd, and where the measure underflows.
   */
  readonly logGaps: number[];
  readonly conformalRadius: number;
  /** The largest relative error in the length of a side: the map's accuracy. */
  readonly residual: number;
  /** How often all side lengths were evaluated. */
  readonly sweeps: number;
  /** Roughly, the arithmetic operations made. */
  readonly work: number;
  /** `inverse` under its older name: the map from the disk, with f(0) = at and f′(0) > 0. */
  fromDisk(w: Complex): MapValue;
}

/** Each piece's prevertex, and the logarithm of its gap, from those of the polygon's sides. */
function byPiece(
  given: Shape,
  pieceOf: readonly number[],
  polygon: Polygon,
  map: DiskMap,
): Pick<SchwarzChristoffelResult, "prevertices" | "logGaps"> {
  const logGaps = given.pieces.map(() => -Infinity);
  const prevertices = given.pieces.map(() => NaN);
  const offsets = given.pieces.map(() => Infinity);
  polygon.pieces.forEach((part, side) => {
    const piece = pieceOf[part];
    logGaps[piece] = logAdd(logGaps[piece], map.logGaps[side]);
    // A piece may run either way, and be cut into several sides. Of all their ends, its start is the
    // one with the least coordinate along it.
    const { start, end } = given.pieces[piece];
    for (const k of [side, (side + 1) % map.angles.length]) {
      const offset = dot(polygon.vertices[k], sub(end, start));
      if (offset >= offsets[piece]) continue;
      offsets[piece] = offset;
      prevertices[piece] = arg(polar(1, map.angles[k] + arg(map.constant)));
    }
  });
  return { prevertices, logGaps };
}

/**
 * The Schwarz–Christoffel map of a polygon, and its sides' harmonic measures: section 4.1 of the
 * paper. See Driscoll and Trefethen, Schwarz–Christoffel Mapping.
 *
 *     const { p, fromDisk } = solveSchwarzChristoffel(inscribedPolygon(1, 100));
 *
 * Crowded polygons are solved in cross-ratios. That is not proved to converge on every polygon; a
 * ConvergenceError says when it fails.
 */
export function solveSchwarzChristoffel(
  given: Shape,
  options: SolverOptions = {},
): SchwarzChristoffelResult {
  const { boundary: shape, pieceOf } = requireJordan(given, "Schwarz–Christoffel");
  const ignored = requireOptions(options, "{ at: { x: 0, y: 0 } }", []);
  const curved = shape.pieces.findIndex((piece) => piece.kind !== "segment");
  if (curved >= 0) {
    throw new InputError(
      `Schwarz–Christoffel needs a polygon, and piece ${pieceOf[curved] + 1} is curved.`,
    );
  }
  const at = startingPoint(given, options.at);
  const found = mapOnto(shape, at, options);
  const { map, polygon, error } = found;
  const { prevertices, logGaps } = byPiece(given, pieceOf, polygon, map);
  const pieces = logGaps.map((logGap) => Math.exp(logGap) / (2 * Math.PI));
  const functions = polygonPointMap(shape, at, found);
  return {
    at,
    pieces,
    p: endsMeasure(shape, pieces),
    error,
    warnings: announced([...ignored, ...given.notes, ...(error > 1e-6 ? [TOO_LONG] : [])]),
    prevertices,
    logGaps,
    conformalRadius: found.radius,
    residual: found.residual,
    sweeps: found.sweeps,
    work: found.work,
    onto: "disk",
    ...functions,
    fromDisk: functions.inverse,
  };
}
