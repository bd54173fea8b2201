// An executed notebook as HTML.

import { stripVTControlCharacters } from "node:util";
import { PLOTLY_TYPE } from "../bundles";
import { splitCaption } from "../figure/caption";
import { plotElement } from "../figure/page";
import type { Plot } from "../figure/plot";
import { type Display, joined, type Output, readNotebook } from "../ipynb";
import { escapeHtml } from "../markup";
import type { MimeBundle } from "../types";
import { highlighted } from "./highlight";
import { markdownToHtml, type ChapterContext, safeHtml } from "./markdown";

export interface Chapter {
  /** HTML: the notebook's first heading. */
  readonly title: string;
  readonly html: string;
  readonly executed: boolean;
  readonly plots: readonly Plot[];
}

const preformatted = (text: string, kind: string): string =>
  text.trim() &&
  `<pre class="${kind}">${escapeHtml(stripVTControlCharacters(text).trimEnd())}</pre>`;

function picture({ data, metadata }: Display): string {
  const type = ["image/png", "image/jpeg", "image/svg+xml"].find((name) => name in data);
  if (!type) return "";
  const content = Buffer.from(joined(data[type]), type.endsWith("xml") ? "utf8" : "base64");
  const width = Number((metadata?.[type] as { width?: number } | undefined)?.width);
  const size = width > 0 ? ` width="${width}"` : "";
  const alt = escapeHtml(joined(data["text/plain"]));
  return `<img src="data:${type};base64,${content.toString("base64")}" alt="${alt}"${size}>`;
}

function outputToHtml(output: Output, context: ChapterContext): string {
  if (output.output_type === "stream") return preformatted(joined(output.text), "output");
  if (output.output_type === "error") {
    const { ename, evalue, traceback } = output;
    return preformatted(traceback?.join("\n") || `${ename}: ${evalue}`, "output error");
  }
  const { data } = output;
  if (!data) return "";
  const text = joined(data["text/plain"]);
  if (data[PLOTLY_TYPE]) {
    const { plot, caption } = splitCaption(data[PLOTLY_TYPE] as Plot);
    return plotElement(plot, caption, picture(output) || preformatted(text, "output"));
  }
  const html = joined(data["text/html"]);
  // The kernel repeats a picture as HTML, for its alt text.
  if (html.startsWith("<img ") && data["image/png"]) return picture(output);
  if (html) return `<div class="output">${safeHtml(html)}</div>`;
  const markdown = data["text/markdown"] ?? data["text/latex"];
  if (markdown) return markdownToHtml(joined(markdown), context);
  return picture(output) || preformatted(text, "output");
}

const plotsIn = (outputs: readonly Output[]): Plot[] =>
  outputs
    .map((output) => (output as Display).data?.[PLOTLY_TYPE] as Plot | undefined)
    .filter((plot): plot is Plot => Array.isArray(plot?.data));

export function chapterFrom(path: string, context: ChapterContext): Chapter {
  const cells = readNotebook(path).cells.filter((cell) => joined(cell.source).trim() !== "");
  const parts = cells.flatMap(({ cell_type: type, source, outputs = [] }) => {
    if (type === "markdown") return [markdownToHtml(joined(source), context)];
    const shown = outputs.map((output) => outputToHtml(output, context));
    return [`<pre class="code">${highlighted(joined(source).trimEnd())}</pre>`, ...shown];
  });
  const html = parts.join("\n");
  const heading = /<h2[^>]*>(.*?)<\/h2>/s.exec(html)?.[1].replace(/<\/?a\b[^>]*>/g, "");
  const code = cells.filter((cell) => cell.cell_type === "code");
  return {
    title: heading ?? escapeHtml(context.name),
    html,
    executed: code.length === 0 || code.some((cell) => cell.outputs?.length),
    plots: plotsIn(code.flatMap((cell) => cell.outputs ?? [])),
  };
}

/** A chapter with nothing in it but what a cell would show. */
export function chapterOfOutputs(bundles: readonly MimeBundle[], context: ChapterContext): Chapter {
  const outputs = bundles.map((bundle): Output => ({ output_type: "display_data", ...bundle }));
  const title = escapeHtml(context.name);
  const html = [
    `<h2>${title}</h2>`,
    ...outputs.map((output) => outputToHtml(output, context)),
  ].join("\n");
  return { title, html, executed: true, plots: plotsIn(outputs) };
}
