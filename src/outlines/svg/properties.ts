// The properties of CSS that are read, and those that are known to leave the region as it is.

import { isBlank } from "./colour";

export const INHERITED = [
  "clip-rule",
  "color",
  "fill",
  "fill-opacity",
  "fill-rule",
  "stroke",
  "stroke-opacity",
  "stroke-width",
  "visibility",
];

/** What "initial" stands for, where that differs from having no value. */
export const INITIAL = new Map(
  Object.entries({
    color: "black",
    fill: "black",
    "fill-opacity": "1",
    "fill-rule": "nonzero",
    stroke: "none",
    visibility: "visible",
  }),
);

/** A style may give these in place of the attributes of a shape. */
export const GEOMETRY = ["x", "y", "width", "height", "cx", "cy", "r", "rx", "ry", "d"];

const OWN = ["clip-path", "display", "opacity", "overflow", "transform", "transform-origin"];

/** These may also be written as attributes. The last few are not read, and get a warning. */
export const PRESENTATION = [
  ...INHERITED,
  ...OWN,
  ...["mask", "filter", "marker-start", "marker-mid", "marker-end"],
];

const READ = new Set([
  ...INHERITED,
  ...GEOMETRY,
  ...OWN,
  ...["transform-box", "translate", "rotate", "scale"],
]);

const HARMLESS = new RegExp(
  `^(${[
    // Lettering, which is not read anyway.
    "(font|text|letter|word|line|white-space|writing|glyph|baseline|inline|shape)(-.*)?",
    ".*-baseline|direction|unicode-bidi|kerning|tab-size",
    // How a stroke looks, when only its middle counts.
    "stroke-.*|vector-effect|paint-order",
    // Shades of colour.
    "(stop|flood|solid|lighting|color)(-.*)?|.*-rendering|enable-background|isolation",
    // The picture's place in a web page, and how it answers a pointer.
    "(margin|padding|border|outline|transition|min|max|flex|box|block)(-.*)?",
    "position|top|left|right|bottom|float|z-index|vertical-align|will-change|aspect-ratio",
    "cursor|pointer-events|(-\\w+-)?user-select|touch-action",
    // Notes of editors, and variables, which count where they are used.
    "-inkscape-.*|--.*",
  ].join("|")})$`,
);

export const matters = (property: string): boolean =>
  READ.has(property) || !HARMLESS.test(property);

/** The attribute `transform` takes bare numbers. In a style they need units, and viewers differ. */
export const lacksUnit = (property: string, value: string): boolean =>
  /^(transform|rotate)$/.test(property) &&
  /(rotate|skew[xy]?|translate[xy]?)\(([^)]*[\s,])?[-+]?[\d.]*[1-9][\d.]*[\s,)]/.test(
    property === "rotate" ? `rotate(${value})` : value,
  );

/** Whether a declaration could change the picture in a way that is not followed here. */
export function isUnread(property: string, value: string): boolean {
  if (READ.has(property)) return /\b(var|calc|env|light-dark)\(|^context-/.test(value);
  // The paper is taken to be white. On another colour, white is paint.
  if (/^background(-color)?$/.test(property) && isBlank(value)) return false;
  return !HARMLESS.test(property) && !/^(none|normal|auto|initial|inherit|unset)$/.test(value);
}
