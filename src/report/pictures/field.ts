import { type Shape, regionOf } from "../../geometry/regions/region";
import { InputError, requireInteger } from "../../numerics/input";
import type { Figure, XY } from "../types";
import { boxOf, loopsOf } from "../../pictures/boundary";
import { outlineSeries, pieceLabels, spot } from "./outline";
import { axesOf } from "./shape";

export interface FieldOptions {
  /** What the colour bar is called. */
  readonly label?: string;
  readonly caption?: string;
  /** The ends of the colour bar. By default, round numbers that take in the values. */
  readonly range?: readonly [number, number];
  /** The start, which is marked. */
  readonly at?: XY;
  /** Pieces to draw dashed, by index from 0. */
  readonly reflect?: readonly number[];
  /** Cells along the side of a square picture; 160 by default. */
  readonly cells?: number;
}

interface Reading {
  readonly value: number;
  readonly error?: number;
}

/** An error of this part of the colour bar moves a level line by about half a band. */
const VISIBLE_ERROR = 0.05;
/** So few cells may lie by a jump in the data, where a large error is to be expected. */
const FEW_CELLS = 0.01;

function warningsOn(readings: readonly Reading[], range: FieldOptions["range"]): string[] {
  const known = readings.filter(({ value }) => Number.isFinite(value));
  const size = range
    ? range[1] - range[0]
    : known.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
  const doubtful = known.filter(({ error = 0 }) => error > VISIBLE_ERROR * size);
  if (size === 0 || doubtful.length <= FEW_CELLS * known.length) return [];
  const share = Math.round((100 * doubtful.length) / known.length);
  return [
    `The colours may be wrong: the error is large enough to see in ${share}% of the picture.`,
  ];
}

/**
 * A picture of a function over a region, in bands of colour between level lines.
 *
 *     await show(fieldFigure(shape, exitTime(shape), { label: "mean exit time" }));
 */
export function fieldFigure(
  shape: Shape,
  field: { evaluate(z: XY): Reading },
  options: FieldOptions = {},
): Figure {
  const region = regionOf(shape);
  if (typeof field?.evaluate !== "function") {
    throw new InputError(
      "A field's picture needs something with evaluate, such as solveLaplace returns.",
    );
  }
  const {
    label = "u",
    caption = `${label}, in colour.`,
    at,
    reflect,
    range,
    cells = 160,
  } = options;
  const box = boxOf(region);
  const [width, height] = [box.x[1] - box.x[0], box.y[1] - box.y[0]];
  const step =
    Math.max(Math.sqrt(width * height), box.size / 4) /
    requireInteger("The number of cells", cells, 2, 2000);
  const [x, y] = [box.x, box.y].map(([low, high]) => {
    const count = Math.max(2, Math.round((high - low) / step));
    return Array.from({ length: count }, (_, k) => low + ((high - low) * (k + 0.5)) / count);
  });
  const readings = y.map((row) =>
    x.map((column) => {
      const z = { x: column, y: row };
      return region.locate(z) === "inside" ? field.evaluate(z) : { value: NaN };
    }),
  );
  const warnings = warningsOn(readings.flat(), range);
  return {
    caption,
    ...(warnings.length > 0 && { warnings }),
    ...axesOf(shape, box),
    field: {
      label,
      ...(range && { range }),
      within: loopsOf(region).map((loop) => loop.map(({ x, y }) => ({ x, y }))),
      x,
      y,
      values: readings.map((row) =>
        row.map(({ value }) => (Number.isFinite(value) ? Number(value.toPrecision(6)) : null)),
      ),
    },
    series: [...outlineSeries(shape, reflect), ...spot("start", at)],
    labels: pieceLabels(shape),
  };
}
