// Lays out SVG text as a browser would. It serves plotly's measuring and our drawing alike.

import { advance, FONT_SIZE, SCRIPT_SIZE } from "./font";

/** Text of one size, whose baseline starts at (x, y). */
export interface Run {
  readonly text: string;
  readonly size: number;
  x: number;
  readonly y: number;
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

const ASCENT = 0.93;
const DESCENT = 0.24;

/** The runs of a <text> element, in which plotly marks lines and scripts with <tspan>. */
export function runsIn(element: Element): Run[] {
  const lines: Run[][] = [[]];
  const pen = { x: 0, y: 0 };
  const visit = (node: Element, inherited: number): void => {
    if (node.nodeName === "#text") {
      const text = (node.textContent ?? "").replaceAll("\u200b", "");
      const size = Math.max(inherited, SCRIPT_SIZE);
      if (text) lines[lines.length - 1].push({ text, size, ...pen });
      pen.x += advance(text, size);
      return;
    }
    const percent = /font-size:\s*([\d.]+)%/.exec(node.getAttribute("style") ?? "");
    const size = percent ? (inherited * Number(percent[1])) / 100 : inherited;
    const [x, y, dy] = ["x", "y", "dy"].map((name) => node.getAttribute(name));
    if (node.getAttribute("class") === "line") lines.push([]);
    if (x !== null || node.getAttribute("class") === "line") pen.x = Number(x);
    if (y !== null) pen.y = Number(y);
    if (dy !== null) pen.y += parseFloat(dy) * (dy.endsWith("em") ? size : 1);
    for (const child of node.childNodes) visit(child as Element, size);
  };
  visit(element, FONT_SIZE);

  const anchor = { middle: 0.5, end: 1 }[element.getAttribute("text-anchor") ?? ""] ?? 0;
  for (const line of lines) {
    const width = line.reduce((sum, run) => sum + advance(run.text, run.size), 0);
    for (const run of line) run.x -= anchor * width;
  }
  return lines.flat();
}

function union(boxes: readonly Box[]): Box | undefined {
  if (boxes.length === 0) return undefined;
  return boxes.reduce((a, b) => ({
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  }));
}

/** Plotly moves text by translations and rotations only. */
function transformed(box: Box, transform: string): Box {
  const steps = [...transform.matchAll(/(translate|rotate)\(([^)]*)\)/g)].reverse();
  const corner = (x: number, y: number): Box => {
    for (const [, kind, list] of steps) {
      const [a, b = 0, c = 0] = list.split(/[\s,]+/).map(Number);
      const [cos, sin] = [Math.cos((a * Math.PI) / 180), Math.sin((a * Math.PI) / 180)];
      if (kind === "translate") [x, y] = [x + a, y + b];
      else [x, y] = [b + (x - b) * cos - (y - c) * sin, c + (x - b) * sin + (y - c) * cos];
    }
    return { left: x, right: x, top: y, bottom: y };
  };
  const corners = [box.left, box.right].flatMap((x) => [corner(x, box.top), corner(x, box.bottom)]);
  return union(corners) ?? box;
}

/** The bounds of all the text in an element, in its parent's coordinates. */
export function textBox(element: Element): Box | undefined {
  const box = union(
    element.nodeName === "text"
      ? runsIn(element).map(({ text, size, x, y }) => ({
          left: x,
          right: x + advance(text, size),
          top: y - ASCENT * size,
          bottom: y + DESCENT * size,
        }))
      : [...element.children].flatMap((child) => textBox(child) ?? []),
  );
  return box && transformed(box, element.getAttribute("transform") ?? "");
}
