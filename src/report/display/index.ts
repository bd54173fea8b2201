// What a notebook displays for a value: one that `show` is given, or the last of a cell.

import { bundlesOf, tableBundle } from "../bundles";
import { toResult } from "../result";
import { isDanfoData, isDate, isMatrix, isRows } from "../table/rows";
import type { DanfoData, MimeBundle, Showable, SolverResult } from "../types";
import { matrixTable } from "./matrix";
import { isSolverResult, solverTables } from "./solver-result";
import { plainFields, summaryOf } from "./summary";

const METADATA = ["caption", "parameters", "changed", "warnings", "notes"];
const TABLE_MEMBERS = [...METADATA, "rows", "columns", "headings", "digits", "markup", "hidden"];
const PLOTLY_MEMBERS = [...METADATA, "data", "layout", "config", "frames"];
/** A trace of plotly's has at least one of these. */
const TRACE_MEMBERS = ["type", "x", "y", "z"];

/**
 * Whether a value that nobody asked to have shown is surely a table, a figure or a solver's result.
 * An object of the reader's that merely has `rows` or `data` among other members is not.
 */
export function isDisplayable(value: unknown): value is Showable | SolverResult {
  if (typeof value !== "object" || value === null) return false;
  if (isSolverResult(value) || isMatrix(value)) return true;
  const fields = plainFields(value);
  const hasOnly = (members: readonly string[]): boolean =>
    Object.keys(value).every((key) => members.includes(key));
  const isTrace = (trace: unknown): boolean => TRACE_MEMBERS.some((key) => key in Object(trace));
  const { rows, series, data, x, y } = fields;
  if (isRows(rows)) return hasOnly(TABLE_MEMBERS);
  if (Array.isArray(series)) return [x, y].every((axis) => "label" in Object(axis));
  if (Array.isArray(data)) return hasOnly(PLOTLY_MEMBERS) && data.length > 0 && data.every(isTrace);
  // Every DataFrame and Series has this field. The test after it runs getters, so it comes last.
  return "$isSeries" in fields && isDanfoData(value);
}

/** Several tables as one output. */
function stacked(bundles: readonly MimeBundle[]): MimeBundle {
  const joined = (type: string): string => bundles.map(({ data }) => data[type]).join("\n\n");
  return {
    data: { "text/html": joined("text/html"), "text/plain": joined("text/plain") },
    metadata: {},
  };
}

/** A DataFrame may hold lists and points, which a table that is to be saved may not. */
function withObjectsAsText({ columns, index, values }: DanfoData): DanfoData {
  const shown = (cell: unknown): unknown =>
    typeof cell === "object" && cell !== null && !isDate(cell) ? summaryOf(cell) : cell;
  const rows = values.map((row) => [row].flat());
  return { columns, index, values: rows.map((row) => row.map(shown)) };
}

export async function displayOf(item: Showable | SolverResult): Promise<MimeBundle[]> {
  if (isSolverResult(item)) return [stacked(solverTables(item).map(tableBundle))];
  if (isMatrix(item)) return [tableBundle(matrixTable(item))];
  return bundlesOf(toResult(isDanfoData(item) ? withObjectsAsText(item) : item));
}
