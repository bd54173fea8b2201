// Which method finds each kind of map, and how the tolerance is shared out within it.

import type { Region, Wall } from "../../geometry/regions/region";
import type { Complex } from "../../numerics/complex";
import { type Control, stage } from "../../numerics/control";
import { solveKerzmanStein } from "../../solvers/kerzman-stein";
import { Solver, conformalRadiusOf, diskChart, mapOfChart } from "../../solvers/laplace";
import type { ComputedDiskMap, ComputedMap } from "../../solvers/map";
import type { Input } from "../common/input";
import { type Method, firstWithin, isGivingUp } from "../common/methods-in-turn";
import { type Measures, longPolygon, measuresOfPolygon, smallBoundary } from "../measures/methods";
import { wallFrom } from "./corners";

/** Half of the tolerance is left for the errors that belong to one point, or to a series for many. */
export const goalOfMap = ({ tolerance }: Input): number => tolerance / 2;

/** The part of the progress that Schwarz–Christoffel fills, where it runs before the Laplace solver. */
const POLYGON_SHARE = 0.1;

/** The radius that comes with a long polygon's measures, so that both questions give the same one. */
function radiusOfPolygon(input: Input, at: Complex, control: Control): number | undefined {
  const polygon = longPolygon(input.region);
  if (!polygon) return undefined;
  try {
    const { error, conformalRadius } = measuresOfPolygon(input, polygon, at, control);
    return error <= input.tolerance ? conformalRadius : undefined;
  } catch (error) {
    if (isGivingUp(error)) return undefined;
    throw error;
  }
}

function diskMapByLaplace(
  input: Input,
  at: Complex,
  control: Control,
  known?: Measures,
): ComputedDiskMap {
  const radius =
    known?.conformalRadius ?? radiusOfPolygon(input, at, stage(control, 0, POLYGON_SHARE));
  const solver = new Solver(input.region, { pole: at }, stage(control, POLYGON_SHARE, 1));
  // The map's error is that of F at the point, and again at the centre, where its angle is fixed.
  const green = solver.solve("F", goalOfMap(input) / 2);
  return { ...mapOfChart(diskChart(green)), conformalRadius: radius ?? conformalRadiusOf(green) };
}

/** The Laplace solver's map, once, if it meets the tolerance. It is many times quicker to evaluate than any other. */
export function quickMapOf(
  input: Input,
  at: Complex,
  control: Control,
): () => ComputedMap | undefined {
  let tried: { map?: ComputedMap } | undefined;
  const solve = (): { map?: ComputedMap } => {
    try {
      const map = diskMapByLaplace(input, at, control);
      return map.error <= input.tolerance ? { map } : {};
    } catch (error) {
      if (isGivingUp(error)) return {};
      throw error;
    }
  };
  return () => (tried ??= solve()).map;
}

/**
 * The methods are tried in the same order as for the measures. If those are `known` from the same
 * point, whatever came with them is not solved for again.
 */
export function computeDiskMap(
  input: Input,
  at: Complex,
  control: Control,
  known?: Measures,
): ComputedDiskMap {
  const { region, tolerance } = input;
  const methods: Method<ComputedDiskMap>[] = [];
  const small = smallBoundary(region);
  if (small) {
    methods.push((part) => ({
      ...(known?.diskMap ?? solveKerzmanStein(small.boundary, at, tolerance, part).diskMap),
      forLongLists: quickMapOf(input, at, { signal: control.signal }),
    }));
  }
  methods.push((part) => diskMapByLaplace(input, at, part, known));
  return firstWithin(tolerance, methods, control);
}

/** The wall whose start goes to 1 on an annulus: the first of the outer loop, or outside, of all. */
export function firstWallOfRing(region: Region): Wall {
  const walls = region.outside ? region.walls : region.circuits[0];
  const firstPiece = walls.reduce((least, { piece }) => Math.min(least, piece), Infinity);
  return wallFrom(region, firstPiece) ?? walls[0];
}
