// Symm's method: section 4.2 of the paper. With `at` as the origin, the density σ of harmonic measure
// on the boundary ζ solves the integral equation of the first kind
//
//     ∫ σ(t) log|z − ζ(t)| dt = log|z|  for z on the boundary,    ∫ σ(t) dt = 1.
//
// On piece k it is sought as σ_k(t) = Σ φ_kn T_n(t) / √(1 − t²), for n ≤ ν, by collocation. The
// piece's measure is then π φ_k0. G. T. Symm, Numer. Math. 9 (1966); the weight is that of Hough et
// al.
//
//     chebyshev-arc, arc-quadrature   a piece in the variable θ = arccos t, and Gauss panels on it
//     moments, equations, strips      the matrix: its entries, its rows, and their compression
//     overdetermined                  the least-squares solve
//     masses, leaks, estimate         the density at quadrature nodes, the measures, and their error
//     map, numbering                  the conformal map, and the caller's numbering of the pieces
//     point-map, residual             its inverse and derivative, and the errors of all three

import type { Boundary } from "../../geometry/regions/boundary";
import { unfittedFeatureWarnings } from "../../geometry/curves/unfitted-features";
import { type Shape, regionOf } from "../../geometry/regions/region";
import { startingPoint } from "../../geometry/regions/interior-point";
import { chebyshevPoints } from "../../numerics/chebyshev";
import { type Complex, abs } from "../../numerics/complex";
import { type Control, checkpoint, stage } from "../../numerics/control";
import { InputError, requireInteger } from "../../numerics/input";
import { requireJordan } from "../jordan";
import type { MapFunctions } from "../map";
import { type HarmonicMeasure, type SolverOptions, endsMeasure, requireOptions } from "../result";
import { announced } from "../warnings";
import { type ChebyshevArc, chebyshevArcs } from "./chebyshev-arc";
import { type Symmetry, assemble, unknownsPerOrbit } from "./equations";
import { coarsening, estimateError, warningsFor } from "./estimate";
import { largestLeak, measuresOf } from "./leaks";
import { Masses } from "./masses";
import { inOwnNumbering } from "./numbering";
import { SeriesMap, type SymmMap, symmMap } from "./map";
import { fit } from "./overdetermined";
import { symmPointMap } from "./point-map";

const MAX_NU = 16_000;
/** With many pieces and a small ν, every row is made: a matrix of 2 GB. */
const MAX_UNKNOWNS = MAX_NU + 2;
/** The error estimate needs a solve at a quarter of the degree. */
const LEAST_NU_WITH_ERROR = 4;

export interface SymmOptions extends SolverOptions {
  /** ν: the degree of the Chebyshev series on each piece, which has ν + 1 collocation points. */
  readonly nu: number;
}

export interface SymmResult extends HarmonicMeasure, SymmMap, MapFunctions {
  readonly onto: "disk";
  /** 1 / f′(at). */
  readonly conformalRadius: number;
  /** coefficients[k][n] is the paper's φ_kn. Empty for a region's piece that is not wholly in reach. */
  readonly coefficients: Float64Array[];
  /** The 2-norm of the residual of the overdetermined system. It is not the error of p. */
  readonly residual: number;
  /** Roughly, the multiplications that p took, without those of the error estimate. */
  readonly work: number;
}

type Solution = Pick<SymmResult, "residual" | "work"> & { readonly masses: Masses };

/** The paper's shapes, seen from the centre, need only one side and one end, and only even n. */
function symmetryOf(shape: Boundary, at: Complex): Symmetry {
  const doublySymmetric = shape.provenance.builtIn !== undefined && abs(at) === 0;
  if (doublySymmetric) return { orbits: [0, 1].map((k) => [k, k + 2]), stride: 2 };
  return { orbits: shape.pieces.map((_, k) => [k]), stride: 1 };
}

function solveAtDegree(
  arcs: ChebyshevArc[],
  symmetry: Symmetry,
  nu: number,
  control: Control,
): Solution {
  const equations = assemble(arcs, symmetry, nu, stage(control, 0, 0.4));
  const { unknowns, residual, work } = fit(equations, stage(control, 0.4, 1));
  const block = equations.angles.length;
  const coefficients = arcs.map(() => new Float64Array(nu + 1));
  symmetry.orbits.forEach((orbit, k) => {
    for (const piece of orbit) {
      for (let j = 0; j < block; j++)
        coefficients[piece][j * symmetry.stride] = unknowns[k * block + j];
    }
  });
  return { masses: new Masses(arcs, coefficients), residual, work: equations.work + work };
}

/**
 * Harmonic measure and the conformal map from Symm's integral equation, with the Chebyshev
 * weighting of Hough and others: section 4.2 of the paper.
 *
 *     const { p, error, toDisk } = solveSymm(stadium(1), { nu: 200 });
 *
 * On the stadium the error of p falls only as log ν / ν². `error` comes from two coarser solves,
 * and is null for ν < 4.
 */
export function solveSymm(given: Shape, options: SymmOptions): SymmResult {
  const { boundary: shape, gather } = requireJordan(given, "Symm's method");
  const ignored = requireOptions(options, "{ nu: 200 }", ["nu"]);
  const nu = requireInteger("The degree ν", options.nu, 1, MAX_NU);
  const at = startingPoint(given, options.at);
  const symmetry = symmetryOf(shape, at);
  const size = symmetry.orbits.length * unknownsPerOrbit(symmetry, nu);
  if (size > MAX_UNKNOWNS) {
    throw new InputError(
      `ν = ${nu} on ${shape.pieces.length} pieces makes ${size} unknowns; the limit is ${MAX_UNKNOWNS}.`,
    );
  }
  const arcs = chebyshevArcs(shape, at);
  const coarse = (divisor: number, control: Control): number[] =>
    gather(
      measuresOf(shape, solveAtDegree(arcs, symmetry, Math.floor(nu / divisor), control).masses),
    );
  const step = coarsening(nu);
  const coarseMeasures =
    nu < LEAST_NU_WITH_ERROR
      ? null
      : [coarse(2 * step, stage(options, 0, 0.05)), coarse(step, stage(options, 0.05, 0.2))];
  const { masses, residual, work } = solveAtDegree(arcs, symmetry, nu, stage(options, 0.2, 0.9));
  const pieces = gather(measuresOf(shape, masses));
  const p = endsMeasure(shape, pieces);
  const leak = largestLeak(shape, masses, stage(options, 0.9, 1));
  checkpoint(options, 1);
  const error = coarseMeasures && estimateError(shape, at, nu, [...coarseMeasures, pieces], leak);
  const wholePieces = shape.pieces.map((curve) => ({ curve, t: -1, dt: 2 }));
  const warnings = [
    ...ignored,
    ...given.notes,
    ...unfittedFeatureWarnings(wholePieces, chebyshevPoints(nu + 1)),
    ...warningsFor(pieces, p, error),
  ];
  announced(warnings, `ν = ${nu}`);
  const series = new SeriesMap(shape, at, masses);
  const map = symmMap(series);
  const coefficients = [...masses.coefficients];
  const asGiven =
    shape.pieces.length === given.pieces.length &&
    shape.pieces.every((piece, k) => piece === given.pieces[k]);
  const detail = asGiven
    ? { ...map, coefficients }
    : inOwnNumbering(regionOf(given).walls, pieces.length, map, coefficients);
  return {
    at,
    pieces,
    p,
    error,
    warnings,
    residual,
    work,
    ...detail,
    onto: "disk",
    conformalRadius: series.conformalRadius,
    ...symmPointMap(shape, series, error ?? 1),
  };
}
