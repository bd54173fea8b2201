import type { Figure, XY } from "../types";
import { checkFigure } from "./data";
import { FONT_SIZE, plotlyText } from "./font";
import {
  along,
  BAR_HEIGHT,
  type Frame,
  frameFor,
  type Scale,
  TICK_LENGTH,
  TITLE_GAP,
} from "./frame";
import { placeLabels } from "./labels";
import type { Trace } from "./trace-types";
import { INK, tracesFor } from "./traces";
import { FAMILIES } from "./typeface";

type Settings = Record<string, unknown>;

/** A figure in plotly's terms. */
export interface Plot {
  readonly data: readonly Trace[];
  readonly layout: Settings & {
    readonly width: number;
    readonly height: number;
    readonly margin: Settings & Frame["margin"];
    readonly annotations: readonly Settings[];
  };
  readonly config: Settings;
  readonly frames?: readonly Settings[];
}

function axisSettings({ span, ticks, title }: Scale, log: boolean, zoomable: boolean): Settings {
  const tickStyle = { ticks: "outside", tickcolor: INK, tickwidth: 0.8 };
  const fixedTicks = {
    tickvals: ticks.values,
    ticktext: ticks.texts.map(plotlyText),
    ...(log && { minor: { ...tickStyle, ticklen: TICK_LENGTH / 2, tickvals: ticks.minor } }),
  };
  // Plotly picks the ticks of an axis that can be zoomed, as fixed ones would run out.
  const freeTicks = { exponentformat: "power", nticks: ticks.values.length + 3, automargin: true };
  return {
    type: log ? "log" : "linear",
    range: span,
    title: { text: plotlyText(title), font: { size: FONT_SIZE }, standoff: TITLE_GAP },
    ...tickStyle,
    ticklen: TICK_LENGTH,
    tickangle: 0,
    ticklabeloverflow: "allow",
    showline: true,
    mirror: true,
    linecolor: INK,
    linewidth: 0.8,
    showgrid: false,
    zeroline: false,
    ...(zoomable ? freeTicks : fixedTicks),
  };
}

function annotations(figure: Figure, frame: Frame): Settings[] {
  const place = (point: XY): XY => ({ x: along(figure.x, point.x), y: along(figure.y, point.y) });
  const visible = (point: XY): boolean => Number.isFinite(place(point).x + place(point).y);
  const arrows = (figure.arrows ?? [])
    .filter(({ from, to }) => visible(from) && visible(to))
    .map(({ from, to }) => ({
      ...place(to),
      ax: place(from).x,
      ay: place(from).y,
      axref: "x",
      ayref: "y",
      text: "",
      arrowhead: 2,
      arrowsize: 1.3,
      arrowwidth: 1.1,
      arrowcolor: INK,
    }));
  const labels = placeLabels(figure, frame).map((label) => ({
    ...place(label),
    text: plotlyText(label.text),
    showarrow: false,
    borderpad: 0,
    xanchor: "center",
    yanchor: "middle",
    xshift: label.shift[0],
    yshift: label.shift[1],
    ...(figure.field && { bgcolor: "rgba(255,255,255,0.8)" }),
  }));
  return [...arrows, ...labels];
}

function colourBarAxes({ x, bar }: Frame, inner: number, log: boolean): Settings {
  if (!bar) return {};
  const inset = (1 - bar.pixels / x.pixels) / 2;
  const common = { ...axisSettings(bar, log, false), fixedrange: true };
  return {
    xaxis2: { ...common, anchor: "y2", domain: [inset, 1 - inset] },
    yaxis2: {
      ...common,
      type: "linear",
      minor: undefined,
      anchor: "x2",
      domain: [0, BAR_HEIGHT / inner],
      range: [0, 1],
      title: { text: "" },
      ticks: "",
      showticklabels: false,
    },
  };
}

/** Sizes are in CSS pixels. Unless it is given, the height follows from the content. */
export function plotFor(figure: Figure, width: number, interactive: boolean, tall?: number): Plot {
  checkFigure(figure);
  const frame = frameFor(figure, Math.round(width), tall);
  const { height, margin, legend, x, y } = frame;
  const inner = height - margin.t - margin.b;
  return {
    data: tracesFor(figure, frame, interactive),
    layout: {
      width: frame.width,
      height,
      margin: { ...margin, autoexpand: interactive },
      font: { family: FAMILIES[figure.font ?? "sans"], size: FONT_SIZE, color: INK },
      paper_bgcolor: "#fff",
      plot_bgcolor: "#fff",
      xaxis: axisSettings(x, Boolean(figure.x.log), interactive),
      yaxis: {
        ...axisSettings(y, Boolean(figure.y.log), interactive),
        domain: [1 - y.pixels / inner, 1],
        // The frame has made the scales equal; this keeps them so under zoom.
        ...(figure.equalAspect && interactive && { scaleanchor: "x" }),
      },
      ...colourBarAxes(frame, inner, Boolean(figure.colourBar?.log)),
      // Above the plot, where it can cover nothing.
      showlegend: legend.height > 0,
      legend: {
        orientation: "h",
        x: legend.wide ? -margin.l / x.pixels : 0,
        xanchor: "left",
        y: 1,
        yanchor: "bottom",
        maxheight: height,
        bgcolor: "rgba(0,0,0,0)",
      },
      annotations: annotations(figure, frame),
      hovermode: "closest",
      modebar: { orientation: "v" },
    },
    config: interactive
      ? { displaylogo: false, modeBarButtonsToRemove: ["select2d", "lasso2d"] }
      : { staticPlot: true },
  };
}
