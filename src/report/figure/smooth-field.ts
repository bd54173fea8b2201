// A field that is known only inside a region, made ready for level lines.

import type { Field } from "../types";
import type { Span } from "./ticks";

const MOST_BANDS = 16;
/** A value this part of a band beyond a round level is taken for that level and its solver's error. */
const SLACK = 0.02;

/** Steps of 1, 2 and 5 times a power of ten, from the finest that could cut a length into bands. */
function roundSteps(length: number): number[] {
  const power = Math.floor(Math.log10(length / MOST_BANDS));
  return [1, 2, 5, 10, 20].map((digit) => Number(`${digit}e${power}`));
}

/** The span widened to round levels. So a field that falls to 0 at a wall has a scale from 0. */
export function roundSpan([low, high]: Span): Span {
  const ends = (step: number): number[] => [
    Math.floor(low / step + SLACK),
    Math.ceil(high / step - SLACK),
  ];
  const step = roundSteps(high - low).find((one) => ends(one)[1] - ends(one)[0] <= MOST_BANDS)!;
  const [from, to] = ends(step).map((k) => Number((k * step).toPrecision(15)));
  return [from, to];
}

/** How many bands of a round width fill the span; ten if none do. */
export function bandsOf([low, high]: Span): number {
  const counts = roundSteps(high - low).map((step) => (high - low) / step);
  const isWhole = (count: number): boolean => Math.abs(count - Math.round(count)) < 1e-6;
  return Math.round(counts.find((n) => isWhole(n) && n > 3.5 && n < MOST_BANDS + 0.5) ?? 10);
}

/** A grid's coordinates, with one more at each end. */
export const padded = (grid: readonly number[]): number[] => [
  2 * grid[0] - grid[1],
  ...grid,
  2 * grid.at(-1)! - grid.at(-2)!,
];

const NEIGHBOURS = [-1, 0, 1].flatMap((j) => [-1, 0, 1].map((i) => [j, i]));
/** The corners of a cell that the boundary cuts are nearly always within this many of a value. */
const SLOPING_LAYERS = 2;

/**
 * The values on the padded grid, continued outwards by this many layers of cells. The first layers
 * keep the slope, so that level lines meet the boundary at their true angle. The rest only copy.
 */
export function continued(
  values: Field["values"],
  [low, high]: Span,
  layers: number,
): Field["values"] {
  const blank = values[0].map(() => null);
  const grid = [blank, ...values, blank].map((row) =>
    [null, ...row, null].map((value) => (Number.isFinite(value) ? value : null)),
  );
  const at = (j: number, i: number): number => grid[j]?.[i] ?? NaN;
  const width = grid[0].length;
  const beyond = (j: number, i: number, isSloping: boolean): number => {
    const slopes = NEIGHBOURS.map(
      ([dj, di]) => 2 * at(j + dj, i + di) - at(j + 2 * dj, i + 2 * di),
    );
    const guesses = isSloping ? slopes.filter(Number.isFinite) : [];
    if (guesses.length > 0) return guesses.reduce((sum, guess) => sum + guess) / guesses.length;
    return NEIGHBOURS.map(([dj, di]) => at(j + dj, i + di)).find(Number.isFinite)!;
  };

  let front = grid.flatMap((row, j) => row.flatMap((v, i) => (v === null ? [] : [[j, i]])));
  for (let layer = 0; layer < layers && front.length > 0; layer++) {
    const next = new Map<number, number[]>();
    for (const [j, i] of front) {
      for (const [dj, di] of NEIGHBOURS) {
        if (grid[j + dj]?.[i + di] === null) next.set((j + dj) * width + i + di, [j + dj, i + di]);
      }
    }
    front = [...next.values()];
    const found = front.map(([j, i]) => beyond(j, i, layer < SLOPING_LAYERS));
    front.forEach(([j, i], k) => (grid[j][i] = Math.max(low, Math.min(high, found[k]))));
  }
  return grid;
}
