// Saving from a cell, without ever putting other results in the place of the paper's.
import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { InputError } from "../numerics/input";
import * as report from "../report";
import { commitFiles } from "../report/commit";
import { changedAmong, isParameter, type Parameters } from "../report/compare/parameters";
import { hasPapersRows, PAPER_TABLES, type TableId } from "../report/compare/published";
import { tableToText } from "../report/table/text";
import type { ExportOptions, Result, Showable } from "../report/types";
import { projectFolder } from "./folders";
import { cellWriter } from "./kernel/tslab";
import { independent, inKernel, inputsOf } from "./dependencies";
import { QUICK_VARIABLE, RUNNER_VARIABLE, SAVED_KEY, SET_VARIABLE } from "./protocol";
import type { Saved, Settings } from "./protocol";
import { show } from "./show";
import { EDITED, inWords, MIXED, variantName } from "./variants";

/** True under `stadium reproduce --quick`, when a notebook leaves out its slow rows. */
export const quick: boolean = process.env[QUICK_VARIABLE] === "1";

export interface ResultsOptions {
  readonly L?: number | string;
  /** A name of your own for the folder. */
  readonly variant?: string;
  /** Any other parameter: a number, a text, true or false, or a list of these. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- so that any interface fits
  readonly [parameter: string]: any;
}

export interface SaveOptions {
  /** Solvers' warnings to leave out, because the result is about the very thing that they say. */
  readonly expected?: RegExp;
}

export interface Results {
  /** The parameters as given, for `checkClaims` and `compareTable`. */
  readonly parameters: Parameters;
  /** Displays the table, and writes results/NAME.csv. */
  table(name: string, table: Showable, options?: SaveOptions): Promise<void>;
  /** Displays the figure, and writes figures/NAME.svg, .png and .pdf, and results/NAME.csv. */
  figure(name: string, figure: Showable, options?: SaveOptions): Promise<void>;
}

type Place = Pick<Saved, "variant" | "reason">;

/** What this kernel saved last under each name, wherever that went. */
const savedHere = new Map<string, Result>();

/**
 * Where even the paper's parameters save, once this kernel has seen others. It is never cleared:
 * any variable may still hold what those made.
 */
const kernelHistory: { detour?: Place } = {};

const detour = (variant: string, seen: string): Place => ({
  variant,
  reason: `This kernel has run with ${seen}. To write the paper's results, restart it and run all cells with the paper's parameters.`,
});

/** Whether a table has the name of one of the paper's, but other rows, or rows left out. */
function departsFromPaper(name: string, result: Result): boolean {
  if (!Object.hasOwn(PAPER_TABLES, name)) return false;
  if (!("rows" in result) || !hasPapersRows(name as TableId, result.rows)) return true;
  return !quick && result.rows.some((row) => row.p === null);
}

/** One of the paper's tables in full; of anything else, the warnings. */
function summaryOf(name: string, result: Result): string {
  if (Object.hasOwn(PAPER_TABLES, name) && "rows" in result) return tableToText(result);
  return (result.warnings ?? []).map((warning) => `Warning in ${name}: ${warning}`).join("\n");
}

async function store(name: string, result: Result, place: Place = {}): Promise<void> {
  const files = await report.resultFiles(name, result);
  const contents = [...files].map(([path, content]) => [path, Buffer.from(content)] as const);
  const write = cellWriter();
  if (write && process.env[RUNNER_VARIABLE] === "1") {
    const encoded = contents.map(([path, content]) => [path, content.toString("base64")]);
    const summary = place.variant && summaryOf(name, result);
    const saved: Saved = { name, ...place, summary, files: Object.fromEntries(encoded) };
    return write({ data: {}, metadata: { [SAVED_KEY]: saved }, transient: {} }, false);
  }
  const project = projectFolder();
  const data = join(project, "data", quick ? "quick" : "");
  const folder = place.variant ? join(data, "variants", place.variant) : data;
  commitFiles(new Map(contents.map(([path, content]) => [join(folder, path), content])));
  const remark = `Saved apart from the paper's results, in ${relative(project, folder)}.`;
  if (place.variant) console.log(place.reason ? `${remark} ${place.reason}` : remark);
}

function checkedParameters(given: ResultsOptions): Parameters {
  const { L = 1 } = given;
  if (!(Number(L) >= 0 && Number(L) < Infinity)) {
    throw new InputError(`L must be a number, 0 or more, not ${String(L)}.`);
  }
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  const [name] = entries.find(([, value]) => !isParameter(value)) ?? [];
  if (name === undefined) return structuredClone(Object.fromEntries(entries));
  throw new InputError(`${name} must be a number, a text, true or false, or a list of these.`);
}

/**
 * Where a notebook saves, given its parameters. If they are not the paper's, that is a folder under
 * data/variants that is named after them. A result carries the parameters that went into it, and
 * the warnings of the solvers that made it.
 *
 *     const save = results({ L, degrees });
 */
export function results({ variant, ...given }: ResultsOptions = {}): Results {
  const set = JSON.parse(process.env[SET_VARIABLE] || "{}") as Partial<Settings>;
  const parameters = checkedParameters(given);
  const own = Object.fromEntries(changedAmong(parameters).map((it) => [it, parameters[it]]));
  const folder = variantName({ ...set.all, ...own }, variant);
  // A script cannot run a cell twice, so each of its calls stands alone.
  const history: typeof kernelHistory = inKernel ? kernelHistory : {};
  if (folder) history.detour ??= detour(MIXED, inWords(own) || `the variant "${folder}"`);

  async function save(name: string, item: Showable, { expected }: SaveOptions = {}): Promise<void> {
    const plain = report.toResult(item);
    const { used, stale, warnings } = inputsOf({ ...set.own, ...parameters });
    const doubt = inWords(stale);
    const carried = { ...used, ...plain.parameters };
    const result: Result = {
      ...plain,
      parameters: carried,
      changed: changedAmong(carried),
      warnings: [
        ...(doubt ? [`Mixed parameters: some of this may have been computed with ${doubt}.`] : []),
        ...(plain.warnings ?? []).filter((it) => !warnings.some((heard) => heard.endsWith(it))),
        ...warnings.filter((heard) => !expected || heard.search(expected) < 0),
      ],
    };
    let place = folder ? { variant: folder } : history.detour;
    if (!folder && departsFromPaper(name, result)) {
      place = history.detour = detour(EDITED, `other rows in ${name}`);
    }
    if (doubt) {
      history.detour ??= detour(MIXED, doubt);
      const reason = `It uses variables that were computed with ${doubt}. Restart the kernel and run all cells.`;
      place = { variant: MIXED, reason };
    }
    await show(result);
    await store(name, result, place);
    savedHere.set(name, result);
  }
  return independent({ parameters, table: save, figure: save });
}

/**
 * Writes tables and figures, given by value or by name, or "report" or "all", without recomputing.
 * A name means what this notebook has just saved, or else the result in the data folder.
 *
 *     await exportFile("figure-3b", { width: "85mm", out: "figure-3b.pdf" });
 *     await exportFile(["figure-2a", myPlot], { out: "side-by-side.pdf" });
 */
export async function exportFile(
  target: string | Showable | readonly (string | Showable)[],
  options: ExportOptions,
): Promise<void> {
  if (options?.from !== undefined) return report.exportFile(target, options);
  const data = join(projectFolder(), "data");
  const from = existsSync(join(data, "results")) ? data : undefined;
  await report.exportTargets(target, { ...options, from }, savedHere);
}
