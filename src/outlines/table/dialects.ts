// Tables as NumPy, pandas, R and MATLAB write them, brought to plain rows.

import type { Reading } from "../options";
import { lineError, quote } from "../text";
import { isHeader } from "./headings";
import { isNumber } from "./numbers";
import { COMMENT, type Row, SPACES, type Table, hasTwoNumbers } from "./rows";

const REAL = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
const COMPLEX = new RegExp(`^(?:([-+]?${REAL})(?=[-+]|$))?(?:([-+]?${REAL})(?:[ij]|im))?$`, "i");
const IMAGINARY = /[\d.](?:[ij]|im)\b/;

interface Line {
  readonly line: number;
  readonly text: string;
}

const filledLines = (lines: readonly string[]): Line[] =>
  lines.flatMap((text, k) => (text.trim() && !COMMENT.test(text) ? [{ line: k + 1, text }] : []));

const wordsOf = (text: string): string[] => text.split(/[\s,;]+/).filter(Boolean);

/** One complex number to a line, perhaps after a row number; or many to a line. */
function complexRows(lines: readonly Line[]): Row[] | undefined {
  const sample = lines.slice(0, 50).filter(({ text }) => IMAGINARY.test(text.slice(0, 200)));
  if (sample.length === 0) return undefined;
  const all = lines.map(({ line, text }) => {
    const tight = text.replace(/\s+/g, " ").replaceAll("−", "-").replaceAll("+-", "-");
    // MATLAB puts spaces round the sign, and NumPy pads before it.
    const glued = tight.replace(/ ?([-+]) ?(?=[\d.]+(?:e[-+]?\d+)?(?:[ij]|im)\b)/gi, "$1");
    return { line, words: wordsOf(glued.replace(/["()[\]]/g, " ")) };
  });
  const isComplex = (word: string): boolean => IMAGINARY.test(word) && COMPLEX.test(word);
  // Two plain numbers and a label such as "2i" are an ordinary row.
  const written = all.filter(({ words }) => words.some(isComplex) && !hasTwoNumbers(words));
  if (written.length === 0 || 2 * written.length < all.length - 2) return undefined;
  const indexed = written.every(({ words }) => words.length === 2 && /^\d+$/.test(words[0]));
  const isHeading = ({ words }: (typeof all)[number]): boolean =>
    indexed ? !/^\d+$/.test(words[0]) || words.length < 2 : !/^[-+.\d]/.test(words[0] ?? "");
  // pandas heads the column 0, and would write that number as 0j.
  const headed =
    lines[0].text.trim() === "0" &&
    lines.slice(1).every(({ text }) => /j\)?\s*$/.test(text)) &&
    lines.some(({ text }) => text.includes("("));
  const body = all.slice(
    headed ? 1 : all.findIndex((row) => !isHeading(row) || row.words.some(isComplex)),
  );
  return body.flatMap(({ line, words }) =>
    words.slice(indexed ? 1 : 0).map((word) => {
      const parts = COMPLEX.exec(word);
      if (!parts) throw lineError(line, `${quote(word)} is not a complex number such as 1+2i.`);
      return { line, fields: [parts[1] ?? "0", parts[2] ?? "0"] };
    }),
  );
}

/** A printed array: NumPy's [[0. 0.] [1. 0.]], Python's [(0, 0), (1, 0)] or MATLAB's [0 0; 1 0]. */
function bracketedRows(lines: readonly Line[]): Row[] | undefined {
  const opening = /^\s*(?:\w+\s*=\s*)?(?:(?:np\.)?array)?[[(]/;
  if (!opening.test(lines[0].text) || !/[\])];?\s*$/.test(lines.at(-1)!.text.slice(-80)))
    return undefined;
  const parts = lines.map(({ line, text }, k) => ({
    line,
    text: k ? text : text.replace(opening, ""),
  }));
  if (parts.some(({ text }) => /[^-+.,;\deE\s[\]()]/.test(text))) return undefined;
  const nested = parts.some(({ text }) => /[[(]/.test(text));
  const rows: { line: number; fields: string[] }[] = [];
  let within = false;
  for (const { line, text } of parts) {
    if (!nested) within = false;
    for (const [token] of text.matchAll(/[\]);]|[-+.\deE]+/g)) {
      if (token === "...")
        throw lineError(line, "the printed array leaves rows out. Save it whole.");
      const closes = /[\]);]/.test(token);
      if (!closes && !within) rows.push({ line, fields: [] });
      if (!closes) rows.at(-1)!.fields.push(token);
      within = !closes;
    }
  }
  return rows.length > 0 ? rows : undefined;
}

/** Two long rows, x above y, as vertices. Three to a row could as well be x, y and bulge. */
function transposed(rows: readonly Row[], reading: Reading): Row[] | undefined {
  if (rows.length !== 2 || reading.options.columns !== undefined) return undefined;
  const named = isHeader(rows.map(({ fields }) => fields[0] ?? ""));
  const [xs, ys] = rows.map(({ fields }) => fields.slice(named ? 1 : 0));
  // Four fields may be a vertex with its bulge and label; among more, one may be spoilt.
  const spoilt = [...xs, ...ys].filter((word) => !isNumber(word)).length;
  if (xs.length < (named ? 3 : 4) || spoilt > (xs.length > 4 ? 1 : 0)) return undefined;
  if (xs.length !== ys.length) {
    throw lineError(rows[1].line, `there are ${ys.length} numbers for y, but ${xs.length} for x.`);
  }
  const say = `The two rows were read as x and y of ${xs.length} vertices.`;
  if (xs.length === 4 && !named) reading.doubt(`${say} If each is a vertex, name its --columns.`);
  else if (!named) reading.note(say);
  const { line } = rows[0];
  const header = named ? [{ line, fields: rows.map(({ fields }) => fields[0]) }] : [];
  return [...header, ...xs.map((x, k) => ({ line, fields: [x, ys[k]] }))];
}

/** The rows of a text that does not have one vertex, as x and y, on each line. */
export function unusualTable(text: readonly string[], reading: Reading): Table | undefined {
  const lines = filledLines(text);
  if (lines.length === 0) return undefined;
  // Commas beside another delimiter may be decimal marks.
  const mixed = ({ text }: Line): boolean => /\d,\d/.test(text) && /\S[\s;]+\S/.test(text);
  const numeric = lines.length > 20 ? [] : lines.filter(({ text }) => /\p{N}/u.test(text));
  const titled = numeric
    .slice(0, -2)
    .every(({ text }) => /^\p{L}{2}/u.test(text) && !hasTwoNumbers(wordsOf(text)));
  const headed = lines
    .slice(0, 20)
    .some(({ text }) => text.length < 1000 && isHeader(wordsOf(text)));
  const pair = titled && !headed && !numeric.slice(-2).some(mixed) ? numeric.slice(-2) : [];
  const special = complexRows(lines) ?? bracketedRows(lines);
  const plain = pair.map(({ line, text }) => ({ line, fields: wordsOf(text.replaceAll('"', "")) }));
  const rows = transposed(special ?? plain, reading) ?? special;
  return rows && { rows, delimiter: "," };
}

/** Names that a program made up: 0, 1 from pandas, V1, V2 from R, Var1, Var2 from MATLAB. */
function isNumbering(names: readonly string[]): boolean {
  const [, prefix, first] = /^([\p{L}_.]*)([01])$/u.exec(names[0] ?? "") ?? [];
  if (first === undefined || names.length < 2 || (!prefix && first !== "0")) return false;
  return names.every((name, k) => name === prefix + (Number(first) + k));
}

/** pandas heads unnamed columns 0, 1, which could be a vertex. */
function headsColumns({ line, fields }: Row, body: readonly Row[], reading: Reading): boolean {
  const closes = body.at(-1)!.fields.every((field, k) => Number(field) === k);
  const floats = body.every((row) => row.fields.every((field) => /[.,e]/.test(field)));
  // Whatever wrote 2.0 below would have written this vertex as 0.0, 1.0.
  const isHead = floats && body.some((row) => row.fields.some((field) => /[.,]0$/.test(field)));
  const text = `Line ${line}: ${quote(fields.join(","))} was taken for`;
  if (isHead)
    reading.warn(
      `${text} the header that pandas writes. If it is a ${reading.row.one}, use --header no.`,
    );
  else if (!closes) {
    reading.doubt(
      `${text} a ${reading.row.one} (--header no). If it is the header that pandas writes, use --header yes.`,
    );
  }
  return isHead;
}

/** Without a header of made-up names, and without the row names that R and pandas put first. */
export function withoutFrame({ rows, delimiter }: Table, reading: Reading): readonly Row[] {
  const { header, columns } = reading.options;
  // A title may stand above a header whose first cell is empty.
  const below = rows
    .slice(0, 20)
    .findIndex(({ fields }) => fields[0] === "" || hasTwoNumbers(fields));
  const [head, ...body] = rows.slice(
    rows[below]?.fields[0] === "" && !rows.slice(0, below).some(({ fields }) => isHeader(fields))
      ? below
      : 0,
  );
  if (body.length === 0 || header === false) return rows;
  const names = head.fields[0] === "" ? head.fields.slice(1) : head.fields;
  const start = Number(body[0].fields[0]);
  const counted = body.every(({ fields }, k) => fields[0] === String(start + k)) && start <= 1;
  const indexed =
    body.every(({ fields }) => fields[0] && isNumber(fields[1]) && isNumber(fields[2])) &&
    (names !== head.fields ||
      (counted && body.every(({ fields }) => fields.length === names.length + 1)));
  const unindexed = (): Row[] =>
    indexed && columns === undefined
      ? body.map(({ line, fields }) => ({ line, fields: fields.slice(1) }))
      : body;
  if (isHeader(names)) return indexed ? [{ ...head, fields: names }, ...unindexed()] : rows;
  if (header) return unindexed();
  if (!isNumbering(names)) return rows;
  if (indexed || !isNumber(names[0])) return unindexed();
  const even = delimiter !== SPACES || body.every(({ fields }) => fields.length === names.length);
  return even && names === head.fields && headsColumns(head, body, reading) ? body : rows;
}
