import { displayOf } from "../report/display";
import type { Showable, SolverResult } from "../report/types";
import { cellWriter } from "./kernel/tslab";

/**
 * Displays a table or a figure under the cell: ours, plotly's `{ data, layout }`, a DataFrame, a
 * Series, a Matrix, an array of rows or a solver's result. Outside a kernel, prints its text form.
 */
export async function show(item: Showable | SolverResult): Promise<void> {
  const write = cellWriter();
  for (const { data, metadata } of await displayOf(item)) {
    if (write) write({ data, metadata, transient: {} }, false);
    else console.log(data["text/plain"]);
  }
}
