// A shape's boundary as lines, and what is written beside it.

import { type Boundary, requireShape } from "../../geometry/regions/boundary";
import { type Shape, type Wall, regionOf } from "../../geometry/regions/region";
import { abs, add, scale } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { literal } from "../markup";
import type { Label, Series, XY } from "../types";
import { pointsAfterStart, pointsOfLoop } from "../../pictures/boundary";

const MAX_LABELS = 24;

/** The boundary as one closed run of points, every vertex among them. */
export function outline(shape: Boundary): XY[] {
  if ("loops" in requireShape(shape))
    throw new InputError("A region has several outlines. Draw it with shapeFigure.");
  return pointsOfLoop(shape.pieces, shape);
}

/** All the loops as solid lines, but for the pieces that reflect, which are dashed. */
export function outlineSeries(shape: Shape, reflect: readonly number[] = []): Series[] {
  if (!("loops" in shape) && reflect.length === 0)
    return [{ points: outline(shape), draw: "outline" }];
  const reflecting = new Set(reflect);
  const [solid, dashed]: XY[][][] = [[], []];
  shape.pieces.forEach((curve, piece) => {
    const runs = reflecting.has(piece) ? dashed : solid;
    const last = runs.at(-1)?.at(-1);
    if (last?.x !== curve.start.x || last.y !== curve.start.y) runs.push([curve.start]);
    for (const point of pointsAfterStart(curve, shape)) runs.at(-1)!.push(point);
  });
  const mirrors: Series[] =
    dashed.length > 0 ? [{ points: dashed, name: "reflecting", style: 1 }] : [];
  return [{ points: solid, draw: "outline" }, ...mirrors];
}

/** The side of a point on which text clears a wall with this outward normal. */
export function sideTowards(outward: XY): Label["side"] {
  // Text is wide, so it clears a slope only if it stands beside it.
  if (Math.abs(outward.x) >= 0.2) return outward.x > 0 ? "right" : "left";
  return outward.y > 0 ? "above" : "below";
}

/** Marks the start, or the point that was asked for, unless that is absent or at infinity. */
export function spot(kind: "start" | "point", z: XY | undefined, name: string = kind): Series[] {
  if (!z || !Number.isFinite(z.x + z.y)) return [];
  return [{ name, points: [{ x: z.x, y: z.y }], draw: "spots", style: kind === "start" ? 0 : 1 }];
}

/** Each distinct label once, beyond the middle of the longest outer wall that bears it. */
export function pieceLabels(shape: Shape): Label[] {
  const bearers = new Map<string, Wall>();
  // A hole may have no room for text.
  const { outside, circuits } = regionOf(shape);
  for (const wall of (outside ? [] : circuits[0]).toSorted((a, b) => a.piece - b.piece)) {
    const { label } = shape.pieces[wall.piece];
    if (label && wall.curve.length > (bearers.get(label)?.curve.length ?? 0))
      bearers.set(label, wall);
  }
  if (bearers.size > MAX_LABELS) return [];
  return [...bearers].map(([label, { curve, twin }]) => {
    const tangent = curve.derivative(0);
    // Beyond one side of a slit lies the other, so there a label keeps to its own side.
    const outward = scale({ x: tangent.y, y: -tangent.x }, (twin ? -1 : 1) / abs(tangent));
    const level = Math.abs(outward.x) < 0.2;
    const gap = level ? 0 : Math.abs(outward.y) * Math.min(curve.length / 8, shape.perimeter / 100);
    return {
      ...add(curve.point(0), scale(outward, gap)),
      text: literal(label),
      side: sideTowards(outward),
    };
  });
}
