// Interactive figures in a page that needs no network.

import { readFileSync } from "node:fs";
import { escapeHtml, markupToHtml, markupToText } from "../markup";

export const plotlySource = (): string =>
  readFileSync(require.resolve("plotly.js/dist/plotly-cartesian.min.js"), "utf8");

/** Draws every <div class="plot"> from the JSON inside it, in place of any picture there. */
export const plotScripts =
  (): string => `<script>${plotlySource().replace(/<\/script/gi, "<\\/script")}</script>
<script>
for (const holder of document.querySelectorAll(".plot")) {
  const plot = JSON.parse(holder.querySelector("script").textContent);
  holder.replaceChildren();
  Plotly.newPlot(holder, plot);
}
</script>`;

/** `fallback` is HTML for a reader whose viewer runs no scripts. */
export function plotElement(plot: unknown, caption: string, fallback: string): string {
  const json = JSON.stringify(plot).replaceAll("<", "\\u003c");
  return `<figure>
<div class="plot"><script type="application/json">${json}</script>${fallback}</div>
<figcaption>${markupToHtml(caption)}</figcaption>
</figure>`;
}

// The browser itself then holds the page to its promise of using no network.
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; font-src data:";

export const page = (title: string, style: string, body: string): string => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(markupToText(title))}</title>
<style>${style}</style>
</head>
<body>
${body}
</body>
</html>
`;
