// Numbers as text, and what goes to standard error.

import type { Control } from "../../numerics/control";

/** Milliseconds before the first report of progress, and between reports. */
const ON_TERMINAL = { first: 300, next: 100 };
const IN_LOG = { first: 2000, next: 10_000 };

/** Runs the work with a progress line, which a quick job never shows. */
export async function withProgress<T>(
  label: string,
  work: (control: Control) => T | Promise<T>,
): Promise<T> {
  let due = Date.now() + ON_TERMINAL.first;
  const logStart = Date.now() + IN_LOG.first;
  let drawn = false;
  const onProgress = (fraction: number): void => {
    const now = Date.now();
    if (now < due) return;
    const text = `${label}: ${Math.floor(100 * fraction)}%`;
    if (process.stderr.isTTY) {
      process.stderr.write(`\r${text}\x1b[K`);
      [drawn, due] = [true, now + ON_TERMINAL.next];
    } else if (now >= logStart) {
      process.stderr.write(`${text}\n`);
      due = now + IN_LOG.next;
    }
  };
  try {
    return await work({ onProgress });
  } finally {
    if (drawn) process.stderr.write("\r\x1b[K");
  }
}

/** An error to two digits, rounded up. */
export function formatError(error: number): string {
  if (!Number.isFinite(error)) return "∞";
  if (error === 0) return "0";
  const rounded = error.toExponential(1);
  if (Number(rounded) >= error) return rounded;
  return (Number(rounded) + 10 ** (Number(rounded.split("e")[1]) - 1)).toExponential(1);
}

/** A value down to the second digit of its error, but with at least `least` digits. */
export function formatValue(value: number, error: number | null, least: number = 0): string {
  const exponent = (x: number): number => Math.floor(Math.log10(Math.abs(x)));
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "∞");
  if (value === 0) return "0";
  const known = error !== null && Number.isFinite(error);
  const digits = Math.max(least, known ? exponent(value) - exponent(error) + 2 : 3);
  return digits > 16 ? String(value) : digits < 1 ? "0" : value.toPrecision(digits);
}

export const formatEstimate = (value: number, error: number | null, least?: number): string =>
  `${formatValue(value, error, least)}${error === null ? "" : ` ± ${formatError(error)}`}`;

/** Rows of cells, lined up in columns. The last cell of a row is not padded, so may be any text. */
export function formatRows(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, k) =>
    rows.reduce((most, row) => Math.max(most, row[k].length), 0),
  );
  return rows
    .map((row) =>
      row
        .map((cell, k) => (k < row.length - 1 ? cell.padEnd(widths[k]) : cell))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

/** JSON has no word for infinity. It is written as 1e999, which JavaScript and Python read back as one. */
export function formatJson(value: object): string {
  // Random, so that no label of the user's can be taken for it.
  const mark = `infinity-${Math.random()}`;
  const marked = (_: string, entry: unknown): unknown => {
    if (entry === Infinity) return mark;
    return entry === -Infinity ? `-${mark}` : entry;
  };
  return JSON.stringify(value, marked)
    .replaceAll(`"${mark}"`, "1e999")
    .replaceAll(`"-${mark}"`, "-1e999");
}
