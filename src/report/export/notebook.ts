// An executed notebook as HTML.

import { readFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { InputError } from "../../numerics/input";
import { PLOTLY_TYPE } from "../bundles";
import { splitCaption } from "../figure/caption";
import { plotElement } from "../figure/page";
import type { Plot } from "../figure/plot";
import { escapeHtml } from "../markup";
import { markdownToHtml, type Place, safeHtml } from "./markdown";

/** Jupyter stores text whole or as a list of lines. */
type Lines = string | string[];

interface Output {
  readonly output_type: string;
  readonly text?: Lines;
  readonly traceback?: string[];
  readonly data?: Record<string, unknown>;
  readonly metadata?: Record<string, { width?: number } | undefined>;
}

interface NotebookCell {
  readonly cell_type: string;
  readonly source: Lines;
  readonly outputs?: Output[];
}

export interface Chapter {
  /** HTML: the notebook's first heading. */
  readonly title: string;
  readonly html: string;
  readonly executed: boolean;
}

const joined = (lines: unknown): string => [lines ?? ""].flat().join("");

const preformatted = (text: string, kind: string): string =>
  text.trim() &&
  `<pre class="${kind}">${escapeHtml(stripVTControlCharacters(text).trimEnd())}</pre>`;

function picture({ data = {}, metadata }: Output): string {
  const type = ["image/png", "image/jpeg", "image/svg+xml"].find((name) => name in data);
  if (!type) return "";
  const content = Buffer.from(joined(data[type]), type.endsWith("xml") ? "utf8" : "base64");
  const width = Number(metadata?.[type]?.width);
  const size = width > 0 ? ` width="${width}"` : "";
  const alt = escapeHtml(joined(data["text/plain"]));
  return `<img src="data:${type};base64,${content.toString("base64")}" alt="${alt}"${size}>`;
}

function outputToHtml(output: Output, place: Place): string {
  const { data } = output;
  if (!data) return preformatted(output.traceback?.join("\n") ?? joined(output.text), "output");
  const text = joined(data["text/plain"]);
  if (data[PLOTLY_TYPE]) {
    const { plot, caption } = splitCaption(data[PLOTLY_TYPE] as Plot);
    return plotElement(plot, caption, picture(output));
  }
  if (data["text/html"]) return `<div class="output">${safeHtml(joined(data["text/html"]))}</div>`;
  const markdown = data["text/markdown"] ?? data["text/latex"];
  if (markdown) return markdownToHtml(joined(markdown), place);
  return picture(output) || preformatted(text, "output");
}

function readCells(path: string): NotebookCell[] {
  const text = readFileSync(path, "utf8");
  try {
    const { cells } = JSON.parse(text) as { cells: NotebookCell[] };
    return cells.filter((cell) => joined(cell.source).trim() !== "");
  } catch {
    throw new InputError(`${path} is not a notebook that can be read.`);
  }
}

export function chapterFrom(path: string, place: Place): Chapter {
  const cells = readCells(path);
  const parts = cells.flatMap(({ cell_type: type, source, outputs = [] }) => {
    if (type === "markdown") return [markdownToHtml(joined(source), place)];
    const shown = outputs.map((output) => outputToHtml(output, place));
    return [preformatted(joined(source), "code"), ...shown];
  });
  const html = parts.join("\n");
  const heading = /<h2[^>]*>(.*?)<\/h2>/s.exec(html)?.[1].replace(/<\/?a\b[^>]*>/g, "");
  const code = cells.filter((cell) => cell.cell_type === "code");
  return {
    title: heading ?? escapeHtml(place.name),
    html,
    executed: code.length === 0 || code.some((cell) => cell.outputs?.length),
  };
}
