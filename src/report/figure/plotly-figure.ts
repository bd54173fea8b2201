// Plotly's ordinary figure as plain data: checked, stored as JSON, and listed as CSV.

import { InputError } from "../../numerics/input";
import { metadataOf, toNotedCsv } from "../metadata";
import { isDanfoData, isDate } from "../table/rows";
import type { Cell, PlotlyFigure, PlotlyTrace } from "../types";
import { isTraceType } from "./trace-types";

const TYPED_ARRAYS = {
  f8: Float64Array,
  f4: Float32Array,
  i4: Int32Array,
  u4: Uint32Array,
  i2: Int16Array,
  u2: Uint16Array,
  i1: Int8Array,
  u1: Uint8Array,
};

interface Encoded {
  readonly dtype: keyof typeof TYPED_ARRAYS;
  readonly bdata: string;
  readonly shape?: string;
}

/** An array in base 64, as plotly's Python library writes one. */
function decoded({ dtype, bdata, shape = "" }: Encoded): unknown[] {
  const bytes = Uint8Array.from(Buffer.from(bdata, "base64"));
  const inner = String(shape).split(",").slice(1).map(Number);
  return inner.reduceRight<unknown[]>(
    (flat, n) => Array.from({ length: flat.length / n }, (_, i) => flat.slice(i * n, (i + 1) * n)),
    [...new TYPED_ARRAYS[dtype](bytes.buffer)],
  );
}

/** Plotly shows a Date in local time, and reads no time zone from a string. */
const localTime = (date: Date): string | null =>
  new Date(date.getTime() - 60_000 * date.getTimezoneOffset()).toJSON()?.slice(0, -1) ?? null;

const DEEPEST = 30;

/** The value as JSON holds it. NaN becomes null, which plotly takes for a gap. */
function plain(value: unknown, depth: number = 0): unknown {
  if (typeof value === "bigint") return Number(value);
  if (typeof value === "number") return Number.isFinite(value) ? value : null;
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value !== "object" || value === null) return null;
  if (depth > DEEPEST) throw new InputError("The figure holds an object that refers to itself.");
  const inner = (part: unknown): unknown => plain(part, depth + 1);
  if (isDanfoData(value)) return inner(value.values);
  if (isDate(value)) return localTime(value);
  // A matrix of ml-matrix's gives its rows this way.
  if ("toJSON" in value && typeof value.toJSON === "function") return inner(value.toJSON());
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, inner);
  const { dtype, bdata } = value as Encoded;
  if (typeof bdata === "string" && Object.hasOwn(TYPED_ARRAYS, dtype))
    return inner(decoded(value as Encoded));
  const entries = Object.entries(value).filter(
    ([, part]) => part !== undefined && typeof part !== "function",
  );
  return Object.fromEntries(entries.map(([key, part]) => [key, inner(part)]));
}

const isObject = (value: unknown): boolean =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A copy that JSON holds whole, so that later changes to the cell's arrays do not reach it. */
export function plainPlotlyFigure(figure: PlotlyFigure): PlotlyFigure {
  const { caption, data, layout, config, frames } = figure;
  if (!Array.isArray(data)) {
    throw new InputError("A plotly figure's data is an array of traces, such as [{ x, y }].");
  }
  data.forEach((trace: PlotlyTrace, i) => {
    if (!isObject(trace))
      throw new InputError(`Trace ${i + 1} must be an object, such as { x, y }.`);
    // Plotly would draw it as a scatter plot, and say nothing.
    if (!isTraceType(trace.type ?? "scatter")) {
      throw new InputError(
        `Trace ${i + 1} has the type "${trace.type}", which plotly does not have.`,
      );
    }
  });
  if (!isObject(layout ?? {})) throw new InputError("A plotly figure's layout must be an object.");
  if (typeof (caption ?? "") !== "string") throw new InputError("A caption must be text.");
  const copy = plain({ caption, data, layout, config, frames }) as PlotlyFigure;
  return { ...copy, ...metadataOf(figure) };
}

/** The attributes of a trace that hold one value a point. */
const DATA = `x y z r theta a b c real imag lat lon locations labels parents values open high low
  close q1 median q3 u v w value intensity text error_x.array error_x.arrayminus error_y.array
  error_y.arrayminus marker.color marker.size link.source link.target link.value`.split(/\s+/);

type Row = Record<string, unknown>;

/** A row for each cell of z. Its x and y may be absent, grids like z, centres or edges. */
function gridRows(trace: PlotlyTrace): Row[] {
  const z = trace.z as unknown[][];
  const coordinate = (key: "x" | "y", row: number, column: number): unknown => {
    const alongRow = (key === "x") !== Boolean(trace.transpose);
    const [k, count] = alongRow ? [column, z[0].length] : [row, z.length];
    const given = trace[key];
    if (!Array.isArray(given)) return (trace[`${key}0`] ?? 0) + k * (trace[`d${key}`] ?? 1);
    if (Array.isArray(given[0])) return given[row]?.[column];
    const edges = given.length > count && typeof given[k] === "number";
    return edges ? (given[k] + given[k + 1]) / 2 : given[k];
  };
  return z.flatMap((cells, j) =>
    (cells ?? []).map((cell, i) => ({
      x: coordinate("x", j, i),
      y: coordinate("y", j, i),
      z: cell,
    })),
  );
}

function rowsOf(trace: PlotlyTrace): Row[] {
  if (Array.isArray(trace.z?.[0])) return gridRows(trace);
  const at = (path: string): unknown => path.split(".").reduce((inner, key) => inner?.[key], trace);
  const listed = (trace.dimensions ?? []) as { label?: string; values?: unknown }[];
  const columns = [
    ...DATA.map((path) => [path, at(path)]),
    ...listed.map(({ label, values }, i) => [label ?? `dimension ${i + 1}`, values]),
    ...((trace.cells?.values ?? []) as unknown[]).map((cells, i) => [`column ${i + 1}`, cells]),
  ].filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]));
  const length = Math.max(0, ...columns.map(([, values]) => values.length));
  return Array.from({ length }, (_, i) =>
    Object.fromEntries(columns.map(([name, values]) => [name, values[i]])),
  );
}

const toCell = (value: unknown): Cell =>
  typeof value === "number" || typeof value === "string"
    ? value
    : value === null || value === undefined
      ? null
      : JSON.stringify(value);

/** The numbers as they were given, a point a row: a histogram's samples, and not its counts. */
export function plotlyFigureToCsv(figure: PlotlyFigure): string {
  const rows = figure.data.flatMap((trace, i): Row[] => {
    const series = trace.name ?? `${trace.type ?? "scatter"} ${i + 1}`;
    return rowsOf(trace).map((row) => ({ series, ...row }));
  });
  const names = new Set(["series"]);
  for (const row of rows) for (const name in row) names.add(name);
  const columns = [...names];
  return toNotedCsv(
    figure,
    columns,
    rows.map((row) => columns.map((name) => toCell(row[name]))),
  );
}
