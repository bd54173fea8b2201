import { join } from "node:path";
import { InputError } from "../../numerics/input";
import { readCsv } from "../csv";
import { packageRoot } from "../locations";
import type { Table } from "../types";

export const VERDICT = {
  agrees: "agrees",
  mismatch: "MISMATCH",
  knownError: "known error",
  notRun: "not run",
  none: "no comparison",
  missing: "MISSING",
} as const;

export type Verdict = (typeof VERDICT)[keyof typeof VERDICT];

interface PaperTable {
  readonly title: string;
  /** The columns that tell one row from another. */
  readonly keys: readonly string[];
  readonly random: boolean;
}

export const PAPER_TABLES = {
  "table-1": { title: "Table 1: Walks on circles", keys: ["walks", "h"], random: true },
  "table-2": { title: "Table 2: Schwarz–Christoffel polygons", keys: ["n"], random: false },
  "table-3": { title: "Table 3: Symm's equation", keys: ["nu"], random: false },
} as const satisfies Record<string, PaperTable>;

/** The paper's tables and figures, by the notebook that must save them. */
const PAPER_RESULTS: Readonly<Record<string, readonly string[]>> = {
  "2-brownian-motion": ["figure-1"],
  "3-monte-carlo": ["table-1"],
  "4.1-schwarz-christoffel": ["table-2", "figure-2a", "figure-2b"],
  "4.2-symm": ["table-3", "figure-3a", "figure-3b"],
};

/** The paper's tables, figures and claims that a whole run of the notebook must save. */
export function requiredOf(notebook: string): string[] {
  const hasClaims = printed("claims").some((claim) => claim.notebook === notebook);
  const made = Object.hasOwn(PAPER_RESULTS, notebook) ? PAPER_RESULTS[notebook] : [];
  return [...made, ...(hasClaims ? [`claims-${notebook}`] : [])];
}

export type TableId = keyof typeof PAPER_TABLES;

export type PublishedRow<Id extends TableId> = Record<
  (typeof PAPER_TABLES)[Id]["keys"][number] | "p",
  number
>;

export function paperTable(id: string): PaperTable {
  if (Object.hasOwn(PAPER_TABLES, id)) return PAPER_TABLES[id as TableId];
  const known = Object.keys(PAPER_TABLES).join(", ");
  throw new InputError(`The paper has no ${JSON.stringify(id)}. Its tables are ${known}.`);
}

/** A file of data/published as text, so that trailing zeros survive. */
export const printed = (name: string): Record<string, string>[] =>
  readCsv(join(packageRoot, "data", "published", `${name}.csv`));

/** The rows of one of the paper's tables: published("table-3")[0] is { nu: 64, p: 0.28176556 }. */
export function published<Id extends TableId>(id: Id): PublishedRow<Id>[] {
  const columns = [...paperTable(id).keys, "p"];
  return printed(id).map(
    (row) => Object.fromEntries(columns.map((key) => [key, Number(row[key])])) as PublishedRow<Id>,
  );
}

/** Table 2 ends with the limit n → ∞, which is no polygon of its own. */
export const isLimitRow = (id: string, row: Readonly<Record<string, unknown>>): boolean =>
  id === "table-2" && row?.n === Infinity;

/** Whether the rows are for the paper's sizes, each once, in any order. */
export function hasPapersRows(id: TableId, rows: Table["rows"]): boolean {
  const { keys } = paperTable(id);
  const listed = (some: Table["rows"]): string =>
    String(some.map((row) => keys.map((key) => Number(row[key])).join(" ")).sort());
  return listed(rows.filter((row) => !isLimitRow(id, row))) === listed(published(id));
}

/** A notebook's parameters. The paper's values are all for L = 1. */
export interface CompareOptions {
  readonly L?: number | string;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- so that any interface fits
  readonly [parameter: string]: any;
}

export const isPapersStadium = ({ L = 1 }: CompareOptions): boolean => Number(L) === 1;
