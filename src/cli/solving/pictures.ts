// What --draw shows for each question. A picture has a solve of its own, to a picture's accuracy.

import { regionOf } from "../../geometry/regions/region";
import type { Complex } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { type FieldOptions, fieldFigure } from "../../report/pictures/field";
import { shapeFigure } from "../../report/pictures/shape";
import type { Figure } from "../../report/types";
import {
  type MapOptions,
  type Potential,
  conformalMap,
  exitTime,
  greensFunction,
  solveLaplace,
} from "../../questions";
import type { Request } from "./request";

/** Finer than a picture shows. */
const [FIELD_TOLERANCE, GRID_TOLERANCE] = [1e-3, 1e-7];
/** On an outline with more pieces, any one of them is too small to see. */
const MOST_PIECES_SEEN = 100;

export interface Pictures {
  /** The measure of these pieces from every point; by default, of those that stand out. */
  measure(measures: readonly number[], pieces?: readonly number[]): Figure;
  exitTime(): Figure;
  potential(field: Potential): Figure;
  grid(options: MapOptions): Figure;
}

/** Pieces as people list them: 1, 3, 5–8. */
function listed(pieces: readonly number[]): string {
  const runs: number[][] = [];
  for (const piece of pieces.toSorted((a, b) => a - b)) {
    if (runs.at(-1)?.[1] === piece) runs.at(-1)![1]++;
    else runs.push([piece + 1, piece + 1]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}–${last}`)).join(", ");
}

export function picturesOf(
  { shape, at, reflect, coordinates }: Request,
  control: Control,
): Pictures {
  const { circuits, provenance } = regionOf(shape);
  const options = { reflect, tolerance: FIELD_TOLERANCE, ...control };
  const framed = (figure: Figure): Figure =>
    coordinates
      ? {
          ...figure,
          x: { ...figure.x, label: "x, projected" },
          y: { ...figure.y, label: "y, projected" },
        }
      : figure;
  const field = (solved: Parameters<typeof fieldFigure>[1], more: FieldOptions): Figure =>
    framed(fieldFigure(shape, solved, { reflect, ...more }));

  const standingOut = (measures: readonly number[]): readonly number[] | undefined => {
    const absorbs = (piece: number): boolean => measures[piece] > 0;
    const holes = circuits
      .slice(1)
      .flat()
      .map(({ piece }) => piece);
    const largest = measures.reduce((best, measure, k) => (measure > measures[best] ? k : best), 0);
    const choices = [
      provenance.ends ?? [],
      holes,
      measures.length > MOST_PIECES_SEEN ? [] : [largest],
    ];
    const count = measures.filter((measure) => measure > 0).length;
    return choices
      .map((pieces) => [...new Set(pieces)].filter(absorbs))
      .find(({ length }) => length > 0 && length < count);
  };

  return {
    measure(measures, pieces = standingOut(measures)) {
      if (!pieces) {
        const green = greensFunction(shape, { at, ...options });
        const evaluate = (z: Complex): { value: number } => ({
          value: -Math.expm1(-green.evaluate(z).value),
        });
        return field(
          { evaluate },
          {
            at,
            label: "1 − exp(−G)",
            caption: "Where the particle spends its time, by Green's function G.",
          },
        );
      }
      const chosen = new Set(pieces);
      const which = `piece${pieces.length > 1 ? "s" : ""} ${listed(pieces)}`;
      return field(
        solveLaplace(shape, { data: (_, piece) => Number(chosen.has(piece)), ...options }),
        {
          at,
          label: which.length < 30 ? `measure of ${which}` : "measure",
          caption: `The chance of stopping on ${which}, from each point.`,
        },
      );
    },
    exitTime: () =>
      field(exitTime(shape, { at, ...options }), {
        at,
        label: "mean exit time",
        caption: "The mean exit time from each point.",
      }),
    potential: (solved) => field(solved, { label: "potential", caption: "The potential." }),
    grid: (map) =>
      framed(
        shapeFigure(shape, conformalMap(shape, { ...map, tolerance: GRID_TOLERANCE, ...control })),
      ),
  };
}
