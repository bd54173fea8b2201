// Checking what every question has in common: the shape, the tolerance and the reflecting pieces.

import { startingPoint } from "../../geometry/regions/interior-point";
import { type Region, type Shape, type Wall, regionOf } from "../../geometry/regions/region";
import { type Complex, INFINITY, isInfinite } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { InputError, requireInteger, requireNumber } from "../../numerics/input";
import { ignoredOptions } from "../../numerics/keys";
import { requireOptions } from "../../solvers/result";

export const DEFAULT_TOLERANCE = 1e-10;

export interface ToleranceOptions extends Control {
  /** The error allowed; 1e-10 by default. */
  readonly tolerance?: number;
}

export interface LaplaceOptions extends ToleranceOptions {
  /** The pieces, by index from 0, that turn the particle back instead of stopping it. */
  readonly reflect?: readonly number[];
}

/** A question's shape and options, once they are known to be sound. */
export interface Input {
  readonly region: Region;
  readonly tolerance: number;
  readonly reflecting: ReadonlySet<Wall>;
  /** Options that were ignored, and untidiness in the shape. */
  readonly warnings: readonly string[];
}

/** The indices in the option of this name, once they are known to be those of pieces. */
export function requirePieces(name: string, given: readonly number[], region: Region): Set<number> {
  if (!Array.isArray(given)) {
    throw new InputError(`\`${name}\` must be a list of pieces, by index from 0, such as [0, 2].`);
  }
  const last = region.pieces.length - 1;
  return new Set(Array.from(given, (k) => requireInteger(`An index in \`${name}\``, k, 0, last)));
}

export const wallsOf = (region: Region, pieces: ReadonlySet<number>): Set<Wall> =>
  new Set(region.walls.filter(({ piece }) => pieces.has(piece)));

/** `ownOptions` names those that the question reads, besides the tolerance and the control. */
export function checkedInput(
  shape: Shape,
  options: LaplaceOptions,
  ownOptions: readonly string[],
): Input {
  const region = regionOf(shape);
  requireOptions(options, "{ tolerance: 1e-12 }");
  const reflect = ownOptions.includes("reflect") ? (options.reflect ?? []) : [];
  const reflecting = wallsOf(region, requirePieces("reflect", reflect, region));
  if (reflecting.size === region.walls.length) {
    throw new InputError(
      "Every wall that the particle can reach reflects, so it never stops. Let at least one piece absorb.",
    );
  }
  const ignored = ignoredOptions(options, [...ownOptions, "tolerance", "onProgress", "signal"]);
  const tolerance = options.tolerance ?? DEFAULT_TOLERANCE;
  return {
    region,
    reflecting,
    tolerance: requireNumber("The tolerance", tolerance, 1e-16, 0.1),
    warnings: [...ignored, ...region.notes],
  };
}

/** The caller's starting point, checked. By default it is well inside, or for the outside, infinity. */
export function checkedStart(region: Region, at: Complex | undefined): Complex {
  if (region.outside && (at === undefined || isInfinite(at) || at?.x === Infinity)) return INFINITY;
  return startingPoint(region, at);
}
