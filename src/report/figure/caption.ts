// A notebook shows one form of an output and nothing beside it, so there a figure carries its
// caption along its foot. Saved and exported figures never do.

import { advance, FONT_SIZE, LINE_HEIGHT, plotlyText, runsOfLine, textHeight, wrap } from "./font";
import type { Drawing } from "./headless";
import type { Plot } from "./plot";

const INSET = 6;
const NAME = "caption";

// Short of the full width, in case the browser's font is wider than ours.
const wrapped = (caption: string, width: number): string => wrap(caption, 0.95 * width - 2 * INSET);
const depth = (text: string): number => (text ? Math.ceil(textHeight(text)) + 2 * INSET : 0);

export function captionedDrawing(drawing: Drawing, caption: string): Drawing {
  const text = wrapped(caption, drawing.width);
  const runs = text.split("\n").flatMap((line, i) => {
    let pen = INSET;
    return runsOfLine(line).map(({ text, size, drop }) => {
      const x = pen;
      pen += advance(text, size);
      return { text, size, x, y: drawing.height + INSET + FONT_SIZE + i * LINE_HEIGHT + drop };
    });
  });
  return {
    width: drawing.width,
    height: drawing.height + depth(text),
    body: `${drawing.body}<g data-text="${drawing.texts.length}"/>`,
    texts: [...drawing.texts, { transform: "", runs }],
  };
}

function deepened({ layout }: Plot, more: number): Plot["layout"] {
  const margin = { ...layout.margin, b: layout.margin.b + more };
  return { ...layout, height: layout.height + more, margin };
}

export function captionedPlot(plot: Plot, caption: string): Plot {
  const { width, margin, annotations } = plot.layout;
  const text = wrapped(caption, width);
  const note = {
    name: NAME,
    text: plotlyText(text),
    showarrow: false,
    align: "left",
    ...{ xref: "paper", x: 0, xanchor: "left", xshift: INSET - margin.l },
    ...{ yref: "paper", y: 0, yanchor: "top", yshift: -INSET - margin.b },
  };
  const meta = { caption, captionDepth: depth(text) };
  const layout = { ...deepened(plot, depth(text)), annotations: [...annotations, note], meta };
  return { ...plot, layout };
}

/** Undoes `captionedPlot`, for a page that can set the caption as text. Other plots pass through. */
export function splitCaption(plot: Plot): { plot: Plot; caption: string } {
  const { caption, captionDepth } = (plot.layout?.meta ?? {}) as Record<string, unknown>;
  if (typeof caption !== "string" || typeof captionDepth !== "number") return { plot, caption: "" };
  const annotations = plot.layout.annotations.filter(({ name }) => name !== NAME);
  return { plot: { ...plot, layout: { ...deepened(plot, -captionDepth), annotations } }, caption };
}
