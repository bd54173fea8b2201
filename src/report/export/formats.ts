// Which formats each kind of target has, and its content in each.

import { basename, extname } from "node:path";
import { InputError } from "../../numerics/input";
import { FIGURE_FORMATS, renderFigure, whyInteractive } from "../figure/render";
import { numbersOf } from "../saved";
import { excerptOf } from "../table/excerpt";
import { tableToLatex } from "../table/latex";
import { tableToCsv, tableToMarkdown } from "../table/text";
import type { ExportOptions, FigureFormat, Table } from "../types";
import type { Item } from "./targets";

const TABLE_FORMATS = ["csv", "markdown", "latex"];
const ALL_FORMATS: readonly string[] = [...FIGURE_FORMATS, ...TABLE_FORMATS];
const EXTENSIONS = new Map([
  ["markdown", "md"],
  ["latex", "tex"],
]);
const ALIASES = new Map([
  ["md", "markdown"],
  ["tex", "latex"],
  ["htm", "html"],
]);

export const canonical = (name: string): string =>
  ALIASES.get(name.toLowerCase()) ?? name.toLowerCase();
export const extensionOf = (format: string): string => EXTENSIONS.get(format) ?? format;
export const isFormat = (name: string): boolean => ALL_FORMATS.includes(name);
/** The format that a file's name implies, or its bare extension. */
export const impliedBy = (path: string): string => canonical(extname(path).slice(1));

interface Kind {
  readonly what: string;
  readonly formats: readonly string[];
  /** Those written into a folder when none is asked for. */
  readonly usual: readonly string[];
}

export function kindOf({ name, content }: Item): Kind {
  if ("write" in content) return { what: `the ${name}`, formats: ["html"], usual: ["html"] };
  if ("rows" in content) return { what: "a table", formats: TABLE_FORMATS, usual: TABLE_FORMATS };
  const usual = whyInteractive(content) ? ["html"] : ["svg", "png", "pdf"];
  if ("panels" in content) return { what: "a figure of panels", formats: FIGURE_FORMATS, usual };
  return { what: "a figure", formats: [...FIGURE_FORMATS, "csv"], usual };
}

export function refuseFormat(item: Item, format: string): never {
  const { what, formats } = kindOf(item);
  const fault = format === "" ? "Say which format to write" : `Cannot write "${format}"`;
  throw new InputError(`${fault}: ${what} is exported as ${formats.join(", ")}.`);
}

export interface Job {
  readonly item: Item;
  readonly format: string;
  readonly path: string;
}

const isPicture = ({ item, format }: Job): boolean =>
  !("write" in item.content) && !TABLE_FORMATS.includes(format);

const hasCaption = ({ format }: Job): boolean => format === "markdown" || format === "latex";

/** An option that suits none of the files is a mistake, and so is one label or caption for several. */
export function checkOptions(jobs: readonly Job[], options: ExportOptions): void {
  const demand = (
    names: readonly (keyof ExportOptions)[],
    purpose: string,
    suits: (job: Job) => boolean,
  ): void => {
    const given = names.find((name) => options[name] !== undefined && options[name] !== false);
    if (given === undefined || jobs.some(suits)) return;
    const [{ item, format }] = jobs;
    throw new InputError(
      `The option "${given}" is for ${purpose}, not for ${kindOf(item).what} as ${format}.`,
    );
  };
  demand(["width", "height", "dpi", "font"], "the picture of a figure", isPicture);
  demand(["across"], "a figure of panels", ({ item }) => "panels" in item.content);
  demand(["columns", "plain"], "a table", ({ item }) => "rows" in item.content);
  demand(["caption"], "a table as markdown or latex", hasCaption);
  demand(["label"], "a table as latex", ({ format }) => format === "latex");
  if (options.label !== undefined && jobs.filter(({ format }) => format === "latex").length > 1) {
    throw new InputError("A label is for one table. Without it, each is labelled tab:NAME.");
  }
  const captioned = new Set(jobs.filter(hasCaption).map(({ item }) => item));
  if (options.caption !== undefined && captioned.size > 1) {
    throw new InputError("A caption is for one table. Export the tables one at a time.");
  }
}

function tableContent(whole: Table, { item, format, path }: Job, options: ExportOptions): string {
  const table = excerptOf(whole, options);
  if (format === "csv") return tableToCsv(table, options.columns && table.columns);
  if (format === "markdown") return tableToMarkdown(table);
  const name = item.name ?? basename(path, extname(path));
  return tableToLatex(table, options.label ?? `tab:${name.replace(/[^\w.+-]+/g, "-")}`);
}

export async function contentOf(job: Job, options: ExportOptions): Promise<string | Buffer> {
  const { content } = job.item;
  if ("write" in content) return content.write();
  if ("rows" in content) return tableContent(content, job, options);
  const settings = { ...options, format: job.format as FigureFormat };
  if ("panels" in content)
    return renderFigure({ ...content, across: options.across ?? content.across }, settings);
  return job.format === "csv" ? numbersOf(content) : renderFigure(content, settings);
}
