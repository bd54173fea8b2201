// What the questions about a region have in common: their options, and their verdicts.

import { type Region, type Shape, regionOf } from "../../geometry/regions/region";
import type { Control } from "../../numerics/control";
import { InputError, requireInteger } from "../../numerics/input";
import { ignoredOptions } from "../../numerics/keys";
import { requireOptions, requireTolerance } from "../result";

export interface LaplaceOptions extends Control {
  /** The error allowed; 1e-10 by default. */
  readonly tolerance?: number;
  /** The pieces, by index from 0, that turn the particle back instead of stopping it. */
  readonly reflect?: readonly number[];
}

export interface Setting {
  readonly region: Region;
  readonly tolerance: number;
  readonly reflecting: ReadonlySet<number>;
  /** Warnings about the input. */
  readonly doubts: string[];
}

export function requirePieceList(
  name: string,
  given: readonly number[],
  { pieces }: Region,
): Set<number> {
  if (!Array.isArray(given)) {
    throw new InputError(`\`${name}\` must be a list of pieces, by index from 0, such as [0, 2].`);
  }
  return new Set(
    Array.from(given, (k) => requireInteger(`An index in \`${name}\``, k, 0, pieces.length - 1)),
  );
}

/** Checks the shape and the options. `own` lists those that the caller reads, besides the tolerance. */
export function settingOf(shape: Shape, options: LaplaceOptions, own: readonly string[]): Setting {
  const region = regionOf(shape);
  requireOptions(options, "{ tolerance: 1e-12 }");
  const reflect = own.includes("reflect") ? (options.reflect ?? []) : [];
  const reflecting = requirePieceList("reflect", reflect, region);
  if (region.walls.every(({ piece }) => reflecting.has(piece))) {
    throw new InputError(
      "Every wall that the particle can reach reflects, so it never stops. Let at least one piece absorb.",
    );
  }
  const ignored = ignoredOptions(options, [...own, "tolerance", "onProgress", "signal"]);
  const doubts = [...ignored, ...region.notes];
  return { region, reflecting, tolerance: requireTolerance(options.tolerance), doubts };
}
