// The part of a table that an export asks for, under a caption that describes only that part.

import { InputError } from "../../numerics/input";
import { LEGEND } from "../compare/legend";
import { VERDICT } from "../compare/published";
import type { ExportOptions, Table } from "../types";
import { columnsOf, own, showTable } from "./display";

type Selection = Pick<ExportOptions, "columns" | "plain" | "caption">;

const COMPARISON_COLUMNS = ["published", "difference", "sigmas", "verdict", "erratum"];
const VERDICTS: readonly unknown[] = Object.values(VERDICT);

const hasVerdicts = ({ rows }: Table): boolean =>
  rows.length > 0 && rows.every((row) => VERDICTS.includes(row.verdict));

/** The columns that set our values against published ones. A `difference` alone may be anything. */
function comparisonColumns(table: Table): string[] {
  const all = columnsOf(table);
  const has = (name: string): boolean => all.includes(name);
  const compares = hasVerdicts(table) || (has("published") && (has("difference") || has("p")));
  return compares ? all.filter((name) => COMPARISON_COLUMNS.includes(name)) : [];
}

function withoutComparison(table: Table): Table {
  const dropped = comparisonColumns(table);
  const isKept = (name: string): boolean => !dropped.includes(name);
  const rows = table.rows.map((row) =>
    Object.fromEntries(Object.entries(row).filter(([name]) => isKept(name))),
  );
  // A claim's statement has markup. Without the verdicts, nothing else would say so.
  const markup = table.markup ?? (hasVerdicts(table) ? ["statement"] : undefined);
  return { ...table, rows, markup, columns: table.columns?.filter(isKept) };
}

/** The table with just these columns, in this order. Each is given by its name or its heading. */
function withColumns(table: Table, wanted: readonly string[], plain: boolean): Table {
  const all = columnsOf(table);
  const columns = wanted.map((name) => {
    const found = all.includes(name) ? name : all.find((c) => own(table.headings, c) === name);
    if (found !== undefined) return found;
    const which = plain ? "The plain table" : "The table";
    throw new InputError(`${which} has no column "${name}". There are: ${all.join(", ")}.`);
  });
  return { ...table, columns, hidden: all.filter((name) => !columns.includes(name)) };
}

/** The caption, less each sentence of the legend whose subject is not on show. */
function fittingCaption(table: Table): string | undefined {
  const columns = showTable(table);
  const shows = (name: string): boolean => columns.some((column) => column.name === name);
  let caption = table.caption;
  const replace = (sentence: string, by?: string): void => {
    caption = caption?.replace(` ${sentence}`, by ? ` ${by}` : "");
  };
  if (!shows("verdict")) {
    replace(LEGEND.digitRule);
    replace(LEGEND.randomRule, shows("sigmas") ? LEGEND.sigma : undefined);
  }
  if (!shows("p") || !shows("published")) replace(LEGEND.bold);
  return caption;
}

export function excerptOf(whole: Table, { columns, plain = false, caption }: Selection): Table {
  if (typeof (caption ?? "") !== "string") throw new InputError("A caption must be text.");
  const ours = plain ? withoutComparison(whole) : whole;
  const table = columns ? withColumns(ours, columns, plain) : ours;
  return { ...table, caption: caption ?? fittingCaption(table) };
}

/** What whoever asked for the excerpt should know, and cannot see in it. */
export function excerptRemarks(whole: Table, selection: Selection): string[] {
  const shown = showTable(excerptOf(whole, selection)).map(({ name }) => name);
  const dropped = showTable(whole).filter(({ name }) => !shown.includes(name));
  const remarks: string[] = [];
  const mismatches = whole.rows.filter((row) => row.verdict === VERDICT.mismatch).length;
  if (mismatches > 0 && !shown.includes("verdict")) {
    remarks.push(`The verdicts are left out, and ${mismatches} of them say ${VERDICT.mismatch}.`);
  }
  // Only the caption of a comparison with the paper is ours to shorten.
  const keepsCaption = whole.caption && selection.caption === undefined && !hasVerdicts(whole);
  if (keepsCaption && dropped.length > 0) {
    remarks.push("Its caption was written for all its columns. Give another with --caption.");
  }
  return remarks;
}
