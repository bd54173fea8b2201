// A shape's boundary as lines, and what is written beside it.

import type { Curve } from "../../geometry/curves";
import { type Boundary, requireShape } from "../../geometry/regions/boundary";
import { type Shape, regionOf } from "../../geometry/regions/region";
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

/** Each distinct label once, beyond the middle of the longest outer wall that bears it. */
export function pieceLabels(shape: Shape): Label[] {
  const bearers = new Map<string, Curve>();
  // A hole may have no room for text.
  const { outside, circuits } = regionOf(shape);
  for (const { curve, piece } of (outside ? [] : circuits[0]).toSorted(
    (a, b) => a.piece - b.piece,
  )) {
    const { label } = shape.pieces[piece];
    if (label && curve.length > (bearers.get(label)?.length ?? 0)) bearers.set(label, curve);
  }
  if (bearers.size > MAX_LABELS) return [];
  return [...bearers].map(([label, curve]) => {
    const tangent = curve.derivative(0);
    const outward = scale({ x: tangent.y, y: -tangent.x }, 1 / abs(tangent));
    const level = Math.abs(outward.x) < 0.2;
    const gap = level ? 0 : Math.abs(outward.y) * Math.min(curve.length / 8, shape.perimeter / 100);
    return {
      ...add(curve.point(0), scale(outward, gap)),
      text: literal(label),
      side: sideTowards(outward),
    };
  });
}
