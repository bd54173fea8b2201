import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { guardFormula, unguardFormula } from "../numerics/csv-cell";
import { InputError, isDecimal } from "../numerics/input";
import type { Cell } from "./types";

/** Unlike Number(), this takes neither "" nor "0x10" for a number. */
export const parseDecimal = (text: string | undefined): number =>
  text !== undefined && isDecimal(text.trim()) ? Number(text) : NaN;

function toField(cell: Cell): string {
  if (typeof cell !== "string") return cell === null ? "" : String(cell);
  return guardFormula(cell);
}

/** Numbers are written with the fewest digits that read back as the same double. */
export function toCsv(columns: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const records = [columns, ...rows].map((row) => row.map(toField));
  // With one column, an empty cell would otherwise be a blank line, which readers skip.
  return stringify(records, { quoted_empty: columns.length === 1, quoted_match: /\r/ });
}

/** A name for a column of our own, which none of the user's has. */
export const freeName = (name: string, taken: readonly string[]): string =>
  taken.includes(name) ? freeName(`_${name}`, taken) : name;

/** The rows of a file with a header, as text. */
export function readCsv(path: string): Record<string, string>[] {
  const content = readFileSync(path);
  try {
    const [header = [], ...records] = parse(content, { bom: true, skip_empty_lines: true });
    return records.map((record) =>
      Object.fromEntries(
        header.map((name, i) => [unguardFormula(name), unguardFormula(record[i])]),
      ),
    );
  } catch (error) {
    throw new InputError(`${path} is not a well-formed CSV file: ${(error as Error).message}`);
  }
}
