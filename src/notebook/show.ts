import { figureBundle, tableBundle } from "../report";
import type { Figure, Table } from "../report/types";
import { cellWriter } from "./kernel/tslab";

/** Displays a table or a figure under the cell. Outside a kernel, prints its text form. */
export async function show(item: Table | Figure): Promise<void> {
  if (!item || typeof item !== "object" || !("rows" in item || "series" in item)) {
    throw new TypeError("show takes a table or a figure. Is an await missing?");
  }
  const write = cellWriter();
  const { data, metadata } = "rows" in item ? tableBundle(item) : await figureBundle(item);
  if (write) write({ data, metadata, transient: {} }, false);
  else console.log(data["text/plain"]);
}
