import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../numerics/input";
import { parseDecimal, readCsv } from "../csv";
import { foldersIn } from "../locations";
import { markupToText } from "../markup";
import { tableToText } from "../table/text";
import type { Cell, Table } from "../types";
import { checkClaims } from "./claims";
import { PAPER_TABLES, printed, type TableId, VERDICT, type Verdict } from "./published";
import { compareTable } from "./tables";

type Stored = Record<string, string>;
type Row = Readonly<Record<string, Cell>>;

export interface Comparison {
  /** Every table, then the headline. */
  readonly text: string;
  readonly headline: string;
  readonly failed: boolean;
  readonly tables: readonly Table[];
  /** The files that were looked for and not found. */
  readonly absent: readonly string[];
}

export interface ComparisonOptions {
  /**
   * Compare just these results, such as "table-3" and "claims-4.2-symm", and fail if one is absent.
   * Names with no published counterpart are passed over.
   */
  readonly only?: readonly string[];
  /** Fail if any result is absent, as after a run of everything. */
  readonly complete?: boolean;
}

/** An empty cell means "not run" only where the run said so; otherwise a number has been lost. */
function storedValue(row: Stored, column: string): number | null {
  return row[column] === "" && row.verdict === VERDICT.notRun ? null : parseDecimal(row[column]);
}

/**
 * A file does not record its L. But only another stadium's run declines to compare the paper's own
 * rows, and judging such a file would give a false mismatch. It is refused, so it cannot pass either.
 */
function requirePapersStadium(path: string, stored: readonly Stored[]): void {
  const run = stored.filter((row) => row.verdict !== VERDICT.notRun);
  if (run.length > 0 && run.every((row) => row.verdict === VERDICT.none)) {
    throw new InputError(
      `${path} is for another L or other sizes than the paper's, so there is nothing to compare it with.`,
    );
  }
}

async function recompareTable(id: TableId, stored: readonly Stored[]): Promise<Table> {
  const keys: readonly string[] = PAPER_TABLES[id].keys;
  const keysOf = (row: Stored): Row =>
    Object.fromEntries(keys.map((key) => [key, parseDecimal(row[key])]));
  const same = (a: Row, b: Row): boolean => keys.every((key) => a[key] === b[key]);

  const ours = stored.map((row): Row => ({ ...keysOf(row), p: storedValue(row, "p") }));
  const readable = (row: Row): boolean => keys.every((key) => Number.isFinite(row[key]));
  const table = await compareTable(id, ours.filter(readable));
  const unreadable = ours
    .filter((row) => !readable(row))
    .map((row) => ({ ...row, verdict: VERDICT.mismatch }));
  const missing = printed(id)
    .filter((row) => !ours.some((our) => same(our, keysOf(row))))
    .map((row) => ({ ...keysOf(row), p: null, published: row.p, verdict: VERDICT.missing }));
  return { ...table, rows: [...table.rows, ...unreadable, ...missing] };
}

async function recheckClaims(notebook: string, stored: readonly Stored[]): Promise<Row[]> {
  const rows: Row[] = [];
  for (const { claim } of printed("claims").filter((row) => row.notebook === notebook)) {
    const found = stored.filter((row) => row.claim === claim);
    for (const row of found) {
      rows.push(...(await checkClaims({ [claim]: storedValue(row, "value") })).rows);
    }
    if (found.length === 0) {
      rows.push({ ...(await checkClaims({ [claim]: null })).rows[0], verdict: VERDICT.missing });
    }
  }
  return rows;
}

const count = (rows: readonly Row[], ...verdicts: Verdict[]): number =>
  rows.filter((row) => verdicts.includes(row.verdict as Verdict)).length;

function tally(rows: readonly Row[], noun: string): string[] {
  const total = rows.length - count(rows, VERDICT.none);
  if (total === 0) return [];
  const also = (verdict: Verdict, one: string, many: string = one): string[] => {
    const n = count(rows, verdict);
    return n === 0 ? [] : [`${n} ${n === 1 ? one : many}`];
  };
  const parts = [
    `${count(rows, VERDICT.agrees)} of ${total} ${noun} agree`,
    ...also(VERDICT.knownError, "is a known error of the paper", "are known errors of the paper"),
    ...also(VERDICT.notRun, "not run"),
    ...also(VERDICT.mismatch, "does not match", "do not match"),
    ...also(VERDICT.missing, "missing"),
  ];
  return [parts.join(", ")];
}

/** Like `compareResults`, but given the very folder of results, which may hold nothing to compare. */
export async function compareFolder(
  results: string,
  { only, complete = only !== undefined }: ComparisonOptions = {},
): Promise<Comparison> {
  const notebooks = [...new Set(printed("claims").map((claim) => claim.notebook))];
  const wanted = [
    ...Object.keys(PAPER_TABLES),
    ...notebooks.map((name) => `claims-${name}`),
  ].filter((name) => only?.includes(name) ?? true);
  const pathOf = (name: string): string => join(results, `${name}.csv`);
  const present = wanted.filter((name) => existsSync(pathOf(name)));
  const absent = wanted.filter((name) => !present.includes(name)).map((name) => `${name}.csv`);

  const tables: Table[] = [];
  const claims: Row[] = [];
  for (const name of present) {
    const stored = readCsv(pathOf(name));
    requirePapersStadium(pathOf(name), stored);
    if (name in PAPER_TABLES) tables.push(await recompareTable(name as TableId, stored));
    else claims.push(...(await recheckClaims(name.slice("claims-".length), stored)));
  }
  const values = tables.flatMap((table) => table.rows);
  if (claims.length > 0) tables.push({ ...(await checkClaims({})), rows: claims });

  const failed =
    count([...values, ...claims], VERDICT.mismatch, VERDICT.missing) > 0 ||
    (complete && absent.length > 0);
  const parts = [...tally(values, "table rows"), ...tally(claims, "claims")];
  if (absent.length > 0) parts.push(`${absent.length} of ${wanted.length} result files absent`);
  const summary = parts.join("; ") || "The paper prints no numbers to compare these results with";
  const headline = `${failed ? "FAILED: " : ""}${summary}.`;
  const absence = absent.length > 0 ? [`Absent, and so not compared: ${absent.join(", ")}.`] : [];
  const text = [...tables.map(comparisonText), ...absence, headline].join("\n\n");
  return { text, headline, failed, tables, absent };
}

/**
 * Compares saved results with the paper, without recomputing them. Verdicts are derived afresh from
 * the stored numbers. `dir` holds results/, or is that folder.
 */
export async function compareResults(
  dir?: string,
  options: ComparisonOptions = {},
): Promise<Comparison> {
  // A run that stored nothing has made no folder, and what it should have stored is absent.
  const unmade = dir !== undefined && options.only !== undefined && !existsSync(dir);
  const results = unmade ? dir : foldersIn(dir).results;
  const comparison = await compareFolder(results, options);
  if (comparison.tables.length === 0 && !options.only && !options.complete) {
    throw new InputError(`${results} holds no results to compare, such as table-1.csv.`);
  }
  return comparison;
}

/** A terminal has no room for a second column of prose, so errata go underneath. */
function comparisonText(table: Table): string {
  const errata = table.rows
    .filter((row) => row.erratum)
    .map((row) => `  ${row.statement}. ${row.erratum}`);
  const rows = table.rows.map((row) => ({ ...row, erratum: null }));
  const note =
    errata.length > 0 ? ["", "Known errors of the paper:", ...errata.map(markupToText)] : [];
  return [tableToText({ ...table, rows }), ...note].join("\n");
}
