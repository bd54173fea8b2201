import { type Shape, regionOf } from "../../geometry/regions/region";
import type { Control } from "../../numerics/control";
import { boxOf } from "../../pictures/boundary";
import { densitiesAlong } from "../../pictures/density";
import type { Condition } from "../../questions/common/conditions";
import { preview } from "../../questions/preview";
import type { Figure, XY } from "../types";
import { outlineSeries, pieceLabels, spot } from "./outline";
import { axesOf } from "./shape";

/** The faintest colour is for a thousandth of the greatest density, on a short stretch. */
const TOLERANCE = 1e-6;

export interface DensityOptions extends Control {
  /** The start, as for `harmonicMeasure`. */
  readonly at?: XY;
  /** Pieces that reflect, by index from 0. */
  readonly reflect?: readonly number[];
  /** Pieces that absorb at a rate, as for `harmonicMeasure`. */
  readonly conditions?: readonly Condition[];
  readonly caption?: string;
}

/**
 * A picture of where the particle stops: the boundary, coloured by the density of its measure.
 *
 *     await show(densityFigure(readShape("iceland.geojson")));
 */
export function densityFigure(shape: Shape, options: DensityOptions = {}): Figure {
  const { caption = "Where the particle stops: the density of the measure.", ...problem } = options;
  const region = regionOf(shape);
  const solved = preview(shape, { ...problem, tolerance: TOLERANCE });
  const box = boxOf(region);
  const { lines, range } = densitiesAlong(region, solved, box.size, problem.reflect);
  const [, ...reflecting] = outlineSeries(shape, problem.reflect);
  return {
    caption,
    ...axesOf(shape, box),
    colourBar: { label: "measure per length, over its mean", log: true, range },
    series: [
      {
        points: lines.map(({ points }) => points),
        values: lines.map(({ density }) => Number(density.toPrecision(4))),
      },
      ...reflecting,
      ...spot("start", solved.measures.at),
    ],
    labels: pieceLabels(shape),
  };
}
