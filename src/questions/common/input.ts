// Checking what every question has in common: the shape, the tolerance and the particle's conditions.

import { startingPoint } from "../../geometry/regions/interior-point";
import { type Region, type Shape, regionOf } from "../../geometry/regions/region";
import { type Complex, INFINITY, isInfinite } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { InputError, requireNumber } from "../../numerics/input";
import { ignoredOptions } from "../../numerics/keys";
import type { WallConditions } from "../../solvers/laplace";
import { requireOptions } from "../../solvers/result";
import { type ConditionOptions, checkedConditions, isNeumann } from "./conditions";
import { DEFAULT_TOLERANCE } from "./limits";

export const NEVER_STOPS =
  "Every wall that the particle can reach reflects, so it never stops. Let at least one piece absorb.";

export interface ToleranceOptions extends Control {
  /** The error allowed; 1e-10 by default. */
  readonly tolerance?: number;
}

export interface LaplaceOptions extends ToleranceOptions, ConditionOptions {}

/** A question's shape and options, once they are known to be sound. */
export interface Input {
  readonly region: Region;
  readonly tolerance: number;
  /** The walls that reflect, or absorb only in part. */
  readonly conditions: WallConditions;
  /** Options that were ignored, and untidiness in the shape. */
  readonly warnings: readonly string[];
}

/** For a question that reads the conditions itself. `ownOptions` names all that it reads, besides the tolerance and the control. */
export function checkedBasics(
  shape: Shape,
  options: ToleranceOptions,
  ownOptions: readonly string[],
): Input {
  const region = regionOf(shape);
  requireOptions(options, "{ tolerance: 1e-12 }");
  const ignored = ignoredOptions(options, [...ownOptions, "tolerance", "onProgress", "signal"]);
  const tolerance = options.tolerance ?? DEFAULT_TOLERANCE;
  return {
    region,
    conditions: new Map(),
    tolerance: requireNumber("The tolerance", tolerance, 1e-16, 0.1),
    warnings: [...ignored, ...region.notes],
  };
}

/** The same, and if "reflect" is among the options, the particle's conditions too. */
export function checkedInput(
  shape: Shape,
  options: LaplaceOptions,
  ownOptions: readonly string[],
): Input {
  if (!ownOptions.includes("reflect")) return checkedBasics(shape, options, ownOptions);
  const input = checkedBasics(shape, options, [...ownOptions, "conditions"]);
  const conditions = checkedConditions(input.region, options, true).walls;
  if (input.region.walls.every((wall) => isNeumann(conditions.get(wall))))
    throw new InputError(NEVER_STOPS);
  return { ...input, conditions };
}

/** The caller's starting point, checked. By default it is well inside, or for the outside, infinity. */
export function checkedStart(region: Region, at: Complex | undefined): Complex {
  if (region.outside && (at === undefined || isInfinite(at) || at?.x === Infinity)) return INFINITY;
  return startingPoint(region, at);
}
