// Names from earlier releases. Each is a thin alias for the questions, and gives their answers.

import { requireInside } from "./geometry/regions/boundary";
import type { Shape } from "./geometry/regions/region";
import type { Complex } from "./numerics/complex";
import { InputError } from "./numerics/input";
import { type ToleranceOptions, checkedInput, checkedStart } from "./questions/common/input";
import { type RegionMap, answerMap } from "./questions/conformal-map";
import { answerMeasure } from "./questions/harmonic-measure";
import type { CheckedMeasures } from "./questions/measures/assembly";
import { type Modulus, modulus } from "./questions/modulus";
import type { MapFunctions } from "./solvers/map";
import type { ConformalMap, SolverOptions } from "./solvers/result";

export type { ConformalMap };

export interface AdaptiveOptions extends SolverOptions, ToleranceOptions {}

export interface AdaptiveResult extends CheckedMeasures, ConformalMap, MapFunctions {
  readonly onto: "disk";
  /** `harmonicMeasure` from another interior point. */
  measure(z: Complex): CheckedMeasures;
  /** `modulus` of four vertices, in order round the boundary. Vertex k starts piece k, from 0. */
  modulus(corners: readonly number[]): Modulus;
}

/**
 * `harmonicMeasure`, `conformalMap` and `modulus` of a region with no hole, in one object. The map
 * is solved for when it is first used.
 */
export function solveAdaptive(shape: Shape, options: AdaptiveOptions = {}): AdaptiveResult {
  const input = checkedInput(shape, options, ["at"]);
  const { region, tolerance } = input;
  if (region.outside || region.circuits.length > 1) {
    throw new InputError(
      `solveAdaptive maps onto the disk, and this region ${region.outside ? "is unbounded" : "has a hole"}. Use harmonicMeasure or conformalMap.`,
    );
  }
  const at = checkedStart(region, options.at);
  const shared = { tolerance, onProgress: options.onProgress, signal: options.signal };
  const { result, first } = answerMeasure(input, at, options);
  let solved: RegionMap | undefined;
  const map = (): RegionMap =>
    (solved ??= answerMap({ ...input, warnings: [] }, { at, ...shared }, first));
  const forward: MapFunctions["forward"] = (z) => map().forward(z);
  const inverse: MapFunctions["inverse"] = (w) => map().inverse(w);
  return {
    ...result,
    onto: "disk",
    get conformalRadius() {
      return first.conformalRadius ?? map().conformalRadius!;
    },
    forward,
    inverse,
    toDisk: forward,
    fromDisk: inverse,
    derivative: (z) => map().derivative(z),
    forwardAll: (points) => map().forwardAll(points),
    inverseAll: (points) => map().inverseAll(points),
    measure: (z) => answerMeasure(input, requireInside(region, z), options).result,
    modulus: (corners) => modulus(shape, { corners, ...shared }),
  };
}
