import { InputError } from "../../numerics/input";
import { fullCaption, noteSentences, parameterRecord, warningSentences } from "../metadata";
import type { Table } from "../types";
import { shownRows, showTable } from "./display";
import { COLUMN_PADDING, fitToPage } from "./latex-fit";
import { markupToLatex } from "./latex-text";
import { writeCell } from "./text";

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
  const ragged = (text: string, i: number): string => {
    const command = columns[i].align === "left" ? "\\raggedright" : "\\raggedleft";
    return specifiers[i].startsWith("p") ? `${command} ${text}` : text;
  };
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
  const opening = fullCaption({ ...table, warnings: [], notes: [] }).replace(/^Table \d+[:.] /, "");
  const warnings = warningSentences(table).map((text) => `\\textbf{${markupToLatex(text, true)}}`);
  const caption = [markupToLatex(opening, true), ...warnings].join(" ").trim();
  const notes = noteSentences(table).map((note) => markupToLatex(note, true));
  // A label refers to the number that a caption gives, so it needs one, if only an empty one.
  const labelled = `  \\caption{${caption}}${label ? `\\label{${label}}` : ""}\\smallskip`;
  return [
    "% Needs \\usepackage{booktabs}.",
    ...parameterRecord(table).map((record) => `% ${record}`),
    "\\begin{table}[htbp]",
    `  \\centering\\${size}\\setlength{\\tabcolsep}{${COLUMN_PADDING}pt}`,
    ...(caption || label ? [labelled] : []),
    `  \\begin{tabular}{@{}${specifiers.join("")}@{}}`,
    "    \\toprule",
    line(columns.map((column) => markupToLatex(column.heading, true))),
    "    \\midrule",
    ...rows.map(line),
    "    \\bottomrule",
    "  \\end{tabular}",
    ...notes.map((note) => `  \\par\\smallskip ${note}`),
    "\\end{table}",
    "",
  ].join("\n");
}
