// Saving tables and figures from a cell, and exporting them.
import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { InputError } from "../numerics/input";
import * as report from "../report";
import { commitFiles } from "../report/commit";
import { changedAmong, isParameter, type Parameters } from "../report/compare/parameters";
import { PAPER_TABLES } from "../report/compare/published";
import { tableToText } from "../report/table/text";
import type { ExportOptions, Result, Showable } from "../report/types";
import { projectFolder } from "./folders";
import { cellWriter } from "./kernel/tslab";
import { type CellInputs, independent, inputsOf } from "./dependencies";
import { isStandard, placementOf } from "./placement";
import { quick, RUNNER_VARIABLE, SAVED_KEY, SET_VARIABLE } from "./protocol";
import type { Placement, Saved, Settings } from "./protocol";
import { show } from "./show";
import { inWords, variantName } from "./variants";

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
  /**
   * Solvers' warnings that are true but call for no action, as when the paper itself chose the
   * setting. Each becomes a plain note: what the solver found, without its advice.
   */
  readonly noted?: RegExp;
}

export interface Results {
  /** The parameters as given, for `checkClaims` and `compareTable`. */
  readonly parameters: Parameters;
  /** Displays the table, and writes results/NAME.csv. */
  table(name: string, table: Showable, options?: SaveOptions): Promise<void>;
  /** Displays the figure, and writes figures/NAME.svg, .png and .pdf, and results/NAME.csv. */
  figure(name: string, figure: Showable, options?: SaveOptions): Promise<void>;
}

/** What this kernel saved last under each name, wherever that went. */
const savedHere = new Map<string, Result>();

/** One of the paper's tables in full; of anything else, the warnings. */
function summaryOf(name: string, result: Result): string {
  if (Object.hasOwn(PAPER_TABLES, name) && "rows" in result) return tableToText(result);
  return (result.warnings ?? []).map((warning) => `Warning in ${name}: ${warning}`).join("\n");
}

/** The runner writes a notebook's files itself, once all its cells have succeeded. */
function sendToRunner(name: string, result: Result, files: report.Files, to: Placement): void {
  const encoded = [...files].map(([path, it]) => [path, Buffer.from(it).toString("base64")]);
  const summary = to.variant && summaryOf(name, result);
  const saved: Saved = { name, ...to, summary, files: Object.fromEntries(encoded) };
  cellWriter()!({ data: {}, metadata: { [SAVED_KEY]: saved }, transient: {} }, false);
}

/** Writes a result's files, and says in one line where they are. */
function store(name: string, files: report.Files, data: string, to: Placement): void {
  const folder = to.variant ? join(data, "variants", to.variant) : data;
  const placed = [...files].map(([path, content]) => [join(folder, path), content] as const);
  commitFiles(new Map(placed.filter(([path]) => !to.unchanged || !existsSync(path))));
  const [[firstFile]] = placed;
  const where = relative(projectFolder(), dirname(firstFile));
  if (to.unchanged) console.log(`${name} is the same as the one saved in ${where}.`);
  else console.log(`Saved ${name} in ${where}. ${to.reason ?? ""}`.trim());
}

/** A solver's warning says first what it found, and then what to do about it. */
const withoutAdvice = (warning: string): string => warning.split(/(?<=\.) (?=[A-Z])/)[0];

/** The result with the parameters that went into it, and what its solvers had to say. */
function withInputs(given: Result, inputs: CellInputs, options: SaveOptions): Result {
  const matches = (warning: string, pattern?: RegExp): boolean =>
    pattern !== undefined && warning.search(pattern) >= 0;
  const heard = inputs.warnings.filter((warning) => !matches(warning, options.expected));
  const isNoted = (warning: string): boolean => matches(warning, options.noted);
  const stale = inWords(inputs.stale);
  const parameters = { ...inputs.used, ...given.parameters };
  return {
    ...given,
    parameters,
    changed: changedAmong(parameters),
    warnings: [
      ...(stale ? [`Mixed parameters: some of this may have been computed with ${stale}.`] : []),
      ...(given.warnings ?? []).filter((own) => !inputs.warnings.some((it) => it.endsWith(own))),
      ...heard.filter((warning) => !isNoted(warning)),
    ],
    ...(heard.some(isNoted) && {
      notes: [...(given.notes ?? []), ...heard.filter(isNoted).map(withoutAdvice)],
    }),
  };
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
 * the warnings of the solvers that made it. One that ships with the package is replaced only by
 * `stadium reproduce`: if a cell gives another, that goes to data/variants/edited.
 *
 *     const save = results({ L, degrees });
 */
export function results({ variant, ...given }: ResultsOptions = {}): Results {
  const set = JSON.parse(process.env[SET_VARIABLE] || "{}") as Partial<Settings>;
  const parameters = checkedParameters(given);
  const own = Object.fromEntries(changedAmong(parameters).map((it) => [it, parameters[it]]));
  const folder = variantName({ ...set.all, ...own }, variant);

  async function save(name: string, item: Showable, options: SaveOptions = {}): Promise<void> {
    report.checkName(name);
    const plain = report.toResult(item);
    const data = join(projectFolder(), "data", quick ? "quick" : "");
    const declared = { ...set.own, ...parameters };
    let inputs = inputsOf(declared);
    // Whatever variables its cell has read, a result that is the standard one is not a mixture.
    if (!folder && inWords(inputs.stale) && isStandard(data, name, plain)) {
      inputs = { ...inputs, used: declared, stale: {} };
    }
    const result = withInputs(plain, inputs, options);
    await show(result);

    const files = await report.resultFiles(name, result);
    const reproducing = process.env[RUNNER_VARIABLE] === "1" && cellWriter() !== undefined;
    const stale = inWords(inputs.stale);
    const placement = placementOf(name, result, { data, variant: folder, stale, reproducing });
    if (reproducing) sendToRunner(name, result, files, placement);
    else store(name, files, data, placement);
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
