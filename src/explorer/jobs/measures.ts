import type { Control } from "../../numerics/control";
import { type RegionMeasure, harmonicMeasure } from "../../questions";
import { usualMethod } from "../../questions/named-methods/choice";
import { exactAnswer } from "../../questions/named-methods/exact";
import type { Measured } from "../digits";
import { isPaper } from "../scene";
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
