import { InputError } from "../../numerics/input";
import { total } from "../../numerics/vector";
import { fullCaption, parameterRecord, warningSentences } from "../metadata";
import { markupToText } from "../markup";
import type { Figure, FigureFormat, FigureSize, FontName, PlotlyFigure } from "../types";
import type { Drawing } from "./headless";
import { figurePage } from "./page";
import { type Drawable, panelsAcross } from "./panels";
import type { Plot } from "./plot";
import { DEFAULT_WIDTH, dpiOf, fontOf, heightOf, toMillimetres, toPixels, widthOf } from "./size";
import { whyNoPicture } from "./trace-types";

export const FIGURE_FORMATS: readonly FigureFormat[] = ["svg", "png", "pdf", "html"];

type Single = Figure | PlotlyFigure;

interface Appearance {
  /** In CSS pixels. By default it follows from the width. */
  readonly height?: number;
  readonly font?: FontName;
}

export const isPlotly = (figure: object): figure is PlotlyFigure =>
  "data" in figure && !("series" in figure);

const singlesIn = (figure: Drawable): readonly Single[] =>
  "panels" in figure ? figure.panels : [figure];

/** Why there can be no SVG, PNG or PDF of the figure, if that is so. */
export const whyInteractive = (figure: Drawable): string | undefined =>
  singlesIn(figure).filter(isPlotly).map(whyNoPicture).find(Boolean);

/** In millimetres. A plotly figure may have a width of its own. */
export function naturalWidth(figure: Drawable): number {
  const pixels = isPlotly(figure) ? Number(figure.layout?.width) : NaN;
  return pixels > 0 ? Math.min(1000, Math.max(50, toMillimetres(pixels))) : DEFAULT_WIDTH;
}

// The font, jsdom and plotly are slow to load, so they wait until there is a figure to draw.
export async function plotAt(
  figure: Single,
  width: number,
  interactive: boolean,
  { height, font }: Appearance = {},
): Promise<Plot> {
  if (isPlotly(figure)) {
    const { plotlyPlot } = await import("./plotly-layout.js");
    return plotlyPlot(figure, { width: toPixels(width), height, font }, interactive);
  }
  const { plotFor } = await import("./plot.js");
  return plotFor(font ? { ...figure, font } : figure, toPixels(width), interactive, height);
}

/** The plots of each row. Those in a row are as tall as the tallest. */
async function rowsOf(
  figure: Drawable,
  width: number,
  interactive: boolean,
  appearance: Appearance,
): Promise<Plot[][]> {
  if (!("panels" in figure)) return [[await plotAt(figure, width, interactive, appearance)]];
  const { LETTER_HEIGHT } = await import("./compose.js");
  const across = panelsAcross(figure, width);
  const count = Math.ceil(figure.panels.length / across);
  const each = toMillimetres(Math.floor(Math.round(toPixels(width)) / across));
  const rows = Array.from({ length: count }, (_, i) =>
    figure.panels.slice(i * across, (i + 1) * across),
  );
  const plotsOf = (row: readonly Single[], height?: number): Promise<Plot[]> =>
    Promise.all(row.map((panel) => plotAt(panel, each, interactive, { ...appearance, height })));
  const natural = await Promise.all(rows.map((row) => plotsOf(row)));
  if (across === 1 && appearance.height === undefined) return natural;
  const heights = natural.map((row) => Math.max(...row.map(({ layout }) => layout.height)));
  // A height that was asked for is shared among the rows in proportion.
  const scale = appearance.height
    ? (appearance.height - count * LETTER_HEIGHT) / total(heights)
    : 1;
  const foot = (rowCount: number): number => Math.round(scale * total(heights.slice(0, rowCount)));
  return Promise.all(rows.map((row, i) => plotsOf(row, foot(i + 1) - foot(i))));
}

/** A figure is shown and then saved in three formats; plotly draws it once for them all. */
let latest: { readonly key: string; readonly drawing: Promise<Drawing> } | undefined;

export async function drawingOf(plot: Plot): Promise<Drawing> {
  const { draw } = await import("./headless.js");
  const key = JSON.stringify(plot);
  if (latest?.key !== key) latest = { key, drawing: draw(plot) };
  return latest.drawing;
}

/** The whole picture, with any warnings along its foot and within its height. */
async function pictureOf(
  figure: Drawable,
  width: number,
  { height, font }: Appearance,
): Promise<Drawing> {
  const { footDepth, inPanels, WARNING_INK, withFoot, wrapped } = await import("./compose.js");
  const { typeface } = await import("./typeface.js");
  const [pixels, family] = [
    Math.round(toPixels(width)),
    font ?? (singlesIn(figure)[0] as Figure).font,
  ];
  const warnings = warningSentences(figure).join("\n");
  const left = height && height - footDepth(wrapped(warnings, pixels, typeface(family)));
  const rows: Drawing[][] = [];
  for (const plots of await rowsOf(figure, width, false, { font, height: left })) {
    rows.push([]);
    for (const plot of plots) rows[rows.length - 1].push(await drawingOf(plot));
  }
  const whole =
    "panels" in figure ? inPanels(rows, pixels, typeface(family, { bold: true })) : rows[0][0];
  return withFoot(whole, warnings, typeface(family), WARNING_INK);
}

/** The content of a file that holds the figure: text for SVG and HTML, bytes for PNG and PDF. */
export async function renderFigure(
  figure: Drawable,
  options: FigureSize & { readonly format: FigureFormat },
): Promise<string | Buffer> {
  const { format } = options;
  if (!FIGURE_FORMATS.includes(format)) {
    throw new InputError(
      `A figure's format is one of ${FIGURE_FORMATS.join(", ")}, not "${format}".`,
    );
  }
  const size = { ...options, width: options.width ?? naturalWidth(figure) };
  const [width, height, dpi] = [widthOf(size), heightOf(size), dpiOf(size, format === "png")];
  // Layout is in whole pixels, so the picture is laid out a fraction too high, and trimmed.
  const exactHeight = height && Number(((height / width) * Math.round(toPixels(width))).toFixed(5));
  const appearance = { font: fontOf(size), height: exactHeight && Math.ceil(exactHeight) };
  if (format === "html") {
    return figurePage(await rowsOf(figure, width, true, appearance), figure, width);
  }
  const why = whyInteractive(figure);
  if (why) {
    throw new InputError(
      `This figure has no ${format.toUpperCase()}: ${why}. Export it as html, where it is interactive, and its camera button saves a picture.`,
    );
  }
  const picture = await pictureOf(figure, width, appearance);
  const drawing = { ...picture, height: exactHeight ?? picture.height };
  const { toPdf, toPng, toSvg } = await import("./formats.js");
  const about = {
    title: markupToText(fullCaption({ ...figure, warnings: [] })),
    description: [...warningSentences(figure).map(markupToText), ...parameterRecord(figure)].join(
      "\n",
    ),
  };
  if (format === "png") return toPng(drawing, width, dpi, about.description);
  return (format === "svg" ? toSvg : toPdf)(drawing, width, about);
}
