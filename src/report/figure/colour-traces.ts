// Quantities shown by colour: a field, or values along a line. Each comes with its colour bar,
// which is a second picture on axes that the frame has placed.

import { cross, sub } from "../../numerics/complex";
import { LINE_COLOURS, fieldColours, lineShade } from "../../pictures/colours";
import type { Field, Figure, Series, XY } from "../types";
import { runsOf } from "./data";
import { along } from "./frame";
import { bandsOf, continued, padded } from "./smooth-field";
import type { Span } from "./ticks";
import type { Trace } from "./trace-types";

/** The x and y of a trace that draws these runs of points. */
type Locate = (runs: readonly (readonly XY[])[]) => Trace;

const UNLISTED = { showlegend: false, hoverinfo: "skip" };
const ON_BAR = { xaxis: "x2", yaxis: "y2", hoverinfo: "skip" };

/** Notebooks store these numbers, so they keep only the digits that a colour can show. */
function rounded(values: Field["values"], [low, high]: Span): Field["values"] {
  const digits = Math.min(17, Math.ceil(Math.log10(Math.max(-low, high) / (high - low))) + 4);
  return values.map((row) =>
    row.map((v) => (Number.isFinite(v) ? Number(v!.toPrecision(Math.max(1, digits))) : null)),
  );
}

function cellTraces({ x, y, values }: Field, span: Span): Trace[] {
  const [zmin, zmax] = span;
  const common = { type: "heatmap", colorscale: "Viridis", zmin, zmax, showscale: false };
  const shades = Array.from({ length: 64 }, (_, i) => zmin + ((i + 0.5) / 64) * (zmax - zmin));
  return [
    { ...common, name: "", x, y, z: rounded(values, span), hoverongaps: false },
    { ...common, ...ON_BAR, x: shades, y: [0, 1], z: [shades] },
  ];
}

/** Positive for a loop that runs anticlockwise. */
const area = (loop: readonly XY[]): number =>
  loop.reduce((sum, z, k) => sum + cross(sub(loop.at(k - 1)!, loop[0]), sub(z, loop[0])) / 2, 0);

/** Loops that wind once round what is outside the region, as far as the grid goes and a little more. */
function outsideOf({ x, y, within }: Field): XY[][] {
  const loops = within!.map((loop) => loop.toReversed());
  const isBounded = within!.reduce((sum, loop) => sum + area(loop), 0) > 0;
  if (!isBounded) return loops;
  const [[left, right], [bottom, top]] = [x, y]
    .map((grid) => padded(padded(grid)))
    .map((grid) => [Math.min(grid[0], grid.at(-1)!), Math.max(grid[0], grid.at(-1)!)]);
  const box = [left, right, right, left].map((x, k) => ({ x, y: k < 2 ? bottom : top }));
  return [box, ...loops];
}

/**
 * Bands of colour between level lines, all in vectors. They run on past the boundary, and white
 * paper is laid over that part, so the edge is the boundary itself and not a staircase of cells.
 */
function bandTraces(field: Field, span: Span, locate: Locate, interactive: boolean): Trace[] {
  const [low, high] = span;
  const count = bandsOf(span);
  const size = (high - low) / count;
  const common = {
    type: "contour",
    contours: { start: low + size, end: high - size / 2, size },
    colorscale: fieldColours(count).map((colour, k) => [k / (count - 1), colour]),
    line: { color: "#fff", width: 0.4, smoothing: 0 },
    showscale: false,
    connectgaps: !interactive,
  };
  // A pointer should find no value outside. But plotly clips at gaps, and a PDF is better unclipped.
  const z = rounded(continued(field.values, span, interactive ? 2 : Infinity), span);
  const paper = { type: "scatter", mode: "none", fill: "toself", fillcolor: "#fff" };
  return [
    { ...common, name: "", x: padded(field.x), y: padded(field.y), z, hoverongaps: false },
    { ...paper, ...UNLISTED, ...locate(outsideOf(field)) },
    { ...common, ...ON_BAR, x: span, y: [0, 1], z: [span, span] },
  ];
}

export const fieldTraces = (
  field: Field,
  span: Span,
  locate: Locate,
  interactive: boolean,
): Trace[] =>
  field.within ? bandTraces(field, span, locate, interactive) : cellTraces(field, span);

/** A trace for each colour, with the greater values heavier and on top. */
export function shadedTraces(figure: Figure, series: Series, span: Span, locate: Locate): Trace[] {
  const byShade = LINE_COLOURS.map((): (readonly XY[])[] => []);
  runsOf(series).forEach((run, k) => {
    byShade[lineShade(along(figure.colourBar!, series.values![k]), span)].push(run);
  });
  return byShade.flatMap((runs, shade) => {
    const line = { color: LINE_COLOURS[shade], width: 1.2 + shade / 4, simplify: false };
    const trace = { type: "scatter", mode: "lines", line, ...UNLISTED, ...locate(runs) };
    return runs.length > 0 ? [trace] : [];
  });
}

export function shadedBar({ colourBar }: Figure, [low, high]: Span): Trace[] {
  const edge = (k: number): number => {
    const place = low + ((high - low) * k) / LINE_COLOURS.length;
    return colourBar!.log ? 10 ** place : place;
  };
  return LINE_COLOURS.map((fillcolor, k) => ({
    ...{ type: "scatter", mode: "none", fill: "toself", fillcolor, ...UNLISTED, ...ON_BAR },
    // Each reaches under the next, so that no seam shows.
    x: [k, k + 2, k + 2, k].map(edge),
    y: [0, 0, 1, 1],
  }));
}
