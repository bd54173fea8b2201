// The whole edition as one HTML file, for a reader who has a browser and nothing else.

import { basename, dirname, join } from "node:path";
import { InputError } from "../../numerics/input";
import { bundlesOf } from "../bundles";
import { parameterSentences, warningSentences } from "../metadata";
import { compareFolder } from "../compare/results";
import { page, plotScripts } from "../figure/page";
import { type Folders, hasReport, isVariant, notebookNames } from "../locations";
import { escapeHtml, markupToHtml } from "../markup";
import { readSaved, savedNames } from "../saved";
import { tableToHtml } from "../table/text";
import type { Result } from "../types";
import { CODE_STYLE } from "./highlight";
import { anchorOf } from "./markdown";
import { type Chapter, chapterFrom, chapterOfOutputs } from "./notebook";
import { FIT_SCRIPT, formulaStyle, STYLE } from "./style";

const TITLE = "Conformal map and harmonic measure of the Bunimovich stadium";

const headline = (html: string, failed: boolean): string =>
  `<p class="headline${failed ? " failed" : ""}">${html}</p>`;

/** A variant holds only what was run again, so nothing is absent from it. */
async function comparisonSection(folders: Folders): Promise<string[]> {
  const variant = isVariant(folders) ? basename(dirname(folders.results)) : undefined;
  const comparison = await compareFolder(
    folders.results,
    variant ? { only: savedNames(folders) } : {},
  );
  const { failed, tables, absent } = comparison;
  const opening = variant
    ? `These results are the variant ${variant}, not the paper's own run. `
    : "";
  return [
    '<h2 id="comparison">Comparison with the paper</h2>',
    headline(escapeHtml(opening + comparison.headline), failed),
    ...(absent.length > 0 ? [`<p>Absent: ${escapeHtml(absent.join(", "))}.</p>`] : []),
    ...tables.map((table) => `<div class="output">${tableToHtml(table)}</div>`),
  ];
}

/** Each thing that a reader must know of the results, once, with the names of those it concerns. */
function remarks(results: ReadonlyMap<string, Result>): string[] {
  return [parameterSentences, warningSentences].flatMap((sentencesOf) => {
    const concerned = new Map<string, string[]>();
    for (const [name, result] of results) {
      for (const text of sentencesOf(result))
        concerned.set(text, [...(concerned.get(text) ?? []), name]);
    }
    return [...concerned].map(([text, names]) =>
      headline(
        `${markupToHtml(text)} <small>(${escapeHtml(names.join(", "))})</small>`,
        sentencesOf === warningSentences,
      ),
    );
  });
}

/** One that cannot be read is left out. If it is one of the paper's, the comparison says so. */
function readableResults(folders: Folders): Map<string, Result> {
  const results = new Map<string, Result>();
  for (const name of savedNames(folders)) {
    try {
      results.set(name, readSaved(folders, name));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(`The report does not use ${name}. ${error.message}`);
    }
  }
  return results;
}

/** A variant that was saved from a live notebook has no executed copy of it, only its results. */
async function chaptersIn(
  folders: Folders,
  results: ReadonlyMap<string, Result>,
): Promise<Map<string, Chapter>> {
  const [folder, chapters] = [folders.notebooks, notebookNames(folders)];
  const read = (name: string): Chapter =>
    chapterFrom(join(folder, `${name}.ipynb`), { name, folder, chapters });
  if (chapters.length > 0) return new Map(chapters.map((name) => [name, read(name)]));
  const saved = new Map<string, Chapter>();
  for (const [name, result] of results) {
    saved.set(name, chapterOfOutputs(await bundlesOf(result), { name, folder, chapters }));
  }
  return saved;
}

export async function reportPage(folders: Folders): Promise<string> {
  if (!hasReport(folders)) {
    throw new InputError(
      `There are no notebooks in ${folders.notebooks}. Run \`stadium reproduce\` first.`,
    );
  }
  const results = readableResults(folders);
  const chapters = [...(await chaptersIn(folders, results))];
  const hasCode = notebookNames(folders).length > 0;
  const parts = hasCode ? "notebooks" : "results";
  const contents = chapters.map(
    ([name, { title }]) => `<li><a href="#${anchorOf(name)}">${title}</a></li>`,
  );
  const sections = chapters.map(([name, { html, executed }]) => {
    const note = executed ? "" : `${headline("This notebook has not been run.", true)}\n`;
    return `<section id="${anchorOf(name)}">\n${note}${html}\n</section>`;
  });
  const plots = chapters.flatMap(([, chapter]) => chapter.plots);
  const body = [
    `<h1>${TITLE}</h1>`,
    "<p>V. K. Varma's paper, computed again and taken further. The comparison with its printed " +
      `values comes first, and then <a href="#contents">the ${parts}</a>.</p>`,
    ...remarks(results),
    ...(await comparisonSection(folders)),
    `<nav id="contents"><h2>The ${parts}</h2><ul>${contents.join("\n")}</ul></nav>`,
    ...(hasCode
      ? ['<label><input type="checkbox" id="show-code" checked> Show the code</label>']
      : []),
    ...sections,
    `<script>${FIT_SCRIPT}</script>`,
    plotScripts(plots),
  ];
  return page(TITLE, formulaStyle() + STYLE + CODE_STYLE, body.join("\n"), plots);
}
