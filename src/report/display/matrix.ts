import type { Cell, MatrixData, Table } from "../types";
import { GAP, indicesShown } from "./abridge";

/** As many rows, columns and digits as can be taken in at once, and fit the width of a notebook. */
const MOST_ROWS = 20;
const MOST_COLUMNS = 8;
const DIGITS = 6;

/** A matrix to look at, with its size and its indices. Of a large one, only the corners. */
export function matrixTable(matrix: MatrixData): Table {
  const shownRows = indicesShown(matrix.rows, MOST_ROWS);
  const shownColumns = indicesShown(matrix.columns, MOST_COLUMNS);
  const names = shownColumns.map((j) => (j === GAP ? "…" : String(j)));
  const entry = (i: number, j: number): Cell => {
    if (i === GAP) return j === GAP ? "⋱" : "⋮";
    return j === GAP ? "…" : matrix.get(i, j);
  };
  return {
    caption: `Matrix, ${matrix.rows} × ${matrix.columns}.`,
    columns: ["row", ...names],
    headings: { row: "" },
    digits: Object.fromEntries(names.map((name) => [name, DIGITS])),
    rows: shownRows.map((i) => ({
      row: i === GAP ? "⋮" : i,
      ...Object.fromEntries(shownColumns.map((j, k) => [names[k], entry(i, j)])),
    })),
  };
}
