import { fullCaption, parameterRecord, toNotedCsv, warningSentences } from "../metadata";
import {
  escapeHtml,
  htmlScript,
  linesToText,
  markupToHtml,
  markupToText,
  writeMarkup,
} from "../markup";
import type { Table } from "../types";
import { cellOf, columnsOf, type ShownCell, shownRows, showTable, typesetNumber } from "./display";

/** Every column, or those given, under its own name and at full precision. */
export function tableToCsv(table: Table, columns: readonly string[] = columnsOf(table)): string {
  const rows = table.rows.map((row) => columns.map((column) => cellOf(row, column)));
  return toNotedCsv(table, columns, rows);
}

function padded(lines: readonly string[][], aligns: readonly string[], least: number): string[][] {
  const widths = aligns.map((_, i) =>
    lines.reduce((w, line) => Math.max(w, line[i].length), least),
  );
  return lines.map((line) =>
    line.map((text, i) =>
      aligns[i] === "left" ? text.padEnd(widths[i]) : text.padStart(widths[i]),
    ),
  );
}

export function tableToText(table: Table): string {
  const columns = showTable(table);
  const [head, ...body] = padded(
    [
      columns.map((c) => markupToText(c.heading)),
      ...shownRows(columns, (c) => markupToText(c.text)),
    ],
    columns.map((column) => column.align),
    0,
  );
  const rule = head.map((text) => "-".repeat(text.length));
  const lines = [head, rule, ...body].map((line) => line.join("  ").trimEnd());
  const caption = fullCaption(table);
  return [...(caption ? [linesToText(caption)] : []), ...lines].join("\n");
}

/** Writes a cell with `write`, which reads markup, and its leading digits with `embolden`. */
export function writeCell(
  { text, numeric, bold }: ShownCell,
  write: (markup: string) => string,
  embolden: (written: string) => string,
): string {
  if (bold > 0) return embolden(write(text.slice(0, bold))) + write(text.slice(bold));
  return write(numeric ? typesetNumber(text) : text);
}

/** A short cell stays on one line, and a number of many digits may break anywhere. */
function breaking({ text, numeric }: ShownCell): string {
  if (numeric) return text.length > 40 ? ";word-break:break-all" : "";
  return text.length <= 16 && /[ -]/.test(text) ? ";white-space:nowrap" : "";
}

// Inside a <span> of its own, a dollar sign cannot pair up with another to start a formula.
const toHtml = (markup: string): string => markupToHtml(markup).replaceAll("$", "<span>$$</span>");

/** A full caption, with each warning in bold on its own line. */
export const captionToHtml = (caption: string): string =>
  caption
    .split(/\n(?=Warning: )/)
    .map((part) =>
      part.startsWith("Warning: ") ? `<strong>${toHtml(part)}</strong>` : toHtml(part),
    )
    .join("<br>\n");

/** Markup that needs no style sheet, since GitHub strips those; Jupyter in turn overrides `align`. */
export function tableToHtml(table: Table): string {
  const columns = showTable(table);
  const tag = (name: string, align: string, html: string, more: string = ""): string =>
    `<${name} align="${align}" style="text-align:${align}${more}">${html}</${name}>`;
  const head = columns.map((column) => tag("th", column.align, toHtml(column.heading)));
  const body = shownRows(columns, (cell, column) => {
    const html = writeCell(cell, toHtml, (digits) => `<b>${digits}</b>`);
    return tag("td", column.align, html, breaking(cell));
  });
  const caption = captionToHtml(fullCaption(table));
  return [
    "<table>",
    ...(caption ? [`<caption>${caption}</caption>`] : []),
    `<thead><tr>${head.join("")}</tr></thead>`,
    "<tbody>",
    ...body.map((cells) => `<tr>${cells.join("")}</tr>`),
    "</tbody>",
    "</table>",
  ].join("\n");
}

const markupToMarkdown = (markup: string): string =>
  writeMarkup(markup, {
    plain: (text) => escapeHtml(text.replace(/[\\`*_[\]|~$#]/g, "\\$&")).replaceAll("\n", "<br>"),
    script: htmlScript,
  });

/** A pipe table, as GitHub and Pandoc read it. */
export function tableToMarkdown(table: Table): string {
  const columns = showTable(table);
  const [head, ...body] = padded(
    [
      columns.map((column) => markupToMarkdown(column.heading)),
      ...shownRows(columns, (cell) => writeCell(cell, markupToMarkdown, (text) => `**${text}**`)),
    ],
    columns.map((column) => column.align),
    3,
  );
  const rule = head.map(({ length }, i) =>
    columns[i].align === "left" ? ":".padEnd(length, "-") : ":".padStart(length, "-"),
  );
  const lines = [head, rule, ...body].map((line) => `| ${line.join(" | ")} |`);
  const paragraphs = [
    markupToMarkdown(fullCaption({ ...table, warnings: [] })),
    ...warningSentences(table).map((warning) => `**${markupToMarkdown(warning.trim())}**`),
    lines.join("\n"),
    ...parameterRecord(table).map((record) => `<!-- ${record} -->`),
  ];
  return `${paragraphs.filter(Boolean).join("\n\n")}\n`;
}
