import { type Boundary, requireInside } from "../../geometry/regions/boundary";
import { startingPoint } from "../../geometry/regions/interior-point";
import { type Shape, regionOf } from "../../geometry/regions/region";
import { unfittedFeatureWarnings } from "../../geometry/curves/unfitted-features";
import type { Complex } from "../../numerics/complex";
import { type Control, checkpoint } from "../../numerics/control";
import { InputError } from "../../numerics/input";
import { goalFor, measuresIn } from "../laplace/measure";
import { type Setting, settingOf } from "../laplace/options";
import { FEW_PIECES, type Found, tryAsPolygon } from "../laplace/polygon";
import { Solver } from "../laplace/solve/solver";
import { conformalRadiusOf, diskChart } from "../laplace/maps/charts";
import { type Modulus, modulusOf } from "../maps/modulus";
import { type PointMap, pointMapOf } from "../maps/point-map";
import {
  type ConformalMap,
  type HarmonicMeasure,
  type SolverOptions,
  type Verdict,
  endsMeasure,
  verdict,
} from "../result";
import { RiemannMap, solverFor } from "../kerzman-stein/riemann-map";
import { type Measures, mapOf, measuresFrom } from "./disk-map";

export interface AdaptiveOptions extends SolverOptions {
  /** The absolute error allowed in each measure and in the map to the disk; 1e-10 by default. */
  readonly tolerance?: number;
}

interface Measured extends HarmonicMeasure, Verdict {
  readonly error: number;
  /** Each piece's own error, which for a faint one may be far below `error`. */
  readonly errors: number[];
}

export interface AdaptiveResult extends Measured, ConformalMap {
  /** Roughly, the multiplications that the measures took. */
  readonly work: number;
  /** The harmonic measure from another interior point. */
  measure(z: Complex): Measured;
  /** The modulus of four vertices, in order round the boundary. Vertex k starts piece k, from 0. */
  modulus(corners: readonly number[]): Modulus;
}

/**
 * The harmonic measure and Riemann map of any simply connected region, to a tolerance.
 *
 *     const map = solveAdaptive(stadium(1), { tolerance: 1e-12 });
 *     map.p;                          // 0.28182986490768…
 *     map.toDisk({ x: 1, y: 1 });     // { x, y, error }
 *
 * It solves an integral equation on panels of its own choosing; see docs/adaptive.md. Rounding
 * limits the tolerance to about 1e-13. For holes or the outside, see `harmonicMeasure`.
 */
export function solveAdaptive(shape: Shape, options: AdaptiveOptions = {}): AdaptiveResult {
  const setting = settingOf(shape, options, ["at"]);
  const { circuits, outside } = setting.region;
  if (outside || circuits.length > 1) {
    throw new InputError(
      `solveAdaptive maps onto the disk, and this region ${outside ? "is unbounded" : "has a hole"}. Use harmonicMeasure or conformalMap.`,
    );
  }
  const at = startingPoint(shape, options.at);
  const isSmall = !("circuits" in shape) && shape.pieces.length <= FEW_PIECES;
  return {
    ...(isSmall ? bySzego(shape, at, setting, options) : asRegion(at, setting, options)),
    modulus: (corners) => modulusOf(regionOf(shape), corners, setting.tolerance, options),
  };
}

type Solved = Omit<AdaptiveResult, "modulus">;

const TOO_SMALL =
  "p is too small for this tolerance: it is within the error of 0, and its digits may all be wrong.";

function bySzego(
  shape: Boundary,
  start: Complex,
  { tolerance, doubts: given }: Setting,
  options: AdaptiveOptions,
): Solved {
  const chartAt = (at: Complex): RiemannMap => {
    const chart = new RiemannMap(solverFor(shape, tolerance, options), at, options);
    checkpoint(options, 1);
    return chart;
  };
  const chart = chartAt(start);
  const doubts = [
    ...given,
    ...unfittedFeatureWarnings(chart.circle.panels.map(({ subcurve }) => subcurve)),
  ];
  const report = ({ at, pieces, error }: Measures, isMoved = false): Measured => {
    const p = endsMeasure(shape, pieces);
    // A measure is the square of a norm, so a small one m is good to about 2 √m × error.
    const errors = pieces.map((m) =>
      isMoved ? error : Math.min(error, error * (4 * Math.sqrt(m) + 400 * error)),
    );
    const isFaint = p !== null && p < Math.min(error, (20 * error) ** 2);
    return {
      at,
      pieces: [...pieces],
      errors,
      p,
      ...verdict(error, tolerance, 1, isFaint ? [TOO_SMALL, ...doubts] : doubts),
    };
  };
  return {
    ...report(chart),
    ...mapOf(chart, tolerance),
    work: chart.work,
    measure(z) {
      const moved = measuresFrom(chart, requireInside(shape, z));
      return moved.error <= Math.max(tolerance, chart.error)
        ? report(moved, true)
        : report(chartAt(moved.at));
    },
  };
}

/** The measures as `harmonicMeasure` finds them, and the map from Green's function. */
function asRegion(start: Complex, setting: Setting, options: AdaptiveOptions): Solved {
  const { region, tolerance } = setting;
  const solverAt = (pole: Complex, control: Control): Solver =>
    new Solver(region, { pole, conjugate: true }, control);
  const solveAt = (at: Complex): { solver?: Solver; found: Found } => {
    const { found, rest } = tryAsPolygon(region, at, tolerance, options);
    if (found) return { found };
    const solver = solverAt(at, rest);
    const solution = solver.solve(goalFor(setting));
    const conformalRadius = conformalRadiusOf(solution);
    return {
      solver,
      found: { ...measuresIn(solution, setting), conformalRadius, work: solver.work },
    };
  };
  const report = (at: Complex, { pieces, errors, error, doubts = [] }: Found): Measured => {
    checkpoint(options, 1);
    const p = endsMeasure(region, pieces);
    const faint = p !== null && p < error ? [TOO_SMALL] : [];
    const judged = verdict(error, tolerance, 1, [...setting.doubts, ...doubts, ...faint]);
    return { at, pieces, errors, p, ...judged };
  };
  const { solver, found } = solveAt(start);
  // The map needs more work than the measures, and many callers never ask for it.
  let made: PointMap | undefined;
  const map = (): PointMap =>
    (made ??= pointMapOf(
      diskChart((solver ?? solverAt(start, options)).solve(tolerance / 2.5)),
      "the unit disk",
      tolerance,
      options,
    ));
  return {
    ...report(start, found),
    work: found.work,
    conformalRadius: found.conformalRadius,
    toDisk: (z) => map().forward(z),
    fromDisk: (w) => map().inverse(w),
    derivative: (z) => map().derivative(z),
    measure(z) {
      const at = requireInside(region, z);
      return report(at, solveAt(at).found);
    },
  };
}
