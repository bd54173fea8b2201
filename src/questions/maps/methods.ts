// Which method finds each kind of map, and how the tolerance is shared out within it.

import type { Region, Wall } from "../../geometry/regions/region";
import { type Complex, abs } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { solveKerzmanStein } from "../../solvers/kerzman-stein";
import { Solver, conformalRadiusOf, diskChart, mapOfChart } from "../../solvers/laplace";
import type { ComputedDiskMap, ComputedMap } from "../../solvers/map";
import type { Input } from "../common/input";
import { type Method, firstWithin, unlessGivingUp } from "../common/methods-in-turn";
import { type Measures, inTurn, smallBoundary } from "../measures/methods";
import { wallFrom } from "./corners";

/** Half of the tolerance is left for the errors that belong to one point, or to a series for many. */
export const goalOfMap = ({ tolerance }: Input): number => tolerance / 2;

function diskMapByLaplace(input: Input, at: Complex, control: Control): ComputedDiskMap {
  const solver = new Solver(input.region, { pole: at }, control);
  // The map's error is that of F at the point, and again at the centre, where its angle is fixed.
  const green = solver.solve("F", goalOfMap(input) / 2);
  return { ...mapOfChart(diskChart(green)), conformalRadius: conformalRadiusOf(green) };
}

/** A derivative whose relative error is above this many tolerances is worth a second method. */
const ROUGH_DERIVATIVE = 20;

/** A map that is solved for when it is first asked for; nothing, if that misses the tolerance. */
function onDemand(solve: () => ComputedMap, tolerance: number): () => ComputedMap | undefined {
  let tried: { map?: ComputedMap } | undefined;
  return () => {
    tried ??= { map: unlessGivingUp(solve) };
    return tried.map && tried.map.error <= tolerance ? tried.map : undefined;
  };
}

/** The derivative of the first map, or of the second wherever that is needed and is better. */
function betterDerivative(
  first: ComputedMap,
  second: () => ComputedMap | undefined,
  tolerance: number,
): ComputedMap["derivative"] {
  return (z) => {
    const found = first.derivative(z);
    // An infinite error says that there is no one derivative here.
    if (found.error <= ROUGH_DERIVATIVE * tolerance * abs(found) || found.error === Infinity)
      return found;
    const other = unlessGivingUp(() => second()?.derivative(z));
    return other && other.error < found.error ? other : found;
  };
}

/**
 * The methods are tried in the same order as for the measures, and each can call on the other. The
 * Laplace solver's map is many times quicker to evaluate. Kerzman and Stein solve for the derivative
 * itself, and so have more of its digits beside the boundary. If the measures from the same point
 * are `known`, a map that came with them is not solved for again.
 */
export function computeDiskMap(
  input: Input,
  at: Complex,
  control: Control,
  known?: Measures,
): ComputedDiskMap {
  const { region, tolerance } = input;
  const byLaplace: Method<ComputedDiskMap> = (part) => diskMapByLaplace(input, at, part);
  const small = smallBoundary(region);
  if (!small) return byLaplace(control);
  const byKerzmanStein: Method<ComputedDiskMap> = (part) =>
    known?.diskMap ?? solveKerzmanStein(small.boundary, at, tolerance, part).diskMap;
  const later = (method: Method<ComputedMap>): (() => ComputedMap | undefined) =>
    onDemand(() => method({ signal: control.signal }), tolerance);

  const methods = inTurn<ComputedDiskMap>(
    region,
    (part) => {
      const map = byLaplace(part);
      return { ...map, derivative: betterDerivative(map, later(byKerzmanStein), tolerance) };
    },
    (part) => ({ ...byKerzmanStein(part), forLongLists: later(byLaplace) }),
  );
  return firstWithin(tolerance, methods, control);
}

/** The wall whose start goes to 1 on an annulus: the first of the outer loop, or outside, of all. */
export function firstWallOfRing(region: Region): Wall {
  const walls = region.outside ? region.walls : region.circuits[0];
  const firstPiece = walls.reduce((least, { piece }) => Math.min(least, piece), Infinity);
  return wallFrom(region, firstPiece) ?? walls[0];
}
