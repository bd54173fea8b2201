// For the methods that need the inside of one closed curve.

import { requireShape } from "../geometry/regions/boundary";
import {
  type Region,
  type Shape,
  type SimpleBoundary,
  simpleBoundary,
} from "../geometry/regions/region";
import { InputError } from "../numerics/input";

function obstacle({ outside, circuits, walls }: Region): string {
  if (outside) return "is the outside of a shape";
  if (walls.some((wall) => wall.twin)) return "has a slit";
  if (circuits.length > 1) return `has ${circuits.length > 2 ? "holes" : "a hole"}`;
  return "has a boundary that touches itself";
}

export interface Jordan extends SimpleBoundary {
  /** Totals values on the boundary's pieces into the shape's own numbering. */
  gather(values: readonly number[]): number[];
}

/** The shape as a simple curve, or else an error that says why `method` cannot take it. */
export function requireJordan(shape: Shape, method: string): Jordan {
  const simple = simpleBoundary(requireShape(shape));
  if (!simple) {
    throw new InputError(
      `${method} needs the inside of one closed curve, and this region ${obstacle(shape as Region)}. ` +
        "Use the adaptive method (harmonicMeasure) or the walk on circles.",
    );
  }
  const gather = (values: readonly number[]): number[] => {
    const totals = shape.pieces.map(() => 0);
    values.forEach((value, k) => (totals[simple.pieceOf[k]] += value));
    return totals;
  };
  return { ...simple, gather };
}
