// Which of a drawing's shapes is taken: the one that holds the option `at`, or else the largest.

import { formatPoint } from "../../geometry/curves/curve";
import type { Complex } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { type Built, build } from "../build";
import { HOW_TO_CHOOSE } from "../choose";
import type { Reading } from "../options";
import { type Box, areaOfBox, boxOf, overlap, windingRound } from "../polygon";
import { type Path, flattened } from "../sketch";
import { listed } from "../text";
import { requireFewPieces } from "./arrangement";
import type { Drawing, DrawnShape } from "./drawing";
import { outlinedShapes } from "./outlined";
import { paintedShapes } from "./painted";
import { roughly, separateGroups } from "./rough";

/** A shape of the drawing, or its loops alone where there is nothing to choose. */
export type Taken = Pick<DrawnShape, "loops" | "build">;

/** The shapes that a group of the drawing's loops makes. */
export const shapesOf = (
  group: readonly Path[],
  { fills }: Drawing,
  reading: Reading,
): DrawnShape[] => {
  requireFewPieces(group);
  return fills ? paintedShapes(group, fills, reading) : outlinedShapes(group, reading);
};

const rankOf = ({ rank, area }: DrawnShape): number => rank ?? area;

/** The shapes of the groups that could hold the one wanted, and whether other groups were spared. */
function contenders(drawing: Drawing, reading: Reading): { shapes: DrawnShape[]; more: boolean } {
  const { at, outside } = reading.options;
  if (outside) return { shapes: shapesOf(drawing.loops, drawing, reading), more: false };
  const groups = separateGroups(drawing.loops).map(({ loops, box }) => ({
    loops,
    box,
    shapes: undefined as DrawnShape[] | undefined,
  }));
  let most = 0;
  const couldWin = (box: Box): boolean => (at ? overlap(box, boxOf([at])) : areaOfBox(box) > most);
  for (const group of groups.toSorted((a, b) => areaOfBox(b.box) - areaOfBox(a.box))) {
    if (!couldWin(group.box)) continue;
    group.shapes = shapesOf(group.loops, drawing, reading);
    most = group.shapes.reduce((sofar, shape) => Math.max(sofar, rankOf(shape)), most);
  }
  return {
    shapes: groups.flatMap(({ shapes = [] }) => shapes),
    more: groups.some(({ shapes }) => !shapes),
  };
}

/** Of shapes that are equal but for rounding, the first. */
function largest(shapes: readonly DrawnShape[]): DrawnShape | undefined {
  const most = shapes.reduce((sofar, shape) => Math.max(sofar, rankOf(shape)), 0);
  return shapes.find((shape) => rankOf(shape) >= most * (1 - 1e-12));
}

function notInAShape(at: Complex, { loops }: Drawing, numbered: readonly Path[]): InputError {
  const [innermost] = loops
    .filter(({ edges }) => windingRound(flattened(edges), at) !== 0)
    .sort((a, b) => roughly(a).area - roughly(b).area);
  const where = innermost ? "in a hole, and so outside the region" : "outside the region";
  const remedy = innermost
    ? ` To take the hole itself, --select its name or its loop, ${numbered.indexOf(innermost) + 1}.`
    : "";
  return new InputError(`The point ${formatPoint(at)} lies ${where}; it must be inside.${remedy}`);
}

function tellOfChoice(taken: Taken, numbered: readonly Path[], reading: Reading): void {
  const loops = new Set(taken.loops);
  const numbers = numbered.flatMap((loop, k) => (loops.has(loop) ? [String(k + 1)] : []));
  const which = reading.options.at ? "the one that holds the start" : "the largest";
  reading.chose(
    `The file has several shapes, and ${which} was taken: ` +
      `loop${numbers.length > 1 ? "s" : ""} ${listed(numbers, 8)} of ${numbered.length}, ` +
      `from ${taken.loops[0].edges[0].origin}. ${HOW_TO_CHOOSE}`,
  );
}

function chosen(drawing: Drawing, numbered: readonly Path[], reading: Reading): Taken {
  const { loops, fills } = drawing;
  const { at, outside } = reading.options;
  const whole = { loops, build: () => build(loops, reading.options) };
  if (!fills && (outside || loops.length === 1)) return whole;
  const { shapes, more } = contenders(drawing, reading);
  if (shapes.length === 0 && !more) {
    if (fills) throw new InputError("Nothing is left painted. To read the loops, use --fills no.");
    return whole;
  }
  // With only one shape to take, a point outside it is for the solver to refuse, as for a table.
  const holding = at && shapes.find((shape) => shape.holds(at));
  const taken = at ? (holding ?? (loops.length === 1 ? whole : undefined)) : largest(shapes);
  if (!taken) {
    if (!outside) throw notInAShape(at!, drawing, numbered);
    throw new InputError(
      `The point ${formatPoint(at!)} lies inside a loop, and so outside the region; it must be inside.`,
    );
  }
  return {
    loops: taken.loops,
    build(): Built {
      const built = taken.build();
      const kept = new Set(built.loops);
      const isAnother = (shape: DrawnShape): boolean =>
        shape !== taken && shape.loops.some((loop) => !kept.has(loop));
      if (!outside && (more || shapes.some(isAnother))) tellOfChoice(taken, numbered, reading);
      return built;
    },
  };
}

/** `numbered` has the loops as the option `select` counts them. */
export function takeShape(drawing: Drawing, numbered: readonly Path[], reading: Reading): Taken {
  const taken = chosen(drawing, numbered, reading);
  drawing.review(taken.loops);
  return taken;
}
