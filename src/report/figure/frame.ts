// Where everything goes in a figure of a given width. Plotly would settle its margins by drawing
// several times over, and would not choose the height; so both are worked out here, once.

import { InputError } from "../../numerics/input";
import type { Axis, Figure, Label } from "../types";
import { runsOf } from "./data";
import { LINE_HEIGHT, textHeight, textWidth, wrap } from "./font";
import { TOO_LOW } from "./size";
import { roundSpan } from "./smooth-field";
import { type Span, type Ticks, ticksFor } from "./ticks";
import { type Typeface, typeface } from "./typeface";

export const TICK_LENGTH = 4;
export const TITLE_GAP = 5;
const LABEL_GAP = 5;
export const BAR_HEIGHT = 9;
const EDGE = 4;

export interface Scale {
  readonly span: Span;
  readonly pixels: number;
  readonly ticks: Ticks;
  readonly title: string;
}

export interface Legend {
  /** One a series, broken into lines. */
  readonly names: readonly (string | undefined)[];
  /** Whether it starts at the figure's left edge, for more room, and not at the plot's. */
  readonly wide: boolean;
  readonly height: number;
}

export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly margin: {
    readonly l: number;
    readonly r: number;
    readonly t: number;
    readonly b: number;
  };
  readonly x: Scale;
  readonly y: Scale;
  readonly legend: Legend;
  /** The colour bar, which lies under the plot. */
  readonly bar?: Scale;
}

/** A coordinate as its axis spaces it; not finite if the axis cannot show it. */
export const along = (axis: Axis, value: number): number => (axis.log ? Math.log10(value) : value);

function extent(values: readonly number[]): Span {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  const low = finite.reduce((a, b) => Math.min(a, b));
  const high = finite.reduce((a, b) => Math.max(a, b));
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > 1e-13 * size) return [low, high];
  const half = high > low ? 1e-13 * size : size / 10 || 1;
  return [low - half, high + half];
}

function dataSpan(figure: Figure, key: "x" | "y"): Span {
  const values = figure.series.flatMap((series) => {
    const centres = runsOf(series).flatMap((run) => run.map((point) => point[key]));
    const errors = key === "y" ? series.errors : undefined;
    return errors ? centres.flatMap((y, i) => [y, y - errors[i], y + errors[i]]) : centres;
  });
  const marks = [...(figure.labels ?? []), ...(figure.arrows ?? []).flatMap((a) => [a.from, a.to])];
  const all = values.concat(
    marks.map((point) => point[key]),
    figure.field?.[key] ?? [],
  );
  return extent(all.map((value) => along(figure[key], value)));
}

/** How far a label's text reaches below and above its point along one axis, in pixels. */
export function reach({ text, side }: Label, key: "x" | "y", face: Typeface): Span {
  const size = key === "x" ? textWidth(text, face) : textHeight(text);
  if (side === (key === "x" ? "left" : "below")) return [size + LABEL_GAP, -LABEL_GAP];
  if (side === (key === "x" ? "right" : "above")) return [-LABEL_GAP, size + LABEL_GAP];
  return [size / 2, size / 2];
}

/** The range asked for, or else the data with room for markers and labels at `unit` a pixel. */
function paddedSpan(figure: Figure, key: "x" | "y", data: Span, unit: number): Span {
  const axis = figure[key];
  if (axis.range) return [along(axis, axis.range[0]), along(axis, axis.range[1])];
  let [low, high] = [data[0] - 9 * unit, data[1] + 9 * unit];
  for (const label of figure.labels ?? []) {
    const [at, [below, above]] = [
      along(axis, label[key]),
      reach(label, key, typeface(figure.font)),
    ];
    if (!Number.isFinite(at)) continue;
    low = Math.min(low, at - (below + EDGE) * unit);
    high = Math.max(high, at + (above + EDGE) * unit);
  }
  return [low, high];
}

const length = ([from, to]: Span): number => Math.abs(to - from);

function stretched(span: Span, wanted: number): Span {
  const more = ((span[1] - span[0]) * (wanted / length(span) - 1)) / 2;
  return [span[0] - more, span[1] + more];
}

/** The data units a pixel at which the padded span fills `pixels`. Padding depends on it in turn. */
function unitFor(figure: Figure, key: "x" | "y", data: Span, pixels: number): number {
  let unit = 0;
  for (let pass = 0; pass < 8; pass++) unit = length(paddedSpan(figure, key, data, unit)) / pixels;
  return unit;
}

type Extent = Pick<Scale, "span" | "pixels">;

/** The plot's ranges and size, given the width that the margins leave, and perhaps its height. */
function plotArea(
  figure: Figure,
  data: readonly Span[],
  room: number,
  tall?: number,
): [Extent, Extent] {
  if (!figure.equalAspect) {
    const fit = (key: "x" | "y", span: Span, pixels: number): Extent => ({
      span: paddedSpan(figure, key, span, unitFor(figure, key, span, pixels)),
      pixels,
    });
    return [fit("x", data[0], room), fit("y", data[1], tall ?? Math.round(65 + 0.45 * room))];
  }
  const tallest = tall ?? Math.min(1.1 * room, 130 + 0.5 * room);
  const unit = Math.max(
    unitFor(figure, "x", data[0], room),
    unitFor(figure, "y", data[1], tallest),
  );
  const fit = (key: "x" | "y", span: Span, least: number, most: number): Extent => {
    const padded = paddedSpan(figure, key, span, unit);
    const pixels = Math.min(most, Math.max(least, Math.ceil(length(padded) / unit - 1e-6)));
    return { span: stretched(padded, pixels * unit), pixels };
  };
  return [
    fit("x", data[0], Math.min(room, 120), room),
    fit("y", data[1], tall ?? 60, tall ?? Infinity),
  ];
}

