// Whether a result that has just been computed is the one that is stored.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../numerics/input";
import { foldersIn } from "../locations";
import { readSaved, storedFigure } from "../saved";
import { cellOf, columnsOf } from "../table/display";
import type { Cell, Result } from "../types";

/** What another version of Node's arithmetic may change: the last few of a number's 16 digits. */
const RELATIVE_ROUNDING = 1e-11;
/** A residual or an error is a difference of numbers near 1, and has their rounding. */
const ABSOLUTE_ROUNDING = 1e-14;
/** Rounding of that kind leaves nothing this small, but a faint harmonic measure may be. */
const BELOW_ROUNDING = 1e-20;

function sameNumber(a: number, b: number): boolean {
  if (!Number.isFinite(a) || !Number.isFinite(b)) return Object.is(a, b);
  const size = Math.max(Math.abs(a), Math.abs(b));
  const absolute = size < BELOW_ROUNDING ? 0 : ABSOLUTE_ROUNDING;
  return Math.abs(a - b) <= RELATIVE_ROUNDING * size + absolute;
}

function sameJson(a: unknown, b: unknown): boolean {
  if (typeof a === "number" && typeof b === "number") return sameNumber(a, b);
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b;
  const [first, second] = [a, b] as Record<string, unknown>[];
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].every((key) => sameJson(first[key], second[key]));
}

/** A CSV file does not tell 5 from "5", nor an empty text from none. */
const asInCsv = (cell: Cell): Cell =>
  String(Number(cell)) === String(cell) ? Number(cell) : cell || null;

/** A result as its files hold it, without the record of how it was made. */
function contentOf(result: Result): unknown {
  if (!("rows" in result)) {
    const unrecorded = { parameters: null, changed: null, warnings: null, notes: null };
    return JSON.parse(JSON.stringify({ ...storedFigure(result), ...unrecorded }));
  }
  const { caption, headings, digits, markup, hidden } = result;
  const columns = columnsOf(result);
  const cells = result.rows.map((row) => columns.map((column) => asInCsv(cellOf(row, column))));
  return { caption, headings, digits, markup, hidden, columns, cells };
}

export const isStored = (data: string, name: string): boolean =>
  existsSync(join(data, "results", `${name}.csv`));

/** Whether the folder `data` has this result, with the same words and, to rounding, numbers. */
export function isSameAsStored(data: string, name: string, result: Result): boolean {
  if (!isStored(data, name)) return false;
  try {
    return sameJson(contentOf(readSaved(foldersIn(data), name)), contentOf(result));
  } catch (error) {
    if (error instanceof InputError) return false; // a damaged file is like no result
    throw error;
  }
}
