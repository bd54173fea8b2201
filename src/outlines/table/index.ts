// A table of vertices: x, y, and perhaps the bulge, label and loop of the piece that starts there.

import { MAX_BULGE } from "../../geometry/curves/arc";
import { MAX_PIECES } from "../../geometry/regions/boundary";
import { LARGEST_COORDINATE } from "../../geometry/curves/curve";
import { type Vertex, fromVertices } from "../../geometry/regions/shapes";
import { InputError } from "../../numerics/input";
import type { Reading } from "../options";
import { type Sketch, loopThrough } from "../sketch";
import { countOf, lineError, quote } from "../text";
import { mentionBulges } from "./bulges";
import {
  type VertexRows,
  findVertexRows,
  mayStartWithRowNumbers,
  rowsWithColumns,
} from "./columns";
import { unusualTable, withoutFrame } from "./dialects";
import { type Entry, byLoopName, cutAt, unnamedLoops, withoutDividers } from "./loops";
import { type NumberCell, readNumbers } from "./numbers";
import { readRows } from "./rows";

const LIMITS = { x: LARGEST_COORDINATE, y: LARGEST_COORDINATE, bulge: MAX_BULGE };
/** A tenth more than a shape may have: room for titles, comments and rows that close loops. */
const MAX_ROWS = 1.1 * MAX_PIECES;

export const tidyLabel = (text: string | undefined): string | undefined =>
  text?.replace(/[\s\p{Cc}]+/gu, " ").normalize("NFC") || undefined;

export function readEntries(
  { rows, columns }: VertexRows,
  delimiter: string,
  reading: Reading,
  limits: typeof LIMITS = LIMITS,
): Entry[] {
  const cells: NumberCell[] = rows.flatMap(({ line, fields }) =>
    (["x", "y", "bulge"] as const).map((column) => {
      const text = fields[columns.indexOf(column)] || (column === "bulge" ? "0" : "");
      return { line, column, text };
    }),
  );
  const usual = delimiter === ";" ? "comma" : "point";
  const values = readNumbers(cells, reading.options.decimal, usual, reading.warn);
  cells.forEach(({ line, column, text }, k) => {
    const limit = limits[column as keyof typeof LIMITS];
    if (Math.abs(values[k]) <= limit) return;
    throw lineError(line, `${column} is ${quote(text)}, which is beyond the limit of ${limit}.`);
  });
  return rows.map(({ line, fields }, k) => ({
    x: values[3 * k],
    y: values[3 * k + 1],
    bulge: values[3 * k + 2],
    label: tidyLabel(fields[columns.indexOf("label")]),
    loop: fields[columns.indexOf("loop")],
    line,
    origin: `line ${line}`,
  }));
}

function isShape(vertices: readonly Vertex[]): boolean {
  try {
    return Boolean(fromVertices(vertices));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function requireFewRows(count: number): void {
  if (count > MAX_ROWS) throw new InputError(`A shape may have at most ${MAX_PIECES} vertices.`);
}

export function readTable(text: string, reading: Reading): Sketch {
  // Before any parsing, so that a huge table is refused at once.
  requireFewRows(countOf(/\d[^\n]*/g, text, MAX_ROWS + 1));
  const lines = text.split("\n");
  const unusual = unusualTable(lines, reading);
  const { rows: all, delimiter } = unusual ?? readRows(lines, reading.row);
  requireFewRows(all.length);
  const { rows: undivided, dividers } = withoutDividers(all, reading);
  // With --header yes, a first row that counts the others is the header, and is gone already.
  const isBare =
    unusual || (reading.options.header && undivided[0] !== all[0] && all[0].fields.length > 1);
  const rows = isBare ? undivided : withoutFrame({ rows: undivided, delimiter }, reading);
  const { columns } = reading.options;
  const found =
    columns === undefined
      ? findVertexRows(rows, delimiter, reading)
      : rowsWithColumns(rows, delimiter, columns, reading);
  const entries = readEntries(found, delimiter, reading);
  if (
    mayStartWithRowNumbers(found) &&
    isShape(entries.map(({ y, bulge }) => ({ x: y, y: bulge! })))
  ) {
    throw lineError(
      entries[0].line,
      "the columns could be x, y, bulge or a row number, x, y. Add a header that names them, " +
        "or use --columns x,y,bulge or --columns row,x,y.",
    );
  }
  if (!found.headed) mentionBulges(entries, reading);
  const loops = found.columns.includes("loop")
    ? byLoopName(entries)
    : cutAt(entries, (line) => dividers.has(line)).flatMap((run) =>
        unnamedLoops(run, lines, reading),
      );
  return {
    format: "table",
    geographic: found.geographic,
    paths: loops.map((loop) => ({
      edges: loopThrough(loop),
      names: loop[0].loop ? [loop[0].loop] : [],
    })),
  };
}
