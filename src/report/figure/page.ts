// Interactive figures in a page that needs no network.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { fullCaption, parameterRecord } from "../metadata";
import { escapeHtml, markupToText } from "../markup";
import { captionToHtml } from "../table/text";
import { DRAW_PLOTS } from "./fit-script";
import { type Drawable, letterOf } from "./panels";
import type { Plot } from "./plot";
import { hasMap, needsWebGl, needsWholePlotly } from "./trace-types";

/** The only place that reads plotly. Its cartesian bundle, a third of the whole, serves most plots. */
export const plotlySource = (whole: boolean): string =>
  readFileSync(require.resolve(`plotly.js/dist/plotly${whole ? "" : "-cartesian"}.min.js`), "utf8");

/** Draws every <div class="plot"> from the JSON inside it, in place of any picture there. */
export function plotScripts(plots: readonly Plot[]): string {
  const source = plotlySource(plots.some(needsWholePlotly)).replace(/<\/script/gi, "<\\/script");
  return `<script>${source}</script>\n<script>${DRAW_PLOTS}</script>`;
}

const holder = (plot: Plot, fallback: string): string =>
  `<div class="plot"><script type="application/json">${JSON.stringify(plot).replaceAll("<", "\\u003c")}</script>${fallback}</div>`;

const captioned = (content: string, caption: string): string =>
  `<figure>\n${content}\n${caption && `<figcaption>${captionToHtml(caption)}</figcaption>\n`}</figure>`;

/** `fallback` is HTML for a reader whose viewer runs no scripts. */
export const plotElement = (plot: Plot, caption: string, fallback: string): string =>
  captioned(holder(plot, fallback), caption);

/** The browser itself then holds the page to its promise of using no network, but for a map's. */
function policyFor(plots: readonly Plot[]): string {
  // Plotly compiles its WebGL programs from strings.
  const scripts = plots.some(needsWebGl) ? " 'unsafe-eval'" : "";
  const maps = plots.some(hasMap)
    ? " https:; connect-src https: data: blob:; worker-src blob:"
    : "";
  return `default-src 'none'; script-src 'unsafe-inline'${scripts}; style-src 'unsafe-inline'; img-src data: blob:${maps}; font-src data:`;
}

export const page = (
  title: string,
  style: string,
  body: string,
  plots: readonly Plot[],
): string => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policyFor(plots)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(markupToText(title))}</title>
<style>${style}</style>
</head>
<body>
${body}
</body>
</html>
`;

/** A page of one figure, given as rows of plots. `width` is in millimetres. */
export function figurePage(
  rows: readonly (readonly Plot[])[],
  figure: Drawable,
  width: number,
): string {
  const plots = rows.flat();
  const panels = plots.map((plot, i) => `<div><b>${letterOf(i)}</b>${holder(plot, "")}</div>`);
  const content =
    "panels" in figure ? `<div class="panels">${panels.join("\n")}</div>` : holder(plots[0], "");
  const style = `
figure { width: ${width}mm; max-width: 100%; margin: 2em auto; font: 10pt/1.4 sans-serif; }
figcaption strong { color: #b03000; }
.panels { display: grid; grid-template-columns: repeat(${rows[0].length}, minmax(0, 1fr)); }
@media (max-width: 30rem) { .panels { display: block; } }
`;
  const body = [
    captioned(content, fullCaption(figure)),
    ...parameterRecord(figure).map((record) => `<!-- ${record} -->`),
    plotScripts(plots),
  ];
  return page(figure.caption || "Figure", style, body.join("\n"), plots);
}

/** The plot in a frame that brings plotly with it, compressed, for a notebook that has none. */
export function plotFrame(plot: Plot): string {
  const packed = gzipSync(plotlySource(true)).toString("base64");
  const unpack = `
const bytes = Uint8Array.from(atob("${packed}"), (c) => c.charCodeAt(0));
new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text().then((text) => {
document.body.append(Object.assign(document.createElement("script"), { text }));
${DRAW_PLOTS}
});`;
  const content = page(
    "Figure",
    "body { margin: 0; overflow: hidden; }",
    `${holder(plot, "")}<script>${unpack}</script>`,
    [plot],
  );
  const size = `width="${plot.layout.width}" height="${plot.layout.height}"`;
  return `<iframe sandbox="allow-scripts allow-downloads" ${size} style="border:0;max-width:100%" srcdoc="${escapeHtml(content)}"></iframe>`;
}
