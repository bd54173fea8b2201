// What --draw shows for each question. A picture has a solve of its own, to a picture's accuracy.

import { type Shape, regionOf } from "../../geometry/regions/region";
import type { Complex } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { literal } from "../../report/markup";
import { densityFigure } from "../../report/pictures/density";
import { type FieldOptions, fieldFigure } from "../../report/pictures/field";
import { mapFigures } from "../../report/pictures/target";
import type { Figure } from "../../report/types";
import {
  type MapOptions,
  type MapTarget,
  type Potential,
  conformalMap,
  exitTime,
  solveLaplace,
} from "../../questions";
import type { Request } from "./request";

/** Finer than a picture shows. */
const [FIELD_TOLERANCE, GRID_TOLERANCE] = [1e-3, 1e-7];
/** On an outline with more pieces, any one of them says little. */
const MOST_PIECES_SEEN = 24;

/** The colour bar has room for a name this long. */
const LONGEST_NAME = 40;

/** A point of the region, in the plane, and its image. */
export interface MappedPoint {
  readonly point: Complex;
  readonly image: Complex;
}

export interface Pictures {
  /**
   * The measure of these pieces from every point; by default, of those that stand out. If none do,
   * the density of the measure along the boundary.
   */
  measure(measures: readonly number[], pieces?: readonly number[]): Figure;
  exitTime(): Figure;
  potential(field: Potential): Figure;
  /** The potential when these pieces are held at 1. */
  conductor(pieces: readonly number[]): Figure;
  /** The map's grid in the region, and on its target. */
  grid(options: MapOptions<MapTarget | Shape>, marked?: MappedPoint): Figure[];
}

/** What --draw shows: one figure, or several side by side. */
export type Picture = (pictures: Pictures) => Figure | Figure[];

/** Pieces as people list them: 1, 3, 5–8. */
function listed(pieces: readonly number[]): string {
  const runs: number[][] = [];
  for (const piece of pieces.toSorted((a, b) => a - b)) {
    if (runs.at(-1)?.[1] === piece) runs.at(-1)![1]++;
    else runs.push([piece + 1, piece + 1]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}–${last}`)).join(", ");
}

/** The pieces by their labels, if those name just these pieces and are short; or else by number. */
function nameOf({ pieces: all }: Shape, pieces: readonly number[]): string {
  const labels = new Set(pieces.map((piece) => all[piece].label));
  const bearers = all.filter(({ label }) => label && labels.has(label));
  const named = [...labels].join(" and ");
  return bearers.length === pieces.length &&
    [...labels].every(Boolean) &&
    named.length <= LONGEST_NAME
    ? literal(named)
    : `piece${pieces.length > 1 ? "s" : ""} ${listed(pieces)}`;
}

export function picturesOf(
  { shape, at, reflect, conditions, coordinates }: Request,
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
      if (!pieces) return framed(densityFigure(shape, { at, reflect, conditions, ...control }));
      const chosen = new Set(pieces);
      const which = nameOf(shape, [...chosen]);
      const data = (_: Complex, piece: number): number => Number(chosen.has(piece));
      // A wall that absorbs at the rate K draws u towards its data: ∂u/∂n = K (data − u).
      const partly = conditions.map(({ pieces, rate }) => ({
        pieces,
        rate,
        flux: (z: Complex, piece: number) => (rate as number) * data(z, piece),
      }));
      return field(solveLaplace(shape, { data, conditions: partly, ...options }), {
        at,
        label: which.length <= LONGEST_NAME ? `measure of ${which}` : "measure",
        range: [0, 1],
        caption: `The chance of stopping on ${which}, from each point.`,
      });
    },
    exitTime: () =>
      field(exitTime(shape, { at, conditions, ...options }), {
        at,
        label: "mean exit time",
        caption: "The mean exit time from each point.",
      }),
    potential: (solved) => field(solved, { label: "potential", caption: "The potential." }),
    conductor: (pieces) =>
      field(
        solveLaplace(shape, { conditions: [{ pieces, value: 1 }, ...conditions], ...options }),
        {
          label: "potential",
          range: [0, 1],
          caption: `The potential with ${nameOf(shape, pieces)} held at 1.`,
        },
      ),
    grid(map, marked) {
      const solved = conformalMap(shape, { ...map, tolerance: GRID_TOLERANCE, ...control });
      const [region, target] = mapFigures(shape, solved, marked);
      return [framed(region), target];
    },
  };
}
