import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { isDecimal } from "../numerics/input";
import { noteSentences, parameterSentences, warningSentences } from "./metadata";
import { foldersIn, packageRoot } from "./locations";
import { markupToText } from "./markup";
import { readSaved, readTable, savedNames } from "./saved";
import { columnsOf } from "./table/display";
import type { Cell } from "./types";

/** The nearest data/ that has the result, in the working folder or above it, or else the package's. */
function folderWith(name: string): string | undefined {
  const holds = (data: string): boolean => existsSync(join(data, "results", `${name}.csv`));
  for (
    let folder = process.cwd(), below = "";
    folder !== below;
    folder = dirname((below = folder))
  ) {
    if (holds(join(folder, "data"))) return join(folder, "data");
  }
  const packaged = join(packageRoot, "data");
  if (!holds(packaged)) return undefined;
  console.error(
    `No ${name} is saved here, so this is the one shipped in the package, in ${packaged}.`,
  );
  return packaged;
}

/**
 * The rows of a saved table, or a saved figure's plotted numbers, at full precision. `from` holds
 * results/; by default it is the nearest data/ that has the name. Any warnings are printed.
 *
 *     const table = new DataFrame(saved("table-3"));
 */
export function saved(
  name: string,
  { from }: { readonly from?: string } = {},
): Record<string, string | number>[] {
  const folders = foldersIn(from ?? folderWith(name));
  const result = readSaved(folders, name);
  const remarks = [parameterSentences(result), noteSentences(result), warningSentences(result)];
  for (const remark of remarks.flat()) {
    console.error(`${name}: ${markupToText(remark)}`);
  }
  const spelling = savedNames(folders).includes(name) ? name : name.toLowerCase();
  const table = "rows" in result ? result : readTable(join(folders.results, spelling));
  // Danfo takes a column's type from its values, so a gap must be of the same kind as they are.
  const readers = columnsOf(table).map((column) => {
    const cells = table.rows.map((row) => row[column]);
    // Digits were kept as text if the paper prints them so, or a spreadsheet has respelt some.
    const meantAsNumbers = column === "published" || cells.some((cell) => typeof cell === "number");
    const numeric = cells.every(
      (cell) => typeof cell !== "string" || (meantAsNumbers && isDecimal(cell.trim())),
    );
    return [column, (cell: Cell) => (numeric ? Number(cell ?? NaN) : (cell ?? ""))] as const;
  });
  return table.rows.map((row) =>
    Object.fromEntries(readers.map(([column, read]) => [column, read(row[column])])),
  );
}
