// The house style. Colour, dash and marker change together, so no reader depends on colour alone.

import type { Axis, Figure, Series, XY } from "../types";
import { fieldTraces, shadedBar, shadedTraces } from "./colour-traces";
import { runsOf } from "./data";
import { plotlyText } from "./font";
import { along, type Frame, type Scale } from "./frame";
import type { Trace } from "./trace-types";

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

/** A light face in a dark ring, so that one or the other stands out from any colour. */
const SPOTS = [
  { color: "#fff", symbol: "circle", size: 9 },
  { color: "#ff8a3d", symbol: "diamond", size: 9 },
];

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

const GAP = { x: NaN, y: NaN };

const withGaps = (runs: readonly (readonly XY[])[]): XY[] =>
  runs.flatMap((run, i) => (i === 0 ? run : [GAP, ...run]));

function located(points: readonly XY[], figure: Figure, frame: Frame): Trace {
  const [x, y] = (["x", "y"] as const).map((key) =>
    coordinates(
      points.map((point) => point[key]),
      figure[key],
      frame[key],
    ),
  );
  return { x, y };
}

function seriesTrace(series: Series, index: number, figure: Figure, frame: Frame): Trace {
  const { draw = "line", style, errors } = series;
  const { color, dash, symbol } = STYLES[(style ?? index) % STYLES.length];
  const points = withGaps(runsOf(series));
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
  const isLine = draw !== "markers" && draw !== "spots";
  const spot = { ...SPOTS[(style ?? 0) % SPOTS.length], line: { color: INK, width: 1.6 } };
  let next = 0;
  return {
    type: "scatter",
    mode: draw === "line+markers" ? "lines+markers" : isLine ? "lines" : "markers",
    name: plotlyText(name ?? ""),
    showlegend: name !== undefined,
    legendrank: index + 1,
    ...located(points, figure, frame),
    ...(draw === "spots" && { marker: spot }),
    ...(isLine && { line: { ...lines[draw], simplify } }),
    ...(draw.endsWith("markers") && { marker: { color, symbol, size } }),
    ...(draw === "grid" && { hoverinfo: "skip" }),
    ...(errors && {
      error_y: {
        array: points.map((point) => (point === GAP ? null : errors[next++])),
        color,
        thickness: 1,
        width: 3,
      },
    }),
  };
}

export function tracesFor(figure: Figure, frame: Frame, interactive: boolean): Trace[] {
  const { field, colourBar, series } = figure;
  const locate = (runs: readonly (readonly XY[])[]): Trace =>
    located(withGaps(runs), figure, frame);
  // Markers are the data that a line is fitted to, so they go on top; and spots above those.
  const layer = ({ draw }: Series): number => ["markers", "spots"].indexOf(draw!);
  const traces = [...series.entries()]
    .sort(([, a], [, b]) => layer(a) - layer(b))
    .flatMap(([index, one]) =>
      one.values
        ? shadedTraces(figure, one, frame.bar!.span, locate)
        : [seriesTrace(one, index, figure, frame)],
    );
  return [
    ...(field ? fieldTraces(field, frame.bar!.span, locate, interactive) : []),
    ...(colourBar ? shadedBar(figure, frame.bar!.span) : []),
    ...traces,
  ];
}
