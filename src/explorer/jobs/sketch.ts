// All that the pictures show, with rough measures, from a solve that is just good enough to draw.

import type { Complex } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { measureOf, measuresIn } from "../../solvers/laplace/measure";
import { settingOf } from "../../solvers/laplace/options";
import { INFINITY } from "../../solvers/laplace/potential";
import { type Solution, Solver } from "../../solvers/laplace/solve/solver";
import {
  type Chart,
  annulusChart,
  diskChart,
  outsideChart,
} from "../../solvers/laplace/maps/charts";
import { DISK, type Match, OUTSIDE, type Pointer, type Target } from "./grid";
import { annulus, arcsOf, gridLines, matcher, sparse } from "./grid";
import { levelLines } from "./levels";
import { type Measures, measuresFrom } from "./measures";
import { type Outline, type Stroke, joined } from "./outline";
import type { Problem } from "./problem";

/** The solver's tolerance; how far a line may stray, over the picture's size; and its turn in a step. */
const QUALITY = {
  hasty: { tolerance: 1e-3, stray: 1.5e-3, bend: 0.3 },
  careful: { tolerance: 1e-5, stray: 3e-4, bend: 0.1 },
};

/** With more walls than this, the whole grid would take longer than the solve, and hold up a drag. */
const MANY_WALLS = 30;

export interface Image extends Target {
  readonly strokes: Stroke[];
  /** The start's image, unless that is infinite. */
  readonly at?: Complex;
}

export interface Sketch {
  readonly outline: Outline;
  readonly grid?: Complex[][];
  /** The region's image, if a conformal map makes it round. */
  readonly image?: Image;
  readonly measures?: Measures;
}

function roundMap(
  { region, scene }: Problem,
  green: Solution,
  goal: number,
  control: Control,
): [Chart, Target] | undefined {
  const { circuits, outside } = region;
  // With a wall that reflects there may be a map, but its arcs would not be the measures.
  if (scene.reflect.length > 0 || circuits.length > (outside ? 1 : 2)) return undefined;
  if (outside) return [outsideChart(region, goal, control), OUTSIDE];
  if (circuits.length === 1) return [diskChart(green), DISK];
  const chart = annulusChart(region, circuits[0][0], 8 * goal, control);
  return [chart, annulus(chart.modulus.value)];
}

export function sketchOf(
  problem: Problem,
  outline: Outline,
  quality: keyof typeof QUALITY,
  control: Control = {},
): { sketch: Sketch; match?: (pointer: Pointer) => Match | undefined } {
  const { region, scene, at, box } = problem;
  const { tolerance, stray, bend } = QUALITY[quality];
  const setting = settingOf(region, { reflect: scene.reflect, tolerance }, ["reflect"]);
  const conditions = {
    reflecting: setting.reflecting,
    pole: at ?? "infinity",
    conjugate: true,
  } as const;
  const green = new Solver(region, conditions, control).solve(tolerance);
  const measured = measureOf(measuresIn(green, setting), () => green, setting, at ?? INFINITY);
  const measures = measuresFrom(measured, "rough");

  const [chart, whole] = roundMap(problem, green, tolerance, control) ?? [];
  if (!chart || !whole)
    return { sketch: { outline, measures, grid: levelLines(green, box, bend) } };
  const target = quality === "hasty" && region.walls.length > MANY_WALLS ? sparse(whole) : whole;
  const match = matcher(chart);
  const strokes = joined(arcsOf(chart, target, measured.pieces), outline, 2);
  const image = { ...target, strokes, at: at && match({ z: at })?.w };
  const grid = gridLines(chart, target, stray * box.size);
  return { sketch: { outline, measures, image, grid }, match };
}
