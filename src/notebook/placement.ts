// Where a result is saved: among the paper's results, or apart from them in a variant's folder.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { hasPapersRows, PAPER_TABLES, type TableId } from "../report/compare/published";
import { isSameAsStored, isStored } from "../report/compare/same";
import { packageRoot } from "../report/locations";
import type { Result } from "../report/types";
import { type Placement, quick } from "./protocol";
import { EDITED, MIXED } from "./variants";

const PACKAGED = join(packageRoot, "data");

/** They are listed, since in a checkout the reader's own results lie in the same folder. */
export const shippedNames = (): string[] =>
  JSON.parse(readFileSync(join(PACKAGED, "published", "results.json"), "utf8"));

/** On macOS and Windows, Table-3 would be written over table-3. */
export const isShipped = (name: string): boolean => shippedNames().includes(name.toLowerCase());

/** Whether a result is one of the package's, as it is in `data` or as it came. */
export const isStandard = (data: string, name: string, result: Result): boolean =>
  isShipped(name) && [data, PACKAGED].some((folder) => isSameAsStored(folder, name, result));

/** Whether a table has the name of one of the paper's, but other rows, or rows left out. */
function hasOtherRows(name: string, result: Result): boolean {
  if (!Object.hasOwn(PAPER_TABLES, name)) return false;
  if (!("rows" in result) || !hasPapersRows(name as TableId, result.rows)) return true;
  return !quick && result.rows.some((row) => row.p === null);
}

export interface SaveContext {
  /** The folder that holds the paper's results. */
  readonly data: string;
  /** The variant that the notebook's parameters name; empty if they are the paper's. */
  readonly variant: string;
  /** Other values of the parameters that may have gone into the result, in words; or empty. */
  readonly stale: string;
  /** Whether `stadium reproduce` is running the cell. It alone replaces a shipped result. */
  readonly reproducing: boolean;
}

export function placementOf(name: string, result: Result, context: SaveContext): Placement {
  const { data, variant, stale, reproducing } = context;
  if (stale) {
    const reason = `It uses variables that were computed with ${stale}. Restart the kernel and run all cells.`;
    return { variant: MIXED, reason };
  }
  if (variant) return { variant };
  if (hasOtherRows(name, result)) {
    return { variant: EDITED, reason: `The rows of ${name} are not the paper's.` };
  }
  if (reproducing || !isShipped(name) || !isStored(data, name)) return {};
  if (isSameAsStored(data, name, result)) return { unchanged: true };
  const reason = `It differs from the stored ${name}, which only \`stadium reproduce\` replaces.`;
  return { variant: EDITED, reason };
}
