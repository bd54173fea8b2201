// What each of plotly's trace types needs in order to be drawn.

import type { PlotlyFigure, PlotlyTrace } from "../types";
import { MOST_MARKERS, MOST_POINTS } from "./data";

/** One of the traces that our own figures are made of. */
export type Trace = Record<string, unknown>;

const words = (text: string): string[] => text.split(/\s+/);

/** In plotly's small bundle, which is a third of the whole. */
const CARTESIAN = words(`bar box contour heatmap histogram histogram2d histogram2dcontour image pie
  scatter scatterternary violin`);
const OTHER_SVG =
  words(`barpolar candlestick carpet contourcarpet funnel funnelarea icicle indicator
  ohlc parcats sankey scattercarpet scatterpolar scattersmith sunburst table treemap waterfall`);
const WEBGL = words("cone isosurface mesh3d parcoords scatter3d splom streamtube surface volume");
const MAPS = words(`choropleth choroplethmap choroplethmapbox densitymap densitymapbox scattergeo
  scattermap scattermapbox`);
/** WebGL types that look the same as an SVG one. */
const TWINS = new Map([
  ["scattergl", "scatter"],
  ["scatterpolargl", "scatterpolar"],
]);

type Traces = Pick<PlotlyFigure, "data">;

const typesIn = ({ data }: Traces): string[] => data.map((trace) => trace?.type ?? "scatter");

export const isTraceType = (type: string): boolean =>
  TWINS.has(type) || [CARTESIAN, OTHER_SVG, WEBGL, MAPS].some((types) => types.includes(type));

export const needsWholePlotly = (plot: Traces): boolean =>
  !typesIn(plot).every((type) => CARTESIAN.includes(type));

export const needsWebGl = (plot: Traces): boolean =>
  typesIn(plot).some((type) => TWINS.has(type) || WEBGL.includes(type) || MAPS.includes(type));

export const hasMap = (plot: Traces): boolean => typesIn(plot).some((type) => MAPS.includes(type));

export const withoutWebGl = (trace: PlotlyTrace): PlotlyTrace =>
  TWINS.has(trace.type ?? "") ? { ...trace, type: TWINS.get(trace.type ?? "") } : trace;

const lengthOf = (values: unknown): number => (Array.isArray(values) ? values.flat().length : 0);
const pointsIn = ({ x, y, z, r, a }: PlotlyTrace): number =>
  Math.max(...[x, y, z, r, a].map(lengthOf));

/** Whether each of its points becomes an element of its own. */
const marksEach = ({ type = "scatter", mode = "", boxpoints, points }: PlotlyTrace): boolean =>
  type.startsWith("bar") || /markers|text/.test(mode) || boxpoints === "all" || points === "all";

/** Why only a browser can draw the figure, if that is so. */
export function whyNoPicture(figure: PlotlyFigure): string | undefined {
  const { data, layout } = figure;
  const [gl, map] = [WEBGL, MAPS].map((types) =>
    typesIn(figure).find((type) => types.includes(type)),
  );
  if (gl) return `a ${gl} trace is drawn with WebGL, which only a browser has`;
  if (map) return `a ${map} trace needs a browser, to fetch its map from the internet`;
  const linked = ({ source }: PlotlyTrace): boolean => !String(source).startsWith("data:");
  if (data.some(({ type, source }) => type === "image" && source) || layout?.images?.some(linked)) {
    return "an image that is given by its source needs a browser to load it";
  }
  const count = (traces: readonly PlotlyTrace[]): number =>
    traces.reduce((sum, trace) => sum + pointsIn(trace), 0);
  const [markers, points] = [count(data.filter(marksEach)), count(data)];
  if (markers > MOST_MARKERS)
    return `a picture holds at most ${MOST_MARKERS} markers, not ${markers}`;
  if (points > MOST_POINTS) return `a picture holds at most ${MOST_POINTS} points, not ${points}`;
  return undefined;
}
