// The house style. Colour, dash and marker change together, so no reader depends on colour alone.

import type { Axis, Field, Figure, Series } from "../types";
import { runsOf } from "./data";
import { plotlyText } from "./font";
import { along, type Frame, type Scale } from "./frame";

export const INK = "#1a1a1a";
const GRID_GREY = "#8c8c8c";

// Okabe and Ito's colours, which stay apart under each kind of colour blindness.
const STYLES = [
  { color: "#0072b2", dash: "solid", symbol: "circle" },
  { color: "#d55e00", dash: "6px,3px", symbol: "square-open" },
  { color: "#009e73", dash: "1.5px,2.5px", symbol: "diamond" },
  { color: INK, dash: "7px,2.5px,1.5px,2.5px", symbol: "triangle-up-open" },
  { color: "#cc79a7", dash: "12px,3px", symbol: "triangle-down" },
  { color: "#e69f00", dash: "3px,3px", symbol: "circle-open" },
  { color: "#56b4e9", dash: "6px,2px,1.5px,2px,1.5px,2px", symbol: "cross" },
];

/** Its lightness rises steadily, so it survives grey print. */
const COLOUR_SCALE = "Viridis";

export type Trace = Record<string, unknown>;

/** A long curve keeps what a hundredfold zoom can show, since notebooks store these numbers. */
function coordinates(values: readonly number[], axis: Axis, { span }: Scale): (number | null)[] {
  const finest = Math.abs(span[1] - span[0]) * 1e-5;
  return values.map((value) => {
    if (!Number.isFinite(along(axis, value))) return null;
    if (values.length <= 50) return value;
    if (!axis.log && Math.abs(value) < finest / 10) return 0;
    const digits = Math.ceil(Math.log10((axis.log ? 1 : Math.abs(value)) / finest)) + 1;
    return Number(value.toPrecision(Math.min(17, Math.max(1, digits))));
  });
}

function seriesTrace(series: Series, index: number, figure: Figure, frame: Frame): Trace {
  const { draw = "line", style, errors } = series;
  const { color, dash, symbol } = STYLES[(style ?? index) % STYLES.length];
  const runs = runsOf(series);
  const gap = { x: NaN, y: NaN };
  const points = runs.flatMap((run, i) => (i === 0 ? run : [gap, ...run]));
  const [x, y] = (["x", "y"] as const).map((key) =>
    coordinates(
      points.map((point) => point[key]),
      figure[key],
      frame[key],
    ),
  );
  const lines = {
    line: { color, dash, width: 1.4 },
    "line+markers": { color, dash, width: 1.1 },
    outline: { color: style === undefined ? INK : color, width: 1.7 },
    grid: { color: style === undefined ? GRID_GREY : color, width: 0.6 },
  };
  const size = points.length > 200 ? 3 : points.length > 40 ? 4.5 : 6;
  const name = frame.legend.names[index];
  // Plotly's thinning leaves visible corners in print, so it is kept for huge curves.
  const simplify = points.length > 50_000;
  let next = 0;
  return {
    type: "scatter",
    mode: { markers: "markers", "line+markers": "lines+markers" }[draw as string] ?? "lines",
    name: plotlyText(name ?? ""),
    showlegend: name !== undefined,
    legendrank: index + 1,
    x,
    y,
    ...(draw !== "markers" && { line: { ...lines[draw], simplify } }),
    ...(draw.endsWith("markers") && { marker: { color, symbol, size } }),
    ...(draw === "grid" && { hoverinfo: "skip" }),
    ...(errors && {
      error_y: {
        array: points.map((point) => (point === gap ? null : errors[next++])),
        color,
        thickness: 1,
        width: 3,
      },
    }),
  };
}

/** The picture, and its colour bar as a second picture on axes that the frame has placed. */
function fieldTraces(field: Field, [zmin, zmax]: Scale["span"]): Trace[] {
  const common = { type: "heatmap", colorscale: COLOUR_SCALE, zmin, zmax, showscale: false };
  const digits = Math.ceil(Math.log10(Math.max(-zmin, zmax) / (zmax - zmin))) + 4;
  const z = field.values.map((row) =>
    row.map((v) => (Number.isFinite(v) ? Number(v?.toPrecision(Math.min(17, digits))) : null)),
  );
  const shades = Array.from({ length: 64 }, (_, i) => zmin + ((i + 0.5) / 64) * (zmax - zmin));
  return [
    { ...common, name: "", x: field.x, y: field.y, z, hoverongaps: false },
    { ...common, x: shades, y: [0, 1], z: [shades], xaxis: "x2", yaxis: "y2", hoverinfo: "skip" },
  ];
}

export function tracesFor(figure: Figure, frame: Frame): Trace[] {
  const { field, series } = figure;
  const traces = series.map((one, index) => seriesTrace(one, index, figure, frame));
  // Markers are the data that a line is fitted to, so they go on top.
  const layer = ({ mode }: Trace): number => Number(mode === "markers");
  return [
    ...(field && frame.bar ? fieldTraces(field, frame.bar.span) : []),
    ...traces.sort((a, b) => layer(a) - layer(b)),
  ];
}
