// Numbers as people write them. Whether "1,234" is about one or about a thousand is settled for
// the file as a whole, by its other numbers.

import type { ReadOptions } from "../options";
import { type Warn, lineError, quote } from "../text";

type Mark = NonNullable<ReadOptions["decimal"]>;

/** A cell that must hold a number. */
export interface NumberCell {
  readonly text: string;
  readonly line: number;
  readonly column: string;
}

const pattern = (mark: string, group: string): RegExp =>
  new RegExp(
    `^[-+]?(?:(?:\\d+(?:${mark}\\d+)?|${mark}\\d+)(?:e[-+]?\\d+)?` +
      `|[1-9]\\d{0,2}(?:[${group} '’]\\d{3})+(?:${mark}\\d+)?)$`,
  );
const PATTERNS = { point: pattern("\\.", ","), comma: pattern(",", ".") };

/** The value under one convention; NaN if it is no number there. */
function valueOf(text: string, mark: Mark): number {
  // Most numbers need none of the tidying below.
  if (/^-?\d+(\.(\d\d?|\d{4,}))?$/.test(text))
    return mark === "point" || !text.includes(".") ? Number(text) : NaN;
  const plain = text
    .replace(/[！-ｅ]/g, (wide) => wide.normalize("NFKC"))
    .toLowerCase()
    .replace(/[−–‐‑]/g, "-")
    .replace(/^([-+]) /, "$1")
    .replace(/\s/g, " ")
    // Fortran writes 1.D+02, and NumPy 1.
    .replace(/d(?=[-+]?\d+$)/, "e")
    .replace(/^([-+]?\d+)\.(?=e|$)/, "$1.0");
  if (!PATTERNS[mark].test(plain)) return NaN;
  const digits = plain.replace(mark === "point" ? /[, '’]/g : /[. '’]/g, "");
  return Number(digits.replace(",", "."));
}

export const isNumber = (text: string | undefined = ""): boolean =>
  !Number.isNaN(valueOf(text, "point")) || !Number.isNaN(valueOf(text, "comma"));

/** What programs and spreadsheets write where a number has gone wrong. */
export const isLostNumber = (text: string): boolean =>
  /^([-+]?(nan|inf|infinity|∞)|n\/?a|null|none|#(n\/?[av]|[a-z/0]+[!?]|#{3,}))$/i.test(text);

function refuse({ text, line, column }: NumberCell, why: string): never {
  throw lineError(
    line,
    text ? `${column} is ${quote(text)}, which ${why}.` : `${column} is missing.`,
  );
}

/**
 * The cells' values. `usual` is the decimal mark that goes with the file's delimiter: a number
 * that could be read in two ways is taken at face value only if it is written with that mark.
 */
export function readNumbers(
  cells: readonly NumberCell[],
  given: Mark | undefined,
  usual: Mark | undefined,
  warn: Warn,
): number[] {
  const readings = cells.map((cell) => {
    const [point, comma] = [valueOf(cell.text, "point"), valueOf(cell.text, "comma")];
    if (Number.isNaN(point) && Number.isNaN(comma)) refuse(cell, "is not a number");
    if (given && Number.isNaN({ point, comma }[given])) {
      refuse(cell, `is not a number with a decimal ${given}`);
    }
    return { cell, point, comma };
  });
  const fitting = (["point", "comma"] as const).filter((mark) =>
    readings.every((reading) => !Number.isNaN(reading[mark])),
  );
  const settled = given ?? (fitting.length === 1 ? fitting[0] : undefined);
  let warned = false;
  return readings.map((reading) => {
    const { cell, point, comma } = reading;
    if (Number.isNaN(point) || Number.isNaN(comma) || point === comma) {
      return Number.isNaN(point) ? comma : point;
    }
    const own: Mark = cell.text.includes(",") ? "comma" : "point";
    const mark = settled ?? (fitting.length > 0 && own === usual ? usual : undefined);
    if (!mark) {
      refuse(
        cell,
        `could mean ${point} or ${comma}. Give the decimal mark (--decimal point or --decimal comma)`,
      );
    }
    if (mark !== own && !given && !warned) {
      warn(
        `Line ${cell.line}: ${quote(cell.text)} was read as ${reading[mark]}, since other numbers have a decimal ${mark} (--decimal ${mark}).`,
      );
      warned = true;
    }
    return reading[mark];
  });
}
