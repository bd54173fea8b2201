import { pngSize } from "./figure/png";
import { plotAt, renderFigure } from "./figure/render";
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
  const png = (await renderFigure(figure, { format: "png", dpi: SCREEN_DPI })) as Buffer;
  const { width, height } = pngSize(png);
  const alt = markupToText(figure.caption);
  const shown = (pixels: number): number => Math.round((pixels * 96) / SCREEN_DPI);
  return {
    data: {
      [PLOTLY_TYPE]: { ...plot, layout: { ...plot.layout, meta: { caption: figure.caption } } },
      "image/png": png.toString("base64"),
      "text/plain": alt,
    },
    metadata: { "image/png": { width: shown(width), height: shown(height), alt } },
  };
}
