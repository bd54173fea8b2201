// Which methods are tried for harmonic measure, and in what order.

import { CUSP_ANGLE, turnBetween } from "../../geometry/curves/corner";
import { comesToRest } from "../../geometry/panels/subcurve";
import { type Region, type SimpleBoundary, simpleBoundary } from "../../geometry/regions/region";
import type { Complex } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { largestMagnitude } from "../../numerics/vector";
import { solveKerzmanStein } from "../../solvers/kerzman-stein";
import { type Solution, measuresByLaplace } from "../../solvers/laplace";
import type { ComputedDiskMap } from "../../solvers/map";
import type { ComputedMeasures } from "../../solvers/result";
import { mapOnto } from "../../solvers/schwarz-christoffel/solve";
import type { Input } from "../common/input";
import { type Method, firstWithin } from "../common/methods-in-turn";

/** The equation of Kerzman and Stein takes about five times as long as the Laplace solver. With more pieces than this, the wait would be noticed. */
export const FEW_PIECES = 128;

export interface Measures extends ComputedMeasures {
  /** Green's function, if the method has solved for it. */
  readonly solution?: Solution;
  /** The map onto the disk, if the method has found it too. */
  readonly diskMap?: ComputedDiskMap;
  /** The conformal radius at the start, if Schwarz–Christoffel has found it. */
  readonly conformalRadius?: number;
}

/** The region as one simple curve, if it is the inside of one with few pieces. */
export const smallBoundary = (region: Region): SimpleBoundary | undefined =>
  region.walls.length <= FEW_PIECES ? simpleBoundary(region) : undefined;

/**
 * The two methods in the order in which they are tried. The Laplace solver is the quicker, but it
 * loses digits in a cusp, where the equation of Kerzman and Stein loses none.
 */
export function inTurn<Answer>(
  { walls, resolution }: Region,
  byLaplace: Method<Answer>,
  byKerzmanStein: Method<Answer>,
): Method<Answer>[] {
  const hasCusp = walls.some(
    ({ curve }, k) =>
      Math.abs(turnBetween(walls.at(k - 1)!.curve, curve)) > Math.PI - CUSP_ANGLE ||
      comesToRest(curve, resolution),
  );
  return hasCusp ? [byKerzmanStein, byLaplace] : [byLaplace, byKerzmanStein];
}

/**
 * The region as one simple curve, if it is a polygon of many sides. Schwarz–Christoffel has one
 * unknown for each side, where an integral equation has some twenty.
 */
export function longPolygon(region: Region): SimpleBoundary | undefined {
  const isStraight = region.walls.every(({ curve }) => curve.kind === "segment");
  return isStraight && region.walls.length > FEW_PIECES ? simpleBoundary(region) : undefined;
}

/** Totals the measures of a boundary's pieces into those of the region, some of which it may cut. */
function inRegionsPieces(region: Region, pieceOf: readonly number[], found: Measures): Measures {
  const pieces = region.pieces.map(() => 0);
  const errors = region.pieces.map(() => 0);
  pieceOf.forEach((piece, part) => {
    pieces[piece] += found.pieces[part];
    errors[piece] += found.errors[part];
  });
  return { ...found, pieces, errors, error: Math.max(found.error, largestMagnitude(errors)) };
}

export function measuresOfPolygon(
  { region, tolerance }: Input,
  { boundary, pieceOf }: SimpleBoundary,
  at: Complex,
  control: Control,
): Measures {
  const { polygon, map, radius, error, work } = mapOnto(boundary, at, control, tolerance);
  const pieces = boundary.pieces.map(() => 0);
  polygon.pieces.forEach((part, side) => {
    pieces[part] += Math.exp(map.logGaps[side]) / (2 * Math.PI);
  });
  return inRegionsPieces(region, pieceOf, {
    pieces,
    errors: pieces.map(() => error),
    error,
    work,
    conformalRadius: radius,
    warnings: [],
    limitedByRounding: false,
  });
}

export function measuresByKerzmanStein(
  { region, tolerance }: Input,
  { boundary, pieceOf }: SimpleBoundary,
  at: Complex,
  control: Control,
): Measures {
  return inRegionsPieces(region, pieceOf, solveKerzmanStein(boundary, at, tolerance, control));
}

/** The measures by the method that suits the region. Another takes over if that falls short. */
export function computeMeasures(input: Input, at: Complex, control: Control): Measures {
  const { region, conditions, tolerance } = input;
  const byLaplace: Method<Measures> = (part) =>
    measuresByLaplace(region, conditions, at, tolerance, part);
  const small = conditions.size === 0 && smallBoundary(region);
  const polygon = conditions.size === 0 && longPolygon(region);
  let methods = [byLaplace];
  if (small)
    methods = inTurn(region, byLaplace, (part) => measuresByKerzmanStein(input, small, at, part));
  if (polygon) methods = [(part) => measuresOfPolygon(input, polygon, at, part), byLaplace];
  return firstWithin(tolerance, methods, control);
}
