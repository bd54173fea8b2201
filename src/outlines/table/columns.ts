// Which rows are vertices, and which column is which: from the header, or else from the contents.

import { InputError } from "../../numerics/input";
import type { Reading } from "../options";
import type { Sketch } from "../sketch";
import { type Warn, lineError, quote } from "../text";
import { type Column, columnNamed, columnsNamed, isHeader, namesIn } from "./headings";
import { isLostNumber, isNumber } from "./numbers";
import { type Row, SPACES, hasTwoNumbers } from "./rows";

/** The rows of a table that are vertices, and the meaning of their columns. */
export interface VertexRows {
  readonly rows: readonly Row[];
  /** What each field holds; undefined for one that is ignored. */
  readonly columns: readonly (Column | undefined)[];
  readonly headed: boolean;
  readonly geographic?: Sketch["geographic"];
}

const IF_A_TITLE = "If it is one, start it with #, or use --header yes.";
const ADD_HEADER = "Name the columns x, y, bulge and label, in a header or with --columns.";

/** Text that is plainly no attempt at a number. */
const isWord = (text: string | undefined = ""): boolean =>
  /^[^-+−.,\d]/.test(text) && !isLostNumber(text);

const widest = (rows: readonly Row[]): Row =>
  rows.reduce((a, b) => (b.fields.length > a.fields.length ? b : a));

/** Between spaces, a last label may have several words, and a bulge before it may be left out. */
function gatherLabels(rows: readonly Row[], hasBulge: boolean): Row[] {
  return rows.map(({ line, fields }) => {
    const [x, y = "", ...rest] = fields;
    const labelled = isWord(rest[0]) && (rest[0].length > 1 || rest.length === 1);
    const bulge = hasBulge ? [labelled ? "" : (rest.shift() ?? "")] : [];
    return { line, fields: [x, y, ...bulge, rest.join(" ")] };
  });
}

function checkHeader(
  { line, fields }: Row,
  { columns, geographic }: Pick<VertexRows, "columns" | "geographic">,
  warn?: Warn,
): void {
  fields.forEach((name, k) => {
    if (columns[k] && columns.indexOf(columns[k]) < k) {
      throw lineError(line, `two columns are named ${columns[k]}.`);
    }
    if (!columns[k] && /^b[udlgje]{3,6}s?$/i.test(name)) {
      throw lineError(line, `the column ${quote(name)} is unknown. Is it meant to be "bulge"?`);
    }
  });
  const [xUnit, yUnit] = (["x", "y"] as const).map((axis) =>
    /[([](.*)[)\]]/.exec(fields[columns.indexOf(axis)])?.[1].toLowerCase(),
  );
  if (geographic && /rad/.test(`${xUnit} ${yUnit}`))
    throw lineError(line, "longitude and latitude must be in degrees.");
  if (!geographic && xUnit && yUnit && xUnit !== yUnit) {
    throw lineError(
      line,
      `x is in ${quote(xUnit)} and y in ${quote(yUnit)}. Both need the same unit.`,
    );
  }
  const ignored = fields.filter((name, k) => name && !columns[k]);
  if (ignored.length > 0) {
    warn?.(
      `Line ${line}: only x, y, bulge, label and loop are read, so not ${ignored.map(quote).join(", ")}. ` +
        "To accept this reading, name the columns with --columns.",
    );
  }
}

function rowsUnderHeader(
  header: Row,
  body: readonly Row[],
  delimiter: string,
  reading: Reading,
  warn?: Warn,
): VertexRows {
  const { columns, geographic } = columnsNamed(header.fields);
  checkHeader(header, { columns, geographic }, warn);
  if (body.length === 0) throw lineError(header.line, `no ${reading.row.many} follow the header.`);
  let rows = body;
  if (delimiter === SPACES && columns.at(-1) === "label") {
    const last = columns.length - 1;
    rows =
      last === 3 && columns[2] === "bulge"
        ? gatherLabels(body, true)
        : body.map(({ line, fields }) => ({
            line,
            fields: [...fields.slice(0, last), fields.slice(last).join(" ")],
          }));
  }
  for (const { line, fields } of rows) {
    if (fields.length <= columns.length) continue;
    const hint =
      delimiter === ","
        ? " Decimal commas need semicolons between the columns, and a label with a comma needs quotes."
        : delimiter === SPACES
          ? " A label with spaces needs quotes."
          : "";
    throw lineError(
      line,
      `there are ${fields.length} fields, but the header names ${columns.length}.${hint}`,
    );
  }
  return { rows, columns, headed: true, geographic };
}

/** With the columns that the user has named, in place of any header. */
export function rowsWithColumns(
  rows: readonly Row[],
  delimiter: string,
  names: string,
  reading: Reading,
): VertexRows {
  const fields = namesIn(names);
  const { columns } = columnsNamed(fields);
  // A row with a number for either is a vertex, if perhaps a spoilt one.
  const first = rows.findIndex(
    (row) =>
      !/^\p{Lu}\p{Ll}{2}/u.test(row.fields[columns.indexOf("x")] ?? "") &&
      (["x", "y"] as const).some((axis) => isNumber(row.fields[columns.indexOf(axis)])),
  );
  const body = rows.slice(Math.max(first, 0));
  const wide = body.find((row) => row.fields.length > fields.length);
  if (wide && !(delimiter === SPACES && columns.at(-1) === "label")) {
    throw lineError(
      wide.line,
      `there are ${wide.fields.length} fields, but --columns names ${fields.length}.`,
    );
  }
  return rowsUnderHeader({ line: body[0].line, fields }, body, delimiter, reading);
}

