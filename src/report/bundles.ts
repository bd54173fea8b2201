import { fullCaption } from "./metadata";
import type { Drawing } from "./figure/headless";
import { plotFrame } from "./figure/page";
import { drawingOf, isPlotly, naturalWidth, plotAt, whyInteractive } from "./figure/render";
import { DEFAULT_WIDTH, toMillimetres } from "./figure/size";
import { escapeHtml, linesToText } from "./markup";
import { columnsOf } from "./table/display";
import { captionToHtml, tableToHtml, tableToText } from "./table/text";
import type { Figure, MimeBundle, PlotlyFigure, Result, Table } from "./types";

export const PLOTLY_TYPE = "application/vnd.plotly.v1+json";

/** JupyterLab's plotly extension shows the picture first, a pixel to a pixel, and clips a finer one. */
const SCREEN_DPI = 96;

/** A longer table would swamp a notebook, so only its ends are shown. */
const MOST_ROWS_SHOWN = 500;
const END_ROWS = 10;

function endsOf(table: Table): Table {
  const { caption = "", rows } = table;
  const gap = Object.fromEntries(columnsOf(table).map((column) => [column, "⋮"]));
  const note = `The first and last ${END_ROWS} of ${rows.length} rows; saving and export keep them all.`;
  const ends = [...rows.slice(0, END_ROWS), gap, ...rows.slice(-END_ROWS)];
  return { ...table, caption: `${caption} ${note}`.trim(), rows: ends };
}

/** A filter that matches nothing would otherwise show nothing at all. */
function withEmptinessSaid(table: Table): Table {
  if (table?.rows?.length !== 0) return table;
  return { ...table, caption: `${table.caption ?? ""} The table has no rows.`.trim() };
}

export function tableBundle(whole: Table): MimeBundle {
  const table = whole?.rows?.length > MOST_ROWS_SHOWN ? endsOf(whole) : withEmptinessSaid(whole);
  return {
    data: { "text/html": tableToHtml(table), "text/plain": tableToText(table) },
    metadata: {},
  };
}

async function pictureBundle(plot: unknown, drawing: Drawing, alt: string): Promise<MimeBundle> {
  const { toPng } = await import("./figure/formats.js");
  const { width, height } = drawing;
  const png = await toPng(drawing, toMillimetres(width), SCREEN_DPI);
  return {
    data: { [PLOTLY_TYPE]: plot, "image/png": png.toString("base64"), "text/plain": alt },
    metadata: { "image/png": { width, height, alt } },
  };
}

/** Interactive where the front end knows plotly, and a picture everywhere else. */
export async function figureBundle(figure: Figure): Promise<MimeBundle> {
  const plot = await plotAt(figure, DEFAULT_WIDTH, true);
  const { captionedDrawing, captionedPlot } = await import("./figure/caption.js");
  const drawing = await drawingOf(await plotAt(figure, DEFAULT_WIDTH, false));
  const alt = linesToText(fullCaption(figure));
  return pictureBundle(captionedPlot(plot, figure), captionedDrawing(drawing, figure), alt);
}

async function plotlyBundle(figure: PlotlyFigure): Promise<MimeBundle> {
  const width = naturalWidth(figure);
  const plot = await plotAt(figure, width, true);
  const types = new Set(figure.data.map(({ type = "scatter" }) => type));
  const alt =
    linesToText(figure.caption ?? "") || `A plotly figure: ${[...types].join(", ") || "empty"}.`;
  const why = whyInteractive(figure);
  if (!why) return pictureBundle(plot, await drawingOf(await plotAt(figure, width, false)), alt);
  const note = `Interactive only: ${why}.`;
  const html = `${plotFrame(plot)}\n<p><small>${escapeHtml(note)}</small></p>`;
  return {
    data: { [PLOTLY_TYPE]: plot, "text/html": html, "text/plain": `${alt} ${note}` },
    metadata: {},
  };
}

/** The outputs that show a result. The layout of a reader's own plot is theirs, so its caption follows it. */
export async function bundlesOf(result: Result): Promise<MimeBundle[]> {
  if ("rows" in result) return [tableBundle(result)];
  if (!isPlotly(result)) return [await figureBundle(result)];
  const caption = fullCaption(result);
  const data = {
    "text/html": `<p>${captionToHtml(caption)}</p>`,
    "text/plain": linesToText(caption),
  };
  return [await plotlyBundle(result), ...(caption ? [{ data, metadata: {} }] : [])];
}
