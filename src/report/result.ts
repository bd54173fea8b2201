// Whatever a cell shows, saves or exports becomes plain data here, once.

import { InputError } from "../numerics/input";
import { metadataOf } from "./metadata";
import { plainPlotlyFigure } from "./figure/plotly-figure";
import { isRows, tableOfRows } from "./table/rows";
import type { Result, Showable, Table } from "./types";

/** A table or a figure of ours as it is; plotly's as JSON; any kind of rows as a table. */
export function toResult(item: Showable): Result {
  if (isRows(item)) return tableOfRows(item);
  if (typeof item === "object" && item !== null) {
    metadataOf(item as Table);
    if ("rows" in item && isRows(item.rows)) {
      const table = tableOfRows(item.rows);
      return { ...table, ...item, rows: table.rows };
    }
    if ("series" in item) return item;
    if ("data" in item) return plainPlotlyFigure(item);
  }
  throw new InputError(
    "Expected a table or a figure: ours, plotly's { data, layout }, a DataFrame, a Series, a Matrix or an array of rows. Is an await missing?",
  );
}