/** A line above the first vertex is a title, unless it could be a spoilt vertex or a foreign header. */
function checkTitle({ line, fields }: Row, width: number, delimiter: string, warn: Warn): void {
  const filled = fields.filter(Boolean);
  const text = quote(filled.join(delimiter));
  const wordless = filled.every((field) => isLostNumber(field) || !/\p{L}{2}/u.test(field));
  const halfNumeric = filled.length <= width && filled.slice(0, 2).some(isNumber);
  // As in "Shape 1": a capitalised word is no slip of the finger.
  if (halfNumeric && /^\p{Lu}\p{Ll}{2}/u.test(filled[0]) && !isLostNumber(filled[0])) {
    return warn(`Line ${line}: ${text} was taken for a title. ${IF_A_TITLE}`);
  }
  if (
    halfNumeric ||
    (wordless && filled.some((field) => /\d/.test(field) || isLostNumber(field)))
  ) {
    const bad = filled.find((field) => !isNumber(field));
    const cause = bad ? `${quote(bad)} is not a number` : `${text} is not both x and y`;
    throw lineError(line, `${cause}. If this line is a title, start it with #.`);
  }
  if (filled.length !== width) return;
  const named = filled.some((field) => /^(x|y|bulge|label)$/.test(columnNamed(field) ?? ""));
  if (named || (width > 2 && delimiter !== SPACES)) {
    throw lineError(
      line,
      `the header ${text} does not name both x and y. If this line is a title, start it with #.`,
    );
  }
  warn(`Line ${line}: ${text} does not name x and y, so it was taken for a title. ${IF_A_TITLE}`);
}

function rowsWithoutHeader(
  all: readonly Row[],
  delimiter: string,
  { warn, row }: Reading,
): VertexRows {
  const first = all.findIndex(({ fields }) => hasTwoNumbers(fields));
  if (first < 0) {
    const { line, fields } =
      all.find(({ fields }) => fields.some((field) => /\d/.test(field))) ?? all[0];
    throw lineError(
      line,
      `${quote(fields.join(" "))} is no ${row.one}. Each ${row.one} needs a row with two numbers, x and y.`,
    );
  }
  let rows = all.slice(first);
  const width = widest(rows).fields.filter(Boolean).length;
  for (const title of all.slice(0, first)) checkTitle(title, width, delimiter, warn);
  if (delimiter === SPACES && isNumber(rows[0].fields[0])) {
    // A word in third place is a label if labels are all there is, or if some follow a bulge.
    const hasBulge = rows.some(({ fields }) => isNumber(fields[2]));
    if (!hasBulge || width > 3) rows = gatherLabels(rows, hasBulge);
  }
  const remaining: Column[] = ["x", "y", "bulge"];
  let labelled = false;
  const { line, fields } = widest(rows);
  const columns = fields.map((_, k): Column | undefined => {
    const values = rows.map(({ fields }) => fields[k]).filter(Boolean);
    if (values.length === 0) return remaining[0] === "x" ? undefined : remaining.shift();
    const textual = values.some(isWord) && !values.some(isNumber);
    if (!textual && remaining.length > 0) return remaining.shift();
    // Four numbers between commas could as well be two, with decimal commas.
    if (labelled || (values.every(isNumber) && delimiter === ",")) {
      throw lineError(line, `it is not clear what field ${k + 1} is for. ${ADD_HEADER}`);
    }
    labelled = true;
    return "label";
  });
  if (!columns.includes("y")) throw new InputError(`No column holds y. ${ADD_HEADER}`);
  return { rows, columns, headed: false };
}

export function findVertexRows(
  rows: readonly Row[],
  delimiter: string,
  reading: Reading,
  othersAreUsual: boolean = false,
): VertexRows {
  const isProse = (fields: readonly string[], next: Row | undefined): boolean =>
    delimiter === SPACES &&
    fields.filter(columnNamed).length < (2 * fields.length) / 3 &&
    fields.length !== next?.fields.length;
  const heads = (k: number): boolean =>
    k < rows.length && isHeader(rows[k].fields) && !isProse(rows[k].fields, rows[k + 1]);
  // A title may speak of x and y too. Nothing below a vertex is a header.
  const found = rows.findIndex(
    ({ fields }, k) => hasTwoNumbers(fields.slice(0, 2)) || (heads(k) && !heads(k + 1)),
  );
  const at = found >= 0 && heads(found) ? found : -1;
  return at < 0
    ? rowsWithoutHeader(rows, delimiter, reading)
    : rowsUnderHeader(
        rows[at],
        rows.slice(at + 1),
        delimiter,
        reading,
        othersAreUsual ? undefined : reading.warn,
      );
}

/** Whether a table without a header starts with 1, 2, 3 … and could still hold x and y after it. */
export function mayStartWithRowNumbers({ rows, columns, headed }: VertexRows): boolean {
  const [x, bulge] = [columns.indexOf("x"), columns.indexOf("bulge")];
  const start = Number(rows[0].fields[x]);
  return (
    !headed &&
    (start === 0 || start === 1) &&
    rows.every(({ fields }, k) => fields[x] === String(start + k) && isNumber(fields[bulge]))
  );
}
