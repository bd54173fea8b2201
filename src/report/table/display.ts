// What a reader sees of a table, whichever format then writes it down.

import { InputError, isDecimal, requireInteger } from "../../numerics/input";
import { sharedLength } from "../compare/digits";
import { literal } from "../markup";
import type { Cell, Table } from "../types";

export interface ShownCell {
  /** In markup. */
  readonly text: string;
  /** The table's author wrote it, and so its lone letters are variables. It is not a user's data. */
  readonly authored: boolean;
  /** The text is a number, perhaps with an exponent, as in -1.5e-7. */
  readonly numeric: boolean;
  /** How many leading characters are in bold. */
  readonly bold: number;
}

export interface ShownColumn {
  readonly name: string;
  readonly heading: string;
  readonly align: "left" | "right";
  readonly cells: readonly ShownCell[];
}

type Row = Table["rows"][number];

export const own = <T>(
  record: Readonly<Record<string, T>> | undefined,
  key: string,
): T | undefined => (record && Object.hasOwn(record, key) ? record[key] : undefined);

export const cellOf = (row: Row, column: string): Cell => own(row, column) ?? null;

/** The column names in order of first use. It also checks that the table is one. */
export function columnsOf(table: Table): string[] {
  if (!Array.isArray(table?.rows)) throw new InputError("A table needs an array of rows.");
  const columns = new Set<string>(table.columns);
  table.rows.forEach((row: Row, i) => {
    if (typeof row !== "object" || row === null) {
      throw new InputError(
        `Row ${i + 1} of the table must be an object, such as { n: 1, p: 0.5 }.`,
      );
    }
    for (const [column, cell] of Object.entries(row)) {
      if (!["string", "number"].includes(typeof (cell ?? ""))) {
        throw new InputError(`"${column}" in row ${i + 1} must be text, a number or null.`);
      }
      columns.add(column);
    }
  });
  return [...columns];
}

/** Whether a column or a field holds errors, of which a few digits say all. */
export const isErrorName = (name: string): boolean => /error|difference|residual|bias/i.test(name);

export function formatNumber(value: number, digits: number, scientific: boolean): string {
  if (Math.abs(value) === Infinity) return value > 0 ? "∞" : "−∞";
  if (value === 0 || Number.isNaN(value)) return String(value);
  const shortest = value.toExponential();
  if (Number.isSafeInteger(value)) {
    return /^-?\de/.test(shortest) && Math.abs(value) >= 1e6
      ? shortest.replace("+", "")
      : `${value}`;
  }
  // A number that is short already, such as h = 0.001, is not padded with zeros.
  const short = Number(value.toPrecision(digits)) === value;
  if (scientific || Math.abs(value) < 1e-4 || Math.abs(value) >= 1e15) {
    return (short ? shortest : value.toExponential(digits - 1)).replace("+", "");
  }
  const rounded = value.toPrecision(digits);
  return short || rounded.includes("e") ? String(Number(rounded)) : rounded;
}

/** Where our p stands beside the published one, the digits that they share are in bold in both. */
function boldLength({ hidden = [] }: Table, row: Row, column: string, text: string): number {
  if (column === "verdict") return /^[A-Z]+$/.test(text) ? text.length : 0;
  const { p, published } = row;
  const pair = ["p", "published"];
  if (!pair.includes(column) || pair.some((name) => hidden.includes(name))) return 0;
  if (typeof p !== "number" || typeof published !== "string") return 0;
  const length = Math.min(sharedLength(p, published), sharedLength(Number(text), published));
  return /[1-9]/.test(published.slice(0, length)) ? Math.min(length, text.length) : 0;
}

/** A table of the paper's claims has markup in these columns without saying so. */
const claimsProse = ({ rows }: Table): string[] =>
  "verdict" in rows[0] ? ["statement", "published", "erratum"] : [];

function showColumn(table: Table, column: string): ShownColumn {
  const values = table.rows.map((row) => cellOf(row, column));
  const isError = isErrorName(column);
  const digits = own(table.digits, column) ?? (isError ? 3 : 12);
  requireInteger(`The digits of "${column}"`, digits, 1, 17);
  const scientific =
    isError && values.some((v) => typeof v === "number" && v !== 0 && Math.abs(v) < 1e-3);
  const authored = (table.markup ?? claimsProse(table)).includes(column);
  const asMarkup = authored ? String : literal;
  const cells = values.map((value, i): ShownCell => {
    const text =
      typeof value === "number" ? formatNumber(value, digits, scientific) : asMarkup(value ?? "");
    return {
      text,
      authored,
      numeric: isDecimal(text),
      bold: boldLength(table, table.rows[i], column, text),
    };
  });
  // Decimals of one magnitude line up on the left, however many digits each has.
  const filled = cells.filter((cell) => cell.text !== "");
  // A last row such as n → ∞ does not make prose of a column of numbers.
  const numbers = filled.filter((cell) => cell.numeric || cell.text.endsWith("∞"));
  const left =
    2 * numbers.length <= filled.length ||
    filled.some((cell) => !cell.numeric && cell.text.length > 12) ||
    numbers.every((cell) => /^\d\.\d+$/.test(cell.text));
  const heading = own(table.headings, column) ?? column;
  return { name: column, heading, align: left ? "left" : "right", cells };
}

/** Columns with nothing in them are left out, and a verdict follows the numbers that it judges. */
export function showTable(table: Table): ShownColumn[] {
  const rank = (column: string): number =>
    table.columns?.includes(column) ? -1 : ["verdict", "erratum"].indexOf(column);
  return columnsOf(table)
    .filter((column) => !table.hidden?.includes(column))
    .filter((column) => table.rows.some((row) => cellOf(row, column) !== null))
    .sort((a, b) => rank(a) - rank(b))
    .map((column) => showColumn(table, column));
}

/** Turns columns into rows, writing each cell on the way. */
export function shownRows<T>(
  columns: readonly ShownColumn[],
  write: (cell: ShownCell, column: ShownColumn) => T,
): T[][] {
  return (columns[0]?.cells ?? []).map((_, i) =>
    columns.map((column) => write(column.cells[i], column)),
  );
}

/** A number as it is typeset, in markup: -1.5e-7 becomes −1.5×10^{−7}, and 1e9 becomes 10^{9}. */
export function typesetNumber(text: string): string {
  return text
    .replace(/e\+?(-?\d+)$/i, "×10^{$1}")
    .replace(/^(-?)1×/, "$1")
    .replaceAll("-", "−");
}
