import { drawingOf, plotAt } from "./figure/render";
import { DEFAULT_WIDTH } from "./figure/size";
import { markupToText } from "./markup";
import { tableToHtml, tableToText } from "./table/text";
import type { Figure, MimeBundle, Table } from "./types";

export const PLOTLY_TYPE = "application/vnd.plotly.v1+json";

/** Sharp enough on a screen, and small enough to commit in a notebook. */
const SCREEN_DPI = 144;

export function tableBundle(table: Table): MimeBundle {
  return {
    data: { "text/html": tableToHtml(table), "text/plain": tableToText(table) },
    metadata: {},
  };
}

/** Interactive where the front end knows plotly, and a picture everywhere else. */
export async function figureBundle(figure: Figure): Promise<MimeBundle> {
  const plot = await plotAt(figure, DEFAULT_WIDTH, true);
  const { captionedDrawing, captionedPlot } = await import("./figure/caption.js");
  const { toPng } = await import("./figure/formats.js");
  const drawing = captionedDrawing(await drawingOf(figure, DEFAULT_WIDTH), figure.caption);
  const png = await toPng(drawing, DEFAULT_WIDTH, SCREEN_DPI);
  const { width, height } = drawing;
  const alt = markupToText(figure.caption);
  return {
    data: {
      [PLOTLY_TYPE]: captionedPlot(plot, figure.caption),
      "image/png": png.toString("base64"),
      "text/plain": alt,
    },
    metadata: { "image/png": { width, height, alt } },
  };
}
