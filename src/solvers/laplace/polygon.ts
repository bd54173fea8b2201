// A polygon of many sides has one unknown a side in the Schwarz–Christoffel formula, and some
// twenty in an integral equation. So its measures are sought that way first.

import { type Region, simpleBoundary } from "../../geometry/regions/region";
import type { Complex } from "../../numerics/complex";
import { type Control, stage } from "../../numerics/control";
import { ConvergenceError } from "../../numerics/input";
import { mapOnto } from "../schwarz-christoffel/solve";
import type { Measures } from "./measure";

/** Up to this many pieces, speed counts for less than the digits of faint measures. */
export const FEW_PIECES = 128;

export interface Found extends Measures {
  readonly conformalRadius: number;
  readonly work: number;
}

/** The measures, if this way meets the tolerance; and the control for whatever is tried next. */
export function tryAsPolygon(
  region: Region,
  at: Complex,
  tolerance: number,
  control: Control,
): { found?: Found; rest: Control } {
  const isLong = region.pieces.length > FEW_PIECES;
  const isStraight = region.walls.every(({ curve }) => curve.kind === "segment");
  const simple = isLong && isStraight && simpleBoundary(region);
  if (!simple) return { rest: control };
  let done = 0;
  const onProgress = (fraction: number): void => control.onProgress?.((done = 0.9 * fraction));
  try {
    const { polygon, map, radius, error, work } = mapOnto(
      simple.boundary,
      at,
      { signal: control.signal, onProgress },
      tolerance,
    );
    if (error <= tolerance) {
      const pieces = region.pieces.map(() => 0);
      polygon.pieces.forEach((part, side) => {
        pieces[simple.pieceOf[part]] += Math.exp(map.logGaps[side]) / (2 * Math.PI);
      });
      const errors = pieces.map(() => error);
      return { found: { pieces, errors, error, conformalRadius: radius, work }, rest: control };
    }
  } catch (error) {
    if (!(error instanceof ConvergenceError)) throw error;
  }
  return { rest: stage(control, done, 1) };
}
