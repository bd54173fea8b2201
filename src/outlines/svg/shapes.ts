// The subpaths of each kind of element that draws a line.

import type { XmlElement } from "@rgrove/parse-xml";
import { type Complex, complex, distance } from "../../numerics/complex";
import { transformed, unitArc } from "../affine";
import { type Edge, type Path, requireFewEdges } from "../sketch";
import { errorAt, quote } from "../text";
import { closed, subpathsOf } from "./path";
import { GEOMETRY } from "./properties";
import type { Style } from "./style";
import { type Viewport, lengthOf, numbersIn } from "./units";

export const SHAPES = ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"];

export type Attributes = Readonly<Record<string, string | undefined>>;

/** A shape's attributes, or what its style gives in their place. */
export function geometryOf(element: XmlElement, style: Style): Attributes {
  const styled = GEOMETRY.filter((name) => style[name] !== undefined);
  if (styled.length === 0) return element.attributes;
  const values = styled.map((name) => [
    name,
    style[name]!.replace(/^path\(\s*["']|["']\s*\)$/g, ""),
  ]);
  return { ...element.attributes, ...Object.fromEntries(values) };
}

/** The function that gives an element's lengths; undefined for one that it leaves out. */
export function lengthsOf(
  attributes: Attributes,
  { width, height }: Viewport,
  origin: string,
): (name: string) => number | undefined {
  return (name) => {
    const text = attributes[name]?.trim();
    if (!text || text === "auto") return undefined;
    const diagonal = width && height && Math.hypot(width, height) / Math.SQRT2;
    const length = lengthOf(text, name === "r" ? diagonal : /x|width/.test(name) ? width : height);
    if (Number.isFinite(length)) return length;
    throw errorAt(
      origin,
      `${name} is ${quote(text)}, which is not a length that the file settles.`,
    );
  };
}

function rectangle(length: (name: string) => number | undefined, origin: string): Path[] {
  const [x = 0, y = 0, width = 0, height = 0] = ["x", "y", "width", "height"].map(length);
  if (width <= 0 || height <= 0) return [];
  const rx = Math.min(length("rx") ?? length("ry") ?? 0, width / 2);
  const ry = Math.min(length("ry") ?? length("rx") ?? 0, height / 2);
  const [right, bottom] = [x + width, y + height];
  if (rx <= 0 || ry <= 0) return polygon([x, y, right, y, right, bottom, x, bottom], origin);
  const corner = `A${rx} ${ry} 0 0 1`;
  const [x1, y1] = [x + rx, y + ry];
  const [x2, y2] = [2 * rx < width ? right - rx : x1, 2 * ry < height ? bottom - ry : y1];
  return subpathsOf(
    `M${x1} ${y}H${x2}${corner} ${right} ${y1}V${y2}${corner} ${x2} ${bottom}` +
      `H${x1}${corner} ${x} ${y2}V${y1}${corner} ${x1} ${y}Z`,
    origin,
  );
}

function polyline(numbers: readonly number[], origin: string): Path[] {
  if (numbers.length % 2) throw errorAt(origin, "the points have an x without its y.");
  requireFewEdges(numbers.length / 2);
  const edges: Edge[] = [];
  // Adding zero clears the sign of "-0".
  const pointAt = (k: number): Complex => complex(numbers[k] + 0, numbers[k + 1] + 0);
  for (let k = 2, start = pointAt(0); k < numbers.length; k += 2) {
    const end = pointAt(k);
    if (distance(start, end) > 0) edges.push({ start, end, origin });
    start = end;
  }
  return edges.length > 0 ? [{ edges, open: true }] : [];
}

const polygon = (numbers: readonly number[], origin: string): Path[] =>
  polyline(numbers, origin).map((path) => closed(path));

/** In the element's own coordinates. */
export function pathsOf(
  name: string,
  geometry: Attributes,
  viewport: Viewport,
  origin: string,
): Path[] {
  const { d = "", points = "" } = geometry;
  const length = lengthsOf(geometry, viewport, origin);
  if (name === "path") return subpathsOf(d === "none" ? "" : d, origin);
  if (name === "rect") return rectangle(length, origin);
  if (name === "line")
    return polyline(
      ["x1", "y1", "x2", "y2"].map((key) => length(key) ?? 0),
      origin,
    );
  if (name === "polyline") return polyline(numbersIn(points, origin), origin);
  if (name === "polygon") return polygon(numbersIn(points, origin), origin);
  const [rx = 0, ry = 0] =
    name === "circle"
      ? [length("r"), length("r")]
      : [length("rx") ?? length("ry"), length("ry") ?? length("rx")];
  if (rx <= 0 || ry <= 0) return [];
  return [
    {
      edges: transformed(unitArc(0, 360, origin), [
        rx,
        0,
        0,
        ry,
        length("cx") ?? 0,
        length("cy") ?? 0,
      ]),
    },
  ];
}

/** Whether a fill shows anything of an open path: one straight edge has no inside. */
export const hasInside = ({ edges }: Path): boolean =>
  edges.length > 1 || Boolean(edges[0].bulge || edges[0].offset);
