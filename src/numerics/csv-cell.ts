// Users' text in a CSV cell. A spreadsheet runs a cell that starts with one of = + - @, a tab or a
// carriage return as a formula, unless an apostrophe comes first.

import { isDecimal } from "./input";

/** Text that already has such apostrophes gets one more, so that exactly one can be taken off. */
const FORMULA = /^'*[=+\-@\t\r]/;

/** The text, behind an apostrophe if a spreadsheet would run it. A number such as -1 is harmless. */
export const guardFormula = (text: string): string =>
  FORMULA.test(text) && !isDecimal(text) ? `'${text}` : text;

/** The text that `guardFormula` was given. */
export const unguardFormula = (cell: string): string =>
  cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;

/** A cell for a line that is joined by hand: guarded and in quotes, or empty if there is no text. */
export const textCell = (text: string = ""): string =>
  text && `"${guardFormula(text).replaceAll('"', '""')}"`;
