import { InputError } from "../../numerics/input";
import { markupToText } from "../markup";
import type { Figure, FigureFormat, FigureSize } from "../types";
import type { Drawing } from "./headless";
import { page, plotElement, plotScripts } from "./page";
import type { Plot } from "./plot";
import { dpiOf, toPixels, widthOf } from "./size";

export const FIGURE_FORMATS: readonly FigureFormat[] = ["svg", "png", "pdf", "html"];

// The font, jsdom and plotly are slow to load, so they wait until there is a figure to draw.
export async function plotAt(figure: Figure, width: number, interactive: boolean): Promise<Plot> {
  const { plotFor } = await import("./plot.js");
  return plotFor(figure, toPixels(width), interactive);
}

/** A figure is shown and then saved in three formats; plotly draws it once for them all. */
let latest: { readonly key: string; readonly drawing: Promise<Drawing> } | undefined;

export async function drawingOf(figure: Figure, width: number): Promise<Drawing> {
  const plot = await plotAt(figure, width, false);
  const { draw } = await import("./headless.js");
  const key = JSON.stringify(plot);
  if (latest?.key !== key) latest = { key, drawing: draw(plot) };
  return latest.drawing;
}

/** The content of a file that holds the figure: text for SVG and HTML, bytes for PNG and PDF. */
export async function renderFigure(
  figure: Figure,
  options: FigureSize & { readonly format: FigureFormat },
): Promise<string | Buffer> {
  const { format } = options;
  if (!FIGURE_FORMATS.includes(format)) {
    throw new InputError(
      `A figure's format is one of ${FIGURE_FORMATS.join(", ")}, not "${format}".`,
    );
  }
  const [width, dpi] = [widthOf(options), dpiOf(options, format === "png")];
  if (format === "html") {
    const element = plotElement(await plotAt(figure, width, true), figure.caption, "");
    const style = `figure { width: ${width}mm; margin: 2em auto; font: 10pt/1.4 sans-serif; }`;
    return page(figure.caption, style, `${element}\n${plotScripts()}`);
  }
  const drawing = await drawingOf(figure, width);
  const { toPdf, toPng, toSvg } = await import("./formats.js");
  if (format === "png") return toPng(drawing, width, dpi);
  return (format === "svg" ? toSvg : toPdf)(drawing, width, markupToText(figure.caption));
}
