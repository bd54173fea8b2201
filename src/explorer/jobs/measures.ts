import type { Control } from "../../numerics/control";
import { type RegionMeasure, harmonicMeasure } from "../../questions";
import { usualMethod } from "../../questions/named-methods/choice";
import { exactAnswer } from "../../questions/named-methods/exact";
import { preview } from "../../questions/preview";
import { type Measured, totalOf } from "../digits";
import { isPaper } from "../scene";
import type { Stretch } from "../stretches";

import { cutAt } from "./cut";
import type { SceneGeometry } from "./scene-geometry";

export interface Measures {
  readonly method: "exact" | "adaptive" | "rough";
  readonly pieces: Measured[];
  readonly warnings: readonly string[];
}

export const measuresFrom = (
  { pieces, errors, warnings }: Pick<RegionMeasure, "pieces" | "errors" | "warnings">,
  method: Measures["method"],
): Measures => ({
  method,
  pieces: pieces.map((value, k) => ({ value, error: errors[k] })),
  warnings,
});

/** The full answer, as `stadium measure` gives it. */
export function measuresOf({ scene, region, at }: SceneGeometry, control: Control = {}): Measures {
  const { source, outside, reflect } = scene;
  const method = usualMethod({ isBuiltIn: isPaper(source), outside, reflects: reflect.length > 0 });
  if (method === "exact" && isPaper(source)) {
    return measuresFrom(exactAnswer(source.kind, source.length, { at: at! }), "exact");
  }
  return measuresFrom(harmonicMeasure(region, { at, reflect, ...control }), "adaptive");
}

/** The measure of some part of the boundary, and how it was found. */
export interface Chance extends Measured {
  readonly method: Measures["method"];
}

/** Enough for the digits that can be read while a hand moves. */
const HASTY_TOLERANCE = 1e-3;

/** The measure of intervals that end within pieces, which takes a solve of its own. */
export function chanceOf(
  problem: SceneGeometry,
  intervals: readonly Stretch[],
  isHasty: boolean,
): Chance {
  const { region, reflect, pieces } = cutAt(problem, intervals);
  const options = { at: problem.at, reflect };
  const measures = isHasty
    ? measuresFrom(preview(region, { ...options, tolerance: HASTY_TOLERANCE }).measures, "rough")
    : measuresFrom(harmonicMeasure(region, options), "adaptive");
  return { ...totalOf(pieces, measures), method: measures.method };
}
