import { InputError } from "../../numerics/input";
import { total } from "../../numerics/vector";
import { fullCaption, parameterRecord, warningSentences } from "../metadata";
import { markupToText } from "../markup";
import type { Table } from "../types";
import { type ShownColumn, shownRows, showTable } from "./display";
import { markupToLatex } from "./latex-text";
import { writeCell } from "./text";

/** How many digits of each size of type fit across the text of a plain article. */
const TYPE_SIZES = [
  { command: "small", fits: 74 },
  { command: "footnotesize", fits: 80 },
  { command: "scriptsize", fits: 86 },
];
const NARROWEST_PROSE = 11;
const COLUMN_GAP = 2;

/** A column's width in digits: with nothing wrapped, and wrapped as far as is readable. */
function widthsOf({ heading, cells }: ShownColumn): { most: number; least: number } {
  const all = [{ text: markupToText(heading), numeric: false, bold: 0 }, ...cells];
  let [most, word] = [0, 0];
  for (const { text, numeric, bold } of all) {
    // Bold digits are wider, and so is an exponent once it is typeset.
    const extra = bold / 6 + (numeric && text.includes("e") ? 3 : 0);
    most = Math.max(most, text.length + extra);
    word = Math.max(word, ...text.split(/\s/).map((part) => part.length + extra));
  }
  return { most, least: Math.min(most, Math.max(word + 1, NARROWEST_PROSE)) };
}

/** The largest type at which the table fits. Columns of prose wrap, and share the room left. */
function fitToPage(columns: readonly ShownColumn[]): { size: string; specifiers: string[] } {
  const widths = columns.map(widthsOf);
  const needed = total(widths.map(({ least }) => least)) + COLUMN_GAP * (columns.length - 1);
  const { command, fits } = TYPE_SIZES.find((size) => size.fits >= needed) ?? TYPE_SIZES[2];
  const stretch = Math.max(0, fits - needed) / total(widths.map(({ most, least }) => most - least));
  const specifiers = widths.map(({ most, least }, i) => {
    if (most === least || stretch >= 1) return columns[i].align[0];
    return `p{${((least + (most - least) * stretch) / fits).toFixed(3)}\\linewidth}`;
  });
  return { size: command, specifiers };
}

/** A floating table to \input, in ASCII, for a document that loads booktabs. */
export function tableToLatex(table: Table, label?: string): string {
  if (label !== undefined && !/^[\w:.+/-]+$/.test(label)) {
    throw new InputError(
      `A label is letters, digits and : . + / - _, as in tab:symm, not "${label}".`,
    );
  }
  const columns = showTable(table);
  if (columns.length === 0) throw new InputError("The table is empty, so LaTeX cannot set it.");
  const { size, specifiers } = fitToPage(columns);
  const ragged = (text: string, i: number): string =>
    specifiers[i].startsWith("p") ? `\\raggedright ${text}` : text;
  const end = specifiers.at(-1)?.startsWith("p") ? "\\tabularnewline" : "\\\\";
  const line = (cells: string[]): string => `    ${cells.map(ragged).join(" & ")} ${end}`;
  const rows = shownRows(columns, (cell) =>
    writeCell(
      cell,
      (text) => markupToLatex(text, cell.authored),
      (text) => `\\textbf{${text}}`,
    ),
  );
  // LaTeX numbers its tables itself.
  const opening = fullCaption({ ...table, warnings: [] }).replace(/^Table \d+[:.] /, "");
  const warnings = warningSentences(table).map((text) => `\\textbf{${markupToLatex(text, true)}}`);
  const caption = [markupToLatex(opening, true), ...warnings].join(" ").trim();
  // A label refers to the number that a caption gives, so it needs one, if only an empty one.
  const labelled = `  \\caption{${caption}}${label ? `\\label{${label}}` : ""}\\smallskip`;
  return [
    "% Needs \\usepackage{booktabs}.",
    ...parameterRecord(table).map((record) => `% ${record}`),
    "\\begin{table}[htbp]",
    `  \\centering\\${size}\\setlength{\\tabcolsep}{4pt}`,
    ...(caption || label ? [labelled] : []),
    `  \\begin{tabular}{@{}${specifiers.join("")}@{}}`,
    "    \\toprule",
    line(columns.map((column) => markupToLatex(column.heading, true))),
    "    \\midrule",
    ...rows.map(line),
    "    \\bottomrule",
    "  \\end{tabular}",
    "\\end{table}",
    "",
  ].join("\n");
}
