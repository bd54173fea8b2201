// A table from the rows that a reader has to hand.

import { freeName } from "../csv";
import type { Cell, DanfoData, MatrixData, Rows, Table } from "../types";

/** By its members, since the reader's danfo need not be the copy that we load. */
export function isDanfoData(item: unknown): item is DanfoData {
  const { columns, index, values } = (item ?? {}) as Partial<DanfoData>;
  return [columns, index, values].every(Array.isArray);
}

/** ml-matrix marks its matrices so, views included. */
export const isMatrix = (item: unknown): item is MatrixData =>
  (item as { klass?: unknown } | undefined)?.klass === "Matrix";

export const isRows = (item: unknown): item is Rows =>
  Array.isArray(item) || isDanfoData(item) || isMatrix(item);

export const isDate = (value: unknown): value is Date =>
  Object.prototype.toString.call(value) === "[object Date]";

/** Anything else passes, for the table's own check to refuse by its row and column. */
function toCell(value: unknown): Cell {
  if (typeof value === "boolean" || typeof value === "bigint") return String(value);
  return isDate(value) ? value.toJSON() : ((value ?? null) as Cell);
}

function toRow(row: unknown): Record<string, Cell> {
  if (typeof row !== "object" || row === null || isDate(row)) return { value: toCell(row) };
  return Object.fromEntries(Object.entries(row).map(([column, cell]) => [column, toCell(cell)]));
}

/** The index becomes a first column, unless it only counts the rows, in whatever order. */
function tableOfDanfo({ columns: given, index, values }: DanfoData): Table {
  const names = given.map(String);
  const counts = index.every(
    (i) => Number.isInteger(i) && Number(i) >= 0 && Number(i) < index.length,
  );
  const columns = counts ? names : [freeName("index", names), ...names];
  const rows = values.map((row, i) => {
    const cells = [...(counts ? [] : [index[i]]), ...(Array.isArray(row) ? row : [row])];
    return Object.fromEntries(columns.map((column, j) => [column, toCell(cells[j])]));
  });
  return { columns, rows };
}

const rowsOfMatrix = (matrix: MatrixData): number[][] =>
  Array.from({ length: matrix.rows }, (_, i) =>
    Array.from({ length: matrix.columns }, (_, j) => matrix.get(i, j)),
  );

export function tableOfRows(rows: Rows): Table {
  if (isDanfoData(rows)) return tableOfDanfo(rows);
  return { rows: Array.from(isMatrix(rows) ? rowsOfMatrix(rows) : rows, toRow) };
}
