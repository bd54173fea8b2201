// A table of points. It is read as a table of vertices is, but may be far longer.

import type { Complex } from "../numerics/complex";
import { InputError } from "../numerics/input";
import { type ReadOptions, Reading } from "./options";
import { readEntries } from "./table";
import { findVertexRows } from "./table/columns";
import { withoutFrame } from "./table/dialects";
import { SPACES, hasTwoNumbers, readRows } from "./table/rows";
import { textOf } from "./text";

export const MAX_POINT_BYTES = 400e6;
/** The first lines settle the layout. */
const HEAD = 200;
const PLAIN_NUMBER = /^ *[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)? *$/;

/** An image may be of any size. The map refuses a point that it cannot take. */
const NO_LIMITS = { x: Infinity, y: Infinity, bulge: Infinity };
const SEPARATORS = /[\s,;|"]+/;
const INFINITE_FIELD = /(?<=^|[\s,;|"])([+-]?)(?:infinity|inf|∞)(?=$|[\s,;|"])/gi;

export interface PointTable {
  readonly points: Complex[];
  /** The line of each point, from 1. */
  readonly lines: number[];
  readonly warnings: string[];
}

interface Table extends PointTable {
  /** The point on another line with the same layout, if its numbers are plain. */
  plainPoint(line: string): Complex | undefined;
}

/**
 * A map's output can hold infinity. It is rewritten as a numeral that overflows, so that the rules for
 * finding headers and delimiters take it for a number. A title that has the word is left as it is.
 */
function withNumeralsForInfinity(line: string): string {
  const rewritten = line.replace(INFINITE_FIELD, (_, sign) => `${sign}1e999`);
  return rewritten !== line && hasTwoNumbers(rewritten.split(SEPARATORS)) ? rewritten : line;
}

function tableOf(lines: readonly string[], options: ReadOptions): Table {
  const reading = new Reading(options, { one: "point", many: "points" });
  const { rows, delimiter } = readRows(lines, reading.row);
  const found = findVertexRows(
    withoutFrame({ rows, delimiter }, reading),
    delimiter,
    reading,
    true,
  );
  const entries = readEntries(found, delimiter, reading, NO_LIMITS);
  const [x, y] = [found.columns.indexOf("x"), found.columns.indexOf("y")];
  const width = found.rows[0].fields.length;
  const isPlain = (fields: readonly string[]): boolean =>
    fields.length === width && PLAIN_NUMBER.test(fields[x]) && PLAIN_NUMBER.test(fields[y]);
  const areAllPlain =
    options.decimal !== "comma" && found.rows.every(({ fields }) => isPlain(fields));
  return {
    points: entries.map(({ x, y }) => ({ x, y })),
    lines: entries.map(({ line }) => line),
    warnings: [...reading.warnings],
    plainPoint(line) {
      const fields = delimiter === SPACES ? line.trim().split(/\s+/) : line.split(delimiter);
      return areAllPlain && isPlain(fields)
        ? { x: Number(fields[x]), y: Number(fields[y]) }
        : undefined;
    },
  };
}

/** The x and y of each row. Other columns are passed over. A coordinate may be infinite. */
export function parsePoints(source: string | Uint8Array, options: ReadOptions = {}): PointTable {
  const warnings: string[] = [];
  const decoded = textOf(
    source,
    options.encoding,
    (message) => warnings.push(message),
    MAX_POINT_BYTES,
  );
  const given = decoded.split("\n");
  const text = /inf|∞/i.test(decoded) ? given.map(withNumeralsForInfinity) : given;
  const whole = (): Table => tableOf(text, options);
  const quickly = (): Table => {
    const table = tableOf(text.slice(0, HEAD), options);
    if (table.lines.at(-1) !== HEAD) return whole();
    for (let k = HEAD; k < text.length; k++) {
      const point = table.plainPoint(text[k]);
      if (!point && text[k].trim() !== "") return whole();
      if (!point) continue;
      table.points.push(point);
      table.lines.push(k + 1);
    }
    return table;
  };
  const { points, lines, warnings: more } = text.length > HEAD ? quickly() : whole();
  if (points.length === 0) throw new InputError("There are no points in it.");
  return { points, lines, warnings: [...warnings, ...more] };
}