/** Follows plotly's rule: one row if that fits, and otherwise columns as wide as the widest entry. */
function legendIn(figure: Figure, room: number, wide: boolean): Legend {
  const [sample, gap, face] = [40, 5, typeface(figure.font)];
  const names = figure.series.map(({ name }) =>
    name ? wrap(name, room - sample - 10, face) : undefined,
  );
  const shown = names.filter((name) => name !== undefined);
  if (shown.length === 0) return { names, wide, height: 0 };
  const widths = shown.map((name) => textWidth(name, face) + sample + gap);
  const oneRow = widths.reduce((sum, width) => sum + width) - gap < room - 1;
  const columns = oneRow ? shown.length : Math.floor((room - 1 + gap) / Math.max(...widths)) || 1;
  let height = 2 * gap;
  for (let i = 0; i < shown.length; i += columns) {
    height += Math.max(16, ...shown.slice(i, i + columns).map(textHeight)) + 3;
  }
  return { names, wide, height };
}

function scale({ span, pixels }: Extent, axis: Axis, across: boolean, face: Typeface): Scale {
  const ticks = ticksFor(span, Boolean(axis.log), pixels, across, face);
  return { span, pixels, ticks, title: wrap(axis.label, pixels + (across ? 30 : 12), face) };
}

const titleDepth = ({ title }: Scale): number => (title ? TITLE_GAP + textHeight(title) : 0);

/** From a horizontal axis down to the foot of its title. */
const depthBelow = (axis: Scale): number =>
  Math.ceil(TICK_LENGTH + LINE_HEIGHT + titleDepth(axis) + EDGE);

/** How far the last label of a horizontal axis sticks out past its end. */
function overhang({ span, pixels, ticks }: Scale, axis: Axis, face: Typeface): number {
  const beyond = ticks.values.map((value, i) => {
    const fromEnd = ((along(axis, value) - span[1]) / (span[1] - span[0])) * pixels;
    return fromEnd + textWidth(ticks.texts[i], face) / 2;
  });
  return Math.max(
    0,
    ...beyond,
    (textWidth(wrap(axis.label, pixels + 30, face), face) - pixels) / 2,
  );
}

function colourScale({ field, colourBar, series }: Figure): { axis: Axis; span: Span } | undefined {
  if (field) {
    const data = extent(field.values.flat() as number[]);
    const span = field.range ?? (field.within ? roundSpan(data) : data);
    return { axis: { label: field.label }, span };
  }
  if (!colourBar) return undefined;
  const values = colourBar.range ?? series.flatMap((one) => one.values ?? []);
  return { axis: colourBar, span: extent(values.map((value) => along(colourBar, value))) };
}

function frameAround(figure: Figure, width: number, tall?: number): Frame {
  const face = typeface(figure.font);
  const data = [dataSpan(figure, "x"), dataSpan(figure, "y")];
  // Margins depend on the ticks, and the ticks on the room left. Margins only grow, so this ends.
  let [left, right] = [30, 2 * EDGE];
  for (;;) {
    const room = Math.max(40, width - left - right);
    const [across, up] = plotArea(figure, data, room, tall);
    const [x, y] = [scale(across, figure.x, true, face), scale(up, figure.y, false, face)];
    const labels = Math.max(0, ...y.ticks.texts.map((text) => textWidth(text, face)));
    const needLeft = Math.ceil(EDGE + titleDepth(y) + labels + TICK_LENGTH + 2);
    const needRight = Math.ceil(overhang(x, figure.x, face) + 2);
    if (needLeft > left || needRight > right) {
      [left, right] = [Math.max(left, needLeft), Math.max(right, needRight)];
      continue;
    }

    // A tall shape leaves width over, and is centred in it.
    const l = left + Math.floor((room - x.pixels) / 2);
    const [narrow, wide] = [
      legendIn(figure, x.pixels, false),
      legendIn(figure, l + x.pixels, true),
    ];
    const legend = wide.height < narrow.height ? wide : narrow;
    const colours = colourScale(figure);
    const pixels = Math.min(x.pixels - 30, 300);
    const bar = colours && scale({ span: colours.span, pixels }, colours.axis, true, face);
    const t = Math.ceil(Math.max(legend.height + 1, LINE_HEIGHT / 2 + 2));
    const b = depthBelow(bar ?? x);
    const height = t + y.pixels + (bar ? depthBelow(x) + EDGE + BAR_HEIGHT : 0) + b;
    return { width, height, margin: { l, r: width - l - x.pixels, t, b }, x, y, legend, bar };
  }
}

const LOWEST_PLOT = 30;

/** With a `height`, the plot takes what the legend and the axes leave of it. */
export function frameFor(figure: Figure, width: number, height?: number): Frame {
  let frame = frameAround(figure, width);
  if (height === undefined) return frame;
  // What they need depends on the plot's size in turn. After a few passes the plot may only shrink.
  for (let pass = 0; pass < 3 ? frame.height !== height : frame.height > height; pass++) {
    const tall = frame.y.pixels + height - frame.height;
    if (tall < LOWEST_PLOT) throw new InputError(TOO_LOW);
    frame = frameAround(figure, width, tall);
  }
  const margin = { ...frame.margin, t: frame.margin.t + height - frame.height };
  return { ...frame, height, margin };
}
