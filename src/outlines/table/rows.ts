// From text to rows of fields: finding the delimiter and the header, and dropping comments.

import type { Info } from "csv-parse/sync";
import { InputError } from "../../numerics/input";
import { csvLibrary } from "../libraries";
import type { RowName } from "../options";
import { lineError, quote } from "../text";
import { columnNamed, isHeader } from "./headings";
import { isLostNumber, isNumber } from "./numbers";

export interface Row {
  /** Counted from 1, as an editor does. */
  readonly line: number;
  readonly fields: readonly string[];
}

export interface Table {
  readonly rows: readonly Row[];
  readonly delimiter: string;
}

/** Stands for any run of spaces and tabs. */
export const SPACES = " ";
/** A comma may also be a decimal mark, and a space mere padding, so those two come last. */
const DELIMITERS = ["\t", ";", "|", ",", SPACES];
const LINES_SAMPLED = 200;
const LONGEST_LINE = 10_000;
export const COMMENT = /^\s*(#+|%+|\/\/|```)/;

export const hasTwoNumbers = (fields: readonly string[]): boolean =>
  fields.some((field, k) => isNumber(field) && isNumber(fields[k + 1]));

/** Splits one line by itself. For a real delimiter this is rough: it takes no heed of quotes. */
function split(line: string, delimiter: string): string[] {
  if (delimiter !== SPACES)
    return line
      .replaceAll('"', "")
      .split(delimiter)
      .map((field) => field.trim());
  // A unit in brackets stays with its heading.
  const words =
    line.match(/"(?:[^"]|"")*"(?!\S)|(?:[xy]|lon\w*|lat\w*) [([]\S*[)\]](?!\S)|\S+/gi) ?? [];
  return words.map((word) =>
    /^".*"$/.test(word) ? word.slice(1, -1).replaceAll('""', '"').trim() : word,
  );
}

/** The delimiter under which the most lines look like a header or a vertex. */
function likeliestDelimiter(lines: readonly string[]): string {
  const sample = lines.filter((line) => line.trim() && !COMMENT.test(line)).slice(0, LINES_SAMPLED);
  const tables = DELIMITERS.map((delimiter) => sample.map((line) => split(line, delimiter)));
  const scores = tables.map(
    (rows) =>
      rows.filter((fields) => isHeader(fields) || fields.filter(isNumber).length >= 2).length +
      rows.filter(hasTwoNumbers).length,
  );
  const best = scores.indexOf(Math.max(...scores));
  // Tabs that only line the columns up are spaces; tabs round an empty cell are not.
  const spaced = tables.at(-1)!.filter((fields) => isHeader(fields) || hasTwoNumbers(fields));
  const evenlySpaced = spaced.every(
    (fields) => fields.length === spaced[0].length && (isHeader(fields) || fields.every(isNumber)),
  );
  const allTabbed = sample.every(
    (line, k) => line.includes("\t") || !hasTwoNumbers(tables.at(-1)![k]),
  );
  if (DELIMITERS[best] === SPACES && !evenlySpaced && allTabbed) return "\t";
  return DELIMITERS[best];
}

function parseDelimited(text: string, delimiter: string): Row[] {
  if (!text.includes('"')) {
    return text.split("\n").map((row, k) => ({ line: k + 1, fields: split(row, delimiter) }));
  }
  const { CsvError, parse } = csvLibrary();
  const rows: Row[] = [];
  let line = 1;
  const keep = (record: string[], { lines }: Pick<Info, "lines">): null => {
    const swallowed = record.flatMap((field) => field.split("\n").slice(1));
    if (swallowed.some((inner) => hasTwoNumbers(split(inner, delimiter)))) {
      throw lineError(line, "a quotation mark is opened and not closed.");
    }
    rows.push({ line, fields: record.map((field) => field.trim()) });
    line = lines + 1;
    return null;
  };
  try {
    parse(text, {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== "\t",
      on_record: keep,
    });
  } catch (error) {
    if (error instanceof CsvError)
      throw lineError(line, "a quotation mark is opened and not closed.");
    throw error;
  }
  return rows;
}

/** The names in a header with any delimiter, or in a comment such as NumPy's "# x y bulge". */
function looseHeader(line: string): string[] | undefined {
  const bare = line.replace(COMMENT, "").replace(/^\s*columns?:/i, "");
  const isProse = (names: string[]): boolean =>
    names.filter(columnNamed).length < (2 * names.length) / 3;
  return DELIMITERS.map((delimiter) => split(bare, delimiter).filter(Boolean)).find(
    (names) => isHeader(names) && !isProse(names),
  );
}

function withoutComments(lines: readonly string[], delimiter: string): string[] {
  const top = lines
    .slice(0, LINES_SAMPLED)
    .map((line) => (COMMENT.test(line) ? [] : split(line, delimiter)));
  const firstVertex = top.findIndex(hasTwoNumbers);
  const header = top.find(isHeader);
  const labelFirst = header && columnNamed(header[0]) === "label";
  return lines.map((line, k) => {
    if (!COMMENT.test(line)) {
      // A header typed with another delimiter than the rows' must not pass for a title.
      return (!header && k < firstVertex && looseHeader(line)?.join(delimiter)) || line;
    }
    const fields = split(line, delimiter);
    // A spreadsheet's #REF! is a bad number, and "#" may head a column of row numbers.
    if (isLostNumber(fields[0]) && (isLostNumber(fields[1] ?? "") || isNumber(fields[1])))
      return line;
    if (!header && k < firstVertex) {
      if (fields[0] === "#" && delimiter !== SPACES && isHeader(fields)) return line;
      return looseHeader(line)?.join(delimiter) ?? "";
    }
    if (labelFirst && hasTwoNumbers(fields.slice(1))) {
      throw lineError(
        k + 1,
        `${quote(fields[0])} could be a label or start a comment. Put it in quotes, or remove the line.`,
      );
    }
    return "";
  });
}

/** The table's rows, without blank ones, comments and empty fields at their ends. */
export function readRows(given: readonly string[], { one }: RowName): Table {
  const lines = [...given];
  const long = lines.findIndex((line) => line.length > LONGEST_LINE);
  if (long >= 0)
    throw lineError(long + 1, `the line is far too long. Put one ${one} on each line.`);
  // Excel names the delimiter in a first line of its own.
  const declared = /^"?sep=(.)/i.exec(lines[0])?.[1];
  if (declared && DELIMITERS.includes(declared)) lines[0] = "";
  const delimiter = (lines[0] === "" && declared) || likeliestDelimiter(lines);

  const uncommented = withoutComments(lines, delimiter);
  const rows =
    delimiter === SPACES
      ? uncommented.map((line, k) => ({ line: k + 1, fields: split(line, SPACES) }))
      : parseDelimited(uncommented.join("\n"), delimiter);
  const filled = rows
    .map(({ line, fields }) => ({
      line,
      fields: fields.slice(0, fields.findLastIndex(Boolean) + 1),
    }))
    .filter(({ fields }) => fields.length > 0);
  if (filled.length === 0)
    throw new InputError(`The table is empty. It needs a row of x, y for each ${one}.`);
  return { rows: filled, delimiter };
}
