// The files that a run leaves, and reading them back for export.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError, isDecimal } from "../numerics/input";
import { metadataOf, noteColumns } from "./metadata";
import { readCsv } from "./csv";
import { checkFigure, figureToCsv, runsOf } from "./figure/data";
import { plotlyFigureToCsv } from "./figure/plotly-figure";
import { isPlotly, renderFigure, whyInteractive } from "./figure/render";
import type { Folders } from "./locations";
import { cellOf, columnsOf } from "./table/display";
import { tableToCsv } from "./table/text";
import type { Cell, Figure, PlotlyFigure, Result, Table } from "./types";

/** Contents by path, relative to the folder that holds results/ and figures/. */
export type Files = Map<string, string | Buffer>;

/** The version of the JSON files. Raise it when an older reader would misread them. */
const FORMAT = 1;

/** What a table's CSV cannot hold. The numbers themselves are in the CSV alone. */
interface TableNotes extends Omit<Table, "rows"> {
  /** Columns of text that looks like numbers, such as digits as printed. */
  readonly verbatim: readonly string[];
  /** Columns of the CSV that only repeat the parameters and warnings. */
  readonly noted?: readonly string[];
}

export function checkName(name: string): void {
  if (typeof name === "string" && /^[\p{L}\p{N}][\p{L}\p{N}_. +-]{0,99}$/u.test(name)) return;
  throw new InputError(
    `${JSON.stringify(name)} cannot name a result. Use up to 100 letters, digits, spaces, dots and hyphens, as in "table-3".`,
  );
}

export function tableFiles(name: string, table: Table): Files {
  checkName(name);
  const looksNumeric = (cell: Cell): boolean => typeof cell === "string" && isDecimal(cell);
  const verbatim = columnsOf(table).filter((column) =>
    table.rows.some((row) => looksNumeric(cellOf(row, column))),
  );
  const { caption, columns, headings, digits, markup, hidden } = table;
  const noted = [...noteColumns(table, columnsOf(table)).keys()];
  const notes: TableNotes = {
    caption,
    columns,
    headings,
    digits,
    markup,
    hidden,
    verbatim,
    ...(noted.length > 0 && { noted }),
    ...metadataOf(table),
  };
  return new Map([
    [`results/${name}.csv`, tableToCsv(table)],
    [`results/${name}.json`, `${JSON.stringify({ format: FORMAT, ...notes }, null, 2)}\n`],
  ]);
}

/** The plotted numbers, as CSV. */
export function numbersOf(figure: Figure | PlotlyFigure): string {
  if (isPlotly(figure)) return plotlyFigureToCsv(figure);
  checkFigure(figure);
  return figureToCsv(figure);
}

/** A figure as its JSON file holds it. A caller's points may carry more than x and y. */
export function storedFigure(figure: Figure | PlotlyFigure): Figure | PlotlyFigure {
  if (isPlotly(figure)) return figure;
  const series = figure.series.map((one) => ({
    ...one,
    points: runsOf(one).map((run) => run.map(({ x, y }) => ({ x, y }))),
  }));
  return { ...figure, series };
}

/** A figure that only a browser can draw has no pictures among them. */
export async function figureFiles(name: string, figure: Figure | PlotlyFigure): Promise<Files> {
  checkName(name);
  const files: Files = new Map();
  for (const format of whyInteractive(figure) ? [] : (["svg", "png", "pdf"] as const)) {
    files.set(`figures/${name}.${format}`, await renderFigure(figure, { format }));
  }
  const stored = storedFigure(figure);
  files.set(`figures/${name}.json`, `${JSON.stringify({ format: FORMAT, ...stored })}\n`);
  return files.set(`results/${name}.csv`, numbersOf(figure));
}

/** The files of a table or of any kind of figure. */
export async function resultFiles(name: string, result: Result): Promise<Files> {
  return "rows" in result ? tableFiles(name, result) : figureFiles(name, result);
}

function readVersioned<T>(path: string): T {
  const text = readFileSync(path, "utf8");
  let content: { format?: unknown } | null;
  try {
    // JSON has no NaN, so a gap in a curve was written as null.
    const isCoordinate = (key: string): boolean => key === "x" || key === "y";
    content = JSON.parse(text, (key, value) => (value === null && isCoordinate(key) ? NaN : value));
  } catch {
    throw new InputError(`${path} is damaged. Make it again with \`stadium reproduce\`.`);
  }
  const { format, ...rest } = content ?? {};
  if (format === FORMAT) return rest as T;
  throw new InputError(`${path} is in format ${format}; this version reads ${FORMAT}.`);
}

export function readTable(stem: string): Table {
  const {
    verbatim = ["published"],
    noted = [],
    ...notes
  } = existsSync(`${stem}.json`) ? readVersioned<Partial<TableNotes>>(`${stem}.json`) : {};
  const toCell = (column: string, text: string): Cell => {
    if (text === "") return null;
    return !verbatim.includes(column) && String(Number(text)) === text ? Number(text) : text;
  };
  const rows = readCsv(`${stem}.csv`).map((row) => {
    const cells = Object.entries(row).filter(([column]) => !noted.includes(column));
    return Object.fromEntries(cells.map(([column, text]) => [column, toCell(column, text)]));
  });
  return { ...notes, rows };
}

export const savedNames = ({ results }: Folders): string[] =>
  readdirSync(results)
    .filter((file) => file.endsWith(".csv") && !file.startsWith("."))
    .map((file) => file.slice(0, -".csv".length))
    .sort();

export function readSaved(folders: Folders, name: string): Result {
  const { results, figures } = folders;
  const names = savedNames(folders);
  const found = [name, name.toLowerCase()].find((spelling) => names.includes(spelling));
  if (found === undefined) {
    const others = names.length > 0 ? `There are: ${names.join(", ")}.` : "It holds no results.";
    const remedy = /^(table|figure)-/.test(name)
      ? ` If it has not been made here yet, run \`stadium reproduce ${name}\`.`
      : "";
    throw new InputError(`There is no "${name}" in ${results}. ${others}${remedy}`);
  }
  const figure = join(figures, `${found}.json`);
  if (existsSync(figure)) return readVersioned<Figure | PlotlyFigure>(figure);
  const isTable = !found.startsWith("figure-") || existsSync(join(results, `${found}.json`));
  if (isTable) return readTable(join(results, found));
  throw new InputError(`${figure} is missing. Make it with \`stadium reproduce ${found}\`.`);
}
