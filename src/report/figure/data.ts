import { InputError } from "../../numerics/input";
import { toNotedCsv } from "../metadata";
import type { Axis, Cell, Field, Figure, Series, XY } from "../types";
import { fontOf } from "./size";

/** Counting the cells of a field. Beyond this a vector figure is no longer any use. */
export const MOST_POINTS = 1_000_000;
/** Each marker is an element of its own, and costs far more than a point of a line. */
export const MOST_MARKERS = 50_000;

const DRAWS = [undefined, "line", "markers", "line+markers", "outline", "grid", "spots"];

export const runsOf = ({ points }: Series): readonly (readonly XY[])[] =>
  Array.isArray(points[0]) ? (points as XY[][]) : [points as XY[]];

function demand(holds: boolean, message: string): void {
  if (!holds) throw new InputError(message);
}

const isPoint = (point: XY): boolean => typeof point?.x === "number" && typeof point.y === "number";

function checkAxis(name: string, axis: Axis): void {
  demand(typeof axis?.label === "string", `The figure needs ${name}: { label }.`);
  if (!axis.range) return;
  const [from, to] = axis.range;
  const distinct = Number.isFinite(from) && Number.isFinite(to) && from !== to;
  demand(distinct, `The range of ${name} must be two different numbers.`);
  demand(!axis.log || (from > 0 && to > 0), `The range of the log axis ${name} must be positive.`);
}

function checkSeries(series: Series, index: number): number {
  const name = `Series ${index + 1}`;
  demand(Array.isArray(series?.points), `${name} needs an array of points.`);
  const points = runsOf(series).flat();
  const { draw, style = 0, errors } = series;
  demand(points.every(isPoint), `${name} has a point that is not { x, y } with two numbers.`);
  demand(DRAWS.includes(draw), `${name} cannot be drawn as "${draw}".`);
  demand(Number.isInteger(style) && style >= 0, `${name} needs a whole style, from 0 up.`);
  demand(!errors || errors.length === points.length, `${name} needs one error a point.`);
  const shaded = !series.values || series.values.length === runsOf(series).length;
  demand(shaded, `${name} needs one value a run.`);
  return points.length;
}

function checkField({ label, x, y, values, range, within }: Field): number {
  const ordered = (grid: readonly number[]): boolean =>
    grid?.length >= 2 &&
    grid.every((v, i) => i === 0 || (v - grid[i - 1]) / (grid[1] - grid[0]) > 0);
  demand(typeof label === "string", "The field needs a label.");
  demand(
    ordered(x) && ordered(y),
    "The field's x and y must each be two or more numbers in order.",
  );
  demand(
    values?.length === y.length && values.every((row) => row?.length === x.length),
    `The field's values must be ${y.length} rows (one a y) of ${x.length} (one an x).`,
  );
  demand(!range || range[0] < range[1], "The field's range must be two rising numbers.");
  const isLoop = (loop: readonly XY[]): boolean => Array.isArray(loop) && loop.every(isPoint);
  const bounded = !within || (Array.isArray(within) && within.every(isLoop));
  demand(bounded, "The field's `within` must be a list of loops, each a list of points.");
  return x.length * y.length;
}

export function checkFigure(figure: Figure): void {
  demand(typeof figure?.caption === "string", "A figure needs a caption.");
  fontOf(figure);
  checkAxis("x", figure.x);
  checkAxis("y", figure.y);
  const mixed = Boolean(figure.x.log) !== Boolean(figure.y.log);
  demand(!(figure.equalAspect && mixed), "Equal aspect needs both axes linear, or both log.");
  demand(Array.isArray(figure.series), "A figure needs an array of series.");
  const labelled = (figure.labels ?? []).every((l) => isPoint(l) && typeof l.text === "string");
  demand(labelled, "A label needs x, y and text.");
  const aimed = (figure.arrows ?? []).every((arrow) => isPoint(arrow?.from) && isPoint(arrow.to));
  demand(aimed, "An arrow needs the points from and to.");
  if (figure.series.some((series) => series?.values)) checkAxis("colourBar", figure.colourBar!);
  demand(!(figure.field && figure.colourBar), "A figure has a field or a colourBar, not both.");
  const cells = figure.field ? checkField(figure.field) : 0;
  const size = figure.series.map(checkSeries).reduce((sum, count) => sum + count, cells);
  demand(size <= MOST_POINTS, `A figure holds at most ${MOST_POINTS} points, not ${size}.`);
  const markers = figure.series
    .filter(({ draw, errors }) => draw?.endsWith("markers") || draw === "spots" || errors)
    .reduce((sum, series) => sum + runsOf(series).flat().length, 0);
  demand(
    markers <= MOST_MARKERS,
    `A figure holds at most ${MOST_MARKERS} markers, not ${markers}.`,
  );
}

/** The plotted numbers, a point a row. `run` counts a series' separate curves from 1. */
export function figureToCsv(figure: Figure): string {
  const { series, field } = figure;
  const rows: Record<string, Cell>[] = series.flatMap((one, index) => {
    const runs = runsOf(one);
    const name = one.name ?? `${one.draw ?? "line"} ${index + 1}`;
    return runs
      .flatMap((run, r) =>
        run.map(({ x, y }) => ({ series: name, run: r + 1, x, y, value: one.values?.[r] ?? null })),
      )
      .map((row, i) => ({ ...row, error: one.errors?.[i] ?? null }));
  });
  field?.values.forEach((row, j) =>
    row.forEach((value, i) => {
      if (value !== null) rows.push({ series: field.label, x: field.x[i], y: field.y[j], value });
    }),
  );
  const columns = [
    "series",
    ...(series.some((one) => runsOf(one).length > 1) ? ["run"] : []),
    "x",
    "y",
    ...(series.some((one) => one.errors) ? ["error"] : []),
    ...(field || series.some((one) => one.values) ? ["value"] : []),
  ];
  return toNotedCsv(
    figure,
    columns,
    rows.map((row) => columns.map((column) => row[column] ?? null)),
  );
}
