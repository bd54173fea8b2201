// A notebook shows one form of an output and nothing beside it, so there a figure carries its
// caption along its foot. Saved and exported figures carry only their warnings.

import { fullCaption, warningSentences } from "../metadata";
import type { Figure } from "../types";
import { footDepth, INSET, WARNING_INK, withFoot, wrapped } from "./compose";
import { plotlyText } from "./font";
import type { Drawing } from "./headless";
import type { Plot } from "./plot";
import { typeface } from "./typeface";

const NAME = "caption";

export function captionedDrawing(drawing: Drawing, figure: Figure): Drawing {
  const face = typeface(figure.font);
  const captioned = withFoot(drawing, fullCaption({ ...figure, warnings: [] }), face);
  return withFoot(captioned, warningSentences(figure).join("\n"), face, WARNING_INK);
}

function deepened({ layout }: Plot, more: number): Plot["layout"] {
  const margin = { ...layout.margin, b: layout.margin.b + more };
  return { ...layout, height: layout.height + more, margin };
}

export function captionedPlot(plot: Plot, figure: Figure): Plot {
  const caption = fullCaption(figure);
  const { width, margin, annotations } = plot.layout;
  const text = wrapped(caption, width, typeface(figure.font));
  const note = {
    name: NAME,
    text: plotlyText(text).replace(
      /(?<=^|<br>)Warning: .*/,
      `<span style="color:${WARNING_INK}">$&</span>`,
    ),
    showarrow: false,
    align: "left",
    ...{ xref: "paper", x: 0, xanchor: "left", xshift: INSET - margin.l },
    ...{ yref: "paper", y: 0, yanchor: "top", yshift: -INSET - margin.b },
  };
  const meta = { caption, captionDepth: footDepth(text) };
  const layout = { ...deepened(plot, footDepth(text)), annotations: [...annotations, note], meta };
  return { ...plot, layout };
}

/** Undoes `captionedPlot`, for a page that can set the caption as text. Other plots pass through. */
export function splitCaption(plot: Plot): { plot: Plot; caption: string } {
  const { caption, captionDepth } = (plot.layout?.meta ?? {}) as Record<string, unknown>;
  if (typeof caption !== "string" || typeof captionDepth !== "number") return { plot, caption: "" };
  const annotations = plot.layout.annotations.filter(({ name }) => name !== NAME);
  return { plot: { ...plot, layout: { ...deepened(plot, -captionDepth), annotations } }, caption };
}
