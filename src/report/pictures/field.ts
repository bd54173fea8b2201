import { type Shape, regionOf } from "../../geometry/regions/region";
import { InputError, requireInteger } from "../../numerics/input";
import type { Figure, Series, XY } from "../types";
import { boxOf } from "../../pictures/boundary";
import { outlineSeries, pieceLabels } from "./outline";
import { axesOf } from "./shape";

export interface FieldOptions {
  /** What the colour bar is called. */
  readonly label?: string;
  readonly caption?: string;
  /** A point to mark. */
  readonly at?: XY;
  /** Pieces to draw dashed, by index from 0. */
  readonly reflect?: readonly number[];
  /** Cells along the side of a square picture; 160 by default. */
  readonly cells?: number;
}

/**
 * A picture of a function over a region, in colour.
 *
 *     await show(fieldFigure(shape, exitTime(shape), { label: "mean exit time" }));
 */
export function fieldFigure(
  shape: Shape,
  field: { evaluate(z: XY): { value: number } },
  options: FieldOptions = {},
): Figure {
  const region = regionOf(shape);
  if (typeof field?.evaluate !== "function") {
    throw new InputError(
      "A field's picture needs something with evaluate, such as solveLaplace returns.",
    );
  }
  const { label = "u", caption = `${label}, in colour.`, at, reflect, cells = 160 } = options;
  const box = boxOf(region);
  const [width, height] = [box.x[1] - box.x[0], box.y[1] - box.y[0]];
  const step =
    Math.max(Math.sqrt(width * height), box.size / 4) /
    requireInteger("The number of cells", cells, 2, 2000);
  const [x, y] = [box.x, box.y].map(([low, high]) => {
    const count = Math.max(2, Math.round((high - low) / step));
    return Array.from({ length: count }, (_, k) => low + ((high - low) * (k + 0.5)) / count);
  });
  const valueAt = (z: XY): number | null => {
    const value = region.locate(z) === "inside" ? field.evaluate(z).value : NaN;
    return Number.isFinite(value) ? Number(value.toPrecision(6)) : null;
  };
  const mark: Series[] =
    at && Number.isFinite(at.x)
      ? [{ points: [{ x: at.x, y: at.y }], draw: "markers", style: 1 }]
      : [];
  return {
    caption,
    ...axesOf(shape, box),
    field: {
      label,
      x,
      y,
      values: y.map((row) => x.map((column) => valueAt({ x: column, y: row }))),
    },
    series: [...outlineSeries(shape, reflect), ...mark],
    labels: pieceLabels(shape),
  };
}
