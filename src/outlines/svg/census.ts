// How much an SVG draws, counted without making the copies that <use> calls for.

import type { XmlElement } from "@rgrove/parse-xml";
import { requireFewEdges } from "../sketch";
import { countOf } from "../text";
import { type Document, MAX_DEPTH, childrenOf, localName } from "./document";
import { segmentsIn } from "./path-data";

const UNDRAWN = ["defs", "symbol", "clipPath", "mask", "marker", "pattern"];

/** At least this many edges, but for those of no length. */
function edgesIn(element: XmlElement): number {
  const { d = "", points = "" } = element.attributes;
  const name = localName(element);
  if (name === "path") return segmentsIn(d);
  if (name.startsWith("poly")) return countOf(/[^\s,]+/g, points) / 2 - 1;
  return name === "rect" ? 4 : name === "circle" || name === "ellipse" ? 2 : 0;
}

export function requireFewCopies(document: Document, isHidden: (e: XmlElement) => boolean): void {
  const counts = new Map<XmlElement, number>();
  const sizeOf = (element: XmlElement, depth: number): number => {
    if (counts.has(element)) return counts.get(element)!;
    // An element that uses itself, or lies too deep, is refused when it is drawn.
    counts.set(element, 0);
    if (depth > MAX_DEPTH || isHidden(element)) return 0;
    const target = localName(element) === "use" ? document.targetOf(element) : undefined;
    const below = target
      ? [target]
      : childrenOf(element).filter((child) => !UNDRAWN.includes(localName(child)));
    const count = below.reduce(
      (sum, child) => sum + sizeOf(child, depth + 1),
      1 + edgesIn(element),
    );
    requireFewEdges(count);
    counts.set(element, count);
    return count;
  };
  sizeOf(document.root, 0);
}
